"""How a series' variance divides among frequency bands."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.filters import FilterBank, check_scale, filter_bank
from mfb_core.lag_sums import LagSums, circular_sums, shifted
from mfb_core.quadratic_forms import band_deviations
from mfb_core.validation import (
    MIN_LENGTH,
    Floats,
    PerSeries,
    as_rows,
    as_series,
    is_flat,
    per_series,
    standardize,
    whole_number,
)


@dataclass(frozen=True, eq=False)
class BandRatios:
    """Variance shares, lowest band first. Many series give a row each."""

    ratios: PerSeries
    #: The bands' limits in cycles per observation, from 0 to 1/2.
    edges: Floats
    #: Each band's share under white noise.
    expected: Floats
    #: The paper's standardised statistic WV, as in the g variant.
    z: PerSeries
    #: The same deviation over a standard error that allows for changing volatility.
    robust_z: PerSeries
    nobs: int


@dataclass(frozen=True, eq=False)
class BandEnvelope(BandRatios):
    """Band ratios with limits and p-values that hold for all the bands together."""

    lower: Floats
    upper: Floats
    outside: NDArray[np.bool_]
    pvalues: Floats
    level: float


@dataclass(frozen=True, eq=False)
class BandMap:
    """Variance shares with a row a band and a column a stretch; NaN for a constant stretch."""

    shares: Floats
    #: Stretch ``i`` runs from position ``bounds[i]`` up to ``bounds[i + 1]``.
    bounds: NDArray[np.int64]
    edges: Floats


def variance_ratios(
    y: ArrayLike,
    scale: int,
    wavelet: str = "haar",
    *,
    demean: bool = True,
    octaves: bool = False,
    axis: int = 0,
) -> BandRatios:
    """The share of variance in each MODWPT band, or in each MODWT band with ``octaves``."""
    rows, single = as_rows(y, axis)
    nobs = rows.shape[1]
    bank = filter_bank("gsm" if octaves else "mfb", check_scale(scale, wavelet, nobs), wavelet)
    return ratios_from_sums(circular_sums(standardize(rows, demean), bank.lags), bank, nobs, single)


def ratios_from_sums(sums: LagSums, bank: FilterBank, nobs: int, single: bool) -> BandRatios:
    deviation, error = band_deviations(sums, bank)
    white_error = 2 * np.sqrt((bank.weights**2).sum(axis=1) / nobs)
    return BandRatios(
        ratios=per_series(bank.expected + deviation, single),
        edges=bank.edges.copy(),
        expected=bank.expected,
        z=per_series(deviation / white_error, single),
        robust_z=per_series(deviation / error, single),
        nobs=nobs,
    )


def band_map(y: ArrayLike, scale: int, wavelet: str = "haar", *, stretches: int = 40) -> BandMap:
    """Each band's share of the MODWPT's energy in up to ``stretches`` consecutive stretches."""
    values = as_series(y)
    nobs = len(values)
    bank = filter_bank("mfb", check_scale(scale, wavelet, nobs), wavelet)
    length = bank.lags + 1
    fitting = nobs // max(MIN_LENGTH, 2 * len(bank.filters))
    count = max(1, min(whole_number("stretches", stretches, 1), fitting))
    bounds = np.linspace(0, nobs, count + 1).astype(np.int64)
    # Each filter is centred on its energy, so that an event shows when it happened.
    taps = np.zeros((len(bank.filters), 2 * length - 1))
    for row, v in zip(taps, bank.filters[:, ::-1], strict=True):
        offset = length - 1 - round(np.average(np.arange(length), weights=v**2))
        row[offset : offset + length] = v
    wrapped = np.pad(standardize(values, demean=True), length - 1, mode="wrap")[None]
    energy = np.zeros((len(taps), count))
    for column in range(count):
        first, last = bounds[column : column + 2]
        if is_flat(values[first:last].min(), values[first:last].max()):
            energy[:, column] = np.nan
        for start in range(first, last, 1024):
            lagged = shifted(wrapped[:, start:], taps.shape[1], min(1024, last - start))[0]
            energy[:, column] += np.square(taps @ lagged.copy()).sum(axis=1)
    return BandMap(energy / energy.sum(axis=0), bounds, bank.edges.copy())
