"""Sums of lagged products, from which every statistic but the Newey-West ones follows."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import as_strided

from mfb_core.validation import Floats

# Dot products over blocks of this length stay in the processor's cache.
_BLOCK = 4096
_BLOCKS_AT_ONCE = 16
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


def shifted(rows: Floats, count: int, length: int, gap: int = 1) -> Floats:
    """A view whose entry ``[..., k, t]`` is ``rows[..., k * gap + t]``."""
    *outer, along = rows.strides
    shape = (*rows.shape[:-1], count, length)
    return as_strided(rows, shape, (*outer, gap * along, along), writeable=False)


def lag_products(rows: Floats, lags: int, *, circular: bool, squared: bool = False) -> Floats:
    """Each row's sum of ``y[t] * y[t - k]``, or of its square, for k from 0 to ``lags``."""
    nobs = rows.shape[1]
    if lags >= _FOURIER_LAGS:
        return _by_fourier(rows * rows if squared else rows, lags, circular)
    blocks = max(0, nobs - lags) // _BLOCK
    beyond = rows[:, :lags] if circular else np.zeros((len(rows), lags))
    sums = _dots(np.concatenate([rows[:, blocks * _BLOCK :], beyond], axis=1), lags, squared)
    # A few blocks at a time, so that their squares never leave the cache.
    for first in range(0, blocks, _BLOCKS_AT_ONCE):
        count = min(_BLOCKS_AT_ONCE, blocks - first)
        stretches = shifted(rows[:, first * _BLOCK :], count, _BLOCK + lags, _BLOCK)
        sums += _dots(stretches, lags, squared).sum(axis=1)
    return sums


def _dots(stretches: Floats, lags: int, squared: bool) -> Floats:
    """Each stretch, less its last ``lags`` values, times itself shifted by 0 to ``lags``."""
    if squared:
        stretches = stretches * stretches
    length = stretches.shape[-1] - lags
    return np.asarray(
        np.vecdot(shifted(stretches, lags + 1, length), stretches[..., None, :length])
    )


def circular_sums(rows: Floats, lags: int) -> LagSums:
    products = lag_products(rows, lags, circular=True)
    squares = lag_products(rows, lags, circular=True, squared=True)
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
