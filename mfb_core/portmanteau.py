"""Statistics on ordinary, non-circular autocorrelations."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from mfb_core.lag_sums import lag_products
from mfb_core.validation import (
    Floats,
    PerSeries,
    as_rows,
    check_level,
    per_series,
    standardize,
    whole_number,
)


@dataclass(frozen=True, eq=False)
class Correlogram:
    """Autocorrelations at ``lags``. The bands are half-widths around zero, one lag at a time."""

    lags: NDArray[np.int64]
    acf: PerSeries
    robust_t: PerSeries
    band: float
    robust_band: PerSeries
    level: float
    nobs: int


def correlogram(
    y: ArrayLike, lags: int | None = None, *, level: float = 0.05, axis: int = 0
) -> Correlogram:
    """Autocorrelations with the usual band and one that allows for changing volatility."""
    rows, single = as_rows(y, axis)
    nobs = rows.shape[1]
    lags = whole_number("lags", min(31, nobs // 2 - 1) if lags is None else lags, 1, nobs - 1)
    quantile = float(-ndtri(check_level(level) / 2))
    rows = standardize(rows, demean=True)
    products = lag_products(rows, lags, circular=False)
    acf = products[:, 1:] / products[:, :1]
    error = np.sqrt(_product_squares(rows, products)) / products[:, :1]
    return Correlogram(
        lags=np.arange(1, lags + 1),
        acf=per_series(acf, single),
        robust_t=per_series(acf / error, single),
        band=quantile / nobs**0.5,
        robust_band=per_series(quantile * error, single),
        level=level,
        nobs=nobs,
    )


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
    return np.asarray(np.maximum(squares, 1e-20 * products[:, :1] ** 2))
