"""The Overview page, and the entry point: `streamlit run app.py`."""

from functools import partial

import streamlit as st

from mfb_app import findings, phrases, wording
from mfb_app.analysis.pointing import Component, Stretch
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import both_series_chart
from mfb_app.findings.finding import Finding
from mfb_app.recipe import Result
from mfb_app.report import build_report
from mfb_app.ui import current, display, frame, next_steps, parts, pointing, state
from mfb_app.ui.built_download import report_button
from mfb_app.ui.inputs import against_other_columns


def overview(result: Result) -> None:
    analysis = result.analysis
    series, described = analysis.series, findings.of(analysis)
    frame.answer(wording.verdict.answer(analysis), result)
    stretch, component = pointing.stretch_of(result), pointing.component_of(result)
    part = None if component else parts.chosen(analysis)
    with st.container(gap=None):
        the_series(result, stretch, component, part)
        left, right = st.columns(2)
    with left:
        the_bands(result, stretch, component, part)
    with right:
        if stretch:
            pointing.stretch_panel(stretch)
        if component:
            pointing.component_panel(component, series)
        if described:
            parts.table(analysis)
        else:
            display.box(wording.verdict.what_was_seen(analysis))
        if part:
            parts.panel(part)
        frame.cautions(result)
        actions(result)
    if part and part.has_a_chart_of_its_own:
        display.chart(part.chart(), part.title, part.series, "chosen part")
    parts.below(analysis)
    display.bullets(wording.verdict.beside_the_chart(analysis))
    if series.quantity != "values":
        display.chart(both_series_chart(series), "The values as read, and as tested", series)
    against_other_columns(result)
    display.folded("What was tested, and how", lambda: details(result))


def the_series(
    result: Result, stretch: Stretch | None, component: Component | None, part: Finding | None
) -> None:
    analysis = result.analysis
    marked = wording.pointing.marked(analysis, stretch, component, part=part)
    drawn = analysis.series if component else analysis.told.series
    on_drag = pointing.on_drag(analysis.series)
    display.chart(marked, phrases.about(drawn), drawn, "dragged series", on_drag, subtitle=False)


def the_bands(
    result: Result, stretch: Stretch | None, component: Component | None, part: Finding | None
) -> None:
    analysis, scale = result.analysis, result.scale
    series = analysis.series
    if stretch:
        pointing.beside_whole(result, stretch)
    else:
        pointed = [component.band] if component else []
        if part:
            pointed = wording.parts.bands_filled(part, analysis, scale)
        bars = band_chart(
            analysis.envelope(scale), series, height=330, legend=False, pointed=pointed
        )
        title = wording.bands.title(series)
        if analysis.told is not analysis:
            title += f", in its {series.changes}"
        display.chart(bars, title, series, on_point=pointing.on_bar(scale), subtitle=False)
    st.caption(wording.bands.reading(analysis, scale))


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
    if current.active().document:
        next_steps.what_was_read(analysis.series)
    clickable = "a row or a bar" if findings.of(analysis) else "a bar"
    st.caption(f"Click {clickable} to see its part, or drag across the series to test a stretch.")

    def by_hand() -> None:
        pointing.stretch_control(analysis.series)
        pointing.band_control(analysis.series, result.scale)

    display.folded("Or choose them here", by_hand)


def details(result: Result) -> None:
    analysis = result.analysis
    display.text(f"{wording.verdict.sentence(analysis)} {wording.bands.papers_terms(result.scale)}")
    dissent = filter(None, [wording.verdict.ljung_box(analysis)])
    display.bullets(
        [f"Source: {analysis.series.source}", *result.texts("notice", "note"), *dissent]
    )
    if current.active().document:
        next_steps.show_preview(analysis.series)


frame.analysis_page("", overview)
