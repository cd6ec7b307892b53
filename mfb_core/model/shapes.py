"""The plain shapes that a level can follow: a step, a bend, a ramp and a single wave.

Each is fitted by least squares, to the means of at most a thousand bins.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mfb_core.util.types import Floats

_MOST_BINS = 1000
_GRID = 16

Curve = Callable[..., Floats]


def ramp(time: Floats, start: float, stop: float, power: int = 1) -> Floats:
    """From 0 up to ``start`` to 1 from ``stop`` on. With a power of 2 it gathers pace."""
    rising = np.minimum(np.maximum((time - start) / max(stop - start, 1e-9), 0), 1)
    return np.asarray(rising if power == 1 else rising**power)


def wave(time: Floats, peak: float, rise: float, fall: float) -> Floats:
    """A Gaussian curve of height 1, with a standard deviation for each side."""
    distance = (time - peak) / np.where(time < peak, max(rise, 0.5), max(fall, 0.5))
    return np.asarray(np.exp(-0.5 * np.minimum(distance**2, 200)))


def residuals(y: Floats, *columns: Floats) -> Floats:
    """Of a regression on a constant and these."""
    design = np.column_stack([np.ones(len(y)), *columns])
    return np.asarray(y - design @ np.linalg.lstsq(design.T @ design, design.T @ y, 1e-12)[0])


def best_step(y: Floats) -> int:
    """The index of the first value at the new level."""
    before = np.arange(1, len(y))
    gains = np.cumsum(y - y.mean())[:-1] ** 2 / (before * (len(y) - before))
    return 1 + int(gains.argmax())


@dataclass(frozen=True, eq=False)
class Binned:
    """A series' values at their times, which need not be consecutive."""

    time: Floats
    y: Floats

    @staticmethod
    def of(time: Floats, y: Floats) -> "Binned":
        edges = np.linspace(0, len(y), min(len(y), _MOST_BINS) + 1).astype(int)
        means = (np.add.reduceat(x, edges[:-1]) / np.diff(edges) for x in (time, y - y.mean()))
        return Binned(*means)

    def best_bend(self) -> float:
        """Where a line changes its slope."""
        end, scaled = self.time[-1], self.time / self.time[-1]
        straight, line = residuals(self.y, scaled), scaled - scaled.mean()

        def gain(at: float) -> float:
            hinge = ramp(self.time, at, end)
            hinge = hinge - hinge.mean() - line * (hinge @ line) / (line @ line)
            return float((hinge @ straight) ** 2 / max(float(hinge @ hinge), 1e-12))

        return self._climbed(gain, [(at,) for at in self._grid()[1:-1]], self._spacing())[0]

    def best_ramp(self, power: int = 1) -> tuple[float, float]:
        """Its start and stop. One that gathers pace runs to the end."""
        first, last = self.time[[0, -1]].tolist()

        def gain(start: float, stop: float = last) -> float:
            is_inside = first <= start < stop <= last
            return self._gain(ramp(self.time, start, stop, power)) if is_inside else 0.0

        if power > 1:
            return self._climbed(gain, [(at,) for at in self._grid()[:-1]], self._spacing())[
                0
            ], last
        start, stop = self._climbed(gain, list(combinations(self._grid(), 2)), self._spacing())
        return start, stop

    def best_wave(self) -> tuple[float, float, float]:
        """Its peak, and the standard deviations of its rise and its fall."""
        span = self.time[-1] - self.time[0]
        widths = np.geomspace(max(1.0, span / len(self.y)), max(1.0, span / 4), 8).tolist()
        starts = []
        for width in widths:
            window = np.ones(max(1, round(2 * width / span * len(self.y))))
            peak = self.time[np.abs(np.convolve(self.y, window, "same")).argmax()]
            starts.append((float(peak), width, width))

        def gain(peak: float, rise: float, fall: float) -> float:
            return self._gain(wave(self.time, peak, rise, fall))

        best = max(starts, key=lambda start: gain(*start))
        peak, rise, fall = self._climbed(gain, [best], best[1] / 2)
        return peak, max(rise, 0.5), max(fall, 0.5)

    def _grid(self) -> list[float]:
        return [float(at) for at in np.linspace(self.time[0], self.time[-1], _GRID + 1)]

    def _spacing(self) -> float:
        return float(self.time[-1] - self.time[0]) / _GRID / 2

    def _gain(self, column: Floats) -> float:
        column = column - column.sum() / len(column)
        return float((column @ self.y) ** 2 / max(float(column @ column), 1e-12))

    @staticmethod
    def _climbed(
        gain: Callable[..., float], starts: Sequence[tuple[float, ...]], step: float
    ) -> tuple[float, ...]:
        """From the best start, a compass search: a step along one axis, or else a shorter step."""
        point = max(starts, key=lambda start: gain(*start))
        best, shortest = gain(*point), max(step / 64, 0.2)
        for _ in range(200):
            moves = (
                (*point[:axis], point[axis] + side * step, *point[axis + 1 :])
                for axis in range(len(point))
                for side in (-1, 1)
            )
            higher, moved = max((gain(*move), move) for move in moves)
            if higher > best:
                best, point = higher, moved
            elif (step := step / 2) < shortest:
                break
        return point


def is_whole_wave(time: Floats, y: Floats, shape: tuple[float, float, float]) -> bool:
    """Whether it is nearly all of the series, and rises from and falls back to a flat level."""
    column = wave(time, *shape)
    is_back = max(column[0], column[-1]) < 0.15 and np.mean(column < 0.15) > 0.25
    return bool(is_back and residuals(y, column).var() < 0.1 * y.var())
