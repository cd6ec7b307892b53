"""A screen of 200 series, and the same a month later: how many are reported as changed?"""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.publish import markdown_table, publish
from benchmarks.rates import marked, run
from mfb_app.data import as_table
from mfb_app.recipe import Recipe
from mfb_app.screening import change_words, changes, running
from mfb_app.screening.candidates import table_candidates
from mfb_app.screening.rows import Screened
from mfb_core.util import Floats

SERIES, MONTHS, REPS = 200, 48, 4
Shocks = Callable[[np.random.Generator, tuple[int, int]], Floats]
SHOCKS: dict[str, Shocks] = {
    "Gaussian": lambda rng, shape: rng.standard_normal(shape),
    "t5": lambda rng, shape: rng.standard_t(5, shape) * 0.6**0.5,
}


def monthly(shocks: str, seed: int, count: int = SERIES, miss: float = 0) -> pd.DataFrame:
    """A quarter each: white, AR 0.4, seasonal, and with a trend. The last month may be off."""
    errors = SHOCKS[shocks](np.random.default_rng(seed), (count, MONTHS + 1))
    errors[:, -1] = miss or errors[:, -1]
    months = np.arange(MONTHS + 1)
    errors[1::4] = lfilter([1], [1, -0.4], errors[1::4])
    errors[2::4] += 2 * np.sin(months * np.pi / 6)
    errors[3::4] += months / 20
    dates = pd.date_range("2020", periods=MONTHS + 1, freq="MS")
    return pd.DataFrame(100 + errors.T, dates, [f"S{number}" for number in range(count)])


def a_month_later(frame: pd.DataFrame, recipe: Recipe) -> list[Screened]:
    before, after = (table_candidates(as_table(own)) for own in (frame[:-1], frame))
    return changes.since(before, running.screen(after, recipe, with_findings=False), recipe)


def _reported(shocks: str, miss: float, seed: int) -> float:
    rows = a_month_later(monthly(shocks, seed, miss=miss), Recipe())
    if miss:
        return float(np.mean([bool(row.latest and row.latest.surprise.unusual) for row in rows]))
    return len(change_words.changed(rows)) / SERIES


def second_runs() -> None:
    rows = []
    for shocks in SHOCKS:
        with ProcessPoolExecutor() as pool:
            same, off = (
                100 * float(np.mean(list(pool.map(partial(_reported, shocks, miss), range(REPS)))))
                for miss in (0, 8)
            )
        rows.append([shocks, marked(shocks, same, most=3), marked(shocks, off, 99)])
    header = ["Shocks", "The same processes, % reported", "A last miss of 8, % reported"]
    publish("calibration.md", "second-runs", markdown_table(header, rows))


if __name__ == "__main__":
    sys.exit(run([second_runs]))
