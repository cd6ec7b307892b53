import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.lessons import FREQUENCIES
from mfb_app.charts.theory import split_chart
from mfb_app.ui import controls, display
from mfb_app.wording.answer import Answer


def answer() -> Answer:
    return Answer(
        "White noise mixes all speeds equally",
        "Any series is a mix of slow and fast swings, and wavelets split it into bands to weigh "
        "them.",
    )


def text() -> str:
    return (
        "A **wavelet**, a pair of short filters, splits a series into a slow half and a fast half. "
        "Splitting only the slow half again gives **octaves**. Splitting both gives **packets** of "
        "equal width."
    )


def lesson() -> None:
    with st.sidebar:
        wavelet = controls.draw("filter", "segmented_control", wrap=True)
        scale = controls.draw("depth", "segmented_control")
    titles = {
        True: f"{scale + 1} octaves, for the GSM test",
        False: f"{2**scale} packets, for the MFB test",
    }
    for column, (octaves, title) in zip(st.columns(2), titles.items(), strict=True):
        with column:
            gains = mfb.squared_gains(FREQUENCIES, scale, wavelet, octaves=octaves)
            display.chart(split_chart(scale, gains, octaves=octaves), title)
    st.caption(
        "The blue boxes are the final bands, and each curve shows how much of every frequency one "
        "of them lets through. Try d10 against haar: the curves come closer to the boxes. Octaves "
        "come from the maximal overlap discrete wavelet transform (MODWT), and packets from its "
        "packet version (MODWPT). GSM is Gençay and Signori's test, and MFB the "
        "multi-frequency-band test."
    )
