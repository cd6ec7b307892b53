"""A value that leans on the mean of many before it: slow drift, or slow reversal."""

from collections.abc import Iterator

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_size, fourier_sums
from mfb_core.patterns.candidates import Candidate, Step
from mfb_core.patterns.pattern import Pattern
from mfb_core.util.least_squares import Block
from mfb_core.util.types import Floats

_MEMORIES = (8, 32)


class Slow(Pattern):
    kind, is_fixed = "slow", False
    length: int

    @property
    def reach(self) -> float:
        return self.length

    def regressors(self, centred: Floats) -> Block:
        """The exponential mean of the values before each one."""
        from scipy import fft  # a filter would do, but scipy.signal takes half a second to import

        weights = np.append(
            0, (1 - 1 / self.length) ** np.arange(int(20 * self.length)) / self.length
        )
        size = fourier_size(len(centred) + len(weights))
        return fft.irfft(fft.rfft(centred, size) * fft.rfft(weights, size))[: len(centred), None]

    def main_lag(self, y: Floats) -> int | None:
        """The one lag that makes most of it, as after over-differencing."""
        sums = fourier_sums(np.nan_to_num(y), 3 * self.length)[1:]
        parts = sums * (1 - 1 / self.length) ** np.arange(len(sums))
        largest = int(np.abs(parts).argmax())
        return largest + 1 if 2 * abs(parts[largest]) > abs(parts.sum()) else None


def candidates(step: Step) -> Iterator[Candidate]:
    search = step.search
    memories = (memory for memory in _MEMORIES if 4 * memory <= len(search.y))
    return (search.standing(Slow.of(memory), search.log + 3) for memory in memories)
