"""How a p-value is adjusted for the number of tests, and how it is written."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError


def holm(pvalues: ArrayLike) -> Floats:
    """Adjust p-values by Holm's method, which bounds the chance of any false alarm.

    Parameters
    ----------
    pvalues : array_like
        NaN marks a test that was not made, and does not count.

    Returns
    -------
    ndarray
        The adjusted p-values, in the order given.

    References
    ----------
    .. [1] Holm (1979), A simple sequentially rejective multiple test procedure, Scandinavian
           Journal of Statistics 6.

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
        The adjusted p-values, in the order given.

    References
    ----------
    .. [1] Benjamini and Hochberg (1995), Controlling the false discovery rate, Journal of the Royal
           Statistical Society B 57.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.benjamini_hochberg([0.01, 0.04, 0.03])
    array([0.03, 0.04, 0.04])
    """
    # scipy has this too, in a module that takes half a second to import.
    adjusted, order = _sorted(pvalues)
    scaled = adjusted[order] * (len(order) / np.arange(1, len(order) + 1))
    adjusted[order] = np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1)
    return adjusted


def _sorted(pvalues: ArrayLike) -> tuple[Floats, NDArray[np.intp]]:
    values = np.array(pvalues, dtype=float)
    if values.ndim != 1 or ((values < 0) | (values > 1)).any():
        raise InputError("These are not p-values. Pass a flat list of numbers from 0 to 1.")
    return values, np.argsort(values)[: np.count_nonzero(~np.isnan(values))]


def format_pvalue(pvalue: float, draws: int | None = None) -> str:
    """Write a p-value for people.

    Parameters
    ----------
    pvalue : float
        From 0 to 1.
    draws : int, optional
        The number of surrogates behind it, which sets how small it can be.

    Returns
    -------
    str
        Never 0, and marked as a bound where it is one.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.format_pvalue(0.0312), mfb.format_pvalue(0.0, 999)
    ('0.031', '<= 0.001')
    """
    if np.ndim(pvalue) or pvalue < 0 or pvalue > 1:
        raise InputError(f"{pvalue!r} is not a p-value. Pass a number from 0 to 1.")
    if draws is not None and pvalue * (draws + 1) < 1.000001:
        return format_bound(1 / (draws + 1))
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def format_bound(bound: float) -> str:
    """An upper bound to two digits, rounded up so that it stays true."""
    digits = 1 - math.floor(math.log10(bound))
    return f"<= {np.format_float_positional(math.ceil(bound * 10**digits - 1e-9) / 10**digits)}"
