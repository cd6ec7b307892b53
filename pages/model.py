"""Find a model, and test what it leaves."""

from functools import partial

import streamlit as st

from mfb_app import findings, tables, wording
from mfb_app.analysis import later_steps
from mfb_app.analysis.model_terms import TERMS, typed_terms
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import fitted_chart
from mfb_app.exports import formats
from mfb_app.ui import controls, display, frame, state
from mfb_app.ui.findings import show_findings
from mfb_app.ui.model_controls import model_controls
from mfb_core import ModelSpec


def model_page(analysis: Analysis) -> None:
    lead, actions = st.container(), st.container(horizontal=True, vertical_alignment="center")
    result, asked = st.container(), frame.stored_model()
    # Drawn first, so that a model that cannot be fitted keeps its controls.
    display.folded("Set the terms yourself", partial(model_controls, analysis.series))
    with actions:
        st.button(
            "Find a model", type="primary" if asked.is_empty else "secondary",
            help=later_steps.FIND_MODEL.tip, on_click=partial(state.put, find_model=True),
        )  # fmt: skip
        if not asked.is_empty:
            st.button("Clear the model", on_click=state.reset, args=(*TERMS, "residuals"))
            controls.draw("residuals")
    residuals = analysis if asked.is_empty else later_steps.residuals(analysis, asked)
    left = later_steps.with_steps(residuals, None, state.get("steady"))
    with lead:
        frame.answer(wording.model.answer(analysis, left), left)
    with result:
        if residuals.model:
            results(analysis, residuals, left, residuals.model)
        else:
            frame.cautions(left)


def results(analysis: Analysis, residuals: Analysis, left: Analysis, model: ModelSpec) -> None:
    series, fit = analysis.series, later_steps.fitted(analysis, model)
    assert fit.fitted is not None
    scale = min(analysis.shown_scale, left.max_scale)
    sides = {"before": analysis, "after": left}
    both = [shown.envelope(scale) for shown in sides.values()]
    for column, (name, shown), bands in zip(st.columns(2), sides.items(), both, strict=True):
        with column:
            drawn = band_chart(bands, shown.series, beside=both, height=360)
            display.chart(drawn, f"{wording.bands.TITLE}, {name}", shown.series)
    st.caption("Hatched bars lie outside the grey range of white noise.")
    frame.cautions(left)
    display.chart(fitted_chart(series, fit.fitted, "One-step prediction"), "The fit", series)
    display.text(wording.model.explained(analysis, residuals))
    show_findings(findings.of(left))
    if later_steps.was_searched(analysis, ()):
        display.folded("Runners-up", partial(runners_up, analysis, model))
    display.folded("Coefficients and residuals", partial(coefficients, analysis, model))


def runners_up(analysis: Analysis, shown: ModelSpec) -> None:
    st.caption("A lower score is better, and a difference of 2 or so means little.")
    for at, (model, score) in enumerate(later_steps.searched(analysis)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "In use" if model == shown else "Use this", f"model {at}", disabled=model == shown,
                on_click=partial(state.put, **typed_terms(model)),
            )  # fmt: skip
            display.text(f"{wording.model.notation(model, analysis.series)}. Score {score:.1f}.")


def coefficients(analysis: Analysis, model: ModelSpec) -> None:
    series, fit = analysis.series, later_steps.fitted(analysis, model)
    display.table(shown := tables.model.shown_coefficients(fit, series))
    st.caption(
        "The errors allow for changing volatility. They take the residuals to be white noise, so "
        "do not rely on them while that is rejected."
    )
    with st.container(horizontal=True):
        display.download(
            "Download the residuals",
            lambda: formats.to_csv(tables.model.exact_residuals(fit, series)),
            "residuals.csv",
            "As CSV, with the values and the fit.",
        )
        display.downloads(
            "coefficients", lambda: tables.model.exact_coefficients(fit, series), lambda: shown
        )


frame.analysis_page("model", model_page, as_is=True)
