import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.lessons import FREQUENCIES, shape
from mfb_app.charts.theory import shape_chart, spectrum_chart
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import sample
from mfb_app.wording.answer import Answer

_LENGTH, _SCALE = 1000, 3


def answer() -> Answer:
    if not state.get("strength"):
        return Answer(
            "At strength 0, this is white noise",
            "Its spectrum is flat, so neither test has anything to find. Raise the strength.",
        )
    return Answer(
        "Octaves can miss what packets see",
        "This process is correlated, but its peaks and troughs cancel within each octave.",
    )


def text() -> str:
    if not state.get("strength"):
        return (
            "Every octave and every packet has its white-noise share. Both tests reject only by "
            "chance."
        )
    return (
        "Every octave keeps exactly its white-noise share, so GSM has nothing to see, however long "
        "the series. MFB looks inside the octaves. Draw new samples: GSM rejects only by chance."
    )


def lesson() -> None:
    with st.sidebar:
        strength = controls.draw("strength")
    rho = mfb.blind_spot(strength)
    first, *others = st.columns(3)
    series = sample("blind-spot", _LENGTH, strength=strength)
    with first:
        display.chart(spectrum_chart(mfb.true_spectrum(rho, FREQUENCIES)), "The true spectrum")
    for column, (name, test) in zip(others, (("Octaves", "GSM"), ("Packets", "MFB")), strict=True):
        with column:
            ratios = shape(rho, series.values, _SCALE, octaves=test == "GSM")
            display.chart(shape_chart(ratios), f"{name}: {test} p-value {ratios.pvalue}")
