"""The findings, each with its chart."""

import streamlit as st

from mfb_app import wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.findings import finding_chart
from mfb_app.ui import display


def show(analysis: Analysis) -> None:
    series, patterns = analysis.series, analysis.patterns()
    for index, pattern in enumerate(patterns):
        display.box(wording.findings.sentence(pattern, series), "pattern")
        figure = finding_chart(pattern, patterns, series)
        display.chart(figure, wording.findings.title(pattern, series), series, f"finding {index}")
    if patterns:
        st.caption(
            "Findings are descriptions, chosen by looking. They have no p-value of their own."
        )
