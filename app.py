"""The Overview page, and the entry point: `streamlit run app.py`."""

from functools import partial

import streamlit as st

from mfb_app import findings, wording
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import both_series_chart
from mfb_app.recipe import Result
from mfb_app.report import build_report
from mfb_app.ui import current, display, frame, next_steps, state
from mfb_app.ui.findings import show_findings
from mfb_app.ui.report_button import report_button


def overview(result: Result) -> None:
    analysis = result.analysis
    series, scale, described = analysis.series, analysis.shown_scale, findings.of(analysis)
    frame.answer(wording.verdict.answer(analysis), result)
    picture, words = st.columns([8, 5])
    with picture:
        display.chart(
            band_chart(analysis.envelope(scale), series), wording.bands.title(series), series
        )
        st.caption(wording.bands.reading(analysis, scale))
    with words:
        first = described[0].sentence if described else wording.verdict.what_was_seen(analysis)
        display.box(first, "pattern" if described else "info")
        frame.cautions(result)
        with st.container(horizontal=True):
            next_steps.for_doubts(analysis)
            if (
                analysis.rejected
                and not analysis.model
                and st.button("Find a model", type="primary")
            ):
                state.put(find_model=True)
                frame.go_to("model")
            next_steps.other_questions(analysis)
            tip = "One HTML file with the verdict, findings, charts, tables and settings."
            report_button(partial(build_report, result), result.memory_needed, tip)
    display.bullets(wording.verdict.beside_the_chart(analysis))
    show_findings(described, told=1)
    display.chart(both_series_chart(series), "The series", series)
    display.folded("What was tested, and how", lambda: details(result))


def details(result: Result) -> None:
    analysis = result.analysis
    display.text(wording.verdict.sentence(analysis))
    dissent = filter(None, [wording.verdict.ljung_box(analysis)])
    display.bullets(
        [f"Source: {analysis.series.source}", *result.texts("notice", "note"), *dissent]
    )
    loaded = current.active()
    if loaded.document:
        display.table(loaded.table.preview(tested=analysis.series.column))
        st.caption("The first rows and columns as read. If they look wrong, open Reading options.")


frame.analysis_page("", overview)
