"""A level that is another from one value on."""

from collections.abc import Iterator

import numpy as np

from mfb_core.patterns.candidates import Candidate, Step
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.trend import Trend
from mfb_core.util.gaps import closed, count_seen, seen_in
from mfb_core.util.least_squares import Block
from mfb_core.util.types import Floats


class Shift(Pattern):
    kind = "shift"
    length: int

    @property
    def steps(self) -> tuple[int, ...]:
        """The positions at which a new level starts: one, or an episode's two."""
        return (self.length,) if self.stop is None else (self.length, self.stop)

    def regressors(self, centred: Floats) -> Block:
        return (np.arange(len(centred)) >= self.length).astype(float)[:, None]

    def is_gradual(self, left: Floats, unit: float) -> bool:
        """Whether the values near its date show less than half of it."""
        return is_smoothed(left, self.length, self.coefficient / unit, count_seen(left))


def is_smoothed(left: Floats, position: int, size: float, span: int) -> bool:
    """Whether what a step leaves, within a part of ``span`` from it, takes back half of it."""
    at, left = count_seen(left[:position]), closed(left, seen_in(left))
    # Enough values on each side to measure the jump to a quarter of its size.
    near = int(np.clip(32 * left.var() / max(size**2, 1e-12), span // 20 + 1, span))
    jump = size + left[at : at + near].mean() - left[max(at - near, 0) : at].mean()
    return bool(jump * size < size**2 / 2)


def margin(nobs: int) -> int:
    """A step nearer than this to an end is an outlier, not a new level."""
    return max(3, min(nobs // 20, 20))


def candidates(step: Step) -> Iterator[Candidate]:
    """The step that gains most, allowing for the chosen steps and trend, which resemble it."""
    nobs = len(step.left)
    alike = [c.block for c in step.chosen if isinstance(c.pattern, Shift | Trend)]
    basis = np.linalg.qr(np.hstack([np.ones((nobs, 1)), *alike]))[0]
    unexplained = np.arange(1, nobs) - (np.cumsum(basis, axis=0)[:-1] ** 2).sum(axis=1)
    gains = np.cumsum(step.left)[:-1] ** 2 / np.maximum(unexplained, 0.5)
    edge = margin(nobs)
    position = edge + int(gains[edge - 1 : nobs - edge].argmax())
    position = int(step.search.rows(np.arange(len(step.search.y)))[position])
    yield step.search.candidate(Shift.of(position), 2 * step.search.log + 2)
