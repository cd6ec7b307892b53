"""Autoregressive and moving-average polynomials, as factors that filter a series."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mfb_core.util.least_squares import lagged
from mfb_core.util.types import Floats

_FEW_LAGS, _FAR_LAG = 6, 100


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
        terms = np.zeros(max(self.lags) // self.gap + 1)
        terms[0] = 1
        terms[np.array(self.lags) // self.gap] = -self.weights if self.is_ar else self.weights
        return np.asarray(terms)

    @property
    def roots(self) -> NDArray[np.complex128]:
        """The inverse roots, which lie inside the unit circle for a stable factor."""
        return np.roots(self.polynomial).astype(complex)

    @property
    def is_sparse(self) -> bool:
        """Whether it has a far lag without those before it, and so many roots near the circle."""
        return max(self.lags) // self.gap > max(len(self.lags), _FEW_LAGS)

    @property
    def persistence(self) -> float:
        """1 at a unit root: the largest root, or how far sparse weights go toward one."""
        if not self.is_sparse:
            return float(np.abs(self.roots).max())
        terms = self.polynomial
        feedback = 1 - np.fft.rfft(terms, 1 << max(12, (16 * len(terms)).bit_length()))
        # Scaled weights have a unit root where the feedback is real, and comes to 1.
        real = np.r_[True, np.diff(np.signbit(feedback.imag))]
        real[-1] = True
        return float(feedback.real[real].max())

    def times(self, y: Floats) -> Floats:
        """The factor applied along the last axis, with zeros before the start."""
        sign = -1 if self.is_ar else 1
        terms = zip(self.lags, self.weights, strict=True)
        return np.asarray(y + sum(sign * weight * lagged(y, lag) for lag, weight in terms))

    def over(self, y: Floats) -> Floats:
        """The inverse of ``times``."""
        from scipy.signal import lfilter  # slow to import

        if self.is_sparse and max(self.lags) > _FAR_LAG:
            return self._over_in_blocks(y)
        if self.gap == 1:
            return np.asarray(lfilter([1.0], self.polynomial, y))
        # A row a turn of the season makes a long period as cheap as a short one.
        *outer, nobs = y.shape
        padded = np.concatenate([y, np.zeros((*outer, -nobs % self.gap))], axis=-1)
        turns = lfilter([1.0], self.polynomial, padded.reshape(*outer, -1, self.gap), axis=-2)
        return np.asarray(turns.reshape(*outer, -1)[..., :nobs])

    def _over_in_blocks(self, y: Floats) -> Floats:
        """The far lags of a block lie in earlier blocks, so only the near ones need a filter."""
        from scipy.signal import lfilter

        weights = dict(zip(self.lags, self.weights * (1 if self.is_ar else -1), strict=True))
        far = [lag for lag in self.lags if lag > _FAR_LAG]
        reach = max(set(self.lags) - set(far), default=1)
        near = [1.0, *(-weights.get(lag, 0.0) for lag in range(1, reach + 1))]
        filtered = np.concatenate([np.zeros((*y.shape[:-1], far[-1])), y], axis=-1)
        state = np.zeros((*y.shape[:-1], reach))
        for start in range(far[-1], filtered.shape[-1], far[0]):
            stop = min(start + far[0], filtered.shape[-1])
            past = sum(weights[lag] * filtered[..., start - lag : stop - lag] for lag in far)
            filtered[..., start:stop], state = lfilter(
                [1.0], near, filtered[..., start:stop] + past, zi=state
            )
        return filtered[..., far[-1] :]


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
