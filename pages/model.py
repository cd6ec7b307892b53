"""Find a model, and test what it leaves."""

from functools import partial

import streamlit as st

from mfb_app import findings, tables, wording
from mfb_app.analysis import later_steps
from mfb_app.analysis.model_terms import ModelSpec, typed_terms
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.charts.series import fitted_chart
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.recipe.choices import FIND_MODEL
from mfb_app.ui import controls, correlograms, display, frame, state, stored_recipe
from mfb_app.ui.findings import show_findings
from mfb_app.ui.inputs import against_other_columns
from mfb_app.ui.model_controls import model_controls


def model_page(as_is: Result) -> None:
    analysis, has_model = as_is.original, stored_recipe.has_model()
    progress, lead = st.empty(), st.container()
    actions = st.container(horizontal=True, vertical_alignment="center")
    # Right under the verdict, and drawn first, so that a model that cannot be fitted keeps them.
    display.folded("Set the terms yourself", partial(model_controls, analysis.series))
    outcome = st.container()
    with actions:
        st.button(
            "Find a model", type="secondary" if has_model else "primary", help=FIND_MODEL.tip,
            on_click=partial(state.put, find_model=True),
        )  # fmt: skip
        if state.get("earlier_model"):
            tip = "The terms as they were before the search, or before you cleared them."
            st.button("Bring back your model", help=tip, on_click=stored_recipe.bring_model_back)
        if has_model:
            st.button("Clear the model", on_click=clear)
            controls.draw("residuals")
    result = as_is
    if stored_recipe.has_model():
        result = frame.tracked(as_is.changing(model=stored_recipe.model()), progress)
    with lead:
        frame.answer(wording.model.answer(analysis, result.analysis), result)
    with outcome:
        if result.residuals.model:
            results(result, result.residuals.model)
        else:
            frame.cautions(result)
        against_other_columns(result)


def clear() -> None:
    stored_recipe.clear_model()
    state.reset("residuals")


def results(result: Result, model: ModelSpec) -> None:
    analysis, residuals, left = result.original, result.residuals, result.analysis
    series, fit = analysis.series, later_steps.fitted(analysis, model)
    assert fit.fitted is not None
    scale = min(analysis.shown_scale, left.max_scale)
    sides = {"before": analysis, "after": left}
    both = [side.envelope(scale) for side in sides.values()]
    for column, (name, side), bands in zip(st.columns(2), sides.items(), both, strict=True):
        with column:
            drawn = band_chart(bands, side.series, beside=both, height=360)
            display.chart(drawn, f"{wording.bands.title(series)}, {name}", side.series)
    st.caption("Hatched bars lie outside the grey range of white noise.")
    frame.cautions(result)
    correlograms.show(left)
    display.chart(fitted_chart(series, fit.fitted, "One-step prediction"), "The fit", series)
    display.text(wording.model.explained(analysis, residuals))
    show_findings(findings.of(left))
    if later_steps.was_searched(analysis, model.regressors):
        display.folded("Runners-up", partial(runners_up, analysis, model))
    display.folded("Coefficients and residuals", partial(coefficients, analysis, model))


def runners_up(analysis: Analysis, current_model: ModelSpec) -> None:
    st.caption("A lower score is better, and a difference of 2 or so means little.")
    for at, (model, score) in enumerate(later_steps.searched(analysis, current_model.regressors)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "In use" if model == current_model else "Use this", f"model {at}",
                disabled=model == current_model, on_click=partial(state.put, **typed_terms(model)),
            )  # fmt: skip
            display.text(f"{wording.model.notation(model, analysis.series)}. Score {score:.1f}.")


def coefficients(analysis: Analysis, model: ModelSpec) -> None:
    series, fit = analysis.series, later_steps.fitted(analysis, model)
    display.table(formatted := tables.model.shown_coefficients(fit, series, model))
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
            "coefficients", lambda: tables.model.exact_coefficients(fit, series), lambda: formatted
        )


frame.analysis_page("model", model_page, as_is=True)
