"""Take out what was found, and test what is left."""

import streamlit as st

from mfb_app import findings, tables, wording
from mfb_app.analysis import later_steps
from mfb_app.analysis.model_terms import TERMS, Model
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import fitted_chart
from mfb_app.exports import formats
from mfb_app.findings import model_suggestion
from mfb_app.ui import controls, display, frame, state
from mfb_app.ui.findings import show_findings
from mfb_app.ui.model_controls import model_controls


def model_page(analysis: Analysis) -> None:
    finding, actions = st.container(), st.container(horizontal=True, vertical_alignment="center")
    model = model_controls(analysis.series)
    if not model.is_empty:
        actions.button("Clear the model", on_click=state.reset, args=(*TERMS, "residuals"))
    with finding:
        residuals = None if model.is_empty else later_steps.residuals(analysis, model)
        left = later_steps.with_steps(residuals or analysis, None, state.get("steady"))
        opening = wording.model.explained(analysis, residuals) if residuals else "No terms yet."
        frame.answer(wording.verdict.answer(left), left)
        display.text(opening)
        frame.cautions(left)
    with actions:
        if left.patterns() and st.button("Add terms for what was found", type="primary"):
            state.put(**vars(model_suggestion.extended(model, analysis, left)))
            st.rerun()
        if residuals:
            controls.draw("residuals")
    show_findings(findings.of(left))
    if residuals:
        results(analysis, model, left)


def results(analysis: Analysis, model: Model, left: Analysis) -> None:
    series, fit = analysis.series, later_steps.fitted(analysis, model)
    assert fit.fitted is not None
    display.chart(fitted_chart(series, fit.fitted, "One-step prediction"), "The fit", series)
    scale = min(analysis.shown_scale, left.max_scale)
    both = [shown.envelope(scale) for shown in (analysis, left)]
    for column, name, shown in zip(
        st.columns(2), ("before", "after"), (analysis, left), strict=True
    ):
        with column:
            figure = band_chart(shown.envelope(scale), shown.series, beside=both)
            display.chart(figure, f"Variance by cycle length, {name}", shown.series)
    st.subheader("Coefficients", anchor=False)
    coefficients = tables.model.shown_coefficients(fit, series)
    display.table(coefficients)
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
            "coefficients",
            lambda: tables.model.exact_coefficients(fit, series),
            lambda: coefficients,
        )


frame.analysis_page("model", model_page, as_is=True)
