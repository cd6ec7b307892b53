"""Random orders of a series' positions, kept for the next test of that length and seed.

Shuffling costs several times as much as putting values in a known order. The verdict, the rolling
windows and all the series of a screen use the same orders, which say nothing about any data.
"""

import threading

import numpy as np
from numpy.typing import NDArray

# Two bytes each.
_MOST_POSITIONS = 12_500_000
_LONGEST = 1 << 16


def shuffled(values: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """``count`` rows, each a permutation of the values."""
    rows = np.tile(values, (count, 1))
    return rng.permuted(rows, axis=1, out=rows)


class Orders:
    """They are made when first asked for."""

    def __init__(self, nobs: int, rng: np.random.Generator) -> None:
        self._rows = np.empty((_MOST_POSITIONS // nobs, nobs), dtype=np.uint16)
        self._rng, self._made, self._lock = rng, 0, threading.Lock()

    @staticmethod
    def can_hold(draws: int, nobs: int) -> bool:
        return nobs <= _LONGEST and draws * nobs <= _MOST_POSITIONS

    def up_to(self, count: int) -> NDArray[np.uint16]:
        """The first ``count`` orders, as rows."""
        with self._lock:
            if count > self._made:
                before, positions = self._rng.bit_generator.state, np.arange(self._rows.shape[1])
                try:
                    self._rows[self._made : count] = shuffled(
                        positions, count - self._made, self._rng
                    )
                    self._made = count
                except BaseException:
                    # Or an interrupt in a notebook would change every later result.
                    self._rng.bit_generator.state = before
                    raise
        return self._rows[:count]
