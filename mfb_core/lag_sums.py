"""Sums of lagged products, from which every statistic but the Newey-West ones follows."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import as_strided

from mfb_core.validation import Floats

# Dot products over blocks of this length stay in the processor's cache.
_BLOCK = 8192
# From this many lags on, a Fourier transform is cheaper than a dot product a lag.
_FOURIER_LAGS = 128


@dataclass(frozen=True, eq=False)
class LagSums:
    """Circular sums for any number of series, with lags 1, 2, ... along the last axis."""

    #: S_0, the sum of squares. Its last axis has length 1.
    energy: Floats
    #: S_k, the sum of y[t] * y[t - k].
    products: Floats
    #: D_k, the sum of the squares of those products.
    squares: Floats


def shifted(rows: Floats, count: int, length: int) -> Floats:
    """A view whose entry ``[i, k, t]`` is ``rows[i, k + t]``."""
    across, along = rows.strides
    return as_strided(rows, (len(rows), count, length), (across, along, along), writeable=False)


def lag_products(rows: Floats, lags: int, *, circular: bool) -> Floats:
    """Each row's sum of ``y[t] * y[t - k]``, for k from 0 to ``lags``."""
    nobs = rows.shape[1]
    if lags >= _FOURIER_LAGS:
        return _by_fourier(rows, lags, circular)
    beyond = rows[:, :lags] if circular else np.zeros((len(rows), lags))
    sums = np.zeros((len(rows), lags + 1))
    for start in range(0, nobs, _BLOCK):
        length = min(_BLOCK, nobs - start)
        block = rows[:, start : start + length + lags]
        if block.shape[1] < length + lags:
            block = np.concatenate([block, beyond], axis=1)
        sums += np.vecdot(shifted(block, lags + 1, length), block[:, None, :length])
    return sums


def circular_sums(rows: Floats, lags: int) -> LagSums:
    products = lag_products(rows, lags, circular=True)
    squares = lag_products(rows * rows, lags, circular=True)
    return LagSums(products[:, :1], products[:, 1:], squares[:, 1:])


def _by_fourier(rows: Floats, lags: int, circular: bool) -> Floats:
    from scipy import fft  # slow to import, and seldom needed

    nobs = rows.shape[1]
    # Padding keeps a prime length as fast as any other.
    size = fft.next_fast_len(nobs + lags, real=True) or nobs + lags
    spectrum = fft.rfft(rows, size)
    sums: Floats = fft.irfft(spectrum.real**2 + spectrum.imag**2, size)[:, : lags + 1].copy()
    if circular:
        ends = fft.rfft(rows[:, :lags], 2 * lags) * fft.rfft(rows[:, : -lags - 1 : -1], 2 * lags)
        sums[:, 1:] += fft.irfft(ends)[:, :lags]
    return sums
