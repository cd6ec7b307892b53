from functools import partial

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis.lessons import paper_sizes, size_study
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import pvalue_histogram, size_chart
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import on_request, sample
from mfb_app.wording.answer import Answer

_STEADY, _NONLINEAR = ("N1", "N5", "lognormal"), ("N10", "N11", "N12")
# A sound test, and two that assume steady volatility.
_HISTOGRAMS = ("Overall verdict", "MFB g, scale 2", "Ljung-Box, 10 lags")


def answer() -> Answer:
    if state.get("null") in _STEADY:
        return Answer(
            "Steady noise is the easy case",
            "These values are independent, with one spread, so every rejection is a false alarm.",
        )
    if state.get("null") in _NONLINEAR:
        return Answer(
            "Uncorrelated is not the same as independent",
            "This is white noise that a nonlinear rule could foretell. Every rejection is a false "
            "alarm.",
        )
    return Answer(
        "Changing volatility can fool the usual tests",
        "This model makes white noise, so every rejection is a false alarm.",
    )


def text() -> str:
    return (
        "A test at the 5% level should raise a false alarm in 5% of samples. Tests that assume "
        "steady volatility take its bursts for a pattern. Run the calm N1, and then N4, whose "
        "volatility comes in bursts."
    )


def lesson() -> None:
    with st.sidebar:
        model, nobs = controls.draw("null"), controls.draw("length", "segmented_control")
    paper, simulation, buttons = paper_sizes(model, nobs), st.container(), st.sidebar.container()
    left, right = st.columns([3, 2])
    with right:
        display.chart(series_chart(sample(model, nobs), 380), "One sample")
    with (rates := left.empty()):
        if paper:
            display.chart(size_chart(None, paper), "How often each test rejects, in the paper")
        else:
            st.caption("There are no published figures for this model. Run the simulation.")
    st.caption(
        "The overall verdict is the Overview's. Diamonds are the figures in the paper by Liu, Zhu "
        f"and Zhu. {wording.single_tests.NAMES}"
    )
    with simulation:
        study = on_request(("size", model, nobs), partial(size_study, model, nobs), buttons)
    if study:
        with rates:
            display.chart(size_chart(study, paper), "How often each test rejects")
        st.markdown("**The p-values.** A sound test's are flat; a spike at zero is false alarms.")
        labels = [spec.label for spec in study.tests]
        for column, label in zip(st.columns(len(_HISTOGRAMS)), _HISTOGRAMS, strict=True):
            with column:
                display.chart(pvalue_histogram(study, labels.index(label)), label)
        formatted = tables.lessons.shown_sizes(study, paper)
        display.table(formatted)
        display.downloads(
            "false-alarms", lambda: tables.lessons.exact_sizes(study, paper), lambda: formatted
        )
