"""Where is the variance in excess, and what cycle length is that?"""

import streamlit as st

from mfb_app.analysis import wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, band_map_chart, correlogram_chart
from mfb_app.ui import controls, display, frame


def bands(analysis: Analysis) -> None:
    series, spacing = analysis.series, analysis.series.spacing
    finding = st.container()
    scale = controls.select(
        "scale",
        "Scale",
        "Scale m cuts the frequencies into 2^m equal bands.",
        range(1, analysis.max_scale + 1),
        automatic=analysis.shown_scale,
        widget="segmented_control",
    )
    envelope = analysis.envelope(scale)
    text = f"{wording.about(series)} {wording.band_sentence(envelope, spacing)}"
    if envelope.outside.any() and not analysis.rejected:
        text += " This may be chance: over all scales, white noise is not rejected."
    with finding:
        display.box(text, "finding")
    display.chart(band_chart(envelope, spacing), "Variance by band")
    st.caption(
        f"White noise gives each band 1/{2**scale} of the variance. The grey range holds for all "
        "bands of this scale together; the Overview's verdict also allows for trying other scales. "
        "A strong cycle leaks into other bands; a longer wavelet, such as d8, leaks less."
    )
    shown = wording.band_display(analysis, scale)
    with st.expander("The numbers", expanded=scale <= 3):
        display.table(shown)
        display.downloads("bands", lambda: wording.band_table(envelope, spacing), lambda: shown)

    st.subheader("Octave bands, for comparison", anchor=False)
    octaves = analysis.envelope(scale, octaves=True)
    display.chart(band_chart(octaves, spacing, relative=True), "Variance by octave band")
    st.caption("GSM uses these MODWT bands. A peak and a trough within one of them cancel out.")

    st.subheader("The bands through time", anchor=False)
    display.chart(band_map_chart(analysis.band_map(scale), series), "Variance by time and band")
    st.caption(
        "Each band's share within a stretch, against the 1× of white noise. This is a picture, "
        "not a test: white noise is patchy too."
    )

    st.subheader("Correlogram", anchor=False)
    display.chart(correlogram_chart(analysis.correlogram(), spacing), "Autocorrelation by lag")
    st.caption(
        "The robust band allows for changing volatility. Both hold for one lag at a time, so "
        f"about {analysis.settings.percent} of the bars cross by chance."
    )


frame.analysis_page("bands", bands)
