"""Windows of every length at once, on a grid of blocks, and the best score among them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mfb_core.util.types import Floats

_SHORTEST = 64
_STEPS_A_WINDOW = 8
_MOST_BLOCKS = 8192
_NEAR_TIE = 0.25


@dataclass(frozen=True, eq=False)
class Stretches:
    """Lengths grow by the root of 2, and windows lie an eighth of their length apart."""

    #: Where each block starts, and where the last ends.
    edges: NDArray[np.int64]
    #: Each window's first block, and the block after its last.
    first: NDArray[np.int64]
    beyond: NDArray[np.int64]
    #: There are more short windows than long ones, so a short one must score higher to count.
    handicap: Floats

    @staticmethod
    def of(count: int) -> "Stretches":
        size = max(1, min(_SHORTEST, count // 2) // _STEPS_A_WINDOW, count // _MOST_BLOCKS)
        blocks = count // size
        edges = np.linspace(0, count, blocks + 1).round().astype(np.int64)
        growth = np.arange(int(2 * np.log2(blocks / _STEPS_A_WINDOW)) + 1)
        windows = []
        for length in np.round(_STEPS_A_WINDOW * 2 ** (growth / 2)).astype(int).tolist():
            starts = range(0, blocks - length + 1, length // _STEPS_A_WINDOW)
            windows += [(start, start + length) for start in starts]
        first, beyond = np.array(windows).T
        return Stretches(
            edges, first, beyond, np.sqrt(2 * np.log(np.e * blocks / (beyond - first)))
        )

    def shorter_than(self, share: float) -> "Stretches":
        """Without the windows that leave too little outside them to compare with."""
        kept = self.beyond - self.first <= share * (len(self.edges) - 1)
        return replace(
            self, first=self.first[kept], beyond=self.beyond[kept], handicap=self.handicap[kept]
        )

    def ends(self, window: int) -> tuple[int, int]:
        return int(self.edges[self.first[window]]), int(self.edges[self.beyond[window]])

    def by_block(self, terms: Floats) -> Floats:
        return np.add.reduceat(terms, self.edges[:-1], axis=-1)

    def scores(self, sums: Floats, squares: Floats) -> Floats:
        """Each window's robust z less its handicap, from its blocks' sums and sums of squares."""
        spread = np.maximum(self._by_window(squares), 1e-13 * squares.sum(axis=-1, keepdims=True))
        return np.asarray(np.abs(self._by_window(sums)) / np.sqrt(spread + 1e-300) - self.handicap)

    def contrasts(self, sums: Floats, squares: Floats) -> Floats:
        """The same for the difference between each window and the rest."""
        total = squares.sum(axis=-1, keepdims=True) + 1e-300
        shares = self._by_window(squares) / total
        excess = self._by_window(sums) - shares * sums.sum(axis=-1, keepdims=True)
        spread = total * np.maximum(shares * (1 - shares), 1e-9)
        return np.asarray(np.abs(excess) / np.sqrt(spread) - self.handicap)

    def best(self, sums: Floats, squares: Floats) -> Floats:
        """The largest score, as a positive number that can be ranked with a relative tolerance."""
        return np.asarray(self.scores(sums, squares).max(axis=-1) + self.handicap.max())

    def span(self, sums: Floats, squares: Floats) -> tuple[int, int]:
        """Of the windows that score about as well as the best, the shortest: it says most."""
        scores, lengths = self.scores(sums, squares), self.beyond - self.first
        rivals = scores >= scores.max() - _NEAR_TIE
        window = np.where(lengths == lengths[rivals].min(), scores, -np.inf).argmax()
        return self.ends(int(window))

    def _by_window(self, blocks: Floats) -> Floats:
        running = np.cumulative_sum(blocks, axis=-1, include_initial=True)
        return np.asarray(running.take(self.beyond, axis=-1) - running.take(self.first, axis=-1))
