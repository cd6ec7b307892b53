"""The windows that are searched, and the likeliest cycle among their periodograms."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mfb_core.autocorrelation.lag_sums import fourier_size
from mfb_core.cycles.waves import LEAST_TURNS, Wave
from mfb_core.util.types import Floats, Positions

_SHORTEST_WINDOW = 32
# The shortest window is also this share of the series or more, which keeps the cost linear.
_FINEST_SHARE = 1 / 4096
_VALUES_AT_ONCE = 1 << 16


def window_lengths(nobs: int, to_an_octave: int = 1) -> list[int]:
    """Powers of two with so many steps from one to the next, and the whole series."""
    steps = range(to_an_octave * nobs.bit_length())
    powers = (round(2 ** (step / to_an_octave)) for step in steps)
    shortest = max(_SHORTEST_WINDOW, nobs * _FINEST_SHARE)
    return [*(length for length in powers if shortest <= length < 0.8 * nobs), nobs]


def window_starts(nobs: int, length: int, overlap: int) -> Positions:
    """About ``length / overlap`` apart, from the series' first value to its last."""
    count = -(-(nobs - length) * overlap // length) + 1
    return np.linspace(0, nobs - length, count).round().astype(np.int64)


def likeliest_wave(
    errors: Floats, tick: Callable[[], None], least_evidence: float = -np.inf
) -> Wave | None:
    """The window and frequency with the smallest Bonferroni-adjusted tail of Fisher's g."""
    from scipy import fft  # slow to import

    # Single precision is enough to choose a candidate, and twice as fast.
    values = (errors / max(float(np.abs(errors).max()), 1e-300)).astype(np.float32)
    best, best_evidence = None, least_evidence
    for length in window_lengths(len(errors)):
        starts, size = window_starts(len(errors), length, 2), fourier_size(2 * length)
        first, at_once = -(-LEAST_TURNS * size // length), max(1, _VALUES_AT_ONCE // length)
        for batch in np.split(starts, range(at_once, len(starts), at_once)):
            windows = sliding_window_view(values, length)[batch]
            windows -= windows.mean(axis=1, keepdims=True)
            heights = np.abs(fft.rfft(windows, size)[:, first:])
            # The last frequency has a cosine but no sine, which doubles its spread.
            heights[:, -1] *= 0.5**0.5
            peaks = heights.max(axis=1).astype(float) ** 2
            energy = np.vecdot(windows, windows).astype(float)
            shares = np.minimum(2 * peaks / length / np.maximum(energy, 1e-30), 1 - 1e-6)
            row = int(shares.argmax())
            evidence = -(length / 2 - 1.5) * np.log1p(-shares[row]) - np.log(len(starts) * length)
            if shares[row] > 0 and evidence > best_evidence:
                frequency, start = (first + int(heights[row].argmax())) / size, int(batch[row])
                best, best_evidence = Wave(frequency, start, start + length), evidence
        tick()
    return best
