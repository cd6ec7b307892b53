"""What the calibration scripts share: rates over many samples, and pass marks."""

import sys
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.util import Floats

REPS, DRAWS, LEVEL = 2000, 199, 0.05
#: Stopping here leaves every decision at the 5% level as it would have been.
ENOUGH = 11
_misses: list[str] = []


def percent(name: str, trial: Callable[[int], ArrayLike], reps: int = REPS) -> Floats:
    """The mean of ``trial(seed)`` in percent, ignoring NaN. Each cell's name gives it its seeds."""
    first = zlib.crc32(name.encode()) * reps
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(trial, range(first, first + reps), chunksize=50))
    known = np.ma.masked_invalid(np.array(outcomes, dtype=float).reshape(reps, -1))
    return np.asarray(100 * known.mean(axis=0).filled(np.nan))


def marked(name: str, value: float, least: float = 0, most: float = 100) -> str:
    """The figure for a table. One outside its pass marks fails the run."""
    if not least <= value <= most:
        _misses.append(f"{name}: {value:.2f} is outside {least:g} to {most:g}")
    return f"{value:.1f}"


def cells(values: Iterable[float]) -> list[str]:
    return [f"{value:.1f}" for value in values]


def size_rows(
    title: str,
    models: Mapping[str, str],
    lengths: Sequence[int],
    trial: Callable[[str, int, int], ArrayLike],
    most: Callable[[str], float],
) -> list[list[str]]:
    """A row a model, with the percentage of ``trial(model, nobs, seed)`` at each length."""

    def cell(model: str, nobs: int) -> str:
        name = f"{title}, {model}, T = {nobs}"
        rate = percent(name, partial(trial, model, nobs))[0]
        return "" if np.isnan(rate) else marked(name, rate, most=most(model))

    return [[model, text, *(cell(model, n) for n in lengths)] for model, text in models.items()]


def run(tables: Sequence[Callable[[], None]]) -> int:
    """Make the tables named on the command line, or all of them. 1 if a pass mark was missed."""
    for table in tables:
        if table.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            table()
    print("\n".join(_misses) or "Every pass mark is met.")
    return int(bool(_misses))
