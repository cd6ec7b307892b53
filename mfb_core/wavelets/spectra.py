"""Population quantities: filter gains, and the spectra and band ratios of known processes."""

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, whole_number
from mfb_core.wavelets.filters import MAX_SCALE, check_scale, filter_bank

_BLIND_SPOT_LAGS = 7


def squared_gains(
    frequencies: ArrayLike, scale: int, wavelet: str = "haar", *, octaves: bool = False
) -> Floats:
    """Give how much of each frequency each band lets through.

    Parameters
    ----------
    frequencies : array_like
        In cycles per observation, from 0 to 1/2.
    scale, wavelet, octaves
        As in `variance_ratios`.

    Returns
    -------
    ndarray
        A row a band, lowest band first.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.squared_gains([0, 0.25], 1).round(2)
    array([[1. , 0.5],
           [0. , 0.5]])
    """
    bank = filter_bank("gsm" if octaves else "mfb", check_scale(scale, wavelet), wavelet)
    return np.asarray(np.abs(bank.filters @ _waves(bank.lags + 1, frequencies)) ** 2)


def true_ratios(
    autocorrelations: ArrayLike, scale: int, wavelet: str = "haar", *, octaves: bool = False
) -> Floats:
    """Give the band ratios of a known process.

    Parameters
    ----------
    autocorrelations : array_like
        From lag 1. Later ones are zero.
    scale, wavelet, octaves
        As in `variance_ratios`.

    Returns
    -------
    ndarray
        Each band's share of the variance, lowest band first.

    Notes
    -----
    Equation (2.3) of the paper: a band's wavelet variance over the variance.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.true_ratios([0.4], 1)
    array([0.7, 0.3])
    """
    bank = filter_bank("gsm" if octaves else "mfb", check_scale(scale, wavelet), wavelet)
    rho = np.asarray(autocorrelations, dtype=float)[: bank.lags]
    return np.asarray(bank.expected + 2 * bank.weights[:, : len(rho)] @ rho)


def true_spectrum(autocorrelations: ArrayLike, frequencies: ArrayLike) -> Floats:
    """Give the spectrum of a known process, scaled so that white noise has 1 everywhere.

    Parameters
    ----------
    autocorrelations : array_like
        From lag 1. Later ones are zero.
    frequencies : array_like
        In cycles per observation, from 0 to 1/2.

    Returns
    -------
    ndarray
        An entry a frequency.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.true_spectrum([0.4], [0, 0.5])
    array([1.8, 0.2])
    """
    rho = np.asarray(autocorrelations, dtype=float)
    return np.asarray(1 + 2 * rho @ _waves(len(rho) + 1, frequencies)[1:].real)


def ar_polynomial(coefficients: ArrayLike) -> Floats:
    """1, -a_1, -a_2, ..., checked to be that of a stationary process."""
    polynomial = np.append(1.0, -np.asarray(coefficients, dtype=float))
    if not np.isfinite(polynomial).all() or (np.abs(np.roots(polynomial)) >= 1 - 1e-7).any():
        raise InputError(
            "With these coefficients the process is not stationary: it wanders or explodes. "
            "Move them closer to zero."
        )
    return polynomial


def ar_autocorrelations(coefficients: ArrayLike, lags: int) -> Floats:
    """Give an AR process's autocorrelations, by the Yule-Walker equations.

    Parameters
    ----------
    coefficients : array_like
        The AR coefficients from lag 1.
    lags : int
        How many, from lag 1.

    Returns
    -------
    ndarray
        At lags 1 to ``lags``.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.ar_autocorrelations([0.5], 3)
    array([0.5  , 0.25 , 0.125])
    """
    weights = -ar_polynomial(coefficients)[1:]
    order = len(weights)
    system = np.eye(order + 1)
    for lag in range(1, order + 1):
        np.subtract.at(system[lag], np.abs(lag - np.arange(1, order + 1)), weights)
    rho = np.zeros(max(whole_number("lags", lags, 1), order) + 1)
    rho[: order + 1] = np.linalg.solve(system, np.eye(order + 1)[0])
    for lag in range(order + 1, lags + 1):
        rho[lag] = weights @ rho[lag - order : lag][::-1]
    return rho[1 : lags + 1]


def ar_spectrum(coefficients: ArrayLike, frequencies: ArrayLike) -> Floats:
    """Give an AR process's spectrum, scaled so that white noise has 1 everywhere.

    Parameters
    ----------
    coefficients : array_like
        The AR coefficients from lag 1.
    frequencies : array_like
        In cycles per observation, from 0 to 1/2.

    Returns
    -------
    ndarray
        An entry a frequency.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.ar_spectrum([0.5], [0, 0.5]).round(2)
    array([3.  , 0.33])
    """
    polynomial = ar_polynomial(coefficients)
    shock_share = 1 + polynomial[1:] @ ar_autocorrelations(coefficients, len(polynomial))[:-1]
    return np.asarray(shock_share / np.abs(polynomial @ _waves(len(polynomial), frequencies)) ** 2)


def blind_spot(strength: float = 0.8) -> Floats:
    """Give autocorrelations that leave every Haar octave exactly its white-noise share.

    Parameters
    ----------
    strength : float
        From 0 to 1. The spectrum dips to ``1 - strength``.

    Returns
    -------
    ndarray
        From lag 1.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.true_ratios(mfb.blind_spot(), 2, octaves=True)
    array([0.25, 0.25, 0.5 ])
    """
    if not 0 <= strength <= 1:
        raise InputError(f"strength is {strength!r}. Use a number from 0 to 1.")
    weights = filter_bank("gsm", MAX_SCALE, "haar").weights[:, :_BLIND_SPOT_LAGS]
    unseen = np.eye(_BLIND_SPOT_LAGS) - np.linalg.pinv(weights, rcond=1e-10) @ weights
    rho = unseen[unseen.diagonal().argmax()]
    depth = 1 - true_spectrum(rho, np.linspace(0, 0.5, 2049)).min()
    return np.asarray(rho * strength / depth)


def _waves(count: int, frequencies: ArrayLike) -> np.ndarray:
    return np.exp(-2j * np.pi * np.outer(np.arange(count), np.asarray(frequencies, dtype=float)))
