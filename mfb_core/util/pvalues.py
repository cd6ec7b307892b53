"""P-values adjusted for the number of tests. NaN marks a test not made, and does not count."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.util.validation import Floats, InputError


def holm(pvalues: ArrayLike) -> Floats:
    """Adjust p-values by Holm's method, which bounds the chance of any false alarm.

    Parameters
    ----------
    pvalues : array_like
        NaN marks a test that was not made, and does not count.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.holm([0.01, 0.04, 0.03])
    array([0.03, 0.06, 0.06])
    """
    adjusted, order = _sorted(pvalues)
    scaled = adjusted[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return adjusted


def benjamini_hochberg(pvalues: ArrayLike) -> Floats:
    """Adjust p-values so as to bound the expected share of false discoveries.

    Parameters
    ----------
    pvalues : array_like
        NaN marks a test that was not made, and does not count.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.benjamini_hochberg([0.01, 0.04, 0.03])
    array([0.03, 0.04, 0.04])
    """
    adjusted, order = _sorted(pvalues)
    scaled = adjusted[order] * len(order) / np.arange(1, len(order) + 1)
    adjusted[order] = np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1)
    return adjusted


def _sorted(pvalues: ArrayLike) -> tuple[Floats, NDArray[np.intp]]:
    values = np.array(pvalues, dtype=float)
    if values.ndim != 1 or ((values < 0) | (values > 1)).any():
        raise InputError("These are not p-values. Pass a flat list of numbers from 0 to 1.")
    return values, np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
