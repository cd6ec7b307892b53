"""Lo and MacKinlay's variance ratios, as they published them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr

from mfb_core.autocorrelation.lag_sums import floored, lag_products, pair_shares
from mfb_core.util.gaps import seen_in
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_series, standardize, whole_number

HORIZONS = (2, 4, 8, 16)


@dataclass(frozen=True, eq=False, repr=False)
class VarianceRatioTest(Tabular):
    """The variance of a sum of so many values, over what white noise would give.

    Attributes
    ----------
    horizons : ndarray of int
        How many values are summed.
    ratio : ndarray
        Above 1 for momentum, and below it for reversal.
    statistic : ndarray
        The z that allows for changing volatility.
    pvalue : ndarray
        Two-sided, for one horizon at a time.
    """

    horizons: NDArray[np.int64]
    ratio: Floats
    statistic: Floats
    pvalue: Floats

    def _title(self) -> str:
        return "Lo and MacKinlay's variance ratios"

    def _columns(self) -> Columns:
        test = {"statistic": self.statistic, "pvalue": self.pvalue}
        return {"horizon": self.horizons, "ratio": self.ratio, **test}


def variance_ratio_test(
    y: ArrayLike, horizons: ArrayLike = HORIZONS, *, missing: str = "raise"
) -> VarianceRatioTest:
    """Give Lo and MacKinlay's overlapping, unbiased variance ratios, with their robust z.

    Parameters
    ----------
    y : array_like
        One series of returns or changes, and not the prices.
    horizons : array_like of int
        From 2, up to half the series.
    missing
        As in `diagnose`. A ratio's distance from 1 is then scaled up for the pairs that are lost.

    Returns
    -------
    VarianceRatioTest
        With ``ratio``, ``statistic`` and ``pvalue``.

    References
    ----------
    .. [1] Lo and MacKinlay (1988), Stock market prices do not follow random walks, Review of
           Financial Studies 1.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 5000, beta=0.3)[:, 0]
    >>> mfb.variance_ratio_test(y, [2]).ratio.round(1)
    array([1.3])
    """
    values = as_series(y, missing=missing)
    nobs, centred = len(values), standardize(values, demean=True)
    if not (asked := np.ravel(horizons).tolist()):
        raise InputError("No horizon is given. Pass some, such as (2, 4, 8, 16).")
    spans = np.array([whole_number("a horizon", span, 2, nobs // 2) for span in asked])
    energy, sums = centred @ centred, np.cumulative_sum(centred, include_initial=True)
    squared_sums = np.array([((sums[span:] - sums[:-span]) ** 2).sum() for span in spans])
    unbiased = squared_sums / (spans * (nobs - spans + 1) * (1 - spans / nobs))
    excess = unbiased / (energy / (nobs - 1)) - 1
    lags = int(spans.max()) - 1
    weights = np.maximum(1 - np.arange(1, lags + 1)[:, None] / spans, 0)
    squares = lag_products(centred[None], lags, circular=False, squared=True)[0, 1:]
    statistic = excess / (2 * np.sqrt(floored(squares, energy) @ weights**2) / energy)
    shares = np.ravel(pair_shares(seen_in(values), lags, circular=False) * np.ones(lags))
    ratio = np.maximum(1 + excess * weights.sum(axis=0) / (shares @ weights), 0)
    return VarianceRatioTest(spans, ratio, statistic, 2 * ndtr(-np.abs(statistic)))
