"""A level that is another for a while, and then comes back."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mfb_core.patterns.candidates import Candidate, Step
from mfb_core.patterns.shift import Shift, is_smoothed, margin
from mfb_core.util.least_squares import Block
from mfb_core.util.types import Floats

# Anything shorter is an outlier or two.
_SHORTEST = 4


class Episode(Shift):
    kind = "episode"
    stop: int

    def regressors(self, centred: Floats) -> Block:
        time = np.arange(len(centred))
        return ((time >= self.length) & (time < self.stop)).astype(float)[:, None]

    def is_gradual(self, left: Floats, unit: float) -> bool:
        size, span = self.coefficient / unit, self.stop - self.length
        ends = (self.length, size), (self.stop, -size)
        return all(is_smoothed(left, at, jump, span) for at, jump in ends)


def candidates(step: Step) -> Iterator[Candidate]:
    """The best of windows of doubling lengths, with each end then dated given the other."""
    search, nobs = step.search, len(step.left)
    if not search.refine:
        return
    sums = np.append(0, np.cumsum(step.left))

    def best(starts: np.ndarray, stops: np.ndarray) -> tuple[float, int, int]:
        starts, stops = np.broadcast_arrays(starts, stops)
        gains = (sums[stops] - sums[starts]) ** 2 / (
            (stops - starts) * (1 - (stops - starts) / nobs)
        )
        return gains[at := gains.argmax()], int(starts[at]), int(stops[at])

    lengths = (2**power for power in range(2, nobs.bit_length() - 1))
    windows = ((np.arange(0, nobs - length + 1, length // 4), length) for length in lengths)
    _, start, stop = max(best(starts, starts + length) for starts, length in windows)
    for _ in range(2):
        _, start, stop = best(np.arange(stop == nobs, stop), np.array(stop))
        _, start, stop = best(np.array(start), np.arange(start + 1, nobs + (start > 0)))
    # One that reaches an end is a shift, and one that is most of the series is the usual level.
    if min(start, nobs - stop) < margin(nobs) or not _SHORTEST <= stop - start <= 0.6 * nobs:
        return
    if _local_gain(step.left, start, stop) > 1.7 * (penalty := 3 * search.log + 6):
        first, last = search.rows(np.arange(len(search.y)))[[start, stop - 1]].tolist()
        yield search.candidate(replace(Episode.of(first), stop=last + 1), penalty)


def _local_gain(y: Floats, start: int, stop: int) -> float:
    """Its squared t by the local noise: a volatile or persistent stretch is no episode."""
    near, inside = max(stop - start, 25), y[start:stop]
    outside = (y.sum() - inside.sum()) / (len(y) - len(inside))
    before, after = y[max(start - near, 0) : start], y[stop : stop + near]
    noise = np.r_[before - before.mean(), inside - inside.mean(), after - after.mean()]
    energy = max(float(noise @ noise), 1e-12)
    rho = float(np.clip(noise[1:] @ noise[:-1] / energy, 0, 0.9))
    variance = energy / len(noise) * (1 + rho) / (1 - rho)
    return float((inside.mean() - outside) ** 2 * len(inside) / variance)
