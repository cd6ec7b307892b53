"""Standardise a series by its conditional volatility, so that every stretch counts alike."""

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.util.gaps import closed, seen_in, spread
from mfb_core.util.types import Floats
from mfb_core.util.validation import as_series, standardize

# Near RiskMetrics' 0.94 for daily returns (J.P. Morgan, 1996).
_DECAY = 0.93
# In units of the current volatility. It bounds a value, and what one outlier adds to the next.
_CAP = 8.0
_ROUNDS = 4


def steady(y: ArrayLike, *, missing: str = "raise") -> Floats:
    """Standardise a series by its conditional volatility.

    A robust test keeps its level under changing volatility, but a few wild weeks then carry all
    the weight. A test of the standardised series asks a second question: is there a pattern once
    every stretch counts alike? It does not suit data with few distinct values.

    Parameters
    ----------
    y : array_like
        One series. For a model's residuals, use `Fit.steadied`, which still allows for the fit.
    missing
        As in `diagnose`.

    Returns
    -------
    ndarray
        Each deviation from the mean over the exponential mean of earlier absolute deviations,
        clipped at 8.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 200, beta=0.4)[:, 0]
    >>> y[0] = 130
    >>> mfb.diagnose(y).rejected, mfb.diagnose(mfb.steady(y)).rejected
    (False, True)
    """
    values = as_series(y, missing=missing)
    return spread(recent_volatility(closed(values, seen := seen_in(values)))[0], seen, np.nan)


def recent_volatility(y: ArrayLike) -> tuple[Floats, Floats]:
    """The standardised series, and the volatility that it was divided by, up to a factor."""
    series = standardize(as_series(y), demean=False)
    # A stale price says nothing of volatility. It would shrink it until rounding was a pattern.
    fresh = np.append(True, np.diff(series) != 0)
    mean = float(np.median(series))
    for _ in range(_ROUNDS):
        volatility = _path(np.abs(series - mean), fresh)
        mean += np.clip((series - mean) / volatility, -_CAP, _CAP).sum() / (1 / volatility).sum()
    return np.clip((series - mean) / volatility, -_CAP, _CAP), volatility


def _path(deviations: Floats, fresh: np.ndarray) -> Floats:
    current = float(np.median(deviations[deviations > 0]))
    path = [current]
    for deviation in deviations[fresh].tolist():
        most = _CAP * current
        current = _DECAY * current + (1 - _DECAY) * (deviation if deviation < most else most)
        path.append(current)
    return np.asarray(np.array(path)[np.cumsum(fresh) - fresh])
