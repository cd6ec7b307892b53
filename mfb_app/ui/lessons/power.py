from functools import partial
from typing import Any

import streamlit as st

import mfb_core as mfb
from mfb_app import wording
from mfb_app.analysis.lessons import power_curves, power_map
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import power_curve_chart, power_map_chart
from mfb_app.ui import controls, display
from mfb_app.ui.lessons.shared import on_request, sample
from mfb_app.wording.answer import Answer

_LAGS = {"AR1": 1, "AR5": 5}

ANSWER = Answer(
    "Higher scales see longer lags",
    "Power is the chance of detecting a real pattern.",
)
TEXT = (
    "In AR(5), each value is β times the one five steps before, plus noise. A test at scale $m$"
    " sees lags below $2^m$, so that pattern is nearly invisible until scale 3. Then equal "
    "bands (MFB) find it far more often than octaves (GSM)."
)


def lesson() -> None:
    with st.sidebar:
        model, nobs = controls.draw("against"), controls.draw("power_length", "segmented_control")
    lag = _LAGS.get(model)
    run = partial(power_curves, lag, nobs) if lag else partial(power_map, model, nobs)
    if study := on_request(("power", model, nobs), run):
        (_curves if lag else _maps)(study)
        st.caption(
            "Each test is first adjusted to raise exactly 5% false alarms, so that the race is "
            f"fair. Simulation error: at most {100 * study.adjusted_power_error.max():.1f} points. "
            + wording.single_tests.NAMES
        )
    params: dict[str, Any] = {"beta": 0.3, "lag": lag} if lag else {"beta1": 0.3, "beta2": 0.3}
    series = sample("AR" if lag else model, nobs, **params)
    display.chart(series_chart(series), "One sample with β = 0.3. Could you tell it from noise?")


def _curves(study: mfb.StudyResult) -> None:
    for column, test in zip(st.columns(2), ("mfb", "gsm"), strict=True):
        with column:
            display.chart(power_curve_chart(study, test), f"How often {test.upper()} g finds it")


def _maps(study: mfb.StudyResult) -> None:
    for index, column in enumerate([*st.columns(2), *st.columns(2)]):
        with column:
            display.chart(
                power_map_chart(study, index), f"{study.tests[index].label}: power in percent"
            )
