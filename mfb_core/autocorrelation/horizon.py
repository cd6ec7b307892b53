"""The verdict on errors of forecasts made h steps ahead, in which only lags from h on count.

Sound errors are a moving average of order h - 1, as in Cumby and Huizinga (1992). Fitting one is no
way out, since sums of h shocks have their roots on the unit circle.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from mfb_core.autocorrelation.lag_sums import lag_products, pair_shares
from mfb_core.util.gaps import count_seen, seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

# The shares of the level: for lag h, for each of the next three, and for all the further ones.
_FIRST_WEIGHTS, _FURTHER_WEIGHT = (0.65, 0.07, 0.05, 0.04), 0.19


@dataclass(frozen=True)
class Beyond:
    """The evidence of correlation from the horizon on."""

    log_pvalue: float
    #: The most telling lag, and the longest that was looked at.
    lag: int
    max_lag: int
    #: At the horizon itself, with its standard error.
    correlation: float
    error: float


def beyond_the_horizon(
    values: Floats, horizon: int, max_lag: int, periods: Sequence[float] = ()
) -> Beyond:
    """By a weighted Bonferroni bound. ``values`` have NaN in their gaps."""
    y, seen, count = standardize(values, demean=True), seen_in(values), count_seen(values)
    last = min(max(max_lag, horizon + len(_FIRST_WEIGHTS) - 1), len(y) // 2)
    if last < horizon:
        return Beyond(0.0, horizon, horizon, 0.0, 1.0)
    sums, squares = (
        lag_products(y[None], last, circular=False, squared=squared)[0] for squared in (False, True)
    )
    lags = np.arange(horizon, last + 1)
    shares = np.broadcast_to(pair_shares(seen, last, circular=False), (1, last))[0]
    pairs = count * shares * (1 - np.arange(1, last + 1) / len(y))
    variance = sums[0] / count
    every_lag = sums[1:] / pairs / variance
    allowed = np.clip(sums[1:horizon] / sums[0] / shares[: horizon - 1], -1, 1)
    # Taking out the mean lowers every autocorrelation by the variance of that mean.
    lowered = max(1 + 2 * allowed.sum(), 0) / count
    allowed = (allowed + lowered) / (1 + lowered)
    correlations, pairs = every_lag[horizon - 1 :], pairs[horizon - 1 :]
    # Bartlett's variance, widened at a lag where large values meet.
    widening = np.maximum(squares[horizon:] / pairs / variance**2, 1)
    errors = np.sqrt((1 + 2 * allowed @ allowed) * widening / pairs)
    z = (correlations + lowered) / errors
    tails = np.log(2) + log_ndtr(-np.abs(z)) - np.log(_weights(lags, periods))
    best = int(tails.argmin())
    at_horizon = float(np.clip(correlations[0], -1, 1))
    return Beyond(min(float(tails[best]), 0.0), int(lags[best]), last, at_horizon, float(errors[0]))


def _weights(lags: np.ndarray, periods: Sequence[float]) -> Floats:
    """Half of the further lags' share goes to the first turn of each calendar period among them."""
    first = np.array(_FIRST_WEIGHTS[: len(lags)])
    further = lags[len(first) :]
    weights = (further - lags[0]) ** -1.25
    turns = [round(period * np.ceil(lags[0] / period)) for period in periods]
    if (is_seasonal := np.isin(further, turns)).any():
        weights += weights.sum() * is_seasonal / is_seasonal.sum()
    weights = np.r_[first, _FURTHER_WEIGHT * weights / (weights.sum() or 1)]
    return np.asarray(weights / weights.sum())
