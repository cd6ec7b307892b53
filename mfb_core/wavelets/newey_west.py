"""The paper's triangle and e variants, which rest on a Newey-West covariance."""

import numpy as np

from mfb_core.autocorrelation.lag_sums import shifted
from mfb_core.util.progress import checkpoint
from mfb_core.util.types import Floats
from mfb_core.wavelets.filters import FilterBank
from mfb_core.wavelets.quadratic_forms import inverse_form

_ELEMENTS = 1 << 17


def default_bandwidth(nobs: int) -> int:
    return int(4 * (nobs / 100) ** (2 / 9))


def newey_west_statistics(
    rows: Floats, products: Floats, bank: FilterBank, bandwidth: int
) -> dict[str, Floats]:
    """Both variants' statistics. ``products`` holds the circular S_0, S_1, ... of ``rows``."""
    nobs = rows.shape[1]
    weights = bank.weights[1:]
    means = products[:, 1 : bank.lags + 1] @ weights.T / nobs
    white = weights @ weights.T
    white /= np.sqrt(np.outer(white.diagonal(), white.diagonal()))
    triangle, e = np.empty((2, len(rows)))
    size = max(1, _ELEMENTS // (nobs * (bank.lags + 1)))
    for start in range(0, len(rows), size):
        part = slice(start, start + size)
        covariance = _long_run_covariance(rows[part], means[part], bank.filters[1:], bandwidth)
        # The floor and the ridge matter only for exactly periodic or nearly empty series.
        floor = 1e-24 * (products[part, :1] / nobs) ** 2
        deviation = np.sqrt(np.maximum(covariance.diagonal(axis1=1, axis2=2), floor))
        scores = np.sqrt(nobs) * means[part] / deviation
        correlation = covariance / (deviation[:, :, None] * deviation[:, None, :])
        triangle[part] = np.vecdot(scores, np.linalg.solve(white, scores.T).T)
        e[part] = inverse_form(scores, correlation + 1e-14 * np.eye(bank.df))
    return {"triangle": triangle, "e": e}


def _long_run_covariance(rows: Floats, means: Floats, filters: Floats, bandwidth: int) -> Floats:
    """The Bartlett estimate for the centred z_t, a stretch of time at a go.

    With weights 1 - j / (b + 1), it is the mean outer product of the moving sums of b + 1
    values of the zero-padded z_t, over b + 1. That takes one product instead of b + 1.
    """
    count, nobs = rows.shape
    bands, length = filters.shape
    width = bandwidth + 1
    taps = filters[:, ::-1] * np.sqrt(0.5)
    wrapped = np.concatenate([rows[:, 1 - length :], rows], axis=1)
    squared_taps = taps**2
    # Haar's packets differ only in their signs, so one row of squares serves them all.
    if np.ptp(squared_taps) <= 1e-14 * squared_taps.max():
        squared_taps = squared_taps[:1]
    covariance = np.zeros((count, bands, bands))
    span = max(_ELEMENTS // length, 256, width)
    for start in range(0, nobs + bandwidth, span):
        checkpoint()
        stop = min(start + span, nobs + bandwidth)
        origin = start - bandwidth
        first, last = max(origin, 0), min(stop, nobs)
        lagged = shifted(wrapped[:, first:], length, last - first).copy()
        padded = np.empty((count, bands, stop - origin))
        padded[:, :, : first - origin] = padded[:, :, last - origin :] = 0
        z = padded[:, :, first - origin : last - origin]
        np.square(np.matmul(taps, lagged, out=z), out=z)
        z -= squared_taps @ np.square(lagged, out=lagged)
        z -= means[:, :, None]
        moving = _moving_sums(padded, width)
        covariance += moving @ moving.transpose(0, 2, 1)
    return np.asarray(covariance / (width * nobs))


def _moving_sums(terms: Floats, width: int) -> Floats:
    """By doubling the width, which is quicker than a running total's one term at a time."""
    total, reach = terms, 1
    for digit in f"{width:b}"[1:]:
        total = total[..., :-reach] + total[..., reach:]
        reach *= 2
        if digit == "1":
            total = total[..., :-1]
            total += terms[..., reach:]
            reach += 1
    return total
