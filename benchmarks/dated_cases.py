"""Series with a cycle, or a change in their dependence, at known dates; and some with neither."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from benchmarks import cases
from benchmarks.cases import Maker
from mfb_core.util import Floats

CYCLE_LENGTH = 2000


def overlap(first: tuple[int, int], second: tuple[int, int]) -> float:
    """The intersection of two stretches over their union."""
    shared = max(0, min(first[1], second[1]) - max(first[0], second[0]))
    return shared / (first[1] - first[0] + second[1] - second[0] - shared)


@dataclass(frozen=True)
class PlantedCycle:
    name: str
    period: float
    amplitude: float
    start: int
    stop: int
    noise: Maker = cases.noise

    def make(self, seed: int) -> Floats:
        y, phase = self.noise(CYCLE_LENGTH, seed), np.random.default_rng([seed, 3]).random()
        turns = np.arange(self.start, self.stop) / self.period + phase
        y[self.start : self.stop] += self.amplitude * np.sin(2 * np.pi * turns)
        return y


def _ar(*coefficients: float, shocks: Maker = cases.noise) -> Maker:
    return partial(cases.arma, list(coefficients), [], shocks=shocks)


CYCLES = [
    PlantedCycle("Period 4, amplitude 0.9, for 200 values", 4, 0.9, 1200, 1400),
    PlantedCycle("Period 10, 0.9, for 200", 10, 0.9, 700, 900),
    PlantedCycle("The same in GARCH noise", 10, 0.9, 700, 900, cases.garch),
    PlantedCycle("Period 6, 0.9, for 200, in AR(0.8)", 6, 0.9, 450, 650, _ar(0.8)),
    PlantedCycle("Period 5.3, 0.5, for the last 500", 5.3, 0.5, 1500, 2000),
    PlantedCycle("Period 50, 0.7, for 500", 50, 0.7, 600, 1100),
    PlantedCycle("Period 10, 5, for 200", 10, 5, 1000, 1200),
    PlantedCycle(
        "Period 12.7, 0.6, for the last 800, beside a steady period of 40", 12.7, 0.6, 1200, 2000,
        partial(cases.sine, 40, 1.0),
    ),
]  # fmt: skip
STEADY_CYCLES = [
    PlantedCycle("Period 37.5, amplitude 0.3", 37.5, 0.3, 0, CYCLE_LENGTH),
    PlantedCycle("Period 9.3, 1", 9.3, 1, 0, CYCLE_LENGTH),
    PlantedCycle("Period 24.6, 10", 24.6, 10, 0, CYCLE_LENGTH),
    PlantedCycle("Period 9.3, 0.5, in GARCH noise", 9.3, 0.5, 0, CYCLE_LENGTH, cases.garch),
    PlantedCycle("Period 9.3, 3, in GARCH noise", 9.3, 3, 0, CYCLE_LENGTH, cases.garch),
    PlantedCycle("Period 16.4, 2, in AR(0.8)", 16.4, 2, 0, CYCLE_LENGTH, _ar(0.8)),
]


def drawn(law: str, parameters: tuple[float, ...], nobs: int, seed: int) -> Floats:
    """I.i.d. values from the generator's method of this name."""
    draw = getattr(np.random.default_rng(seed), law)
    return np.asarray(draw(*parameters, size=nobs), dtype=float)


def _volatile_weekday(nobs: int, seed: int) -> Floats:
    return np.asarray(cases.noise(nobs, seed) * np.resize([4.0, 1, 1, 1, 1, 1, 1], nobs))


def _volatile(first: float, last: float, nobs: int, seed: int) -> Floats:
    """Four times as wild between these shares of the series."""
    y = cases.noise(nobs, seed)
    y[int(first * nobs) : int(last * nobs)] *= 4
    return y


def _with_a_jump_in_variance(nobs: int, seed: int) -> Floats:
    shocks, y = _volatile(0.5, 1, nobs, seed), np.zeros(nobs)
    for t in range(1, nobs):
        y[t] = 0.6 * y[t - 1] + shocks[t]
    return y


