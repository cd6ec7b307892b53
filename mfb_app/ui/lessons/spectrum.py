import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.lessons import FREQUENCIES, ar_shape
from mfb_app.charts.theory import shape_chart, spectrum_chart
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import sample
from mfb_app.wording.answer import Answer

_LENGTH, _SCALE = 500, 3


def answer() -> Answer:
    if not (state.get("ar1") or state.get("ar2")):
        return Answer(
            "White noise has a flat spectrum",
            "With both coefficients at zero, no value depends on an earlier one. Move one of them.",
        )
    return Answer(
        "Autocorrelation is an uneven spectrum",
        "Move the two coefficients in the sidebar, and set both to zero for white noise.",
    )


def text() -> str:
    return (
        "In $y_t = a_1 y_{t-1} + a_2 y_{t-2} + \\varepsilon_t$, a positive $a_1$ moves variance to "
        "slow cycles and a negative one to fast cycles. A negative $a_2$ makes a peak in between."
    )


def lesson() -> None:
    with st.sidebar:
        coefficients = [controls.draw("ar1"), controls.draw("ar2")]
    spectrum = mfb.ar_spectrum(coefficients, FREQUENCIES)
    left, right = st.columns(2)
    series = sample("AR", _LENGTH, coefficients=coefficients)
    shape = ar_shape(coefficients, series.values, _SCALE)
    with left:
        display.chart(spectrum_chart(spectrum), "The true spectrum")
    with right:
        display.chart(
            shape_chart(shape), f"The bands of {_LENGTH} values: MFB p-value {shape.pvalue}"
        )
