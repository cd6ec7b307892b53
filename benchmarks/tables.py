"""Transforms, gaps and the calendar, measured from a dated table as a user's data go."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks import cases, models
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, ENOUGH, marked, percent, run
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import diagnosed
from mfb_app.data import Series, as_table, prepare
from mfb_core.util import Floats

PAGE, REPS = "calibration.md", 1000
SHOCKS: dict[str, cases.Maker] = {
    "Gaussian": cases.noise,
    "GARCH": cases.garch,
    "Lognormal": partial(cases.null, "lognormal"),
}


def table_of(y: Floats, index: str | pd.DatetimeIndex | None, name: str = "x") -> Series:
    """Missing values are absent rows."""
    if isinstance(index, str):
        index = pd.date_range("2015-01-05", periods=len(y), freq=index)
    return prepare(as_table(pd.Series(y, index, name=name).dropna())).on_grid()


def verdict(series: Series, seed: int, y: object = None, calendar: bool = True) -> mfb.Diagnosis:
    settings = Settings(draws=DRAWS, seed=seed, calendar=calendar)
    tested = y if isinstance(y, mfb.Fit) else series.values
    return diagnosed(tested, settings, periods=series.seasons, stop_after=ENOUGH)


def _around_50(ar: list[float], nobs: int, seed: int) -> Floats:
    return 50 + cases.arma(ar, [], nobs, seed)


def _prices(nobs: int, seed: int) -> Floats:
    return np.asarray(100 * np.exp(cases.garch(nobs, seed).cumsum() / 100))


def _changed(make: cases.Maker, nobs: int, name: str, seed: int) -> list[bool]:
    y = make(nobs, seed)
    return [table_of(y, index, name).transform != "none" for index in (None, "MS")]


def transforms() -> None:
    wanted: list[tuple[str, cases.Maker, int, str, float, float]] = [
        *(
            (f"AR {beta} around 50", partial(_around_50, [beta]), nobs, "x", 0.0, 10.0)
            for beta, nobs in ((0.6, 50), (0.8, 100), (0.9, 200))
        ),
        ("AR 1.4, -0.6 around 50, with a cycle", partial(_around_50, [1.4, -0.6]), 100, "x", 0, 10),
        ("AR 0.9 around 50", partial(_around_50, [0.9]), 100, "x", 0, 100),
        ("Unnamed prices", _prices, 100, "x", 0, 100),
        ("Unnamed prices", _prices, 1000, "x", 95, 100),
        *(("Prices named Close", _prices, nobs, "Close", 100.0, 100.0) for nobs in (20, 100, 1000)),
    ]
    rows = []
    for title, make, nobs, name, least, most in wanted:
        rates = percent(cell := f"{title}, T = {nobs}", partial(_changed, make, nobs, name), REPS)
        rows.append([title, f"{nobs:,}", *(marked(cell, rate, least, most) for rate in rates)])
    publish(PAGE, "transforms", markdown_table(["Changes taken", "T", "Undated", "Monthly"], rows))


def _lag_named(lag: int, beta: float, nobs: int, step: str, share: float, seed: int) -> list[bool]:
    y = cases.with_gaps(cases.at_lag(lag, beta, nobs, seed), "at random", share, seed)
    found = verdict(table_of(y, step), seed)
    return [found.rejected, any((p.kind, p.length) == ("lag", lag) for p in found.patterns[:1])]


def _gappy_null(shocks: str, how: str, share: float, seed: int) -> bool:
    y = cases.with_gaps(SHOCKS[shocks](365, seed), how, share, seed)
    return verdict(table_of(y, "D"), seed).rejected


def _seasonal_ar(shocks: cases.Maker, nobs: int, seed: int) -> tuple[Floats, dict[str, int]]:
    y = cases.arma([0.5, *[0] * 10, 0.6, -0.3], [], nobs, seed, shocks)
    return y, {"ar": 1, "seasonal_ar": 1, "period": 12}


def _right_model(truth: models.Truth, nobs: int, seed: int) -> float:
    y, terms = truth(cases.noise, nobs, seed)
    index = pd.date_range("1900", periods=nobs, freq="MS")
    gappy = pd.Series(cases.with_gaps(y, "at random", 0.08, seed), index).dropna()
    series = prepare(as_table(gappy), transform="none").on_grid()
    try:
        return verdict(series, seed, mfb.fit_model(series.values, **terms, missing="keep")).rejected
    except mfb.InputError:
        return np.nan


def gaps() -> None:
    rows = []
    for name, given, least in (
        ("AR 0.27 at lag 7, 365 days, 10% missing", (7, 0.27, 365, "D", 0.1), 75),
        ("AR 0.22 at lag 24, 720 hours, 5% missing", (24, 0.22, 720, "h", 0.05), 85),
    ):
        rejected, named = percent(name, partial(_lag_named, *given), REPS)
        rows.append([name, f"{rejected:.1f}", marked(name, named, least)])
    publish(PAGE, "gaps-power", markdown_table(["Case", "Rejected", "And named first"], rows))
    rows = []
    for how, share in (("at random", 0.3), ("in runs", 0.25), ("every seventh", 0.2)):
        rows.append([f"{share:.0%} missing, {how}"])
        for shocks in SHOCKS:
            rate = percent(
                name := f"{how} {shocks}", partial(_gappy_null, shocks, how, share), REPS
            )
            rows[-1].append(marked(name, rate[0], most=6.5))
    publish(PAGE, "gaps-nulls", markdown_table(["False alarms, 365 days", *SHOCKS], rows))


def gappy_models() -> None:
    rows = []
    for name, truth, nobs in (
        ("AR 0.5, seasonal AR 0.6", _seasonal_ar, 300),
        ("AR 0.5, seasonal AR 0.6", _seasonal_ar, 1500),
        ("Airline", models.airline, 300),
    ):
        rate = percent(f"{name} {nobs}", partial(_right_model, truth, nobs), REPS)[0]
        rows.append([name, f"{nobs:,}", marked(name, rate, most=8)])
    publish(PAGE, "gaps-models", markdown_table(["Right model, 8% missing", "T", "Rejected"], rows))


def trading_days(seed: int, count: int = 1000) -> pd.DatetimeIndex:
    """With 4% holidays."""
    days = pd.bdate_range("2015-01-05", periods=round(1.04 * count))
    return days[np.sort(np.random.default_rng([seed, 3]).choice(len(days), count, replace=False))]


def _named(found: mfb.Diagnosis, season: str) -> list[bool]:
    first = next(iter(found.patterns), None)
    right = first and first.season and first.season.name == season
    return [found.rejected, bool(right and first and np.argmax(np.asarray(first.profile)) == 0)]


def _mondays(seed: int) -> list[bool]:
    days = trading_days(seed)
    y = cases.noise(1000, seed) + 0.5 * (days.day_of_week == 0)
    return _named(verdict(table_of(y, days), seed), "week")


def _paydays(seed: int) -> list[bool]:
    days = pd.date_range("2015-01-05", periods=1500)
    return _named(verdict(table_of(cases.noise(1500, seed) + (days.day == 1), days), seed), "month")


def _dated_null(shocks: str, nobs: int, seed: int) -> bool:
    days = trading_days(seed, nobs)
    y = SHOCKS.get(shocks, cases.noise)(nobs, seed)
    y = y if shocks in SHOCKS else y * np.where(days.day_of_week == 0, 2.5, 1)
    return verdict(table_of(y, days), seed).rejected


def _lag_one(beta: float, nobs: int, seed: int) -> list[bool]:
    series = table_of(cases.at_lag(1, beta, nobs, seed), "D")
    return [verdict(series, seed, calendar=counts).rejected for counts in (False, True)]


def calendar() -> None:
    rows = []
    effects: dict[str, Callable[[int], list[bool]]] = {
        "Mondays +0.5 SD, 1,000 trading days with holidays": _mondays,
        "The first of the month +1 SD, 1,500 days": _paydays,
    }
    for name, trial in effects.items():
        rejected, named = percent(name, trial, REPS)
        rows.append([name, f"{rejected:.1f}", marked(name, named, 90)])
    for beta, nobs in ((0.3, 100), (0.1, 1000)):
        name = f"AR {beta} at lag 1, {nobs:,} days"
        without, counted = percent(name, partial(_lag_one, beta, nobs), REPS)
        rows.append([f"{name}; {without:.1f} without it", marked(name, counted, without - 4), ""])
    for shocks, nobs in [*((s, 1000) for s in (*SHOCKS, "Volatile Mondays")), ("GARCH", 6000)]:
        name = f"False alarms: {shocks}, {nobs:,} trading days"
        rate = percent(name, partial(_dated_null, shocks, nobs), REPS)[0]
        rows.append([name, marked(name, rate, most=6.5), ""])
    header = ["With the calendar's look", "Rejected", "And named first"]
    publish(PAGE, "calendar", markdown_table(header, rows))


if __name__ == "__main__":
    sys.exit(run([transforms, gaps, calendar, gappy_models]))
