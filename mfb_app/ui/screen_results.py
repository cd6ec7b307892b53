"""The results of a screening, and opening one of its series on the other pages."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis import screening
from mfb_app.analysis.screening import Screened
from mfb_app.analysis.settings import Settings
from mfb_app.charts.bands import screen_map
from mfb_app.ui import display


def show(
    screened: list[Screened], settings: Settings, choices: str, open_row: Callable[[Screened], None]
) -> None:
    rows = screening.strongest_first(screened)
    tested = any(row.verdict for row in rows)
    if tested:
        display.answer(wording.screening.answer(rows, settings))
    else:
        display.box(wording.screening.sentence(rows, settings), "error")
    if choices:
        display.text(choices)
    if "screen_view" not in st.session_state:
        with st.spinner("Drawing the results"):
            st.session_state["screen_view"] = (
                tables.screening.exact(rows, settings),
                tables.screening.shown(rows, settings),
                screening.band_rows(rows, settings) if tested else None,
            )
    exact, formatted, bands = st.session_state["screen_view"]
    if bands:
        display.chart(screen_map(bands), "Each series' variance by cycle length")
        legend = (
            "In a rejected series, ▲ marks too much variance and ▼ too little, beyond its own "
            "range of white noise."
        )
        if len(rows) > screening.MAP_ROWS:
            legend += f" The {screening.MAP_ROWS} strongest series are shown."
        st.caption(legend)
    caption = (
        "Tick a row to open its series, or click a heading to sort. The adjusted p-value allows "
        "for the number of series (Benjamini-Hochberg), and has a star if it is at most "
        f"{settings.percent}."
    )
    if len(rows) > screening.FULL_DRAWS_UP_TO:
        caption += (
            " Series far from rejection were given fewer copies, so their p-values are rough."
        )
    st.caption(caption)
    chosen = st.dataframe(
        _styled(exact, formatted),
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
    display.downloads("screening", lambda: exact, lambda: formatted)


def _styled(exact: pd.DataFrame, formatted: pd.DataFrame) -> object:
    """Numbers underneath, so that columns sort as numbers, and the usual wording on top."""
    titles = tables.screening.TITLES
    frame = exact.assign(notes=exact["error"].fillna(exact["notes"]))[list(titles)]
    frame = frame.rename(columns=titles).assign(Transform=formatted["Transform"])
    if frame.size > pd.get_option("styler.render.max_elements"):
        return frame
    styled = frame.style.format(na_rep="")
    for name in ("p-value", "Adjusted p"):
        texts = dict(zip(frame[name], formatted[name], strict=True))
        styled.format(texts.__getitem__, subset=[name], na_rep="")
    return styled
