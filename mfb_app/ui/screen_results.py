"""The results of a screening, and opening one of its series on the other pages."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from mfb_app.analysis import screening
from mfb_app.analysis.screening import Screened
from mfb_app.analysis.settings import Settings
from mfb_app.charts.bands import MAP_ROWS, screen_map
from mfb_app.ui import display


def show(found: list[Screened], settings: Settings, open_row: Callable[[Screened], None]) -> None:
    rows = screening.strongest_first(found)
    display.box(screening.sentence(rows, settings), "finding")
    st.caption(
        "Tick a row to open its series, or click a heading to sort. The adjusted p-value "
        f"(Benjamini-Hochberg) has a star if it is at most {settings.percent}."
    )
    chosen = st.dataframe(
        _styled(rows, settings.level),
        hide_index=True,
        key="screened",
        on_select="rerun",
        selection_mode="single-row",
        placeholder="",
    ).selection.rows
    if chosen and chosen[0] < len(rows):
        row = rows[chosen[0]]
        if row.error:
            display.box(row.error, "error")
        else:
            open_row(row)
    if failed := [f"{row.name}: {row.error}" for row in rows if row.error]:
        with st.expander(f"Why {len(failed):,} could not be tested", expanded=len(failed) <= 5):
            display.bullets(failed)
    display.downloads(
        "screening", lambda: screening.table(rows), lambda: screening.display(rows, settings.level)
    )
    if any(row.bands for row in rows):
        st.subheader("Where each series departs from white noise", anchor=False)
        display.chart(screen_map(rows), "Each series' deviation from white noise, by band")
        st.caption(
            "▲ marks too much variance and ▼ too little, beyond that series' own range of white "
            "noise." + f" The {MAP_ROWS} strongest series are shown." * (len(rows) > MAP_ROWS)
        )


def _styled(rows: list[Screened], level: float) -> object:
    """Numbers underneath, so that columns sort as numbers, and the usual wording on top."""
    frame = screening.table(rows)
    frame["notes"] = frame["error"].fillna(frame["notes"])
    frame = frame[list(screening.TITLES)].rename(columns=screening.TITLES)
    if frame.size > pd.get_option("styler.render.max_elements"):
        return frame
    shown, styled = screening.display(rows, level), frame.style.format(na_rep="")
    for name in ("p-value", "Adjusted p"):
        wording = dict(zip(frame[name], shown[name], strict=True))
        styled.format(wording.__getitem__, subset=[name], na_rep="")
    return styled
