"""Where is the variance in excess, and what cycle length is that?"""

from functools import partial

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, band_map_chart, correlogram_chart
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame


def bands(result: Result) -> None:
    analysis = result.analysis
    series, lead, scales = analysis.series, st.container(), range(1, analysis.max_scale + 1)
    scale = controls.draw(
        "scale", "segmented_control", options=scales, automatic=analysis.shown_scale
    )
    with lead:
        frame.answer(wording.bands.answer(analysis, scale), result)
    display.chart(band_chart(analysis.envelope(scale), series), wording.bands.TITLE, series)
    frame.cautions(result)
    display.text(wording.bands.sentence(analysis, scale))
    st.caption(
        f"{wording.bands.reading(analysis, scale)} The Overview's verdict also allows for trying "
        "other scales. A strong cycle leaks into other bands; a longer wavelet, such as d8, leaks "
        "less."
    )
    for label, part in PARTS.items():
        display.folded(label, partial(part, analysis, scale))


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


def through_time(analysis: Analysis, scale: int) -> None:
    series = analysis.series
    display.chart(
        band_map_chart(analysis.band_map(scale), series), "The bands through time", series
    )
    st.caption(
        "Each band's share within a stretch, against the 1× of white noise. This is a picture, "
        "not a test: white noise is patchy too."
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
    "The bands through time": through_time,
    "Correlogram": correlogram,
}
frame.analysis_page("bands", bands)
