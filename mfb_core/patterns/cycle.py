"""A swing: a sine, or one whose length and height vary."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mfb_core.autocorrelation.lag_sums import autocovariances, pair_shares, power_spectrum
from mfb_core.cycles.search import DatedCycle
from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Pattern, Repeating
from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.least_squares import Block, lagged, waves
from mfb_core.util.types import Floats

# Two, less the error of the period: two years of data must show a yearly cycle.
_LEAST_TURNS = 1.9


class Cycle(Repeating):
    kind = "cycle"
    #: The weights of its cosine and sine.
    profile: Floats

    def regressors(self, centred: Floats) -> Block:
        return waves(len(centred), self.length)

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        amplitude = unit * np.std(block @ weights) * (2**0.5 if self.length > 2.01 else 1)
        return replace(self, coefficient=float(amplitude), profile=unit * weights)

    def is_twin(self, other: Pattern, nobs: int) -> bool:
        return isinstance(other, Cycle) and (
            round(self.length, 1) == round(other.length, 1)
            or abs(nobs / self.length - nobs / other.length) < 1.5
        )

    def _added(self, centred: Floats) -> Floats:
        return np.asarray(self.regressors(centred) @ self.profile)


@dataclass(frozen=True, eq=False, kw_only=True)
class ScannedCycle(Cycle):
    """One that `find_cycles` found, and that so has dates and a p-value."""

    cycle: DatedCycle
    length: float

    def _added(self, centred: Floats) -> Floats:
        return self.cycle.effect(len(centred))


class IrregularCycle(Repeating):
    kind, irregular, is_fixed = "cycle", True, False

    def regressors(self, centred: Floats) -> Block:
        return np.column_stack([lagged(centred, 1), lagged(centred, 2)])

    def _added(self, centred: Floats) -> Floats:
        past = self.regressors(centred)
        # A zero is a gap, and only whole runs of three show how the swing goes on.
        whole = (centred != 0) & (np.roll(centred, 1) != 0) & (np.roll(centred, 2) != 0)
        rows = whole if whole.sum() > len(whole) // 8 else slice(None)
        return np.asarray(past @ np.linalg.lstsq(past[rows], centred[rows])[0])


def of_period(search: Search, period: float) -> Candidate:
    return search.candidate(Cycle.of(period), 4 * search.log)


def candidates(step: Step) -> Iterator[Candidate]:
    if _LEAST_TURNS * step.best_period <= min(len(step.in_place), 1.5 * len(step.left)):
        yield of_period(step.search, step.best_period)


def noise_near(left: Floats, period: float) -> float:
    """The variance of white noise that has as much power as ``left`` at periods near this one."""
    power = np.abs(np.fft.rfft(left)[1:]) ** 2 / np.count_nonzero(left).clip(1)
    nearest = int(len(left) / period)
    return float(power[max(nearest - 7, 0) : nearest + 7].mean())


def irregular_cycle(chosen: Sequence[Candidate], y: Floats, unit: float) -> IrregularCycle | None:
    """Lags that together make the series swing, as the sunspots' do."""
    gappy, y = y, np.nan_to_num(y)
    if not (lags := {c.pattern.length for c in chosen if isinstance(c.pattern, Lag)}):
        return None
    clear = max(0.1, 2.5 / len(y) ** 0.5)
    # After a gap the second lag is often missing, and a later one is chosen in its place.
    second = {2} if seen_in(gappy) is None else {2, 3, 4}
    if not (1 in lags and second & lags):
        # One lag of half a turn can stand in for both, but only for a strong and smooth swing.
        if y[1:] @ y[:-1] <= 0.5 * (y @ y):
            return None
        clear = max(clear, 0.5)
    power = power_spectrum(y, len(y))
    sums = autocovariances(power, len(y) // 3)
    rho = sums / sums[0]
    rho[1:] /= np.ravel(pair_shares(seen_in(gappy), len(rho) - 1, circular=False))
    falling = np.flatnonzero(rho < 0)
    if not len(falling) or 5 * falling[0] + 2 >= len(rho):
        return None
    # The correlation must go clearly negative half a turn on, and come back after a whole turn.
    trough = int(rho[: 3 * falling[0]].argmin())
    peak = trough + int(rho[trough : min(3 * trough + 1, len(rho) - 1)].argmax())
    if trough < 2 or rho[trough] > -clear or rho[peak] < max(clear, rho[peak + 1]):
        return None
    size = 2 * (len(power) - 1)
    first, last = int(size / (peak + 0.5) / 1.08), int(size / (peak - 0.5) * 1.08)
    period = size / (first + int(power[first : last + 1].argmax()))
    swing = IrregularCycle.of(period)
    whole = seen_in(gappy + lagged(gappy, 1) + lagged(gappy, 2))
    share = float(np.mean(closed(swing.effect(gappy), whole if np.any(whole) else None) ** 2))
    return replace(swing, coefficient=unit * (2 * share) ** 0.5, share=share)
