"""Coloured noise, as the filter that whitens it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mfb_core.decomposition.sample import Sample
from mfb_core.util.gaps import masked
from mfb_core.util.types import Floats, Mask

# How far the filter's weights are followed, to find the variance after a gap.
_REACH = 64
_LONGEST_GAP = 2000
_MOST_SECTIONS = 5


@dataclass(frozen=True)
class FarLag:
    """A factor 1 - cB^lag on the AR side, or 1 + cB^lag on the MA side."""

    lag: int
    coefficient: float
    is_autoregressive: bool = True

    def whitened(self, rows: Floats) -> Floats:
        lag, result = self.lag, rows.copy()
        if self.is_autoregressive:
            result[..., lag:] -= self.coefficient * rows[..., :-lag]
            return result
        # A short lag's recursion is summed by doubling, in a few steps whatever the length.
        weight = -self.coefficient
        while lag < rows.shape[-1] and abs(weight) > 1e-9:
            result[..., lag:] += weight * result[..., :-lag]
            lag, weight = 2 * lag, weight**2
        return result


@dataclass(frozen=True)
class Noise:
    """What the parts leave: y[t] = ar[0] y[t-1] + ... + e[t] + ma[0] e[t-1] + ...

    Attributes
    ----------
    kind : str
        "white", "short memory", "long memory" or "wandering".
    ar, ma : tuple of float
        The coefficients at lags 1, 2 and so on.
    d : float
        The order of fractional integration, or 0. Where the spectrum bends, that of its slow end.
    far_lags : tuple
        Further factors, each with a ``lag`` and a ``coefficient``.
    """

    kind: str = "white"
    ar: tuple[float, ...] = ()
    ma: tuple[float, ...] = ()
    d: float = 0.0
    far_lags: tuple[FarLag, ...] = ()
    #: For a spectrum that is no single power law: d by range of frequencies, the highest first.
    slopes: tuple[float, ...] = field(default=(), repr=False)
    #: What its coefficients cost in the criterion.
    price: float = field(default=0.0, repr=False, compare=False)

    @property
    def coefficients(self) -> dict[str, float]:
        """By the names that `fit_model` gives them."""
        named = {f"ar{lag}": value for lag, value in enumerate(self.ar, 1)}
        named |= {f"ma{lag}": value for lag, value in enumerate(self.ma, 1)}
        for far in self.far_lags:
            named[f"{'ar' if far.is_autoregressive else 'ma'}{far.lag}"] = far.coefficient
        return named | ({"d": self.d} if self.d else {})

    def polynomials(self, nobs: int) -> tuple[Floats, Floats]:
        """The AR and the MA polynomial, apart from the far lags."""
        if slopes := self.slopes or (self.d,) * (len(corners(nobs)) if self.d else 0):
            zeros, poles = sections(np.array(slopes), nobs)
            return np.poly(zeros).astype(float), np.poly(poles).astype(float)
        return np.r_[1.0, np.negative(self.ar)], np.r_[1.0, self.ma]


def corners(nobs: int) -> Floats:
    """The logarithms of the angular frequencies at which the sections act, the highest first."""
    span = np.log(3.0 * min(nobs, 20_000))
    count = min(_MOST_SECTIONS, int(span / 1.6))
    return np.asarray(np.log(3.0) - span * (np.arange(count) + 0.5) / count)


def sections(slopes: Floats, nobs: int) -> tuple[Floats, Floats]:
    """Zeros and poles for (1 - B)^d, with a d a section (Oustaloup and others, 2000)."""
    middles = corners(nobs)
    half = slopes * (middles[0] - middles[1]) / 2
    return np.exp(-np.exp(middles - half)), np.exp(-np.exp(middles + half))


class Whitening:
    """A noise's filter, for the gaps and the volatility of one sample."""

    def __init__(self, noise: Noise, sample: Sample) -> None:
        self.noise, self.sample = noise, sample
        self._ar, self._ma = noise.polynomials(sample.nobs)

    def __call__(self, rows: Floats) -> Floats:
        """Innovations of equal variance, and zero in the gaps, which forecasts bridge."""
        seen = self.sample.seen
        if seen is None:
            return self.filtered(rows) * self.roots
        rows = _arma_filter(self._ar, self._ma, rows * seen, seen) * seen
        for far in self.noise.far_lags:
            rows = far.whitened(rows)
        return rows * self.roots

    def filtered(self, rows: Floats) -> Floats:
        """By the filter alone, as if there were no gaps."""
        rows = _arma_filter(self._ar, self._ma, rows)
        for far in self.noise.far_lags:
            rows = far.whitened(rows)
        return rows

    def backwards(self, rows: Floats) -> Floats:
        """The adjoint: from whitened rows to their product with a whitened spike at each date."""
        return self.filtered((rows * self.roots)[..., ::-1])[..., ::-1]

    @cached_property
    def roots(self) -> Floats:
        """One over each innovation's standard deviation, and zero in the gaps."""
        return masked(1 / np.sqrt(self._variances), self.sample.seen)

    @cached_property
    def log_determinant(self) -> float:
        return float(masked(np.log(self._variances), self.sample.seen).sum())

    @cached_property
    def _variances(self) -> Floats:
        """A value is less predictable at the start and after a gap, where its past is unknown."""
        nobs, seen = self.sample.nobs, self.sample.seen
        variances = np.ones(nobs)
        if len(self._ar) + len(self._ma) > 2:
            impulse = np.zeros(min(nobs, _LONGEST_GAP))
            impulse[0] = 1
            forecast_variances = np.cumsum(_arma_filter(self._ma, self._ar, impulse) ** 2)
            weights = _arma_filter(self._ar, self._ma, impulse[:_REACH]) ** 2
            weights[0] = 0
            variances[: len(weights)] += forecast_variances[-1] * (weights.sum() - weights.cumsum())
            if seen is not None:
                positions = np.arange(nobs)
                ahead = positions - np.maximum.accumulate(np.where(seen, positions, -_LONGEST_GAP))
                unknown = forecast_variances[np.clip(ahead, 1, len(impulse)) - 1] * ~seen
                variances += np.convolve(unknown, weights)[:nobs]
        for far in self.noise.far_lags:
            lacks_it = np.ones(nobs, dtype=bool)
            lacks_it[far.lag :] = False if seen is None else ~seen[: -far.lag]
            variances[lacks_it] /= 1 - far.coefficient**2
        volatility = self.sample.volatility
        return variances if volatility is None else variances * volatility


def _arma_filter(upper: Floats, lower: Floats, rows: Floats, seen: Mask | None = None) -> Floats:
    """``upper`` over ``lower``, in the lag operator. In a gap it gives the value's forecast."""
    from scipy.linalg.lapack import dtbtrs  # slow to import

    result, nobs = rows.copy(), rows.shape[-1]
    for lag, weight in enumerate(upper[1:nobs], 1):
        result[..., lag:] += weight * rows[..., :-lag]
    if not rows.size or (len(lower) == 1 and (seen is None or len(upper) == 1)):
        return result
    # The recursion is a banded triangular system, whose unknown in a gap is the value itself.
    band = np.zeros((nobs, len(lower) if seen is None else max(len(upper), len(lower))))
    band[:, : len(lower)] = lower
    if seen is not None:
        band[~seen] = np.pad(-upper, (0, band.shape[1] - len(upper)))
    solved = dtbtrs(band.T, result.reshape(-1, nobs).T, uplo="L", overwrite_b=True)[0]
    return np.asarray(solved.T.reshape(rows.shape))
