"""A level that rises or falls all along."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np

from mfb_core.patterns.candidates import Candidate, Step
from mfb_core.patterns.pattern import Pattern
from mfb_core.util.least_squares import Block
from mfb_core.util.types import Floats

_DEGREE = 6


class Trend(Pattern):
    kind = "trend"

    def regressors(self, centred: Floats) -> Block:
        return np.linspace(-0.5, 0.5, len(centred))[:, None]

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        return replace(self, coefficient=float(unit * weights[0] / (nobs - 1)))

    def _added(self, centred: Floats) -> Floats:
        return self.coefficient * np.arange(len(centred), dtype=float)


class Curve(Trend):
    """A trend whose pace changes: a polynomial."""

    kind = "trend"
    #: The weights of Legendre's polynomials, from the first.
    profile: Floats

    def regressors(self, centred: Floats) -> Block:
        return np.polynomial.legendre.legvander(np.linspace(-1, 1, len(centred)), _DEGREE)[:, 1:]

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        # The odd ones run from -1 to 1, and the even ones end where they began.
        slope = float(2 * unit * weights[::2].sum() / (nobs - 1))
        return replace(self, coefficient=slope, profile=unit * weights)

    def _added(self, centred: Floats) -> Floats:
        return np.asarray(self.regressors(centred) @ self.profile)


def candidates(step: Step) -> Iterator[Candidate]:
    yield step.search.standing(Trend.of(None), step.search.log + 4)
