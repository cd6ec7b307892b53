from functools import partial
from typing import Any

import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.lessons import power_curves, power_map
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import power_curve_chart, power_map_chart
from mfb_app.ui import controls, display
from mfb_app.ui.lessons.shared import on_request, sample

_LAGS = {"AR1": 1, "AR5": 5}


def lesson() -> None:
    st.write(
        "Power is the chance of detecting a real pattern. Here each test is first adjusted to "
        "raise exactly 5% false alarms, so that the race is fair. With the Haar wavelet, scale "
        "$m$ sees lags below $2^m$: a pattern at lag 5 is almost invisible until scale 3, and "
        "then MFB finds it far more often than GSM."
    )
    models = {name: f"AR({lag}): curves by scale" for name, lag in _LAGS.items()}
    models |= {name: f"{name}: {mfb.ALTERNATIVES[name]}" for name in ("A1", "A2", "A3", "A4")}
    with st.container(horizontal=True, gap="large"):
        model = controls.select(
            "against", "Pattern", "A1 to A4 are the paper's.", models, width=380
        )
        tip = "Values a sample."
        nobs = controls.select("power_length", "Length", tip, widget="segmented_control")
    lag = _LAGS.get(model)
    run = partial(power_curves, lag, nobs) if lag else partial(power_map, model, nobs)
    if study := on_request(("power", model, nobs), run):
        (_curves if lag else _maps)(study)
        st.caption(
            f"Monte Carlo error: at most {100 * study.adjusted_power_error.max():.1f} points."
        )
    st.markdown("**One sample, with coefficients of 0.3.** Could you tell it from noise?")
    picture = st.container()
    params: dict[str, Any] = {"beta": 0.3, "lag": lag} if lag else {"beta1": 0.3, "beta2": 0.3}
    series = sample("AR" if lag else model, nobs, **params)
    with picture:
        display.chart(series_chart(series), "One simulated series")


def _curves(study: mfb.StudyResult) -> None:
    for column, test in zip(st.columns(2), ("mfb", "gsm"), strict=True):
        with column:
            st.markdown(f"**{test.upper()} g**")
            display.chart(power_curve_chart(study, test), f"Power of {test.upper()} by scale")


def _maps(study: mfb.StudyResult) -> None:
    for index, column in enumerate([*st.columns(2), *st.columns(2)]):
        with column:
            st.markdown(f"**{study.tests[index].label}:** size-adjusted power in percent")
            display.chart(power_map_chart(study, index), f"Power of {study.tests[index].label}")
