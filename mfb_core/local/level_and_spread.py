"""Do two series have the same mean, and the same spread? Both tests allow for autocorrelation."""

import numpy as np
from scipy.special import stdtr

from mfb_core.omnibus.mean import Estimate, long_run_mean
from mfb_core.util.types import Floats

# The usual number of cosines misses a memory that is long but weak at lag 1, such as a season's or
# volatility's. So each test must also reject on the slowest few.
_FOR_THE_LEVEL, _FOR_THE_SPREAD = 5, 3


def level_pvalue(a: Floats, b: Floats, paired: bool) -> float:
    """For series with NaN in their gaps, on one scale."""
    terms = [a - b] if paired else [a, -b]
    return max(
        _pvalue([long_run_mean(term, cosines) for term in terms])
        for cosines in (None, _FOR_THE_LEVEL)
    )


def spread_pvalue(a: Floats, b: Floats, paired: bool, are_centred: bool) -> float:
    """For the same mean absolute value. Paired, this is Diebold and Mariano's (1995) test."""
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

    return max(_pvalue(estimates(None)), _pvalue(estimates(_FOR_THE_SPREAD)))


def _pvalue(terms: list[Estimate]) -> float:
    """For a sum of zero, with Welch's degrees of freedom."""
    # Two series that are the same but for rounding differ by nothing.
    variances = np.array([term.error**2 for term in terms]) + 1e-24
    df = variances.sum() ** 2 / np.sum(variances**2 / [term.df for term in terms])
    return float(2 * stdtr(df, -abs(sum(term.value for term in terms)) / variances.sum() ** 0.5))
