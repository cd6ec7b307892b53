"""The results of a screening, and opening one of its series on the other pages."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from mfb_app.recipe import Recipe
from mfb_app.screening import change_words
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import table as screen_table
from mfb_app.screening import words as screen_words
from mfb_app.screening.heat_map import screen_map
from mfb_app.screening.report import build_screen_report
from mfb_app.screening.rows import Screened
from mfb_app.screening.running import carried_over
from mfb_app.ui import display, screen_run
from mfb_app.ui.built_download import report_button

_WIDEST = 260
_WORDS = ("biased", "transform")
_FIGURES = ("pvalue", "adjusted_pvalue", "share", "mean", "mean_low", "mean_high",
            "relative_bias", "mean_absolute_error")  # fmt: skip


def show(
    screened: list[Screened],
    recipe: Recipe,
    choices: str,
    open_row: Callable[[Screened], None],
    forecasts_on_offer: int,
    since: str,
) -> None:
    """``since`` names the earlier screen that the rows were compared with, if any."""
    rows, settings = screen_rows.strongest_first(screen_rows.present(screened)), recipe.settings
    if since:
        _changes(screened, since)
    if (tested := any(row.has_figures for row in rows)) and since:
        answer = screen_words.answer(rows, settings)
        display.box(f"{answer.headline}. {answer.sentence}")
    elif tested:
        display.answer(screen_words.answer(rows, settings))
    else:
        display.box(screen_words.sentence(rows, settings), "error")
    if choices:
        display.text(choices)
    if forecasts_on_offer:
        screen_run.offer_errors(forecasts_on_offer)
    if "screen_view" not in st.session_state:
        with st.spinner("Drawing the results"):
            st.session_state["screen_view"] = (
                screen_table.exact(rows, settings),
                screen_table.shown(rows, settings),
                screen_rows.band_rows(rows, settings),
            )
    exact, formatted, bands = st.session_state["screen_view"]
    titles = {n: title for n, title in screen_table.titles(rows).items() if title in formatted}
    _list(rows, _styled(exact, formatted, titles), _layout(formatted), open_row)
    caption = "Tick a row to open its series, or click a heading to sort."
    if screen_rows.has_errors(rows):
        caption += f" {screen_words.BIAS_READING}"
    st.caption(f"{caption} {screen_words.pvalue_reading(rows, settings)}")
    if len(pooled := screen_table.by_horizon(rows)):
        st.subheader(screen_words.BY_HORIZON, anchor=False)
        display.table(pooled)
    if failed := [f"{row.name}: {row.error}" for row in rows if row.error]:
        with st.expander(f"Why {len(failed):,} got no verdict", expanded=len(failed) <= 5):
            display.bullets(failed)
    with st.container(horizontal=True):
        if tested:
            applied = carried_over(recipe, recipe, has_model=False)
            tip = "One HTML file, whose first page stands alone."
            report_button(
                lambda _: build_screen_report(screened, settings, applied, (), since), 0, tip
            )
        display.downloads("screening", lambda: exact, lambda: formatted)
    if bands:
        display.chart(screen_map(bands), screen_words.MAP)
        st.caption(screen_words.map_reading(rows))


def _changes(rows: list[Screened], since: str) -> None:
    display.answer(change_words.answer(rows, since))
    if len(table := change_words.table(rows)):
        display.listing(table)
    st.caption(change_words.READING)


def _layout(formatted: pd.DataFrame) -> dict[str, Any]:
    """Names and findings get room for their words, which the grid would cut."""

    def width(title: str) -> int:
        longest = max(len(title), *map(len, formatted.get(title, [""])))
        return min(24 + 7 * longest, _WIDEST)

    return {
        "Series": st.column_config.Column(pinned=True, width=width("Series")),
        "First finding": st.column_config.Column(width=width("First finding")),
        "Its size": st.column_config.Column(width=width("Its size")),
        "Values": st.column_config.Column(width=60),
        "p-value": st.column_config.Column(width=72),
        "Adjusted p": st.column_config.Column(width=88),
    }


def _list(
    rows: list[Screened],
    frame: object,
    layout: dict[str, Any],
    open_row: Callable[[Screened], None],
) -> None:
    chosen = st.dataframe(
        frame, hide_index=True, key="screened", on_select="rerun", selection_mode="single-row",
        placeholder="", column_config=layout,
    ).selection.rows  # fmt: skip
    if chosen and chosen[0] < len(rows):
        if (row := rows[chosen[0]]).error:
            display.box(row.error, "error")
        else:
            open_row(row)


def _styled(exact: pd.DataFrame, formatted: pd.DataFrame, titles: dict[str, str]) -> object:
    """Numbers underneath, so that columns sort as numbers, and the usual wording on top."""
    frame = exact.assign(notes=exact["error"].fillna(exact["notes"]))[list(titles)]
    frame = frame.rename(columns=titles)
    frame = frame.assign(**{titles[n]: formatted[titles[n]] for n in _WORDS if n in titles})
    if frame.size > pd.get_option("styler.render.max_elements"):
        return frame
    styled = frame.style.format(na_rep="")
    for title in (titles[name] for name in _FIGURES if name in titles):
        texts = dict(zip(frame[title], formatted[title], strict=True))
        styled.format(texts.__getitem__, subset=[title], na_rep="")
    return styled
