"""The correlogram and the partial correlogram, side by side."""

import streamlit as st

from mfb_app import wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.ui import display


def show(analysis: Analysis) -> None:
    drawn = wording.pictures.correlograms(analysis)
    for column, (title, chart) in zip(st.columns(2), drawn.items(), strict=True):
        with column:
            display.chart(chart, title, analysis.series)
    st.caption(wording.pictures.CORRELOGRAMS_READING.format(analysis.settings.percent))
