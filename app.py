"""The Overview page, and the entry point: `streamlit run app.py`."""

from functools import partial

import streamlit as st

from mfb_app.analysis import wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import series_chart
from mfb_app.report import build_report
from mfb_app.ui import current, display, frame
from mfb_app.ui.period_choices import stored_blocks, stored_windows


def overview(analysis: Analysis) -> None:
    series, scale = analysis.series, analysis.shown_scale
    display.box(wording.verdict_sentence(analysis), "finding")
    report = partial(build_report, analysis.in_background(), stored_windows(), stored_blocks())
    meaning, button = st.columns([3, 1], vertical_alignment="center")
    meaning.caption(
        "White noise has no autocorrelation: past values give no linear forecast of the next, and "
        "cycles of every length carry an equal share of the variance."
    )
    with button:
        tip = "One HTML file with the verdict, charts, tables and settings. It takes a few seconds."
        display.download("Download the report", report, "white-noise-report.html", tip)

    st.subheader("Variance by cycle length", anchor=False)
    display.chart(band_chart(analysis.envelope(scale), series.spacing), "Variance by band")
    st.caption(
        f"Scale {scale}, with {2**scale} bands{': the most telling scale' * analysis.rejected}. "
        f"White noise puts any bar outside the grey range only {analysis.settings.percent} of the "
        "time."
    )

    st.subheader("The series", anchor=False)
    display.chart(series_chart(series), "The tested series")
    display.bullets([f"Source: {series.source}", *analysis.notes()])
    loaded = current.active()
    if loaded.source in ("File", "Paste"):
        st.subheader("How the file was read", anchor=False)
        display.table(loaded.table.preview())
        st.caption("The first rows and columns. If they look wrong, open Reading options.")


frame.analysis_page("", overview)
