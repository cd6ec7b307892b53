from functools import partial

import streamlit as st

import mfb_core as mfb
from mfb_app import tables
from mfb_app.analysis.lessons import paper_sizes, size_study
from mfb_app.charts.series import series_chart
from mfb_app.charts.studies import pvalue_histogram, size_chart
from mfb_app.ui import controls, display
from mfb_app.ui.lessons.shared import on_request, sample


def lesson() -> None:
    st.write(
        "Every model here is white noise, so a test at the 5% level should reject 5% of its "
        "samples. Tests that assume a steady variance take bursts of volatility for a pattern. "
        "Try N1, where all is calm, and then N4."
    )
    with st.container(horizontal=True, gap="large"):
        models = {name: f"{name}: {text}" for name, text in mfb.NULL_MODELS.items()}
        model = controls.select("null", "Model", "N1 to N12 are the paper's.", models, width=320)
        nobs = controls.select("length", "Length", "Values a sample.", widget="segmented_control")
    study = on_request(("size", model, nobs), partial(size_study, model, nobs))
    paper = paper_sizes(model, nobs)
    left, right = st.columns(2)
    with left:
        st.markdown("**How often each test rejects**")
        if study or paper:
            display.chart(size_chart(study, paper), "Rejection rates under white noise")
        else:
            st.caption("The paper has no figures for this model. Run the simulation to get some.")
    with right:
        st.markdown("**One sample**")
        picture = st.container()
        series = sample(model, nobs)
        with picture:
            display.chart(series_chart(series, 360), "One simulated series")
    if study:
        st.markdown("**The p-values.** A sound test's are flat; a spike at zero is false alarms.")
        with st.grid(4, min_column_width=150):
            for index, spec in enumerate(study.tests):
                display.chart(pvalue_histogram(study, index), f"P-values of {spec.label}")
        shown = tables.lessons.shown_sizes(study, paper)
        display.table(shown)
        display.downloads(
            "false-alarms", lambda: tables.lessons.exact_sizes(study, paper), lambda: shown
        )
