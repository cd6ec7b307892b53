"""False alarms and power on the residuals of fitted models, and after steadying."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import mfb_core as mfb
from benchmarks import cases
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, ENOUGH, LEVEL, cells, marked, percent, run, size_rows
from mfb_core.util import Floats

PAGE = "calibration.md"
SHOCKS = {"Gaussian": cases.noise, "GARCH": cases.garch}
#: From a maker of shocks, a length and a seed to a series and the model to fit.
Truth = Callable[[cases.Maker, int, int], tuple[Floats, dict[str, Any]]]


def arma(
    ar: list[float], ma: list[float], fit: dict[str, int], shocks: cases.Maker, nobs: int, seed: int
) -> tuple[Floats, dict[str, Any]]:
    return cases.arma(ar, ma, nobs, seed, shocks), fit


def airline(shocks: cases.Maker, nobs: int, seed: int) -> tuple[Floats, dict[str, Any]]:
    """The differences of an airline series with coefficients -0.4 and -0.6."""
    changes = cases.arma([], [-0.4, *[0] * 10, -0.6, 0.24], nobs + -nobs % 12, seed, shocks)
    y = changes.reshape(-1, 12).cumsum(axis=0).ravel()[:nobs]
    return y, {"ma": 1, "seasonal_ma": 1, "seasonal_difference": True, "period": 12}


def calendar(shocks: cases.Maker, nobs: int, seed: int) -> tuple[Floats, dict[str, Any]]:
    y = shocks(nobs, seed) + 0.05 * np.arange(nobs) + np.resize(np.arange(12.0), nobs)
    return y, {"trend": 1, "seasonal_means": True, "period": 12}


def regression(shocks: cases.Maker, nobs: int, seed: int) -> tuple[Floats, dict[str, Any]]:
    x = cases.at_lag(1, 0.95, nobs, seed + 2**50)
    return 2 * x + shocks(nobs, seed), {"regressors": x}


RIGHT: dict[str, Truth] = {
    "AR 0.5": partial(arma, [0.5], [], {"ar": 1}),
    "AR 0.9": partial(arma, [0.9], [], {"ar": 1}),
    "AR 0.4, 0.2, -0.2, 0.2": partial(arma, [0.4, 0.2, -0.2, 0.2], [], {"ar": 4}),
    "AR 0.6, MA 0.4": partial(arma, [0.6], [0.4], {"ar": 1, "ma": 1}),
    "Airline": airline,
    "Trend with seasonal means": calendar,
    "Regression on an AR 0.95": regression,
}
#: Each with its pass mark.
WRONG: dict[str, tuple[Truth, float]] = {
    "AR 0.5, 0.2, fitted as AR(1)": (partial(arma, [0.5, 0.2], [], {"ar": 1}), 55),
    "AR 0.6, MA 0.3, fitted as AR(1)": (partial(arma, [0.6], [0.3], {"ar": 1}), 73),
    "AR 0.4, fitted as MA(1)": (partial(arma, [0.4], [], {"ma": 1}), 30),
    "AR 0.5, -0.1, 0.2, fitted as AR(2)": (partial(arma, [0.5, -0.1, 0.2], [], {"ar": 2}), 41),
}


def rejects(y: Floats | mfb.Fit, seed: int) -> bool:
    return mfb.diagnose(y, draws=DRAWS, seed=seed, stop_after=ENOUGH).rejected


def trial(truth: Truth, shocks: cases.Maker, nobs: int, plain: bool, seed: int) -> list[float]:
    """Whether the verdict and Ljung-Box reject, the fit is refused, and plain copies reject."""
    y, model = truth(shocks, nobs, seed)
    try:
        fit = mfb.fit_model(y, **model)
    except mfb.InputError:
        return [np.nan, np.nan, True, *[np.nan] * plain]
    found = [rejects(fit, seed), mfb.ljung_box(fit, 10).pvalue <= LEVEL, False]
    return [*found, rejects(fit.residuals, seed)] if plain else found


def right_models() -> None:
    rows, refused = [], 0.0
    columns = [(kind, nobs) for kind in SHOCKS for nobs in (100, 400)]
    for name, truth in RIGHT.items():
        rows.append([name])
        for kind, nobs in columns:
            cell = f"{name}, {kind}, T = {nobs}"
            ours, theirs, lost = percent(cell, partial(trial, truth, SHOCKS[kind], nobs, False))
            rows[-1].append(f"{marked(cell, ours, 2, 6.5)} ({theirs:.1f})")
            refused = max(refused, lost)
    table = markdown_table(["Right model", *(f"{kind}, T = {n}" for kind, n in columns)], rows)
    note = f"At most {refused:.1f}% of a cell's fits were refused, and those are left out."
    publish(PAGE, "right-models", f"{table}\n\n{note}")


def wrong_models() -> None:
    rows = []
    for name, (truth, least) in WRONG.items():
        ours, theirs, _, plain = percent(name, partial(trial, truth, cases.noise, 200, True))
        rows.append([name, marked(name, ours, least), *cells([plain, theirs])])
    header = ["Wrong model", "Refitted copies", "Plain copies", "Ljung-Box"]
    publish(PAGE, "wrong-models", markdown_table(header, rows))


def _steadied_null(model: str, nobs: int, seed: int) -> bool:
    return rejects(mfb.steady(cases.null(model, nobs, seed)), seed)


def steadied_nulls() -> None:
    rows = size_rows(
        "steady", cases.NULLS, (1000, 6000), _steadied_null, lambda m: 9 if m == "N11" else 6.5
    )
    header = ["Model", "What it is", "T = 1,000", "T = 6,000"]
    publish(PAGE, "steadied-nulls", markdown_table(header, rows))


def burst(nobs: int, seed: int) -> Floats:
    """Noise whose middle 100 values, of the last 1,000, are five times as volatile."""
    shocks = cases.noise(nobs, seed)
    shocks[-550:-450] *= 5
    return shocks


def _before_and_after(make: cases.Maker, fitted: bool, seed: int) -> list[bool]:
    y = make(1000, seed)
    if fitted:
        fit = mfb.fit_model(y, ar=1)
        return [rejects(fit, seed), rejects(fit.steadied(), seed)]
    return [rejects(y, seed), rejects(mfb.steady(y), seed)]


def steadied_power() -> None:
    rows = []
    for name, lag, beta, shocks, fitted, least, most in (
        ("AR 0.1, with 100 values five times as volatile", 1, 0.1, burst, False, 50, 100),
        ("AR 0.15 at lag 5, GARCH", 5, 0.15, cases.garch, False, 68, 100),
        ("AR 0.1, constant volatility", 1, 0.1, cases.noise, False, 0, 100),
        ("False alarms: AR 0.5 with that burst, fitted as AR(1)", 1, 0.5, burst, True, 0, 6.5),
    ):
        make = partial(cases.at_lag, lag, beta, shocks=shocks)
        before, after = percent(name, partial(_before_and_after, make, fitted))
        rows.append([name, f"{before:.1f}", marked(name, after, least, most)])
    publish(PAGE, "steadied-power", markdown_table(["T = 1,000", "As it is", "Steadied"], rows))


if __name__ == "__main__":
    sys.exit(run([wrong_models, right_models, steadied_power, steadied_nulls]))
