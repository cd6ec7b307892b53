"""Prewhitening by an autoregression, so that a search's null can be any smooth spectrum.

A series here is centred, with zeros in its gaps, and ``seen`` says where those are.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_sums
from mfb_core.model.arma import Factor
from mfb_core.model.gap_filter import GapFilter
from mfb_core.util.gaps import closed, masked
from mfb_core.util.types import Floats, Mask

_HIGHEST_ORDER = 20
_VALUES_A_COEFFICIENT = 20
# With gaps, an order is tried only if this share of the values has its whole past.
_LEAST_COMPLETE = 0.3
_FARTHEST_LAG, _MOST_FAR_LAGS = 1024, 5
_ROWS_AT_ONCE = 16_384
_VOLATILITY_WINDOW = 51
# A smaller share of the variance is rounding.
_EXHAUSTED = 1e-13


@dataclass(frozen=True, eq=False)
class Autoregression:
    lags: tuple[int, ...]
    coefficients: Floats

    @staticmethod
    def of(*coefficients: float) -> "Autoregression":
        return Autoregression(tuple(range(1, len(coefficients) + 1)), np.array(coefficients))

    @property
    def start_up(self) -> int:
        """The first values lack the short lags, and so have no innovation."""
        return sum(lag == place for place, lag in enumerate(self.lags, 1))

    def usable(self, nobs: int, seen: Mask | None) -> Mask:
        """Which values have an innovation."""
        usable = np.ones(nobs, dtype=bool) if seen is None else seen.copy()
        usable[: self.start_up] = False
        return usable

    def innovations(self, y: Floats, seen: Mask | None) -> Floats:
        """The one-step prediction errors along the last axis, and zero where there is none."""
        errors = y.copy()
        for lag, coefficient in zip(self.lags, self.coefficients, strict=True):
            errors[..., lag:] -= coefficient * y[..., :-lag]
        if seen is not None and self.lags:
            filtered = GapFilter([Factor("ar", self.lags, self.coefficients)], seen)(errors)[0]
            # Through a long gap, the forecasts of an explosive fit run away.
            is_tame = np.abs(filtered).max() <= 100 * np.abs(errors).max()
            errors = filtered if is_tame else masked(errors, seen)
        errors[..., : self.start_up] = 0
        return errors


def fit_autoregression(
    y: Floats, seen: Mask | None, weights: Floats | None = None
) -> Autoregression:
    """By weighted least squares, with the order chosen by BIC (Schwarz, 1978).

    A far lag, such as a season's, is added where the innovations are plainly correlated at it.
    """
    count = len(closed(y, seen))
    order = min(_HIGHEST_ORDER, max(1, count // _VALUES_A_COEFFICIENT))
    while order and _complete(seen, range(1, order + 1), len(y)).sum() < _LEAST_COMPLETE * count:
        order -= 1
    squares, rows = _residual_squares(y, seen, weights, range(1, order + 1))
    order = int(np.argmin(rows * np.log(squares) + np.log(count) * np.arange(len(squares))))
    fit = _least_squares(y, seen, weights, range(1, order + 1))
    for _ in range(_MOST_FAR_LAGS):
        if not (far := _far_lag(fit.innovations(y, seen), weights, fit.lags)):
            break
        # A multiplicative seasonal model has the next lags too.
        lags = sorted({*fit.lags, *range(far, far + min(order, 2) + 1)})
        if _complete(seen, lags, len(y)).sum() < _LEAST_COMPLETE * count / 2:
            break
        fit = _least_squares(y, seen, weights, lags)
    return fit


def information_criterion(
    fit: Autoregression, y: Floats, seen: Mask | None, weights: Floats
) -> float:
    """Schwarz's, on the values that have a weight."""
    errors, count = fit.innovations(y, seen), np.count_nonzero(weights)
    errors -= weights @ errors / weights.sum()
    squares = max(float(weights @ errors**2), 1e-300)
    return float(count * np.log(squares) + len(fit.lags) * np.log(count))


