"""The paper's null and alternative models, and a few more, vectorised over replications."""

from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.random import Generator

from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, one_of, whole_number
from mfb_core.wavelets.spectra import ar_polynomial, blind_spot, true_spectrum

#: Models that are white noise, with what each is.
NULL_MODELS = {
    "N1": "Gaussian noise",
    "N2": "GARCH",
    "N3": "GARCH with t5 shocks",
    "N4": "EGARCH",
    "N5": "mixture of normals",
    "N6": "trending variance",
    "N7": "time-varying GARCH",
    "N8": "non-stationary GARCH",
    "N9": "zero-drift GARCH",
    "N10": "all-pass ARMA",
    "N11": "bilinear",
    "N12": "nonlinear MA",
    "GJR": "skewed GJR-GARCH",
    "lognormal": "i.i.d. lognormal",
}
#: Models that are not, unless all their parameters are left out.
ALTERNATIVES = {
    "A1": "AR at lags 1 and 2",
    "A2": "AR at lags 1 and 3",
    "A3": "AR at lags 1 and 2, trending variance",
    "A4": "AR at lags 1 and 3, trending variance",
    "AR": "autoregression",
    "blind-spot": "correlated, with white-noise octave shares",
}
#: Gaussian noise at ``strength`` 0, and ever more plainly what they are called up to 1.
DEMONSTRATIONS = {
    "cycle": "a cycle in noise",
    "walk": "a random walk in noise",
    "clustered": "clustered volatility",
    "pink": "a spectrum that falls as 1 / frequency",
    "blue": "a spectrum that rises with the frequency",
}
_PARAMETERS = {
    **dict.fromkeys(("A1", "A2", "A3", "A4"), ("beta1", "beta2")),
    "AR": ("beta", "lag", "coefficients"),
    **dict.fromkeys(("blind-spot", "walk", "clustered", "pink", "blue"), ("strength",)),
    "cycle": ("strength", "period"),
}
_BURN_IN = 300


def simulate(model: str, nobs: int, reps: int = 1, seed: int = 0, **params: Any) -> Floats:
    """Simulate the paper's models, and a few more.

    Parameters
    ----------
    model : str
        One of `NULL_MODELS` or `ALTERNATIVES`, or "cycle", "walk", "clustered", "pink" or "blue".
    nobs, reps, seed : int
        The length, the number of independent series, and their seed.
    **params
        "A1" to "A4" take ``beta1`` and ``beta2``. "AR" takes ``beta`` and ``lag``, or
        ``coefficients`` from lag 1. "blind-spot" and the last five take ``strength``, from 0 to
        1, and "cycle" a ``period``.

    Returns
    -------
    ndarray
        Shape ``(nobs, reps)``.

    Notes
    -----
    N1 to N12 are defined in section 4.1 of the paper, and A1 to A4 in section 4.2.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.simulate("N4", 300, 10).shape
    (300, 10)
    """
    one_of("model", model, [*NULL_MODELS, *ALTERNATIVES, *DEMONSTRATIONS])
    shape = whole_number("nobs", nobs, 1), whole_number("reps", reps, 1)
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    allowed = _PARAMETERS.get(model, ())
    if unknown := sorted(set(params) - set(allowed)):
        remedy = f"Use: {', '.join(allowed)}." if allowed else "Pass none."
        raise InputError(f"Model {model} has no parameter {unknown[0]!r}. {remedy}")
    if model in NULL_MODELS:
        return _null(model, *shape, rng)[-nobs:]
    if model == "blind-spot":
        return _blind_spot(params.get("strength", 0.0), *shape, rng)
    if model in DEMONSTRATIONS:
        return _demonstration(model, *shape, rng, **params)
    polynomial = ar_polynomial(_coefficients(model, params))
    if model in ("A3", "A4"):
        return _filter([1.0], polynomial, _null("N6", *shape, rng))
    # Long enough for the start to fade to a thousandth.
    memory = np.abs(np.roots(polynomial)).max(initial=0.01)
    burn_in = min(int(np.log(1e-3) / np.log(memory)) + len(polynomial), 10_000)
    return _filter([1.0], polynomial, rng.standard_normal((reps, nobs + burn_in)).T)[-nobs:]


