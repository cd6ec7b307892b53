from functools import partial

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis.lessons import paper_sizes, size_study
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import pvalue_histogram, size_chart
from mfb_app.ui import controls, display
from mfb_app.ui.lessons.shared import on_request, sample
from mfb_app.wording.answer import Answer

ANSWER = Answer(
    "Bursts of volatility fool the usual tests",
    "Each model here makes white noise, so every rejection is a false alarm.",
)
TEXT = (
    "A test at the 5% level should raise a false alarm in 5% of samples. Tests that assume "
    "steady volatility take its bursts for a pattern. Run the calm N1, and then N4, whose "
    "volatility comes in bursts."
)


def lesson() -> None:
    with st.sidebar:
        model, nobs = controls.draw("null"), controls.draw("length", "segmented_control")
    study = on_request(("size", model, nobs), partial(size_study, model, nobs))
    paper = paper_sizes(model, nobs)
    left, right = st.columns([3, 2])
    with left:
        if study or paper:
            display.chart(size_chart(study, paper), "How often each test rejects")
        else:
            st.caption("There are no published figures for this model. Run the simulation.")
    with right:
        display.chart(series_chart(sample(model, nobs), 380), "One sample")
    st.caption(
        "The wide verdict is the Overview's. Diamonds are the figures in the paper by Liu, Zhu and "
        f"Zhu. {wording.single_tests.NAMES}"
    )
    if study:
        st.markdown("**The p-values.** A sound test's are flat; a spike at zero is false alarms.")
        with st.grid(4, min_column_width=150):
            for index, spec in enumerate(study.tests):
                display.chart(pvalue_histogram(study, index), spec.label)
        formatted = tables.lessons.shown_sizes(study, paper)
        display.table(formatted)
        display.downloads(
            "false-alarms", lambda: tables.lessons.exact_sizes(study, paper), lambda: formatted
        )
