from functools import partial
from typing import Any

import streamlit as st

import mfb_core as mfb
from mfb_app import wording
from mfb_app.analysis.lessons import power_curves, power_map
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import power_curve_chart, power_map_chart
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import on_request, sample
from mfb_app.wording.answer import Answer

_LAGS = {"AR1": 1, "AR5": 5}


def answer() -> Answer:
    power = "Power is the chance of detecting a real pattern."
    if state.get("against") == "AR1":
        return Answer("For a short lag, low scales do best", power)
    if state.get("against") != "AR5":
        return Answer("No one test finds every pattern best", power)
    return Answer(
        "Higher scales see longer lags",
        power,
    )


def text() -> str:
    against = state.get("against")
    if against == "AR1":
        return (
            "In AR(1), each value is β times the one before, plus noise. Scale 1 sees that lag "
            "already, where MFB and GSM are the same test. Higher scales only add lags with "
            "nothing in them, which costs power."
        )
    if against != "AR5":
        second = "three" if against in ("A2", "A4") else "two"
        variance = " Its variance grows over time." if against in ("A3", "A4") else ""
        return (
            f"In {against}, each value is β1 times the one before, plus β2 times the one {second} "
            f"steps before, plus noise.{variance} Each map shows one test's power for every pair. "
            "In the middle there is no pattern, and each test rejects 5% of samples."
        )
    return (
        "In AR(5), each value is β times the one five steps before, plus noise. A test at scale $m$"
        " sees lags below $2^m$, so that pattern is nearly invisible until scale 3. Then equal "
        "bands (MFB) find it far more often than octaves (GSM)."
    )


def lesson() -> None:
    with st.sidebar:
        model, nobs = controls.draw("against"), controls.draw("power_length", "segmented_control")
    lag = _LAGS.get(model)
    run = partial(power_curves, lag, nobs) if lag else partial(power_map, model, nobs)
    simulation, buttons = st.container(), st.sidebar.container()
    params: dict[str, Any] = {"beta": 0.3, "lag": lag} if lag else {"beta1": 0.3, "beta2": 0.3}
    series = sample("AR" if lag else model, nobs, **params)
    display.chart(series_chart(series), "One sample with β = 0.3. Could you tell it from noise?")
    with simulation:
        if study := on_request(("power", model, nobs), run, buttons):
            (_curves if lag else _maps)(study)
            error = 100 * study.adjusted_power_error.max()
            st.caption(
                "Each test is first adjusted to raise exactly 5% false alarms, so that the race is "
                f"fair. Simulation error: at most {error:.1f} points. {wording.single_tests.NAMES}"
            )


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
