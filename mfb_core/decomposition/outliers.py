"""A few values that hold so much of the variance that a test sees little else."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.validation import MIN_LENGTH, as_series, standardize

_MOST_VALUES = 10
# In standard deviations of the other values.
_LEAST_DISTANCE = 6
_LEAST_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Dominant:
    """The values that `dominant_values` found.

    Attributes
    ----------
    positions : ndarray of int
        In time order, from 0.
    share : float
        The share of the variance that goes with them.
    """

    positions: NDArray[np.intp]
    share: float


def dominant_values(y: ArrayLike, *, missing: str = "raise") -> Dominant | None:
    """Find the few values, far from all the others, that hold a quarter of the variance or more.

    Parameters
    ----------
    y : array_like
        One series.
    missing
        As in `diagnose`.

    Returns
    -------
    Dominant or None
        None for ordinary fat tails, whose largest values shade into the rest.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N1", 200)[:, 0]
    >>> y[17] = 90
    >>> mfb.dominant_values(y).positions
    array([17])
    """
    values = as_series(y, missing=missing)
    series = standardize(closed(values, seen_in(values)), demean=False)
    series -= np.median(series)
    most = min(_MOST_VALUES, max(2, len(series) // 20), len(series) - MIN_LENGTH)
    order = np.argpartition(-np.abs(series), np.arange(most + 1))
    # No rest has a smaller sum of squares than the smallest, so most series are settled here.
    least_spread = series[order[most:]].std() * (1 - most / len(series)) ** 0.5
    if abs(series[order[0]]) <= _LEAST_DISTANCE * least_spread:
        return None
    total, dominant = np.var(series) * len(series), None
    for count in range(1, most + 1):
        rest = series[order[count:]]
        spread, last = rest.std(), abs(series[order[count - 1]])
        left = spread**2 * len(rest)
        # Each must matter in its own right: a tenth of what all the ordinary values hold.
        if spread > 0 and last > _LEAST_DISTANCE * spread and last**2 > 0.1 * left:
            dominant = Dominant(
                np.flatnonzero(~np.isnan(values))[np.sort(order[:count])], float(1 - left / total)
            )
    return dominant if dominant and dominant.share >= _LEAST_SHARE else None
