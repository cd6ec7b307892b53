"""Three p-values for a wave. It counts as a cycle by the largest of them."""

import numpy as np

from mfb_core.cycles.scan import window_lengths, window_starts
from mfb_core.cycles.waves import LEAST_TURNS, Wave, half_chi_squared, phasors
from mfb_core.util.types import Floats

# The windows overlap, which made Bonferroni's bound 3 to 5 times too large in Gaussian noise.
_OVERLAP = 3
# The stretches and frequencies of T values count as this many times T independent tries.
_TRIES_A_VALUE = 40
# The neighbouring frequencies only guard against a poor autoregression, so they count as few.
_GUARD_TRIES, _NEIGHBOURS = 100, 24


def scan_pvalue(frequency: float, scaled: Floats) -> float:
    """For the best window at this frequency, Bonferroni-adjusted for all windows and frequencies.

    Each squared value stands in for its own variance, so no path of volatility inflates a score.
    """
    nobs, turning = len(scaled), phasors(-frequency, 0, len(scaled))
    squares = scaled**2
    running = [
        np.cumulative_sum(terms, include_initial=True)
        for terms in (scaled * turning, scaled, turning, squares, squares * turning**2, scaled != 0)
    ]
    lengths, log_pvalue = window_lengths(nobs, 2), 0.0
    for length in (length for length in lengths if length * frequency >= LEAST_TURNS - 0.5):
        starts = window_starts(nobs, length, 4)
        sums, levels, offsets, totals, doubled, counts = (
            each[starts + length] - each[starts] for each in running
        )
        counts = np.maximum(counts, 4)
        scores = half_chi_squared(sums - levels / length * offsets, totals, doubled)
        scores[totals <= 1e-10 * running[3][-1] * length / nobs] = 0
        tails = (counts / 2 - 1.5) * np.log1p(-np.minimum(2 * scores / counts, 1 - 1e-12))
        # Davies (1987) gives how many independent tries a continuum of frequencies is worth.
        frequencies = length / 2 * np.sqrt(np.pi * np.maximum(scores, 1) / 3)
        tries = len(lengths) * len(starts) * frequencies / _OVERLAP
        log_pvalue = min(log_pvalue, float((tails + np.log(tries)).min()))
    return float(np.exp(log_pvalue))


def likelihood_pvalue(gain: float, count: int) -> float:
    """From how far the wave lowers the autoregression's BIC, which could have absorbed it."""
    return float(np.exp(min(0, np.log(_TRIES_A_VALUE * count) - gain / 2)))


def neighbours_pvalue(wave: Wave, with_wave: Floats, without: Floats) -> float:
    """F tests of the wave's power against that of the frequencies around it.

    One takes those from the whole series. The other takes them from the stretch alone, whose noise
    may have a colour of its own.
    """
    within = slice(wave.start, wave.stop)
    peak = abs(with_wave[within] @ phasors(-wave.frequency, wave.start, wave.stop)) ** 2
    peak /= max(float(without[within] @ without[within]), 1e-100)
    log_tails = []
    for noise in [without] if wave.length == len(without) else [without, without[within]]:
        background, count = _background(noise, wave)
        log_tails.append(-count * np.log1p(peak / background / count))
    return float(np.exp(min(0, np.log(_GUARD_TRIES) + max(log_tails))))


def _background(noise: Floats, wave: Wave) -> tuple[float, int]:
    """The mean power near the wave's frequency, where white noise has 1; and over how many."""
    from scipy import fft  # slow to import

    size = fft.next_fast_len(len(noise), real=True)
    power = np.abs(fft.rfft(noise, size)) ** 2 / max(float(noise @ noise), 1e-300)
    centre, reach = wave.frequency * size, max(_NEIGHBOURS, 3 * len(noise) / wave.length)
    first, last = max(1, centre / 2, centre - reach), min(2 * centre, centre + reach)
    nearby = power[int(first) : int(last) + 1]
    # Another cycle nearby is not the background, and the wave's own frequency has been emptied.
    count = max(1, len(nearby) - 1)
    return max(float(np.minimum(nearby, 8 * np.median(nearby)).sum()) / count, 1e-100), count
