"""A wave's frequency and its two ends, by weighted least squares on the innovations.

The weights are precisions, so a gain is half a likelihood-ratio statistic.
"""

from dataclasses import replace

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_size
from mfb_core.cycles.waves import LEAST_TURNS, SHORTEST, Wave, half_chi_squared, phasors
from mfb_core.util.types import Floats

_MOST_ROUNDS = 6
_BLOCKS, _OFFSETS = 128, np.linspace(-1, 1, 33)
# A stretch must gain this much over the whole series, and each end this much over the series' own.
_DATED_GAIN, _END_GAIN = 7, 5


def refined(wave: Wave, errors: Floats, weights: Floats) -> Wave:
    """In turn, the frequency and each end that fit best."""
    wave = _with_best_frequency(wave, errors, weights)
    for _ in range(_MOST_ROUNDS):
        moved = _with_best_ends(wave, errors, weights)
        if moved == wave:
            break
        change = abs(moved.start - wave.start) + abs(moved.stop - wave.stop)
        wave = _with_best_frequency(moved, errors, weights)
        if change < wave.length / 100:
            break
    return wave


def dated(wave: Wave, errors: Floats, weights: Floats) -> Wave:
    """Running to either end of the series, or to both, unless the data show that it stops."""
    nobs, own = len(errors), _gain(wave, errors, weights)
    for start, stop, needed in (
        (0, nobs, _DATED_GAIN),
        (wave.start, nobs, _END_GAIN),
        (0, wave.stop, _END_GAIN),
    ):
        if (start, stop) == (wave.start, wave.stop):
            continue
        longer = _extended(wave, start, stop, errors, weights)
        if _gain(longer, errors, weights) > own - needed:
            return longer
    return wave


def _gain(wave: Wave, errors: Floats, weights: Floats) -> float:
    within, turning = slice(wave.start, wave.stop), phasors(-wave.frequency, wave.start, wave.stop)
    own = weights[within]
    return float(half_chi_squared((own * errors[within]) @ turning, own.sum(), own @ turning**2))


def _extended(wave: Wave, start: int, stop: int, errors: Floats, weights: Floats) -> Wave:
    """A longer stretch resolves finer frequencies, so all that the wave's own allows are tried."""
    from scipy import fft  # slow to import

    size = fourier_size(2 * (stop - start))
    heights = np.abs(fft.rfft((weights * errors)[start:stop].astype(np.float32), size))
    low, high = ((wave.frequency + side / wave.length) * size for side in (-0.5, 0.5))
    first = max(1, int(low))
    peak = first + int(heights[first : int(high) + 2].argmax())
    return _with_best_frequency(Wave(peak / size, start, stop), errors, weights)


def _with_best_frequency(wave: Wave, errors: Floats, weights: Floats) -> Wave:
    """Within one turn a stretch of its own. Demodulated, the sums can be taken by blocks."""
    within, turning = slice(wave.start, wave.stop), phasors(-wave.frequency, wave.start, wave.stop)
    own = weights[within]
    edges = np.unique(np.linspace(0, wave.length, _BLOCKS + 1).astype(int))
    total = max(float(own.sum()), 1e-100)
    centred = errors[within] - own @ errors[within] / total
    sums, offsets, doubled = (
        np.add.reduceat(own * terms * turning, edges[:-1]) for terms in (centred, 1, turning)
    )
    middles, shift, width = (edges[:-1] + edges[1:]) / 2, 0.0, 1 / wave.length
    lowest = min(wave.frequency, (LEAST_TURNS - 0.5) / wave.length)
    for _ in range(3):
        shifts = np.clip(shift + width * _OFFSETS, lowest - wave.frequency, 0.5 - wave.frequency)
        turns = np.exp(-2j * np.pi * np.outer(shifts, middles))
        # A few turns have a mean of their own, which the constant takes.
        offset = turns @ offsets
        gains = half_chi_squared(
            turns @ sums,
            total - np.abs(offset) ** 2 / total,
            turns**2 @ doubled - offset**2 / total,
        )
        shift = shifts[gains.argmax()]
        width /= len(_OFFSETS) // 2
    frequency = float(wave.frequency + shift)
    # Just short of 1/2, a huge slow beat would fit an alternation as well.
    return replace(wave, frequency=0.5 if frequency > 0.5 - 0.5 / wave.length else frequency)


def _with_best_ends(wave: Wave, errors: Floats, weights: Floats) -> Wave:
    first, last = (
        max(0, wave.start - 2 * wave.length),
        min(len(errors), wave.stop + 2 * wave.length),
    )
    own, turning = weights[first:last], phasors(-wave.frequency, first, last)
    sums = np.cumulative_sum(own * errors[first:last] * turning, include_initial=True)
    totals = np.cumulative_sum(own, include_initial=True)
    doubled = np.cumulative_sum(own * turning**2, include_initial=True)

    def gains(starts: int | slice, stops: int | slice) -> Floats:
        return half_chi_squared(
            sums[stops] - sums[starts],
            totals[stops] - totals[starts],
            doubled[stops] - doubled[starts],
        )

    shortest = min(wave.length, max(SHORTEST, round((LEAST_TURNS - 0.5) / wave.frequency)))
    start, stop = wave.start - first, wave.stop - first
    start = int(gains(slice(0, stop - shortest + 1), stop).argmax())
    stop = start + shortest + int(gains(start, slice(start + shortest, None)).argmax())
    return replace(wave, start=first + start, stop=first + stop)
