"""The regressors that compete to describe a series, and what a kind knows when it offers one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mfb_core.autocorrelation.lag_sums import autocovariances, power_spectrum
from mfb_core.patterns.pattern import Pattern
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import closed, spread
from mfb_core.util.least_squares import Block, waves
from mfb_core.util.types import Floats, Mask

_MOST_REFINEMENTS = 5


@dataclass(frozen=True, eq=False)
class Candidate:
    pattern: Pattern
    block: Block
    #: The price of choosing it, in the units of n log(RSS).
    penalty: float


@dataclass(frozen=True, eq=False)
class Search:
    """For a centred series of unit variance, with zeros in its gaps.

    Regressors have a row only for the values that were seen, and so has what they leave.
    """

    y: Floats
    seasons: Sequence[Season]
    max_lag: int
    seen: Mask | None = None
    #: Whether the verdict looked at the seasons' single phases, so that one may be the finding.
    calendar: bool = False
    #: Whether to look for episodes, and to refine the selection.
    refine: bool = False
    _standing: dict[Hashable, Candidate] = field(default_factory=dict)

    @cached_property
    def kept(self) -> Floats:
        return closed(self.y, self.seen)

    @property
    def log(self) -> float:
        return float(np.log(len(self.kept)))

    def rows(self, block: Block) -> Block:
        return block if self.seen is None else block[self.seen]

    def candidate(self, pattern: Pattern, penalty: float) -> Candidate:
        return Candidate(pattern, self.rows(pattern.regressors(self.y)), penalty)

    def standing(self, pattern: Pattern, penalty: float) -> Candidate:
        """One that does not depend on what was chosen before, and so is made once."""
        if (key := (pattern.kind, pattern.length, pattern.season)) not in self._standing:
            self._standing[key] = self.candidate(pattern, penalty)
        return self._standing[key]

    def lag_penalty(self, lags: np.ndarray) -> Floats:
        return np.asarray(self.log + 2.5 * np.log(lags) - np.where(lags == 1, 3, 0))


@dataclass(frozen=True, eq=False)
class Step:
    """What the ``chosen`` candidates have ``left``."""

    search: Search
    left: Floats
    chosen: Sequence[Candidate]

    def lengths(self, kind: type[Pattern]) -> Iterator[float]:
        return (c.pattern.reach for c in self.chosen if isinstance(c.pattern, kind))

    @cached_property
    def in_place(self) -> Floats:
        return spread(self.left, self.search.seen)

    @cached_property
    def power(self) -> Floats:
        nobs = len(self.in_place)
        return power_spectrum(self.in_place, max(self.search.max_lag, nobs if nobs < 50_000 else 0))

    @cached_property
    def best_lags(self) -> list[int]:
        sums = autocovariances(self.power, self.search.max_lag)
        penalties = self.search.lag_penalty(np.arange(1, len(sums)))
        best = np.argsort(penalties - len(self.left) * (sums[1:] / sums[0]) ** 2)[:2]
        return [int(at) + 1 for at in best]

    @cached_property
    def best_period(self) -> float:
        return _peak_period(self)


def _peak_period(step: Step) -> float:
    """The period at the top of the periodogram, refined by least squares."""
    y, power, search = step.left, step.power, step.search
    size, nobs = 2 * (len(power) - 1), len(search.y)
    first = int(np.ceil(2 * size / nobs))
    frequency, width = (first + int(power[first:].argmax())) / size, 0.5 / size

    def explained(frequency: float) -> float:
        block = search.rows(waves(nobs, 1 / frequency))
        block -= block.mean(axis=0)
        return float((y @ block) @ np.linalg.pinv(block.T @ block, 1e-9) @ (y @ block))

    # The top of a parabola through three points, on a narrower bracket each time.
    for done in range(1, _MOST_REFINEMENTS + 1):
        below, here, above = (explained(frequency + side * width) for side in (-1, 0, 1))
        # The search began at two turns, and the top may lie beyond that edge.
        while below > here and (frequency - 2 * width) * nobs > 1:
            frequency -= width
            below, here, above = explained(frequency - width), below, here
        if (bend := below - 2 * here + above) < 0:
            frequency += width * float(np.clip((below - above) / (2 * bend), -1, 1))
        width /= 4
        # In a clean signal, even a slight error would leave something that passed for a pattern.
        if done >= (3 if len(y) < 50_000 else 2) and -bend < 1e4 * (y @ y - here) / len(y):
            break
    return 1 / min(frequency, 0.5)
