"""Series with several known parts at once, noises with none, and what counts as a right account."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.signal import fftconvolve

import mfb_core as mfb
from benchmarks import cases
from benchmarks.cases import Maker
from mfb_core.util import Floats


def fractional(d: float, nobs: int, seed: int) -> Floats:
    lags = np.arange(1, 3 * nobs)
    weights = np.cumprod(np.append(1, (lags - 1 + d) / lags))
    return np.asarray(fftconvolve(cases.noise(3 * nobs, seed), weights)[2 * nobs : 3 * nobs])


def student(df: float, nobs: int, seed: int) -> Floats:
    return np.random.default_rng(seed).standard_t(df, nobs)


def walk(shocks: Maker, nobs: int, seed: int) -> Floats:
    return np.cumsum(shocks(nobs, seed))


def slow_walk(nobs: int, seed: int) -> Floats:
    """Steps of a tenth of the white noise that covers them."""
    steps = np.random.default_rng([seed, 4]).standard_normal(nobs)
    return np.asarray(cases.noise(nobs, seed) + 0.1 * np.cumsum(steps))


def drifting_tone(nobs: int, seed: int) -> Floats:
    """A period of 20, whose phase is a walk that strays by about a turn in 600 values."""
    phase = 0.15 * np.cumsum(np.random.default_rng([seed, 5]).standard_normal(nobs))
    return np.asarray(
        cases.noise(nobs, seed) + 3 * np.sin(2 * np.pi * np.arange(nobs) / 20 + phase)
    )


NOISES: dict[str, Maker] = {
    "Pink noise": partial(fractional, 0.5),
    "Long memory, d = 0.3": partial(fractional, 0.3),
    "A random walk": partial(walk, cases.noise),
    **{f"AR({beta})": partial(cases.at_lag, 1, beta) for beta in (0.5, 0.8, 0.95)},
    "MA(-0.7)": partial(cases.arma, [], [-0.7]),
    "AR(0.5) with t3 shocks": partial(cases.at_lag, 1, 0.5, shocks=partial(student, 3)),
    "A walk with t4 shocks": partial(walk, partial(student, 4)),
    "A slow walk under white noise": slow_walk,
}
_MIXED_NOISES: list[Maker] = [
    cases.noise,
    partial(cases.at_lag, 1, 0.5),
    partial(cases.at_lag, 1, 0.8),
    partial(fractional, 0.3),
    cases.garch,
]


@dataclass(frozen=True, eq=False)
class Mixture:
    y: Floats
    steps: list[int]
    has_a_line: bool
    #: Where a V turns.
    turn: int | None
    periods: list[float]

    def judged(self, parts: Sequence[mfb.Part]) -> tuple[bool, bool]:
        """Whether the parts name everything and no more; and whether one of them is false."""
        nobs = len(self.y)
        wanted: list[tuple[tuple[str, ...], float, float]] = [
            *((("step",), at, max(3, nobs / 100)) for at in self.steps),
            *((("season", "cycle"), period, 0.03 * period) for period in self.periods),
        ]
        if self.turn is not None:
            wanted.append((("bend",), self.turn, nobs / 10))
        elif self.has_a_line:
            wanted.append((("trend",), 0, 0))
        has_false = False
        for kind, where, is_whole in _claims(parts):
            match = [w for w in wanted if is_whole and kind in w[0] and abs(where - w[1]) <= w[2]]
            if match:
                wanted.remove(match[0])
            has_false |= not match
        return not (wanted or has_false), has_false


def _claims(parts: Sequence[mfb.Part]) -> list[tuple[str, float, bool]]:
    """Each kind, its date or period, and whether the rest is true. An episode is two steps."""
    claims: list[tuple[str, float, bool]] = []
    for part in parts:
        if part.kind == "episode":
            claims += [("step", part.start, True), ("step", part.stop, True)]
        elif part.period:
            claims.append((part.kind, part.period, part.throughout))
        # A GARCH series does have far values.
        elif part.kind != "spike":
            claims.append((part.kind, part.position or 0, len(part.turns) <= 1))
    return claims


def mixture(seed: int) -> Mixture:
    rng = np.random.default_rng([seed, 6])
    nobs = int(rng.choice([150, 400, 1200]))
    time, y = np.arange(nobs), _MIXED_NOISES[rng.integers(5)](nobs, seed)
    y = y / y.std()
    level = rng.choice(
        ["flat", "step", "steps", "line", "V", "line and step"], p=[0.25, 0.125, 0.25] + [0.125] * 3
    )
    count = int(rng.integers(2, 5)) if level == "steps" else int("step" in level)
    steps = np.sort(rng.integers(nobs // 10, nobs - nobs // 10, count))
    while count > 1 and np.diff(steps).min() < nobs / 10:
        steps = np.sort(rng.integers(nobs // 10, nobs - nobs // 10, count))
    for at in steps:
        y[at:] += rng.choice([-1, 1]) * rng.uniform(3, 6)
    rise, turn = rng.choice([-1, 1]) * rng.uniform(5, 12), None
    if "line" in level:
        y += rise * time / nobs
    if level == "V":
        turn = int(rng.uniform(0.3, 0.7) * nobs)
        y += rise * np.abs(time - turn) / max(turn, nobs - turn)
    periods: list[float] = []
    if rng.random() < 0.55:
        period = int(rng.choice([4, 7, 12, 24]))
        shape = rng.standard_normal(period)
        y += rng.uniform(1, 2) * np.resize(shape / shape.std(), nobs)
        periods.append(period)
        if period == 24 and nobs == 1200:
            y -= 2 * (time % 168 >= 120)
            periods.append(168)
    if rng.random() < 0.3:
        periods.append(float(np.exp(rng.uniform(np.log(5), np.log(nobs / 8)))))
        y += rng.uniform(1.2, 2) * np.sin(2 * np.pi * (time / periods[-1] + rng.random()))
    return Mixture(y, steps.tolist(), "line" in level, turn, periods)
