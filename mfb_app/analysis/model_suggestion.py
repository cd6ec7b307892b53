"""From findings to the terms of a model that would take them out."""

from dataclasses import replace

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.later_steps import fitted
from mfb_app.analysis.model_terms import Model, period_of
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.data.notes import items

_SHORT_LAG = 3


def extended(model: Model, analysis: Analysis, found: Analysis) -> Model:
    """``model`` of ``analysis``, with a term for each pattern that was ``found``."""
    for pattern in found.patterns():
        options = _with_term(model, pattern, found.series)
        model = min(options, key=lambda m: _misfit(analysis, m)) if len(options) > 1 else options[0]
    return model


def _with_term(model: Model, pattern: mfb.Pattern, series: Series) -> list[Model]:
    """The ways to take a pattern in."""
    length = pattern.length or 0
    steps = round(length)

    def appended(text: str, item: object) -> str:
        return ", ".join(dict.fromkeys([*items(text), str(item)]))

    if pattern.kind == "trend":
        return [replace(model, trend=min(model.trend + 1, 3))]
    if pattern.kind == "shift":
        when = series.labels([steps])[0].replace(" ", "T")
        return [replace(model, shifts=appended(model.shifts, when))]
    if pattern.irregular:
        return [replace(model, ar=max(model.ar + 1, 2))]
    if pattern.kind == "cycle":
        return [replace(model, cycles=appended(model.cycles, f"{length:.6g}"))]
    if pattern.kind == "slow":
        return [replace(model, ar=model.ar + 1, ma=model.ma + 1), replace(model, ma=model.ma + 1)]
    if pattern.season and pattern.season.name:
        return [
            replace(
                model, calendar_means=tuple(sorted({*model.calendar_means, pattern.season.name}))
            )
        ]
    if pattern.kind == "season":
        return [replace(model, seasonal_means=True, period=steps)]
    if steps <= _SHORT_LAG:
        return [
            replace(model, ar=max(model.ar + 1, steps)),
            replace(model, ma=max(model.ma + 1, steps)),
        ]
    single = replace(model, ar_lags=appended(model.ar_lags, steps))
    in_use = (
        model.seasonal_ar or model.seasonal_ma or model.seasonal_difference or model.seasonal_means
    )
    if in_use and period_of(model, series) != steps:
        return [single]
    return [
        replace(model, period=steps, seasonal_ar=model.seasonal_ar + 1),
        replace(model, period=steps, seasonal_ma=model.seasonal_ma + 1),
        single,
    ]


def _misfit(analysis: Analysis, model: Model) -> float:
    """Schwarz's criterion, per value."""
    try:
        fit = fitted(analysis, model)
    except mfb.InputError:
        return np.inf
    price = len(fit.coefficients) * np.log(analysis.nobs) / analysis.nobs
    return float(2 * np.log(fit.residuals.std()) + price)
