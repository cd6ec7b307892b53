"""The g and robust statistics, by the identity ``ratios - expected = 2 R S / S_0``."""

import numpy as np
from scipy.special import chdtrc, gammaln

from mfb_core.autocorrelation.lag_sums import LagSums, floored
from mfb_core.util.progress import checkpoint
from mfb_core.util.types import Floats
from mfb_core.wavelets.filters import FilterBank

_SOLVE_ELEMENTS = 1 << 18


def g_statistic(autocorrelations: Floats, nobs: int, bank: FilterBank) -> Floats:
    """The paper's g variant: T times the squared length of what the bands can see."""
    seen = autocorrelations[..., : bank.lags]
    if bank.basis is not None:
        seen = seen @ bank.basis.T
    return np.asarray(nobs * np.einsum("...k,...k->...", seen, seen))


def robust_statistic(sums: LagSums, bank: FilterBank) -> Floats:
    """``d' (R diag(D) R')^-1 d`` with ``d = R S``."""
    products = sums.products[..., : bank.lags]
    squares = floored(sums.squares[..., : bank.lags], sums.energy)
    if bank.basis is None:
        return np.asarray(np.einsum("...k,...k->...", products, products / squares))
    seen = (products @ bank.basis.T).reshape(-1, bank.df)
    squares = squares.reshape(-1, bank.lags)
    squares = np.maximum(squares, 1e-12 * squares.max(axis=1, keepdims=True))
    statistic = np.empty(len(seen))
    size = max(1, _SOLVE_ELEMENTS // bank.basis.size)
    for start in range(0, len(seen), size):
        checkpoint()
        part = slice(start, start + size)
        covariance = (squares[part, None, :] * bank.basis) @ bank.basis.T
        statistic[part] = inverse_form(seen[part], covariance)
    return statistic.reshape(products.shape[:-1])


def inverse_form(vectors: Floats, matrices: Floats) -> Floats:
    """``v' M^-1 v`` for each vector and its matrix."""
    return np.asarray(np.vecdot(vectors, np.linalg.solve(matrices, vectors[..., None])[..., 0]))


def band_deviations(
    sums: LagSums, bank: FilterBank, shares: Floats | float = 1.0
) -> tuple[Floats, Floats]:
    """Each band's ratio minus its white-noise value, and the robust standard error of that."""
    deviation = (sums.products[..., : bank.lags] / shares) @ bank.weights.T
    squares = floored(sums.squares[..., : bank.lags], sums.energy) / shares**2
    error = np.sqrt(squares @ (bank.weights**2).T)
    return 2 * deviation / sums.energy, 2 * error / sums.energy


def log_tail(statistic: Floats, df: Floats) -> Floats:
    """The log of the chi-squared tail, by its leading term where the tail underflows."""
    half = np.maximum(statistic / 2, 1e-300)
    tail = chdtrc(df, 2 * half)
    if np.all(tail > 1e-300):
        return np.asarray(np.log(tail))
    far = (df / 2 - 1) * np.log(half) - half - gammaln(df / 2)
    return np.where(tail > 1e-300, np.log(np.maximum(tail, 1e-300)), far)
