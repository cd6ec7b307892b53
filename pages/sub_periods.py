"""When was the series predictable?"""

import streamlit as st

from mfb_app.analysis import blocks, windows, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.series import rolling_chart
from mfb_app.ui import controls, display, frame
from mfb_app.ui.period_choices import block_controls, window_controls


def sub_periods(analysis: Analysis) -> None:
    finding = st.container()
    views = {"windows": "Rolling windows", "blocks": "Calendar blocks"}
    tip = "Windows overlap and slide. Blocks cut the series into separate periods."
    view = controls.select("view", "View", tip, views, widget="segmented_control")
    sentence = (rolling if view == "windows" else calendar)(analysis)
    with finding:
        display.box(f"{wording.about(analysis.series)} {sentence}", "finding")


def rolling(analysis: Analysis) -> str:
    found = windows.rolling(analysis, window_controls(analysis))
    with st.container():
        for text in windows.cautions(found):
            display.box(text, "warning")
    display.chart(rolling_chart(analysis.series, found), "The series and its rolling windows")
    st.caption(windows.description(found))
    display.downloads("windows", lambda: windows.table(found, analysis.series))
    return windows.sentence(found, analysis)


def calendar(analysis: Analysis) -> str:
    choices = block_controls(analysis)
    found = blocks.tested(analysis, choices)
    if choices.variant != "robust":
        display.box(blocks.UNCALIBRATED, "warning")
    shown = blocks.display(found, analysis.settings.level)
    display.table(shown)
    st.caption(blocks.description(choices.variant, analysis))
    display.downloads("blocks", lambda: blocks.table(found, choices.variant), lambda: shown)
    return blocks.sentence(found, analysis)


frame.analysis_page("sub_periods", sub_periods)
