"""A model's coefficients and residuals."""

import re

import pandas as pd

import mfb_core as mfb
from mfb_app.data import Series
from mfb_app.phrases import duration, figure


def _term(name: str, series: Series) -> str:
    kind, _, position = name.partition(" ")
    dated = kind == "shift" and position.isdecimal()
    return f"shift at {series.when(int(position))[0]}" if dated else name


def exact_coefficients(fit: mfb.Fit, series: Series) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "term": [_term(name, series) for name in fit.coefficients],
            "estimate": list(fit.coefficients.values()),
            "robust_error": list(fit.errors.values()),
        }
    )


def shown_coefficients(fit: mfb.Fit, series: Series, model: mfb.ModelSpec) -> pd.DataFrame:
    exact = exact_coefficients(fit, series).itertuples(index=False)
    rows = [
        [
            term,
            figure(estimate, 4),
            _unit(name, series, model),
            figure(error, 2),
            f"{estimate / error:.1f}" if error else "",
        ]
        for name, (term, estimate, error) in zip(fit.coefficients, exact, strict=True)
    ]
    columns = ["Term", "Estimate", "Unit", "Robust error", "Estimate ÷ error"]
    return pd.DataFrame(rows, columns=columns)


def _unit(name: str, series: Series, model: mfb.ModelSpec) -> str:
    own = _unit_of(series)
    if (column := name if name in model.regressors else name.removesuffix("'")) in model.regressors:
        other = series.regressor_series(column)
        how = f"in its {other.unit.transform_name}" if other.changes else "as it is"
        return f"{own} per {_unit_of(other, is_one=True)}, {how}"
    if re.fullmatch(r"s?(ar|ma)\d+", name):
        return "a pure number"
    if name.startswith("trend"):
        step = duration(1, series.spacing).removeprefix("1 ")
        power = name.partition("^")[2]
        return f"{own} per {step}, to the power {power}" if power else f"{own} per {step}"
    return own


def _unit_of(series: Series, is_one: bool = False) -> str:
    if series.unit.in_percent:
        return f"{'percentage point' if is_one else 'percentage points'} of {series.title}"
    if symbol := series.unit.tested_symbol:
        return f"{symbol} of {series.title}" if is_one else symbol
    return f"{'unit' if is_one else 'units'} of {series.title}"


def exact_residuals(fit: mfb.Fit, series: Series) -> pd.DataFrame:
    labels = series.labels(list(range(fit.start, len(series.values))))
    return pd.DataFrame(
        {
            "observation" if series.dates is None else "date": labels,
            "value": series.values[fit.start :],
            "fitted": fit.fitted,
            "residual": fit.residuals,
        }
    )
