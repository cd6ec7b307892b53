"""Sums of lagged products, from which every statistic but the Newey-West ones follows."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import as_strided

from mfb_core.util.types import Floats, Mask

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


def pair_shares(seen: Mask | None, lags: int, *, circular: bool) -> Floats | float:
    """By how much gaps shrink the autocorrelation at each lag from 1. A row a series."""
    if seen is None:
        return 1.0
    pairs, nobs = (
        lag_products(np.atleast_2d(seen).astype(float), lags, circular=circular),
        seen.shape[-1],
    )
    possible = np.ones(lags) if circular else 1 - np.arange(1, lags + 1) / nobs
    # A handful of pairs says too little to be scaled up in full.
    return np.asarray(np.maximum(pairs[:, 1:] / pairs[:, :1] / possible, 0.2))


def floored(squares: Floats, energy: Floats) -> Floats:
    """Where D_k is zero, so is S_k. The floor makes that lag count for nothing, not 0/0."""
    return np.asarray(np.maximum(squares, 1e-20 * energy**2))


def fourier_squares(squared: Floats, lags: int) -> Floats:
    """The non-circular D_k from lag 1, floored where they are only the transform's rounding."""
    sums = fourier_sums(squared, lags).astype(float, copy=False)
    return np.asarray(np.maximum(sums[:, 1:], np.maximum(1e-13 * sums[:, :1], 1e-300)))


def shifted(rows: Floats, count: int, length: int, gap: int = 1) -> Floats:
    """A view whose entry ``[..., k, t]`` is ``rows[..., k * gap + t]``."""
    # The checks of sliding_window_view would make a test on a long series a fifth slower.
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


def power_spectrum(rows: Floats, lags: int) -> Floats:
    """The squared transform of each row, padded so that ``lags`` lags do not wrap around."""
    from scipy import fft  # slow to import, and not always needed

    nobs = rows.shape[-1]
    padded = np.empty(
        (*rows.shape[:-1], fourier_size(nobs + lags)), np.result_type(rows, np.float32)
    )
    padded[..., :nobs], padded[..., nobs:] = rows, 0
    # In place, as fresh arrays of this size cost a third as much as the transform.
    parts = np.ascontiguousarray(fft.rfft(padded)).view(padded.dtype)
    np.square(parts, out=parts)
    return np.asarray(parts[..., ::2] + parts[..., 1::2])


def autocovariances(power: Floats, lags: int) -> Floats:
    """The non-circular sums at lags 0 to ``lags``, from ``power_spectrum``."""
    from scipy import fft

    quarter, odd = divmod(power.shape[-1] - 1, 2)
    if odd or lags >= quarter:
        return np.array(fft.irfft(power)[..., : lags + 1])
    # The power is real and even, so these lags take only two short cosine transforms: one of its
    # even frequencies and one of its odd.
    sums = (
        fft.dct(power[..., ::2], 1)[..., : lags + 1] + fft.dct(power[..., 1::2], 2)[..., : lags + 1]
    )
    return np.asarray(sums / (4 * quarter))


def fourier_sums(rows: Floats, lags: int, power: Floats | None = None) -> Floats:
    """The non-circular sums at lags 0 to ``lags``. ``power`` saves a short series a transform."""
    nobs, size = rows.shape[-1], fourier_size(max(2 * _BLOCK, 16 * lags))
    if nobs < 8 * size:
        return autocovariances(power_spectrum(rows, lags) if power is None else power, lags)
    # Overlapping stretches stay in the cache. A pair within an overlap is in two of them.
    gap = size - 2 * lags
    count = -(-nobs // gap)
    padded = np.zeros((*rows.shape[:-1], count * gap + lags))
    padded[..., :nobs] = rows

    def total(stretches: Floats) -> Floats:
        firsts = range(0, count, _BLOCKS_AT_ONCE)
        parts = (stretches[..., first : first + _BLOCKS_AT_ONCE, :] for first in firsts)
        powers = [power_spectrum(part, lags).sum(axis=-2) for part in parts]
        return autocovariances(np.sum(powers, axis=0), lags)

    overlaps = shifted(padded[..., gap:], count, lags, gap)
    return total(shifted(padded, count, gap + lags, gap)) - total(overlaps)


def fourier_size(least: int) -> int:
    """An even length that transforms quickly, so that a prime is as fast as any other."""
    from scipy import fft

    return 2 * int(fft.next_fast_len(-(-least // 2), real=True) or least)


def wrapped_products(rows: Floats, lags: int) -> Floats:
    """What taking the lags circularly adds to the sums at lags 1 to ``lags``."""
    from scipy import fft

    size = fourier_size(2 * lags)
    ends = fft.rfft(rows[:, :lags], size) * fft.rfft(rows[:, : -lags - 1 : -1], size)
    return np.asarray(fft.irfft(ends)[:, :lags])


def _by_fourier(rows: Floats, lags: int, circular: bool) -> Floats:
    sums = fourier_sums(rows, lags)
    if circular:
        sums[:, 1:] += wrapped_products(rows, lags)
    return sums