LOGNORMAL = partial(drawn, "lognormal", ())
_POISSON = partial(drawn, "poisson", (0.1,))
WITHOUT_A_CYCLE: dict[str, Maker] = {
    **{name: partial(cases.null, name) for name in ("N1", "N3", "N4", "N6", "N9", "N11")},
    "Lognormal": LOGNORMAL,
    "Student's t2": partial(drawn, "standard_t", (2,)),
    "Poisson(0.1)": _POISSON,
    "Coin tosses": partial(drawn, "integers", (2,)),
    "One volatile weekday": _volatile_weekday,
    "A burst of volatility": partial(_volatile, 0.4, 0.5),
    "AR(0.8)": _ar(0.8),
    "AR(0.98)": _ar(0.98),
    "AR(1.4, -0.8)": _ar(1.4, -0.8),
    "MA(-0.8)": partial(cases.arma, [], [-0.8]),
    "ARMA(0.95, -0.7)": partial(cases.arma, [0.95], [-0.7]),
    "MA(-0.8) at lag 24": partial(cases.arma, [], [0] * 23 + [-0.8]),
    "AR(0.7) at lag 24": partial(cases.at_lag, 24, 0.7),
}
WITHOUT_A_CHANGE: dict[str, Maker] = {
    "White noise": cases.noise,
    "GARCH": cases.garch,
    "Lognormal": LOGNORMAL,
    "Poisson(0.1)": _POISSON,
    **{f"AR({beta})": _ar(beta) for beta in (0.12, 0.6, 0.8, 0.9, 0.98)},
    "AR(1.4, -0.8)": _ar(1.4, -0.8),
    "MA(-0.6)": partial(cases.arma, [], [-0.6]),
    "AR(0.7) at lag 7": partial(cases.at_lag, 7, 0.7),
    "AR(0.6), EGARCH shocks": _ar(0.6, shocks=partial(cases.null, "N4")),
    "AR(0.6), a jump in variance": _with_a_jump_in_variance,
    "A weekly pattern": partial(cases.season, [3.0, 0, 0, 0, 1, -1, -1]),
}


@dataclass(frozen=True)
class PlantedChange:
    name: str
    nobs: int
    lag: int
    #: The AR coefficients within the stretch and outside it.
    inside: float
    outside: float
    start: int
    stop: int
    #: The pass marks for how often it is found, in percent, and for the median overlap.
    least: tuple[float, float] = (90, 0.85)

    def make(self, seed: int) -> Floats:
        y = cases.noise(self.nobs, seed)
        for t in range(self.lag, self.nobs):
            y[t] += (self.inside if self.start <= t < self.stop else self.outside) * y[t - self.lag]
        return y


CHANGES = [
    PlantedChange("Lag 2 at 0.5 for 365 of 3,650", 3650, 2, 0.5, 0, 1825, 2190),
    PlantedChange("Lag 3 at 0.5 for 240 of 3,650", 3650, 3, 0.5, 0, 900, 1140),
    PlantedChange("Lag 1 at 0.3 for 300 of 2,500", 2500, 1, 0.3, 0, 1100, 1400, (70, 0.7)),
    PlantedChange("Lag 1 from 0.5 to -0.5, T = 600", 600, 1, -0.5, 0.5, 300, 600),
    PlantedChange("Lag 1 from 0.7 to 0.3, T = 1,000", 1000, 1, 0.3, 0.7, 500, 1000),
    PlantedChange("Lag 7 from 0 to 0.7, T = 3,650", 3650, 7, 0.7, 0, 1825, 3650),
]


def moving_peak(height: float, seed: int) -> Floats:
    """Two years of days, whose weekly peak moves from the first weekday to the fifth midway."""
    days = np.arange(728)
    return np.asarray(
        cases.noise(len(days), seed) + height * (days % 7 == np.where(days < 364, 0, 4))
    )
