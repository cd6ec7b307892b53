"""What does each test say at each scale, and which can be trusted on this series?"""

import streamlit as st

from mfb_app.analysis import every_test, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.pvalues import pvalue_chart
from mfb_app.ui import display, frame


def p_values(analysis: Analysis) -> None:
    level, verdict = analysis.settings.level, analysis.verdict()
    overall = (
        f"{wording.about(analysis.series)} {wording.headline(analysis)} over all scales "
        f"({wording.p_equals(verdict.pvalue, verdict.draws)})."
    )
    finding, picture = st.empty(), st.empty()
    st.caption(
        f"Points on or below the dashed line reject at {analysis.settings.percent}, and have a "
        "star in the table. Among so many tests a few do by chance, so quote the overall p-value."
    )
    background = analysis.in_background()
    display.downloads(
        "p-values",
        lambda: every_test.table(every_test.checked_rows(background)),
        lambda: every_test.display(every_test.checked_rows(background), level),
    )
    numbers = st.empty()
    st.caption(
        "False alarms: how often the test rejects copies of your series with random signs, which "
        "are white noise with the same volatility. Rows above twice the level are greyed out. The "
        "robust variant takes its p-values from such copies. With the Haar wavelet, MFB g is the "
        "Box-Pierce test on that many circular lags."
    )

    def draw(rows: list[every_test.Row], text: str, stage: str) -> None:
        with finding:
            display.box(f"{overall} {text}", "finding")
        with picture:
            display.chart(pvalue_chart(rows, level), "P-values by test and scale", key=stage)
        with numbers:
            display.table(every_test.display(rows, level), [bool(row.warning) for row in rows])

    # The check takes seconds, so the p-values are drawn first and marked afterwards.
    if not every_test.is_checked(analysis):
        draw(every_test.unchecked_rows(analysis), "Checking which tests can be trusted…", "first")
    rows = every_test.checked_rows(analysis)
    draw(rows, every_test.summary(rows, analysis), "checked")


frame.analysis_page("p_values", p_values)
