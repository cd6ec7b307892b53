"""Where is the variance in excess, and what cycle length is that?"""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.ui import controls, correlograms, display, frame, pointing, state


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
    display.text(wording.bands.sentence(analysis, scale, is_answered=True))
    VIEWS[controls.draw("below", "segmented_control")](analysis, scale)
    display.folded("The bands' numbers", partial(numbers, analysis, scale))


def spectrum(analysis: Analysis, _: int) -> None:
    series, drawn = analysis.series, wording.pictures
    left, right = st.columns(2)
    with left:
        display.chart(drawn.spectrum(analysis), drawn.SPECTRUM, series)
        st.caption(drawn.SPECTRUM_READING)
    with right:
        display.chart(drawn.through_time(analysis, state.get("scale")), drawn.THROUGH_TIME, series)
        st.caption(drawn.THROUGH_TIME_READING)


def averaging(analysis: Analysis, _: int) -> None:
    display.text(wording.noise.averaging(analysis))
    display.chart(wording.noise.chart(analysis), wording.noise.AVERAGING, analysis.told.series)
    st.caption(wording.noise.AVERAGING_READING)
    display.download(
        "Download the curve", lambda: formats.to_csv(tables.noise.exact_averaging(analysis)),
        "averaging-curve.csv", "As CSV, with its interval.",
    )  # fmt: skip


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


VIEWS: dict[str, Callable[[Analysis, int], None]] = {
    "spectrum": spectrum,
    "correlograms": lambda analysis, _: correlograms.show(analysis),
    "averaging": averaging,
    "octaves": octaves,
}
frame.analysis_page("bands", bands)
