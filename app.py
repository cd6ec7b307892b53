"""The Overview page, and the entry point: `streamlit run app.py`."""

from functools import partial

import streamlit as st

from mfb_app import findings, phrases, wording
from mfb_app.analysis.pointing import Component, Stretch
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import both_series_chart
from mfb_app.recipe import Result
from mfb_app.report import build_report
from mfb_app.ui import current, display, frame, next_steps, pointing, state
from mfb_app.ui.built_download import report_button
from mfb_app.ui.findings import show_findings


def overview(result: Result) -> None:
    analysis = result.analysis
    series, described = analysis.series, findings.of(analysis)
    frame.answer(wording.verdict.answer(analysis), result)
    stretch, component = pointing.stretch_of(result), pointing.component_of(result)
    left, right = st.columns([2, 1])
    with left:
        pictures(result, stretch, component)
    with right:
        if stretch:
            pointing.stretch_panel(stretch)
        if component:
            pointing.component_panel(component, series)
        first = described[0].sentence if described else wording.verdict.what_was_seen(analysis)
        display.box(first, "pattern" if described else "info")
        frame.cautions(result)
        if current.active().document:
            next_steps.what_was_read(series)
        actions(result)
    display.bullets(wording.verdict.beside_the_chart(analysis, result.scale))
    show_findings(described, told=1)
    if series.quantity != "values":
        display.chart(both_series_chart(series), "The values as read, and as tested", series)
    display.folded("What was tested, and how", lambda: details(result))


def pictures(result: Result, stretch: Stretch | None, component: Component | None) -> None:
    analysis, scale = result.analysis, result.scale
    series = analysis.series
    with st.container(gap=None):
        marked = wording.pointing.marked(analysis, stretch, component)
        drawn = series if component else analysis.told.series
        title, on_drag = phrases.about(drawn), pointing.on_drag(series)
        display.chart(marked, title, drawn, "dragged series", on_drag, subtitle=False)
        if stretch:
            pointing.beside_whole(result, stretch)
        else:
            pointed = component.band if component else None
            bars = band_chart(
                analysis.envelope(scale), series, height=330, legend=False, pointed=pointed
            )
            title = wording.bands.title(series)
            display.chart(bars, title, series, on_point=pointing.on_bar(scale), subtitle=False)
    st.caption(f"{wording.bands.reading(analysis, scale)} {wording.bands.papers_terms(scale)}")


def actions(result: Result) -> None:
    analysis = result.analysis
    with st.container(horizontal=True):
        next_steps.for_doubts(analysis)
        if next_steps.suits_a_model(analysis) and st.button("Find a model", type="primary"):
            state.put(find_model=True)
            frame.go_to("model")
        next_steps.other_questions(analysis)
        tip = "One HTML file with the verdict, findings, charts, tables and settings."
        report_button(partial(build_report, result), result.memory_needed, tip)
    st.caption("Drag across the series to test a stretch, or click a bar to see its part.")

    def by_hand() -> None:
        pointing.stretch_control(analysis.series)
        pointing.band_control(analysis.series, result.scale)

    display.folded("Or choose them here", by_hand)


def details(result: Result) -> None:
    analysis = result.analysis
    display.text(wording.verdict.sentence(analysis))
    dissent = filter(None, [wording.verdict.ljung_box(analysis)])
    display.bullets(
        [f"Source: {analysis.series.source}", *result.texts("notice", "note"), *dissent]
    )
    if current.active().document:
        next_steps.show_preview(analysis.series)


frame.analysis_page("", overview)
