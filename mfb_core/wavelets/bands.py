"""How a series' variance divides among frequency bands."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.autocorrelation.lag_sums import LagSums, circular_sums, pair_shares, shifted
from mfb_core.util.gaps import count_seen, seen_in
from mfb_core.util.labels import Names, names_of
from mfb_core.util.tabular import Columns, Tabular, stacked
from mfb_core.util.types import Floats, PerSeries
from mfb_core.util.validation import (
    MIN_LENGTH,
    as_rows,
    as_series,
    is_flat,
    per_series,
    standardize,
    whole_number,
)
from mfb_core.wavelets.filters import FilterBank, check_scale, filter_bank
from mfb_core.wavelets.quadratic_forms import band_deviations


@dataclass(frozen=True, eq=False, repr=False)
class BandRatios(Tabular):
    """Variance shares, lowest band first. Many series give a row each.

    Attributes
    ----------
    ratios : ndarray
        Each band's share of the variance.
    edges : ndarray
        The bands' limits in cycles per observation, from 0 to 1/2.
    expected : ndarray
        Each band's share under white noise.
    z : ndarray
        The paper's standardised statistic WV, as in the g variant.
    robust_z : ndarray
        The same deviation over a heteroskedasticity-robust standard error.
    nobs : int
        The number of observed values.
    names : tuple, optional
        The series' names, if the input was a pandas object.
    """

    ratios: PerSeries
    edges: Floats
    expected: Floats
    z: PerSeries
    robust_z: PerSeries
    nobs: int
    names: Names = field(default=None, kw_only=True)

    _keys = ("band",)

    def _title(self) -> str:
        return f"Shares of the variance of {self.nobs} values, by band of frequencies"

    def _columns(self) -> Columns:
        lows, highs = self.edges[:-1], self.edges[1:]
        shared = {
            "band": np.arange(len(lows)),
            "from": lows,
            "to": highs,
            "expected": self.expected,
        }
        figures = {"ratio": self.ratios, "z": self.z, "robust_z": self.robust_z}
        return stacked(shared, figures, self.names)


@dataclass(frozen=True, eq=False, repr=False)
class BandEnvelope(BandRatios):
    """Band ratios with limits and p-values that hold for all the bands together.

    Attributes
    ----------
    lower, upper : ndarray
        The simultaneous limits of the ratios under white noise.
    outside : ndarray of bool
        Which ratios lie beyond their limits.
    pvalues : ndarray
        Each band's p-value, adjusted for the number of bands by the surrogates' maximum.
    level : float
        The chance that white noise crosses a limit in any band.
    ratios, edges, expected, z, robust_z, nobs, names
        As in `BandRatios`.
    """

    lower: Floats
    upper: Floats
    outside: NDArray[np.bool_]
    pvalues: Floats
    level: float

    def _columns(self) -> Columns:
        limits = {"lower": self.lower, "upper": self.upper, "pvalue": self.pvalues}
        return {**super()._columns(), **limits, "outside": self.outside}


@dataclass(frozen=True, eq=False, repr=False)
class BandMap(Tabular):
    """Variance shares with a row a band and a column a stretch; NaN for a constant stretch.

    Attributes
    ----------
    shares : ndarray
        Each column adds up to 1.
    bounds : ndarray of int
        Stretch ``i`` runs from position ``bounds[i]`` up to ``bounds[i + 1]``.
    edges : ndarray
        The bands' limits in cycles per observation.
    """

    shares: Floats
    bounds: NDArray[np.int64]
    edges: Floats

    _keys = ("start", "band")

    def _title(self) -> str:
        return "Shares of the variance in {1} stretches, by {0} bands".format(*self.shares.shape)

    def _columns(self) -> Columns:
        stretch, band = np.indices(self.shares.T.shape).reshape(2, -1)
        span = {"start": self.bounds[stretch], "stop": self.bounds[stretch + 1]}
        return {**span, "band": band, "share": self.shares.T.ravel()}


def variance_ratios(
    y: ArrayLike,
    scale: int,
    wavelet: str = "haar",
    *,
    demean: bool = True,
    octaves: bool = False,
    axis: int = 0,
    missing: str = "raise",
) -> BandRatios:
    """Give each frequency band's share of the variance.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    scale : int
        Scale m has ``2**m`` equal bands, or m + 1 octaves.
    wavelet : str
        One of `WAVELETS`.
    demean : bool
        Whether to subtract the mean. The paper takes it to be zero.
    octaves : bool
        Use the octave bands of GSM in place of equal ones.
    axis : int
        The axis along which time runs in a 2-D input.
    missing
        As in `diagnose`.

    Returns
    -------
    BandRatios
        Lowest band first.

    Notes
    -----
    Equation (2.4) of the paper: a band's sum of squared wavelet coefficients over the series' sum
    of squares. ``z`` is its WV, by (2.8).

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> slow, fast = mfb.variance_ratios(y, 1).ratios
    >>> bool(slow > 0.6 > 0.4 > fast)
    True
    """
    rows, single = as_rows(y, axis, missing=missing)
    nobs = count_seen(rows)
    bank = filter_bank("gsm" if octaves else "mfb", check_scale(scale, wavelet, nobs), wavelet)
    sums = circular_sums(standardize(rows, demean), bank.lags)
    shares = pair_shares(seen_in(rows), bank.lags, circular=True)
    return replace(ratios_from_sums(sums, bank, nobs, single, shares), names=names_of(y, axis))


def ratios_from_sums(
    sums: LagSums, bank: FilterBank, nobs: int, single: bool, shares: Floats | float
) -> BandRatios:
    deviation, error = band_deviations(sums, bank, shares)
    white_error = 2 * np.sqrt((np.ones(bank.lags) / shares) @ bank.weights.T**2 / nobs)
    return BandRatios(
        ratios=per_series(bank.expected + deviation, single),
        edges=bank.edges.copy(),
        expected=bank.expected,
        z=per_series(deviation / white_error, single),
        robust_z=per_series(deviation / error, single),
        nobs=nobs,
    )


def band_map(
    y: ArrayLike, scale: int, wavelet: str = "haar", *, stretches: int = 40, missing: str = "raise"
) -> BandMap:
    """Give each band's share of the variance in consecutive stretches of time.

    Parameters
    ----------
    y : array_like
        One series.
    scale, wavelet
        As in `variance_ratios`.
    stretches : int
        The most stretches to cut the series into.
    missing
        As in `diagnose`.

    Returns
    -------
    BandMap
        A row a band and a column a stretch.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.band_map(y, 2, stretches=5).shares.shape
    (4, 5)
    """
    values = as_series(y, missing=missing)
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
        part = values[first:last]
        if 2 * count_seen(part) < MIN_LENGTH or is_flat(np.fmin.reduce(part), np.fmax.reduce(part)):
            energy[:, column] = np.nan
        for start in range(first, last, 1024):
            lagged = shifted(wrapped[:, start:], taps.shape[1], min(1024, last - start))[0]
            energy[:, column] += np.square(taps @ lagged.copy()).sum(axis=1)
    return BandMap(energy / energy.sum(axis=0), bounds, bank.edges.copy())