def _demonstration(
    model: str, nobs: int, reps: int, rng: Generator, strength: float = 0.0, period: float = 12.0
) -> Floats:
    if not (0 <= strength <= 1 and period >= 2):
        raise InputError("The strength must be from 0 to 1, and the period at least 2.")
    noise, shocks = rng.standard_normal((2, nobs, reps))
    if model == "cycle":
        turns = np.arange(nobs)[:, None] / period + rng.random(reps)
        return np.asarray(noise + 2 * strength * np.sin(2 * np.pi * turns))
    if model == "walk":
        return np.asarray((1 - strength) * noise + strength**2 * shocks.cumsum(axis=0))
    if model in ("pink", "blue"):
        slope = -strength if model == "pink" else strength
        # Twice as long as is kept, or its end would join its start.
        transform = np.fft.rfft(np.vstack([noise, shocks]), axis=0)
        gains = np.maximum(np.arange(nobs + 1), 1.0)[:, None] ** (slope / 2)
        return np.fft.irfft(transform * gains / np.sqrt(np.mean(gains**2)), axis=0)[:nobs]
    # The log volatility is an AR(1) of unit variance, from its first value on.
    shocks[1:] *= np.sqrt(1 - 0.96**2)
    return np.asarray(noise * np.exp(strength * _filter([1.0], [1.0, -0.96], shocks)))


def _coefficients(model: str, params: Mapping[str, Any]) -> list[float]:
    if model != "AR":
        gap = [0.0] if model in ("A2", "A4") else []
        return [params.get("beta1", 0.0), *gap, params.get("beta2", 0.0)]
    if "coefficients" not in params:
        return [0.0] * (whole_number("lag", params.get("lag", 1), 1) - 1) + [params.get("beta", 0)]
    if len(params) > 1:
        raise InputError("The AR model is given twice. Pass coefficients, or beta and lag.")
    return list(params["coefficients"])


def _null(model: str, nobs: int, reps: int, rng: Generator) -> Floats:
    """At least ``nobs`` rows; those before the last ``nobs`` are burn-in."""
    shape = (nobs + (0 if model in ("N1", "N5", "N6", "N8", "N9") else _BURN_IN), reps)
    if model == "N3":
        return _garch(rng.standard_t(5, shape) * np.sqrt(3 / 5), 0.001, 0.05, 0.02)
    if model == "GJR":
        # Gamma shocks with mean 0, variance 1 and skewness -1.
        return _garch((4 - rng.standard_gamma(4, shape)) / 2, 0.02, 0.03, 1.0, leverage=0.1)
    shocks = rng.standard_normal(shape)
    time = np.arange(1, nobs + 1)[:, None]
    match model:
        case "N2":
            return _garch(shocks, 0.001, 0.05, 0.02)
        case "N4":
            impact = 0.001 + 0.5 * np.abs(shocks) - 0.2 * shocks
            return np.exp(_filter([0.0, 1.0], [1.0, -0.95], impact) / 2) * shocks
        case "N5":
            return shocks * np.where(rng.random(shape) < 0.5, np.sqrt(0.5), 1.0)
        case "N6":
            return np.asarray(np.sqrt(time) * shocks)
        case "N7":
            return _garch(shocks, 0.05, 0.05, 1.0)[-nobs:] * np.where(time < nobs / 2, 1.0, 2.0)
        case "N8" | "N9":
            return _garch(shocks, 0.001 if model == "N8" else 0.0, 0.1096508, 1.0)
        case "N10":
            return _filter([1.0, -1 / 0.8], [1.0, -0.8], shocks)
        case "N11":
            y = shocks.copy()
            for t in range(2, len(y)):
                y[t] += 0.5 * shocks[t - 1] * y[t - 2]
            return y
        case "N12":
            return shocks[2:] + 0.5 * shocks[1:-1] * shocks[:-2]
        case "lognormal":
            return np.asarray(np.exp(shocks) - np.exp(0.5))
    return shocks


def _garch(
    shocks: Floats, constant: float, alpha: float, start: float, leverage: float = 0.0
) -> Floats:
    """GARCH(1, 1) with 0.9 on the last variance, as all the paper's models have."""
    growth = (alpha + leverage * (shocks < 0)) * shocks**2 + 0.9
    # One series goes many times faster on Python's floats than on arrays of one.
    single = shocks.shape[1] == 1
    steps: Any = growth[:-1, 0].tolist() if single else growth[:-1]
    first: Any = start if single else np.full(shocks.shape[1], start)
    path = accumulate(steps, lambda before, factor: constant + factor * before, initial=first)
    variance = np.reshape(list(path), shocks.shape)
    return np.asarray(np.sqrt(variance) * shocks)


def _blind_spot(strength: float, nobs: int, reps: int, rng: Generator) -> Floats:
    # Shaping noise on a circle longer than the series gives exactly these autocorrelations.
    rho = blind_spot(strength)
    size = nobs + 2 * len(rho)
    gain = np.sqrt(np.maximum(true_spectrum(rho, np.fft.rfftfreq(size)), 0))
    return np.fft.irfft(np.fft.rfft(rng.standard_normal((reps, size))) * gain, size).T[:nobs]


def _filter(moving_average: list[float], ar: list[float] | Floats, shocks: Floats) -> Floats:
    from scipy.signal import lfilter  # slow to import, and only simulations need it

    return np.asarray(lfilter(moving_average, ar, shocks, axis=0))
