"""The Overview page, and the entry point: `streamlit run app.py`."""

import streamlit as st

from mfb_app import wording
from mfb_app.analysis import later_steps, side_checks
from mfb_app.analysis.model_terms import Model
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import as_read_chart, series_chart
from mfb_app.findings import model_suggestion
from mfb_app.ui import current, display, findings, frame, state
from mfb_app.ui.report_button import report_button


def overview(analysis: Analysis) -> None:
    series = analysis.series
    frame.answer(wording.verdict.sentence(analysis), analysis)
    display.bullets(wording.verdict.remarks(analysis))
    with st.container(horizontal=True):
        next_steps(analysis)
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


def next_steps(analysis: Analysis) -> None:
    def offer(label: str, tip: str, **settings: object) -> None:
        st.button(label, help=tip, on_click=state.put, kwargs=settings)

    series, original = analysis.series, analysis.original
    dominated = side_checks.dominance(analysis) is not None
    clusters = side_checks.volatility_clusters(analysis)
    if current.active().table.guess in series.notes:
        offer("This is the right column", "Or choose another in the sidebar.", column=series.column)
    if state.get("leave_out_dominant"):
        offer("Put them back", "Test every value again.", leave_out_dominant=False)
    elif dominated and analysis is original:
        offer("Leave them out", "Test the series without those values.", leave_out_dominant=True)
    if analysis.patterns() and st.button("Model what was found", type="primary"):
        model = model_suggestion.extended(analysis.model or Model(), original, analysis)
        state.put(**vars(model))
        frame.go_to("model")
    if series.afterwards != "none":
        offer(
            "Back to the moves themselves",
            "Undo the squares or absolute values.",
            afterwards="none",
        )
    elif clusters and analysis is original:
        tip = "Test the sizes of the moves, whatever their direction."
        offer("Show the clustering", tip, afterwards="absolute")
    elif clusters:
        with st.popover("Show the clustering"), st.container(width=640):
            display.chart(series_chart(series), "Calm and wild stretches", series)
    if analysis.is_steadied:
        offer("Back to the first question", "Stop evening out volatility.", steady=False)
    elif (clusters or dominated) and later_steps.can_steady(series):
        tip = "A second question: is there a pattern once calm and wild stretches count alike?"
        offer("Even out volatility", tip, steady=True)


frame.analysis_page("", overview)
