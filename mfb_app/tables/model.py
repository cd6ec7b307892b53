"""A model's coefficients and residuals."""

import pandas as pd

import mfb_core as mfb
from mfb_app.data import Series
from mfb_app.phrases import figure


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


def shown_coefficients(fit: mfb.Fit, series: Series) -> pd.DataFrame:
    rows = [
        [term, figure(estimate, 4), figure(error, 2), f"{estimate / error:.1f}" if error else ""]
        for term, estimate, error in exact_coefficients(fit, series).itertuples(index=False)
    ]
    return pd.DataFrame(rows, columns=["Term", "Estimate", "Robust error", "Estimate ÷ error"])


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
