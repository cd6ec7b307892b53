"""The autocorrelation at one lag, window by window."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from mfb_core.local.sliding_sums import window_sums
from mfb_core.util.gaps import masked, seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import MIN_LENGTH, as_series, check_level, standardize, whole_number


def rolling_autocorrelation(
    y: ArrayLike,
    window: int,
    step: int = 1,
    *,
    lag: int = 1,
    level: float = 0.05,
    missing: str = "raise",
) -> tuple[Floats, Floats]:
    """The signed autocorrelation in each window, about the whole series' mean.

    Parameters
    ----------
    y, window, step
        As in `rolling_test`.
    lag : int
        Less than ``window``.
    level : float
        How often white noise passes the band, in any one window.
    missing
        As in `diagnose`.

    Returns
    -------
    autocorrelations : ndarray
        An entry a window.
    band : ndarray
        A half-width around zero that allows for changing volatility.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> rho, band = mfb.rolling_autocorrelation(mfb.simulate("AR", 900, beta=-0.5)[:, 0], 300, 300)
    >>> rho < -band
    array([ True,  True,  True])
    """
    values = as_series(y, missing=missing)
    series = standardize(values, demean=True)
    window = whole_number("window", window, MIN_LENGTH, len(series))
    lag = whole_number("lag", lag, 1, window - 1)
    step = whole_number("step", step, 1)

    def total(terms: Floats, length: int) -> Floats:
        return window_sums(terms, length, step)

    products, pairs = series[lag:] * series[:-lag], window - lag
    both = seen_in(values[lag:] - values[:-lag])
    now, before = (total(masked(part**2, both), pairs) for part in (series[lag:], series[:-lag]))
    energy = np.sqrt(now * before)
    energy[energy == 0] = np.nan
    band = -ndtri(check_level(level) / 2) * np.sqrt(total(products**2, pairs))
    return total(products, pairs) / energy, band / energy
