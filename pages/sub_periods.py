"""When was the series predictable?"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Place

from mfb_app import tables, wording
from mfb_app.analysis import blocks, comparing, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import comparison_chart
from mfb_app.charts.windows import blocks_chart, rolling_chart, windows_detail_chart
from mfb_app.ui import controls, display, frame
from mfb_app.ui.period_choices import (
    block_controls,
    comparison_controls,
    stored_blocks,
    window_controls,
)
from mfb_app.wording.answer import Answer
from mfb_app.wording.comparison import CHOOSE_FIRST


def sub_periods(analysis: Analysis) -> None:
    lead = st.container()
    view = controls.draw("view", "segmented_control", label_visibility="collapsed", wrap=True)
    VIEWS[view](analysis, lead, st.container())


def rolling(analysis: Analysis, lead: Place, picture: Place) -> None:
    series, when = analysis.series, timing.timing(analysis)
    with lead:
        frame.answer(wording.timing.answer(when, analysis), analysis)
    found = windows.rolling(analysis, window_controls(analysis))
    with picture:
        drawn = rolling_chart(series, found, wording.timing.located(when, analysis))
        display.chart(drawn, "Rolling p-values", series)
    said = wording.timing.more(when, analysis), wording.periods.windows_sentence(found, analysis)
    display.boxes(list(filter(None, said)))
    cautions(analysis, *wording.periods.windows_cautions(found))
    st.caption(wording.periods.windows_description(found))
    display.folded("Correlation and volatility in each window", lambda: within(analysis, found))


def within(analysis: Analysis, found: windows.Windows) -> None:
    series = analysis.series
    path = timing.signed_path(analysis, found.result.window, found.result.step)
    display.chart(windows_detail_chart(series, found, path), "Within each window", series)
    st.caption("The grey range holds for one window at a time, and allows for changing volatility.")
    display.downloads("windows", lambda: tables.periods.exact_windows(found, series))


def calendar(analysis: Analysis, lead: Place, picture: Place) -> None:
    choices, level = block_controls(analysis), analysis.settings.level
    found = blocks.tested(analysis, choices, single_tests=False)
    with lead:
        frame.answer(wording.periods.blocks_answer(found, analysis), analysis)
    with picture:
        display.chart(blocks_chart(found, level), "P-values by block", analysis.series)
    display.box(wording.periods.blocks_sentence(found, analysis))
    cautions(analysis)
    # A link that names one of the paper's variants is about its table.
    opened = st.session_state.setdefault("came for the table", choices.variant != "robust")
    display.folded("Every test, by block", lambda: by_block(analysis), opened)


def by_block(analysis: Analysis) -> None:
    variant = controls.draw("variant")
    found = blocks.tested(analysis, stored_blocks())
    display.boxes([wording.periods.UNCALIBRATED] * (variant != "robust"), "warning")
    display.table(shown := tables.periods.shown_blocks(found, analysis.settings.level))
    st.caption(wording.periods.blocks_description(variant, analysis))
    display.downloads("blocks", lambda: tables.periods.exact_blocks(found, variant), lambda: shown)


def compare(analysis: Analysis, lead: Place, picture: Place) -> None:
    with picture:
        against = comparison_controls(analysis)
    if not against:
        with lead:
            display.answer(Answer("Do two periods, or two series, differ?", CHOOSE_FIRST))
        return
    found = comparing.compared(analysis, against)
    with lead:
        frame.answer(wording.comparison.answer(found), analysis)
    display.chart(comparison_chart(found), "Variance by cycle length, compared", found.series)
    frame.cautions(analysis)
    display.boxes(wording.comparison.warnings(found, analysis), "warning")
    display.bullets(found.notes)
    st.caption(
        "The p-value allows for comparing five figures: the lag-1 correlation and four Haar bands. "
        "Neither side need be white noise, and their means and volatility are not compared."
    )


def cautions(analysis: Analysis, *more: str) -> None:
    frame.cautions(analysis)
    display.boxes([*wording.model.periods_caution(analysis), *more], "warning")


VIEWS = {"windows": rolling, "blocks": calendar, "compare": compare}
frame.analysis_page("sub_periods", sub_periods)
