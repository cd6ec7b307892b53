"""Where is the variance in excess, and what cycle length is that?"""

from functools import partial
from typing import Any

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, correlogram_chart
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame, pointing, state


def bands(result: Result) -> None:
    analysis = result.analysis
    series, lead, scales = analysis.series, st.container(), range(1, analysis.max_scale + 1)
    component = pointing.component_of(result)
    with st.container(horizontal=True):
        scale = controls.draw(
            "scale", "segmented_control", options=scales, automatic=analysis.shown_scale
        )
        with st.container(width=280):
            pointing.band_control(series, scale)
    with lead:
        frame.answer(wording.bands.answer(analysis, scale), result)
    # Lower, to leave the band's part in view.
    look: dict[str, Any] = {"height": 270, "legend": False} if component else {}
    bars = band_chart(
        analysis.envelope(scale), series, pointed=[component.band] if component else (), **look
    )
    display.chart(bars, wording.bands.title(series), series, on_point=pointing.on_bar(scale))
    if component:
        drawn = wording.pointing.marked(analysis, component=component, height=240)
        display.chart(
            drawn.without_drags(), "That band's part of the series", series, subtitle=False
        )
        pointing.component_panel(component, series)
    frame.cautions(result)
    st.caption(
        f"{wording.bands.reading(analysis, scale)} Click a bar to see its part of the series."
    )
    pictures(analysis)
    display.text(wording.bands.sentence(analysis, scale, is_answered=True))
    for label, part in PARTS.items():
        display.folded(label, partial(part, analysis, scale))


def pictures(analysis: Analysis) -> None:
    series, drawn = analysis.series, wording.pictures
    left, right = st.columns(2)
    with left:
        display.chart(drawn.spectrum(analysis), drawn.SPECTRUM, series)
        st.caption(drawn.SPECTRUM_READING)
    with right:
        display.chart(drawn.through_time(analysis, state.get("scale")), drawn.THROUGH_TIME, series)
        st.caption(drawn.THROUGH_TIME_READING)


def numbers(analysis: Analysis, scale: int) -> None:
    formatted = tables.bands.shown(analysis, scale)
    display.table(formatted)
    display.downloads("bands", lambda: tables.bands.exact(analysis, scale), lambda: formatted)


def octaves(analysis: Analysis, scale: int) -> None:
    bands, series = analysis.envelope(scale, octaves=True), analysis.series
    display.chart(band_chart(bands, series, relative=True), "Octave bands", series)
    st.caption(
        "Each of these bands is half as wide as the next. The GSM test uses them, and a peak and "
        "a trough within one of them cancel out."
    )


def correlogram(analysis: Analysis, _: int) -> None:
    series = analysis.series
    display.chart(correlogram_chart(analysis.correlogram(), series.spacing), "Correlogram", series)
    st.caption(
        "The robust band allows for changing volatility. Both hold for one lag at a time, so "
        f"about {analysis.settings.percent} of the bars cross by chance."
    )


PARTS = {
    "The numbers": numbers,
    "Octave bands, for comparison": octaves,
    "Correlogram": correlogram,
}
frame.analysis_page("bands", bands)
