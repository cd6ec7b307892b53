"""Do two series have the same mean, and the same spread? Both tests allow for autocorrelation."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, stdtr

from mfb_core.autocorrelation.lag_sums import lag_products
from mfb_core.omnibus.mean import Estimate, long_run_mean
from mfb_core.util.types import Floats

# The usual number of cosines misses a memory that is long but weak at lag 1, such as a season's or
# volatility's. So a difference that is to last must also show on the slowest few.
_FOR_THE_LEVEL, _FOR_THE_SPREAD = 5, 3


class PValues(NamedTuple):
    usual: float
    #: The larger of that and the one from the slowest few cosines.
    guarded: float


def level_pvalues(a: Floats, b: Floats, paired: bool) -> PValues:
    """For series with NaN in their gaps, on one scale."""
    terms = [a - b] if paired else [a, -b]
    usual, slowest = (
        _pvalue([long_run_mean(term, cosines) for term in terms])
        for cosines in (None, _FOR_THE_LEVEL)
    )
    return PValues(usual, max(usual, slowest))


def spread_pvalues(a: Floats, b: Floats, paired: bool, are_centred: bool) -> PValues:
    """For the same mean absolute value."""
    sizes = [np.abs(y) for y in (a, b)]
    if are_centred:
        # In a skewed series, an error of the mean moves every absolute deviation the same way.
        sizes = [np.abs(y) - y * np.nanmean(np.sign(y)) for y in (a, b)]

    def estimates(cosines: int | None) -> list[Estimate]:
        if paired:
            return [long_run_mean(sizes[0] - sizes[1], cosines)]
        # On the log scale, so that the calmer side's error is not dwarfed by the other's.
        means = (long_run_mean(size, cosines) for size in sizes)
        return [
            Estimate(sign * np.log(mean.value), mean.error / mean.value, mean.df)
            for sign, mean in zip((1, -1), means, strict=True)
        ]

    usual = _pvalue(estimates(None))
    return PValues(usual, max(usual, _pvalue(estimates(_FOR_THE_SPREAD))))


def diebold_mariano(a: Floats, b: Floats, horizon: int) -> float:
    """The p-value of their test (1995) of two forecasts' errors, with absolute loss.

    The variance has Bartlett's weights, on as many lags as statsmodels takes.
    """
    losses = np.abs(a) - np.abs(b)
    count, mean = np.count_nonzero(~np.isnan(losses)), np.nanmean(losses)
    lags = min(max(horizon - 1, int(np.ceil(count ** (1 / 3)))), len(losses) - 1)
    sums = lag_products(np.nan_to_num(losses - mean)[None], lags, circular=False)[0]
    variance = sums[0] + 2 * sums[1:] @ (1 - np.arange(1, lags + 1) / (lags + 1))
    return float(2 * ndtr(-abs(mean) / np.sqrt(max(variance, 0) / count**2 + 1e-24)))


def _pvalue(terms: list[Estimate]) -> float:
    """For a sum of zero, with Welch's degrees of freedom."""
    # Two series that are the same but for rounding differ by nothing.
    variances = np.array([term.error**2 for term in terms]) + 1e-24
    df = variances.sum() ** 2 / np.sum(variances**2 / [term.df for term in terms])
    return float(2 * stdtr(df, -abs(sum(term.value for term in terms)) / variances.sum() ** 0.5))
