"""The Overview page, and the entry point: `streamlit run app.py`."""

import streamlit as st

from mfb_app import wording
from mfb_app.analysis.model_terms import Model
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import as_read_chart, series_chart
from mfb_app.findings import model_suggestion
from mfb_app.ui import current, display, findings, frame, next_steps, state
from mfb_app.ui.report_button import report_button


def overview(analysis: Analysis) -> None:
    series = analysis.series
    frame.answer(wording.verdict.sentence(analysis), analysis)
    display.bullets([*wording.verdict.notices(analysis), *wording.verdict.remarks(analysis)])
    with st.container(horizontal=True):
        next_steps.for_doubts(analysis)
        if analysis.patterns() and st.button("Model what was found", type="primary"):
            model = analysis.model or Model()
            state.put(**vars(model_suggestion.extended(model, analysis.original, analysis)))
            frame.go_to("model")
        next_steps.other_questions(analysis)
        report_button(analysis)
    findings.show(analysis)

    scale = analysis.shown_scale
    display.chart(band_chart(analysis.envelope(scale), series), "Variance by cycle length", series)
    st.caption(
        "White noise has no autocorrelation: past values give no linear forecast of the next, and "
        f"each of these {2**scale} bands carries an equal share of the variance. It puts any bar "
        f"outside the grey range only {analysis.settings.percent} of the time."
    )
    display.text(wording.bands.sentence(analysis, scale, octaves=False))

    st.subheader("The series", anchor=False)
    if series.quantity != "values":
        display.chart(as_read_chart(series), f"{series.title}, as read", key="as read")
    display.chart(series_chart(series), "The tested series", series)
    display.bullets([f"Source: {series.source}", *wording.verdict.notes(analysis)])
    loaded = current.active()
    if loaded.source in ("File", "Paste"):
        st.subheader("How the file was read", anchor=False)
        display.table(loaded.table.preview(tested=series.column))
        st.caption("The first rows and columns. If they look wrong, open Reading options.")


frame.analysis_page("", overview)
