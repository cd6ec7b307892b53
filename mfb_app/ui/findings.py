"""The findings, each with its chart."""

import streamlit as st

from mfb_app.findings.finding import Finding
from mfb_app.ui import display

_MOST_CHARTS = 3


def show_findings(findings: list[Finding]) -> None:
    for index, finding in enumerate(findings):
        display.box(finding.sentence, "pattern")
        if index < _MOST_CHARTS:
            display.chart(finding.chart(), finding.title, finding.series, f"finding {index}")
    if findings:
        st.caption("A finding without a p-value of its own is a description, chosen by looking.")
