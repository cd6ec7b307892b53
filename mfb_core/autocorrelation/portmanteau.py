"""Statistics on ordinary, non-circular autocorrelations."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from mfb_core.autocorrelation.lag_sums import LagSums, floored, lag_products, pair_shares
from mfb_core.util.gaps import count_seen, seen_in
from mfb_core.util.labels import Names, names_of
from mfb_core.util.tabular import Columns, Tabular, stacked
from mfb_core.util.types import Floats, PerSeries
from mfb_core.util.validation import as_rows, check_level, per_series, standardize, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Correlogram(Tabular):
    """Autocorrelations at ``lags``. The bands are half-widths around zero, one lag at a time.

    Attributes
    ----------
    lags : ndarray of int
        From 1.
    acf : ndarray
        The sample autocorrelations.
    pacf : ndarray
        The partial autocorrelations that follow from them. The same bands apply.
    robust_t : ndarray
        Their heteroskedasticity-robust t statistics.
    band : float
        The half-width for i.i.d. data.
    robust_band : ndarray
        The half-width under changing volatility, at each lag.
    level : float
        The chance that white noise passes a band at any one lag.
    nobs : int
        The number of observed values.
    names : tuple, optional
        The series' names, if the input was a pandas object.
    """

    lags: NDArray[np.int64]
    acf: PerSeries
    robust_t: PerSeries
    band: float
    robust_band: PerSeries
    level: float
    nobs: int
    names: Names = field(default=None, kw_only=True)

    _keys = ("lag",)

    @property
    def pacf(self) -> Floats:
        """What each lag adds to those before it, by Levinson and Durbin's recursion."""
        acf = np.asarray(self.acf)
        return np.asarray(np.apply_along_axis(_partial_autocorrelations, -1, acf))

    def _title(self) -> str:
        return f"Autocorrelations of {self.nobs} values; the usual band is ± {self.band:.3g}"

    def _columns(self) -> Columns:
        correlations = {"acf": self.acf, "robust_t": self.robust_t, "robust_band": self.robust_band}
        return stacked({"lag": self.lags}, correlations, self.names)


def correlogram(
    y: ArrayLike,
    lags: int | None = None,
    *,
    level: float = 0.05,
    axis: int = 0,
    missing: str = "raise",
) -> Correlogram:
    """Give autocorrelations, with the usual band and one that allows for changing volatility.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    lags : int, optional
        By default 31, or what fits.
    level : float
        How often white noise passes a band, at any one lag.
    axis : int
        The axis along which time runs in a 2-D input.
    missing
        As in `diagnose`.

    Returns
    -------
    Correlogram
        With ``acf``, ``pacf``, ``band`` and ``robust_band``.

    References
    ----------
    .. [1] Dalla, Giraitis and Phillips (2022), Robust tests for white noise and cross-correlation,
           Econometric Theory 38.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> found = mfb.correlogram(y, 3)
    >>> bool(found.acf[0] > found.robust_band[0])
    True
    """
    rows, single = as_rows(y, axis, missing=missing)
    nobs = rows.shape[1]
    lags = whole_number("lags", min(31, nobs // 2 - 1) if lags is None else lags, 1, nobs - 1)
    quantile = float(-ndtri(check_level(level) / 2))
    shares, count = pair_shares(seen_in(rows), lags, circular=False), count_seen(rows)
    rows = standardize(rows, demean=True)
    products = lag_products(rows, lags, circular=False)
    acf = products[:, 1:] / products[:, :1] / shares
    error = np.sqrt(_product_squares(rows, products)) / products[:, :1] / shares
    return Correlogram(
        lags=np.arange(1, lags + 1),
        acf=per_series(acf.clip(-1, 1), single),
        robust_t=per_series(acf / error, single),
        band=quantile / float(count * np.mean(shares)) ** 0.5,
        robust_band=per_series(quantile * error, single),
        level=level,
        nobs=count,
        names=names_of(y, axis),
    )


def _partial_autocorrelations(acf: Floats) -> Floats:
    partials, ar, variance = np.zeros(len(acf)), np.zeros(0), 1.0
    for order in range(len(acf)):
        # Once the earlier lags predict everything, as gaps can make it seem, no other adds to it.
        if variance < 1e-12:
            break
        partial = np.clip((acf[order] - ar @ acf[:order][::-1]) / variance, -1, 1)
        ar, variance = np.append(ar - partial * ar[::-1], partial), variance * (1 - partial**2)
        partials[order] = partial
    return partials


def ljung_box_statistic(products: Floats, nobs: int) -> Floats:
    """From the non-circular sums at lags 0, 1, ... of demeaned rows."""
    acf = products[:, 1:] / products[:, :1]
    return np.asarray(nobs * (nobs + 2) * (acf**2 @ (1 / (nobs - np.arange(1, acf.shape[1] + 1)))))


def aq_statistic(rows: Floats, products: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """Escanciano and Lobato's statistic, and the lag that it chooses."""
    nobs = rows.shape[1]
    lags = np.arange(1, products.shape[1])
    terms = products[:, 1:] ** 2 / _product_squares(rows, products) * (nobs - lags) / nobs
    faint = terms.max(axis=1, keepdims=True) <= 2.4 * np.log(nobs)
    totals = terms.cumsum(axis=1)
    best = (totals - lags * np.where(faint, np.log(nobs), 2.0)).argmax(axis=1)
    return totals[np.arange(len(rows)), best], best + 1


def _product_squares(rows: Floats, products: Floats) -> Floats:
    squares = lag_products(rows, products.shape[1] - 1, circular=False, squared=True)[:, 1:]
    return floored(squares, products[:, :1])


def variance_ratio_excess(sums: LagSums, horizons: Floats) -> tuple[Floats, Floats]:
    """Lo and MacKinlay's variance ratio less 1 at each horizon, and its robust standard error."""
    lags = int(horizons.max(initial=1)) - 1
    weights = np.maximum(1 - np.arange(1, lags + 1)[:, None] / horizons, 0)
    excess = 2 * sums.products[:, :lags] @ weights / sums.energy
    return excess, 2 * np.sqrt(sums.squares[:, :lags] @ weights**2) / sums.energy