def precisions(errors: Floats, usable: Mask) -> Floats:
    """One over the local variance, and zero where a value is not usable.

    No stretch weighs more than a typical one, or a run of zero counts would outweigh all else.
    """
    from scipy.ndimage import uniform_filter1d  # slow to import

    squares = np.where(usable, errors**2, 0.0)
    totals, counts = (uniform_filter1d(x, _VOLATILITY_WINDOW) for x in (squares, usable * 1.0))
    local = totals[usable] / counts[usable]
    typical = float(np.median(local[:: 1 + len(local) // 50_000]))
    if typical <= 1e-8 * local.mean():
        typical = float(local.mean())
    weights = np.zeros(len(errors))
    weights[usable] = 1 / np.maximum(local, max(typical, 1e-100))
    return weights


def _complete(seen: Mask | None, lags: Sequence[int], nobs: int) -> Mask:
    """The values that were seen together with all these lags."""
    complete = np.arange(nobs) >= max(lags, default=0)
    if seen is not None:
        complete &= seen
        for lag in lags:
            complete[lag:] &= seen[:-lag]
    return complete


def _moments(
    y: Floats, seen: Mask | None, weights: Floats | None, lags: Sequence[int]
) -> tuple[Floats, int]:
    """The Cholesky factor for a constant, the lags and the value itself; and the rows used."""
    complete = _complete(seen, lags, len(y))
    roots = complete * (1.0 if weights is None else np.sqrt(weights))
    gram = np.zeros((len(lags) + 2, len(lags) + 2))
    for start in range(max(lags, default=0), len(y), _ROWS_AT_ONCE):
        stop = min(start + _ROWS_AT_ONCE, len(y))
        columns = np.ones((len(gram), stop - start))
        for column, lag in zip(columns[1:], [*lags, 0], strict=True):
            column[:] = y[start - lag : stop - lag]
        columns *= roots[start:stop]
        gram += columns @ columns.T
    # The ridge lets a series without noise, whose lags are collinear, be factorised.
    gram[np.diag_indices_from(gram)] += _EXHAUSTED * (gram.diagonal() + gram[-1, -1]) + 1e-300
    return np.asarray(np.linalg.cholesky(gram)), int(np.count_nonzero(roots))


def _residual_squares(
    y: Floats, seen: Mask | None, weights: Floats | None, lags: Sequence[int]
) -> tuple[Floats, int]:
    """For none of the lags, the first, the first two and so on, all on the same rows."""
    factor, rows = _moments(y, seen, weights, lags)
    return np.cumsum(factor[-1, :0:-1] ** 2)[::-1], rows


def _least_squares(
    y: Floats, seen: Mask | None, weights: Floats | None, lags: Sequence[int]
) -> Autoregression:
    if not lags:
        return Autoregression.of()
    factor = _moments(y, seen, weights, lags)[0]
    solution = np.linalg.solve(factor[:-1, :-1].T, factor[-1, :-1])
    return Autoregression(tuple(lags), np.asarray(solution[1:]))


def _far_lag(errors: Floats, weights: Floats | None, fitted: Sequence[int]) -> int | None:
    scaled = errors if weights is None else errors * np.sqrt(weights)
    farthest = min(len(errors) // 4, _FARTHEST_LAG)
    sums = fourier_sums(scaled, farthest)[1:]
    # The larger of the robust variance and the usual one: rare events make the first too small.
    usual = float(scaled @ scaled) ** 2 / len(scaled) + 1e-300
    chi_squared = sums**2 / np.maximum(fourier_sums(scaled**2, farthest)[1:], usual)
    chi_squared[[lag - 1 for lag in fitted if lag <= farthest]] = 0
    best = int(chi_squared.argmax())
    # BIC's price of a coefficient, and that of having searched the lags.
    return best + 1 if chi_squared[best] > np.log(len(errors)) + 2 * np.log(farthest) else None
