"""What does each test say at each scale, and which can be trusted on this series?"""

from dataclasses import replace

import streamlit as st

from mfb_app import phrases, tables, wording
from mfb_app.analysis import every_test
from mfb_app.analysis.whole_series import Analysis, untracked
from mfb_app.charts.pvalues import pvalue_chart
from mfb_app.ui import display, frame


def p_values(analysis: Analysis) -> None:
    settings, series, tests = analysis.settings, analysis.series, tables.single_tests
    overall = f"{phrases.about(series)}. {wording.verdict.brief(analysis)}"
    finding, grid = st.empty(), st.empty()
    st.caption(
        f"\\{tests.LEGEND.format(settings.percent)} The verdict is the one p-value to quote. "
        + wording.single_tests.NAMES
    )
    # The files are built in a thread that must not draw.
    background = replace(analysis, track=untracked)
    display.downloads(
        "p-values",
        lambda: tests.exact(every_test.checked_rows(background), settings.level),
        lambda: tests.by_scale(every_test.checked_rows(background), background),
    )

    def draw(rows: list[every_test.Row], text: str) -> None:
        with finding.container():
            frame.answer(f"{overall} {text}", analysis)
        with grid:
            display.table(tests.by_scale(rows, analysis))

    # The check takes a moment, so the p-values are drawn first and marked afterwards.
    if not every_test.is_checked(analysis):
        draw(every_test.unchecked_rows(analysis), "Checking which tests can be trusted…")
    rows = every_test.checked_rows(analysis)
    draw(rows, wording.single_tests.summary(rows, analysis))
    display.chart(pvalue_chart(rows, settings.level), "P-values by test and scale", series)
    with st.expander("Statistics and false alarms"):
        display.table(tests.shown(rows, settings.level), tests.distrusted(rows))
        st.caption(
            "False alarms: how often the test rejects copies of your series with random signs, "
            "which are white noise with the same volatility. Rows above twice the level are greyed "
            "out. With the Haar wavelet, MFB g is the Box-Pierce test on that many circular lags."
        )


frame.analysis_page("p_values", p_values)
