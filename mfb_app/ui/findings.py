"""The findings, each with its chart."""

import streamlit as st

from mfb_app import findings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.ui import display


def show(analysis: Analysis) -> None:
    found = findings.of(analysis)
    for index, finding in enumerate(found):
        display.box(finding.sentence, "pattern")
        display.chart(finding.chart(), finding.title, analysis.series, f"finding {index}")
    if found:
        st.caption(
            "Findings are descriptions, chosen by looking. They have no p-value of their own."
        )
