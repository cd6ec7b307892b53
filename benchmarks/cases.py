"""Series with a known answer. The tests run small versions of the same cases."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.signal import lfilter

import mfb_core as mfb
from mfb_app.findings.finding import Finding
from mfb_core.util import Floats

#: From a length and a seed to one series.
Maker = Callable[[int, int], Floats]
_BURN_IN = 1000


def noise(nobs: int, seed: int) -> Floats:
    return np.random.default_rng(seed).standard_normal(nobs)


def garch(nobs: int, seed: int) -> Floats:
    """GARCH(0.02, 0.1, 0.88) with t6 shocks, as daily returns have."""
    shocks = np.random.default_rng(seed).standard_t(6, nobs + 300) * np.sqrt(4 / 6)
    variance, values = 1.0, []
    for shock in shocks.tolist():
        values.append(shock * variance**0.5)
        variance = 0.02 + 0.1 * values[-1] ** 2 + 0.88 * variance
    return np.array(values[300:])


def arma(ar: list[float], ma: list[float], nobs: int, seed: int, shocks: Maker = noise) -> Floats:
    values = lfilter([1, *ma], [1, *(-a for a in ar)], shocks(nobs + _BURN_IN, seed))
    return np.asarray(values[_BURN_IN:])


def at_lag(lag: int, beta: float, nobs: int, seed: int, shocks: Maker = noise) -> Floats:
    return arma([0.0] * (lag - 1) + [beta], [], nobs, seed, shocks)


def sine(period: float, amplitude: float, nobs: int, seed: int) -> Floats:
    phase = np.random.default_rng([seed, 1]).random()
    return noise(nobs, seed) + amplitude * np.sin(2 * np.pi * (np.arange(nobs) / period + phase))


def step(size: float, nobs: int, seed: int) -> Floats:
    return noise(nobs, seed) + size * (np.arange(nobs) >= nobs // 2)


def trend(rise: float, nobs: int, seed: int) -> Floats:
    return noise(nobs, seed) + np.linspace(0, rise, nobs)


def season(profile: list[float], nobs: int, seed: int) -> Floats:
    return np.asarray(noise(nobs, seed) + np.resize(profile, nobs))


def weekly_volatility(nobs: int, seed: int) -> Floats:
    return np.asarray(noise(nobs, seed) * np.resize([2.0, 1, 1, 1, 1.5, 0.3, 0.3], nobs))


def null(model: str, nobs: int, seed: int) -> Floats:
    if model == "weekly":
        return weekly_volatility(nobs, seed)
    return mfb.simulate(model, nobs, seed=seed)[:, 0]


NULLS = mfb.NULL_MODELS | {"weekly": "volatility with a weekly rhythm"}


@dataclass(frozen=True)
class Case:
    name: str
    make: Maker
    nobs: int
    #: The pass mark, in percent.
    least: float = 0


POWER = [
    Case("AR, 0.3 at lag 1", partial(at_lag, 1, 0.3), 100, 65),
    Case("AR, 0.3 at lag 3", partial(at_lag, 3, 0.3), 100, 38),
    Case("AR, 0.3 at lag 5", partial(at_lag, 5, 0.3), 100, 25),
    Case("AR, 0.25 at lag 12", partial(at_lag, 12, 0.25), 240, 43),
    Case("AR, 0.2 at lag 52", partial(at_lag, 52, 0.2), 520, 44),
    Case("AR, 0.1 at lag 168", partial(at_lag, 168, 0.1), 2000, 36),
    Case("Sine of period 52, amplitude 0.3", partial(sine, 52, 0.3), 520, 60),
    Case("Sine of period 7, amplitude 0.25", partial(sine, 7, 0.25), 730, 34),
    Case("Slow drift: AR 0.98, MA -0.95", partial(arma, [0.98], [-0.95]), 1000, 79),
    Case("Slow reversal: AR 0.92, MA -0.98", partial(arma, [0.92], [-0.98]), 1000, 90),
    Case("A step of 0.35 at the middle", partial(step, 0.35), 500, 36),
    Case(
        "AR, ±0.08 at each of lags 1 to 8", partial(arma, [0.08, 0.08, -0.08, -0.08] * 2, []), 300
    ),
]


@dataclass(frozen=True)
class Planted:
    name: str
    make: Maker
    kind: str
    #: The lengths that count as right.
    lengths: tuple[float, float] = (-np.inf, np.inf)
    periods: tuple[int, ...] = ()

    def is_told(self, finding: Finding) -> bool:
        """Whether a user reads of it."""
        low, high = self.lengths
        if self.kind == "shift":
            return finding.kind == "step" and low <= finding.part.start <= high
        return finding.kind == self.kind and low <= finding.reach <= high

    def is_found(self, pattern: mfb.Pattern) -> bool:
        low, high = self.lengths
        return pattern.kind == self.kind and (
            pattern.length is None or low <= pattern.length <= high
        )


_WEEK = [0, 0.1, 0, -0.1, 0.2, 0.9, -0.8]
PLANTED_LENGTH = 600
PLANTED = [
    Planted("AR, 0.3 at lag 1", partial(at_lag, 1, 0.3), "lag", (1, 1)),
    Planted("MA, -0.6 at lag 1", partial(arma, [], [-0.6]), "lag", (1, 1)),
    Planted("AR, 0.3 at lag 12", partial(at_lag, 12, 0.3), "lag", (12, 12), (12,)),
    Planted("MA, -0.8 at lag 52", partial(arma, [], [0] * 51 + [-0.8]), "lag", (52, 52)),
    Planted("AR, -0.3 at lag 1, GARCH", partial(at_lag, 1, -0.3, shocks=garch), "lag", (1, 1)),
    Planted("Sine of period 37.5, amplitude 0.5", partial(sine, 37.5, 0.5), "cycle", (36, 39)),
    Planted("Sine of period 24, amplitude 2", partial(sine, 24, 2), "cycle", (23, 25), (24, 168)),
    Planted("Irregular cycle: AR 1.4, -0.8", partial(arma, [1.4, -0.8], []), "cycle", (8, 11)),
    Planted("Weekday effect", partial(season, _WEEK), "season", (7, 7), (7,)),
    Planted("The same, no calendar given", partial(season, _WEEK), "season", (7, 7)),
    Planted("December 1.5 higher", partial(season, [0] * 11 + [1.5]), "season", (12, 12), (12,)),
    Planted("Trend, rising by 1.5", partial(trend, 1.5), "trend"),
    Planted("A step of 0.8", partial(step, 0.8), "shift", (260, 340)),
    Planted("Slow drift: AR 0.95, MA -0.8", partial(arma, [0.95], [-0.8]), "slow"),
    Planted("Slow reversal: AR 0.85, MA -0.98", partial(arma, [0.85], [-0.98]), "slow"),
]


def with_gaps(y: Floats, how: str, share: float, seed: int) -> Floats:
    """``how`` is "at random", "in runs" or "every seventh", which loses the rest at random."""
    rng, gaps = np.random.default_rng([seed, 2]), np.zeros(len(y), dtype=bool)
    gaps[3::7] = how == "every seventh"
    while gaps.mean() < share:
        at = rng.integers(1, len(y) - 1, 1 if how == "in runs" else 1 + len(y) // 200)
        gaps[(at[:, None] + np.arange(rng.integers(2, 15) if how == "in runs" else 1)) % len(y)] = 1
    return np.where(gaps, np.nan, y)


def hourly_load(nobs: int) -> Floats:
    hours = np.arange(nobs)
    day = 8 * np.exp(-(((hours % 24 - 9) / 3) ** 2)) + 10 * np.exp(-(((hours % 24 - 19) / 2) ** 2))
    year = 6 * np.cos(2 * np.pi * hours / 8766) + 2 * np.cos(4 * np.pi * hours / 8766)
    weekend = (hours % 168 >= 120) * (3 + 0.4 * day)
    return np.asarray(60 + day - weekend + year + at_lag(1, 0.8, nobs, 0))


def daily_sales(nobs: int, seed: int) -> Floats:
    days, week = np.arange(nobs), np.random.default_rng([seed, 1]).normal(0, 10, 7)
    year = 15 * np.sin(2 * np.pi * days / 365.25 + seed)
    return np.asarray(200 + week[days % 7] + year + 0.02 * days + 6 * at_lag(1, 0.4, nobs, seed))


def vibration(nobs: int) -> Floats:
    """Twenty harmonics that fall off slowly, as a knocking bearing's do."""
    turns = 2 * np.pi * np.arange(nobs) / 83.7
    return np.asarray(
        noise(nobs, 0) + sum(np.sin(k * turns + k * k) / k**0.5 for k in range(1, 21))
    )
