"""What does each test say at each scale, and which can be trusted on this series?"""

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis import every_test
from mfb_app.analysis.every_test import Row
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.pvalues import pvalue_chart
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame


def p_values(result: Result) -> None:
    analysis = result.analysis
    lead = st.empty()
    # The check takes a moment, so the verdict is given first.
    if not every_test.is_checked(analysis):
        with lead:
            unchecked = every_test.unchecked_rows(analysis)
            frame.answer(wording.single_tests.answer(unchecked, analysis), result)
    rows = every_test.checked_rows(analysis)
    with lead:
        frame.answer(wording.single_tests.answer(rows, analysis), result)
    variant = controls.draw("shown_variant", "segmented_control")
    drawn = pvalue_chart(rows, analysis.settings.level, variant)
    display.chart(drawn, "P-values by test and scale", analysis.series)
    frame.cautions(result)
    display.text(wording.single_tests.summary(rows, analysis))
    st.caption(f"The verdict is the one p-value to quote. {wording.single_tests.NAMES}")
    display.folded("The p-values as a table", lambda: grid(rows, analysis))
    display.folded("Statistics and false alarms", lambda: details(rows, analysis.settings.level))
    display.folded(wording.noise.RATIOS, lambda: variance_ratios(analysis))


def variance_ratios(analysis: Analysis) -> None:
    display.table(tables.noise.shown_ratios(analysis))
    st.caption(wording.noise.RATIOS_READING)


def grid(rows: list[Row], analysis: Analysis) -> None:
    tests, settings = tables.single_tests, analysis.settings
    display.table(formatted := tests.by_scale(rows, analysis))
    st.caption(f"\\{tests.LEGEND.format(settings.percent)}")
    display.downloads("p-values", lambda: tests.exact(rows, settings.level), lambda: formatted)


def details(rows: list[Row], level: float) -> None:
    display.table(tables.single_tests.shown(rows, level), tables.single_tests.distrusted(rows))
    st.caption(
        "False alarms: how often the test rejects copies of your series with random signs, "
        "which are white noise with the same volatility. Rows above twice the level are greyed "
        "out. With the Haar wavelet, MFB g is the Box-Pierce test on that many circular lags."
    )


frame.analysis_page("p_values", p_values)
