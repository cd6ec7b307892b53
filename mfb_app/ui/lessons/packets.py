import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.lessons import FREQUENCIES
from mfb_app.charts.theory import gain_chart, tree_chart
from mfb_app.ui import controls, display


def lesson() -> None:
    st.write(
        "White noise spreads its variance evenly over all frequencies. To check that, a pair of "
        "filters splits a series into a slow half and a fast half. The **MODWT** goes on splitting "
        "only the slow half, which gives octaves. The **MODWPT** splits both, which gives packets "
        "of equal width."
    )
    with st.container(horizontal=True, gap="large"):
        tip = "Longer filters let less leak in from neighbouring bands."
        wavelet = controls.select("filter", "Wavelet", tip, widget="segmented_control")
        scale = controls.select(
            "depth", "Scale", "The number of splits.", widget="segmented_control"
        )
    titles = {
        True: f"MODWT: {scale + 1} octave bands, used by GSM",
        False: f"MODWPT: {2**scale} equal bands, used by MFB",
    }
    for column, (octaves, title) in zip(st.columns(2), titles.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            display.chart(tree_chart(scale, octaves=octaves), f"Tree of the {title}")
            gains = mfb.squared_gains(FREQUENCIES, scale, wavelet, octaves=octaves)
            display.chart(gain_chart(gains), f"Squared gains of the {title}")
    st.caption(
        "The blue boxes are the final bands, and each curve shows how much of every frequency one "
        "of them lets through. Try d10 against haar: the curves come closer to the boxes."
    )
