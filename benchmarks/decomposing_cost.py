"""What the findings cost beside the release before the decomposition, and how that grows.

`python -m benchmarks.decomposing_cost [PART...]`. The ratios are only printed.
"""

import pickle
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks import cases, mixtures
from benchmarks.against_release import command_seconds, release_folder, shown
from benchmarks.publish import markdown_table, passes, publish
from mfb_core.util import Floats
from tests.browser.driver import ROOT

_TIMER = """
import pickle, sys, time
from mfb_app.notebook import explain
explain([0, 1, 5, 2] * 20 + [3]).findings
many, start = pickle.loads(open(sys.argv[1], "rb").read()), time.process_time()
[explain(series).findings for series in many]
print(time.process_time() - start)
"""
_SCREEN = "A screen of 200 seasonal sales series"


def beside_the_release() -> bool:
    hours = pd.date_range("2015-01-05", periods=87_660, freq="h")
    days = pd.date_range("2023-01-02", periods=730, name="date")
    with release_folder() as old, tempfile.TemporaryDirectory() as folder:
        sales, job = Path(folder) / "sales.csv", Path(folder) / "job.pickle"
        pd.DataFrame(
            {f"sales {seed}": cases.daily_sales(730, seed) for seed in range(200)}, days
        ).to_csv(sales)
        jobs: dict[str, object] = {
            "100 mixtures": [mixtures.mixture(seed).y for seed in range(100)],
            "100 series of white noise": [cases.noise(1000, seed) for seed in range(100)],
            "Ten years of hourly load": [pd.Series(cases.hourly_load(len(hours)), hours)],
        }
        now, before = command_seconds(old, {_SCREEN: ["screen", str(sales)]}, 1)
        for name, many in jobs.items():
            job.write_bytes(pickle.dumps(many))
            command = [sys.executable, "-c", _TIMER, str(job)]
            for seconds, side in ((now, ROOT), (before, old)):
                seconds[name] = float(subprocess.check_output(command, cwd=side))
    marks = zip(now, shown(now, before), (0.35, 1.0, 1.0, 0.35), strict=True)
    met = [passes(f"{name}, {most}", ratio <= most) for name, ratio, most in marks]
    return all(met)


GROWING: dict[str, tuple[Callable[[int], Floats], list[int]]] = {
    "Gaussian noise": (partial(cases.noise, seed=0), []),
    "Hourly load, with a day, a week and a year": (cases.hourly_load, [24, 168, 8766]),
    "A vibration with 20 harmonics": (cases.vibration, []),
    "Long memory, d = 0.3": (partial(mixtures.fractional, 0.3, seed=0), []),
}


def _cost(y: Floats, periods: list[int]) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of the verdict with its findings."""
    tracemalloc.start()
    start = time.process_time()
    mfb.diagnose(y, periods=periods).decomposition()
    cost = time.process_time() - start, tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return cost


def growth() -> bool:
    rows, met = [], []
    for name, (make, periods) in GROWING.items():
        short, long = (_cost(make(nobs), periods) for nobs in (10**5, 10**6))
        slower, larger = np.divide(long, short)
        rows.append([name, f"{long[0]:.1f}", f"{slower:.1f}", f"{long[1]:.0f}", f"{larger:.1f}"])
        met.append(
            passes(f"{name}: 15 times the time, 12 the memory", slower <= 15 and larger <= 12)
        )
    header = ["Series", "CPU seconds at a million", "Time grows", "Peak MB", "Memory grows"]
    publish("performance.md", "decomposing", markdown_table(header, rows))
    return all(met)


if __name__ == "__main__":
    parts = (beside_the_release, growth)
    results = [part() for part in parts if part.__name__ in sys.argv or len(sys.argv) == 1]
    sys.exit(int(not all(results)))
