"""Autoregressive and moving-average polynomials, as factors that filter a series."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mfb_core.util.least_squares import lagged
from mfb_core.util.types import Floats


@dataclass(frozen=True, eq=False)
class Factor:
    """1 - sum of w B^k for "ar" and "sar", 1 + sum of w B^k for "ma" and "sma", as in R."""

    name: str
    lags: tuple[int, ...]
    weights: Floats

    @property
    def is_ar(self) -> bool:
        return self.name.endswith("ar")

    @property
    def names(self) -> list[str]:
        unit = self.lags[0] if self.name.startswith("s") else 1
        return [f"{self.name}{lag // unit}" for lag in self.lags]

    @property
    def gap(self) -> int:
        """The polynomial is one in B to this power."""
        return math.gcd(*self.lags)

    @property
    def polynomial(self) -> Floats:
        terms = np.eye(1, max(self.lags) // self.gap + 1)[0]
        terms[np.array(self.lags) // self.gap] = -self.weights if self.is_ar else self.weights
        return np.asarray(terms)

    @property
    def roots(self) -> NDArray[np.complex128]:
        """The inverse roots, which lie inside the unit circle for a stable factor."""
        return np.roots(self.polynomial).astype(complex)

    def times(self, y: Floats) -> Floats:
        """The factor applied along the last axis, with zeros before the start."""
        sign = -1 if self.is_ar else 1
        terms = zip(self.lags, self.weights, strict=True)
        return np.asarray(y + sum(sign * weight * lagged(y, lag) for lag, weight in terms))

    def over(self, y: Floats) -> Floats:
        """The inverse of ``times``."""
        from scipy.signal import lfilter  # slow to import

        # A row a turn of the season makes a long period as cheap as a short one.
        *outer, nobs = y.shape
        padded = np.pad(y, [(0, 0)] * len(outer) + [(0, -nobs % self.gap)])
        turns = lfilter([1.0], self.polynomial, padded.reshape(*outer, -1, self.gap), axis=-2)
        return np.asarray(turns.reshape(*outer, -1)[..., :nobs])


def start_up(factors: Iterable[Factor]) -> int:
    """How many values the AR terms need before the first residual."""
    return sum(max(factor.lags) for factor in factors if factor.is_ar)


def shocks(y: Floats, factors: Sequence[Factor], start: int) -> Floats:
    """The conditional residuals of ``y`` from ``start`` on, with earlier ones taken as zero."""
    for factor in factors:
        y = factor.times(y) if factor.is_ar else y
    y = y[..., start:]
    for factor in factors:
        y = y if factor.is_ar else factor.over(y)
    return y


def own_lags(residuals: Floats, factors: Sequence[Factor]) -> list[Floats]:
    """For each coefficient, the direction in which a change of it moves the residuals."""
    filtered = ((factor, factor.over(residuals)) for factor in factors)
    return [lagged(past, lag) for factor, past in filtered for lag in factor.lags]
