"""Whether large moves come in clusters."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from mfb_core.autocorrelation.lag_sums import lag_products
from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import as_series, standardize

_LAGS = 10


def clustering_pvalue(y: ArrayLike, *, missing: str = "raise") -> float:
    """Test for constant volatility, against large moves that follow each other.

    An autoregression first takes out any short memory of the values themselves. The test is then
    one-sided, on the sum of the first ten autocorrelations of what is left, in absolute value.

    Parameters
    ----------
    y : array_like
        One series.
    missing
        With "keep", this test closes the gaps, which leaves a cluster a cluster.

    Returns
    -------
    float
        From the normal limit. Small where volatility clusters.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> [mfb.clustering_pvalue(mfb.simulate(m, 1000)[:, 0]) < 0.01 for m in ("N1", "N4")]
    [False, True]
    """
    from scipy.linalg import toeplitz  # slow to import

    values = as_series(y, missing=missing)
    series = standardize(closed(values, seen_in(values)), demean=True)
    lags = min(_LAGS, len(series) // 8)
    sums = lag_products(series[None], lags, circular=False)[0]
    weights = np.linalg.lstsq(toeplitz(sums[:lags]), sums[1:])[0]
    errors = np.convolve(series, np.append(1, -weights), "valid")
    return sizes_pvalue(errors, float(series @ series), lags)


def sizes_pvalue(errors: Floats, energy: float, lags: int = _LAGS) -> float:
    """The same for white ``errors`` of a series whose sum of squares is ``energy``."""
    sizes = np.abs(errors)
    # Capped, so that one outlier neither makes a cluster nor hides one.
    sizes = np.minimum(sizes, 5 * sizes.mean())
    sums = lag_products(sizes[None] - sizes.mean(), lags, circular=False)[0]
    if sums[0] <= 1e-12 * energy:
        return 1.0
    return float(ndtr(-sums[1:].sum() / sums[0] * (len(sizes) / lags) ** 0.5))
