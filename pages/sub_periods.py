"""When was the series predictable?"""

import streamlit as st

from mfb_app import phrases, tables, wording
from mfb_app.analysis import blocks, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.windows import rolling_chart, windows_detail_chart
from mfb_app.ui import controls, display, frame
from mfb_app.ui.period_choices import block_controls, window_controls


def sub_periods(analysis: Analysis) -> None:
    found = timing.timing(analysis)
    with st.container():
        text = wording.timing.sentence(found, analysis)
        frame.answer(f"{phrases.about(analysis.series)}. {text}", analysis)
        for caution in wording.model.periods_caution(analysis):
            display.box(caution, "warning")
    if controls.draw("view", "segmented_control") == "windows":
        rolling(analysis, found)
    else:
        calendar(analysis)


def rolling(analysis: Analysis, when: timing.Timing) -> None:
    series, found = analysis.series, windows.rolling(analysis, window_controls(analysis))
    path = timing.signed_path(analysis, found.result.window, found.result.step)
    located = wording.timing.located(when, analysis)
    display.chart(rolling_chart(series, found, located), "Rolling p-values", series)
    display.chart(windows_detail_chart(series, found, path), "Within each window", series)
    display.box(wording.periods.windows_sentence(found, analysis))
    display.boxes(wording.periods.windows_cautions(found), "warning")
    st.caption(
        "The correlation's grey range holds for one window at a time, and allows for changing "
        f"volatility. {wording.periods.windows_description(found)}"
    )
    display.downloads("windows", lambda: tables.periods.exact_windows(found, series))


def calendar(analysis: Analysis) -> None:
    choices = block_controls(analysis)
    found = blocks.tested(analysis, choices)
    display.box(wording.periods.blocks_sentence(found, analysis))
    if choices.variant != "robust":
        display.box(wording.periods.UNCALIBRATED, "warning")
    shown = tables.periods.shown_blocks(found, analysis.settings.level)
    display.table(shown)
    st.caption(wording.periods.blocks_description(choices.variant, analysis))
    display.downloads(
        "blocks", lambda: tables.periods.exact_blocks(found, choices.variant), lambda: shown
    )


frame.analysis_page("sub_periods", sub_periods)
