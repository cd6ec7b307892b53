"""The findings, each with its chart."""

import streamlit as st

from mfb_app.findings.finding import Finding
from mfb_app.ui import display

_MOST_CHARTS = 3


def show_findings(findings: list[Finding], told: int = 0) -> None:
    """The sentences of the first ``told`` are on the page already."""
    for index, finding in enumerate(findings):
        if index >= told:
            display.box(finding.sentence, "pattern")
        if index < _MOST_CHARTS:
            display.chart(finding.chart(), finding.title, finding.series, f"finding {index}")
    if findings:
        st.caption("A finding without a p-value of its own is a description, chosen by looking.")
