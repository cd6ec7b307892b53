"""Series whose shape anyone can see, and walks that have none."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from benchmarks import cases
from benchmarks.cases import Maker
from mfb_core.util import Floats


@dataclass(frozen=True)
class Plain:
    name: str
    make: Maker
    nobs: int
    #: A pattern for the first finding's sentence. Empty where changes should be taken.
    first: str
    #: The pass mark, in percent.
    least: float = 90
    step: str = "D"

    def series(self, seed: int) -> "pd.Series[float]":
        dates = pd.date_range("2019-01-01", periods=self.nobs, freq=self.step)
        return pd.Series(self.make(self.nobs, seed), dates, name="x")


def _line(level: float, slope: float, noise: Maker, nobs: int, seed: int) -> Floats:
    return np.asarray(level + slope * np.arange(nobs) + 5 * noise(nobs, seed))


def _ramp(power: int, nobs: int, seed: int) -> Floats:
    rise = np.clip(np.linspace(-1, 1, nobs), 0, 1) ** power
    return np.asarray(50 + 15 * rise + cases.noise(nobs, seed))


def _temperature(nobs: int, seed: int) -> Floats:
    year = 10 - 9 * np.cos(2 * np.pi * (np.arange(nobs) - 15) / 365.25)
    return np.asarray(year + 2 * cases.at_lag(1, 0.7, nobs, seed))


def _epidemic(nobs: int, seed: int) -> Floats:
    expected = 2 + 600 / np.cosh((np.arange(nobs) - 0.4 * nobs) / 14) ** 2
    return np.asarray(np.random.default_rng(seed).poisson(expected), dtype=float)


def _summers(nobs: int, seed: int) -> Floats:
    months = pd.date_range("2019-01-01", periods=nobs).month
    return np.asarray(100 + 25 * months.isin([7, 8]) + 5 * cases.at_lag(1, 0.5, nobs, seed))


def _business_totals(nobs: int, seed: int) -> Floats:
    days = pd.bdate_range("2019-01-01", periods=23 * nobs)
    daily = pd.Series(100 + 10 * cases.noise(len(days), seed), days)
    return np.asarray(daily.resample("MS").sum()[:nobs])


def _long_gap(nobs: int, seed: int) -> Floats:
    y = cases.at_lag(1, 0.5, nobs, seed)
    y[200:-200] = np.nan
    return y


def _walk(drift: float, nobs: int, seed: int) -> Floats:
    return np.asarray(500 + np.cumsum(drift + cases.noise(nobs, seed)))


def _running_total(nobs: int, seed: int) -> Floats:
    return np.cumsum(np.random.default_rng(seed).poisson(20, nobs)).astype(float)


_RISING = "A rising trend"
SHAPES = [
    Plain("100 + t + 5 g, T = 60", partial(_line, 100, 1, cases.noise), 60, _RISING),
    Plain("20 + 2t + 5 g, T = 120", partial(_line, 20, 2, cases.noise), 120, _RISING, step="MS"),
    Plain(
        "A line in AR(0.5) noise",
        partial(_line, 100, 1, partial(cases.at_lag, 1, 0.5)),
        120,
        _RISING,
    ),
    Plain("20 + 2t + 5 g, T = 20", partial(_line, 20, 2, cases.noise), 20, _RISING, 60),
    Plain("A step of 8 standard deviations", partial(cases.step, 8), 200, "A shift up"),
    Plain("Flat, then a ramp", partial(_ramp, 1), 200, "A rise that starts about"),
    Plain(
        "Flat, then a ramp that gathers pace", partial(_ramp, 2), 200, "A rise that starts about"
    ),
    Plain("A year of daily temperature", _temperature, 365, "A yearly"),
    Plain("Two years of it", _temperature, 730, "A yearly"),
    Plain("One epidemic wave", _epidemic, 200, "A wave that peaks about"),
    Plain("Three years with a high July and August", _summers, 1096, "A yearly pattern.*July"),
    Plain(
        "Four-step forecast errors",
        partial(cases.arma, [], [1, 1, 1]),
        300,
        "Correlation up to lag 3",
        80,
    ),
    Plain("Monthly totals of business days", _business_totals, 72, "The months' numbers", 80, "MS"),
    Plain("AR(0.5), with 1,500 of 1,900 days missing", _long_gap, 1900, "Momentum at lag 1"),
]
WALKS = [
    Plain("A random walk, T = 100", partial(_walk, 0), 100, "", 80),
    Plain("The same with drift", partial(_walk, 0.5), 100, "", 80),
    Plain("A random walk, T = 1,000", partial(_walk, 0), 1000, "", 95),
    Plain("A running total", _running_total, 300, "", 95),
]
