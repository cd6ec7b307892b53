"""Least squares on blocks of regressors, some of them sparse, for choosing among patterns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mfb_core.util.types import Floats

#: A row an observation: a numpy array, or a scipy sparse array of dummies.
Block = Any
# Up to this size, setting up a sparse product takes longer than doing the dense one.
_MOST_DENSE_CELLS = 20_000


def dummies(phases: NDArray[np.integer]) -> Block:
    from scipy.sparse import csr_array  # slow to import

    count = len(phases)
    return csr_array((np.ones(count), phases, np.arange(count + 1)), (count, phases.max() + 1))


def dummy_block(phases: NDArray[np.integer]) -> Block:
    """Sparse only where that pays."""
    if len(phases) * (width := int(phases.max()) + 1) > _MOST_DENSE_CELLS:
        return dummies(phases)
    return (phases[:, None] == np.arange(width)).astype(float)


def lagged(y: Floats, lag: int) -> Floats:
    """``y`` as it was ``lag`` steps before, with zeros before its start. Time is the last axis."""
    past = np.zeros_like(y)
    past[..., lag:] = y[..., : max(y.shape[-1] - lag, 0)]
    return past


def waves(nobs: int, period: float) -> Floats:
    """A cosine and a sine, as columns."""
    angle = 2 * np.pi / period * np.arange(nobs)
    return np.column_stack([np.cos(angle), np.sin(angle)])


@dataclass(frozen=True, eq=False)
class Projection:
    """Regression on a constant and some blocks. Their products are kept as blocks are added."""

    blocks: tuple[Block, ...]
    gram: Floats

    @staticmethod
    def on_constant(nobs: int) -> "Projection":
        return Projection((np.ones((nobs, 1)),), np.array([[float(nobs)]]))

    def with_block(self, block: Block) -> "Projection":
        cross = np.vstack([_dense(other.T @ block) for other in self.blocks])
        gram = np.block([[self.gram, cross], [cross.T, _dense(block.T @ block)]])
        return Projection((*self.blocks, block), gram)

    @cached_property
    def _inverse(self) -> Floats:
        # Scaling lets one threshold tell a repeated regressor from a small one.
        size = np.sqrt(np.maximum(self.gram.diagonal(), 1e-12 * self.gram[0, 0]))
        inverse = np.linalg.pinv(self.gram / np.outer(size, size), 1e-10, hermitian=True)
        return np.asarray(inverse / np.outer(size, size))

    def coefficients(self, y: Floats) -> list[Floats]:
        """An array for each block, the constant first. ``y`` may have several columns."""
        estimates = self._inverse @ np.concatenate([b.T @ y for b in self.blocks])
        return np.split(
            estimates, np.cumsum([block.shape[1] for block in self.blocks[:-1]]).astype(int)
        )

    def residuals(self, y: Floats) -> Floats:
        left = y.copy()
        for block, coefficients in zip(self.blocks, self.coefficients(y), strict=True):
            left -= block.dot(coefficients)
        return left


def _dense(product: Block) -> Floats:
    return np.asarray(product.toarray() if hasattr(product, "toarray") else product)
