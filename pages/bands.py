"""Where is the variance in excess, and what cycle length is that?"""

import streamlit as st

from mfb_app import phrases, tables, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, band_map_chart, correlogram_chart
from mfb_app.ui import controls, display, frame


def bands(analysis: Analysis) -> None:
    series = analysis.series
    finding = st.container()
    scales = range(1, analysis.max_scale + 1)
    scale = controls.draw(
        "scale", "segmented_control", options=scales, automatic=analysis.shown_scale
    )
    with finding:
        text = wording.bands.sentence(analysis, scale)
        frame.answer(f"{phrases.about(series)}. {text}", analysis)
    display.chart(band_chart(analysis.envelope(scale), series), "Variance by cycle length", series)
    st.caption(
        f"White noise gives each band 1/{2**scale} of the variance. The grey range holds for all "
        "bands of this scale together; the Overview's verdict also allows for trying other scales. "
        "A strong cycle leaks into other bands; a longer wavelet, such as d8, leaks less."
    )
    shown = tables.bands.shown(analysis, scale)
    with st.expander("The numbers", expanded=scale <= 3):
        display.table(shown)
        display.downloads("bands", lambda: tables.bands.exact(analysis, scale), lambda: shown)

    octaves = analysis.envelope(scale, octaves=True)
    display.chart(
        band_chart(octaves, series, relative=True), "Octave bands, for comparison", series
    )
    st.caption(
        "Each of these bands is half as wide as the next. The GSM test uses them, and a peak and "
        "a trough within one of them cancel out."
    )

    display.chart(
        band_map_chart(analysis.band_map(scale), series), "The bands through time", series
    )
    st.caption(
        "Each band's share within a stretch, against the 1× of white noise. This is a picture, "
        "not a test: white noise is patchy too."
    )

    display.chart(correlogram_chart(analysis.correlogram(), series.spacing), "Correlogram", series)
    st.caption(
        "The robust band allows for changing volatility. Both hold for one lag at a time, so "
        f"about {analysis.settings.percent} of the bars cross by chance."
    )


frame.analysis_page("bands", bands)
