"""A screen of 200 products' forecasts over 60 months: how many biased ones are flagged?"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from benchmarks.publish import markdown_table, publish
from benchmarks.rates import marked, run
from mfb_app.data import as_table
from mfb_app.recipe import Recipe
from mfb_app.screening.candidates import error_candidates
from mfb_app.screening.running import screen
from tests.samples import planner

PRODUCTS, BIASED, REPS = 200, 20, 50


def _flagged(ar: float, seed: int) -> tuple[int, int]:
    """Rightly, and falsely."""
    table = as_table(planner(PRODUCTS, 60, BIASED, ar, seed))
    flags = [bool(row.biased) for row in screen(error_candidates(table), Recipe())]
    return sum(flags[:BIASED]), sum(flags[BIASED:])


def bias() -> None:
    rows = []
    for name, ar, least in (("White", 0.0, 19), ("AR 0.5", 0.5, 0)):
        with ProcessPoolExecutor() as pool:
            right, false = np.array(list(pool.map(partial(_flagged, ar), range(REPS)))).T
        share = 100 * np.mean(false / np.maximum(right + false, 1))
        rows.append([name, marked(name, right.mean(), least), marked(name, share, most=10)])
    header = ["Errors", "Of the 20, flagged", "Of the flagged, % false"]
    publish("calibration.md", "bias", markdown_table(header, rows))


if __name__ == "__main__":
    sys.exit(run([bias]))
