"""What the findings cost beside the release before the decomposition, and how that grows.

`python -m benchmarks.decomposing_cost [PART...]`. The ratios are only printed.
"""

import pickle
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks import cases, mixtures
from benchmarks.against_release import command_seconds, release_folder, shown
from benchmarks.publish import markdown_table, passes, publish
from mfb_core.util import Floats
from tests.browser.driver import ROOT

RELEASE = "8571526"
_TIMER = """
import pickle, sys, time
from mfb_app.notebook import explain
explain([0, 1, 5, 2] * 20 + [3]).findings
many, start = pickle.loads(open(sys.argv[1], "rb").read()), time.process_time()
[explain(series).findings for series in many]
print(time.process_time() - start)
"""
_SCREEN = "A screen of 200 seasonal sales series"


def hourly_load(nobs: int) -> Floats:
    hours = np.arange(nobs)
    day = 8 * np.exp(-(((hours % 24 - 9) / 3) ** 2)) + 10 * np.exp(-(((hours % 24 - 19) / 2) ** 2))
    year = 6 * np.cos(2 * np.pi * hours / 8766) + 2 * np.cos(4 * np.pi * hours / 8766)
    weekend = (hours % 168 >= 120) * (3 + 0.4 * day)
    return np.asarray(60 + day - weekend + year + cases.at_lag(1, 0.8, nobs, 0))


def _sales(seed: int) -> Floats:
    days, week = np.arange(730), np.random.default_rng([seed, 1]).normal(0, 10, 7)
    year = 15 * np.sin(2 * np.pi * days / 365.25 + seed)
    return np.asarray(
        200 + week[days % 7] + year + 0.02 * days + 6 * cases.at_lag(1, 0.4, 730, seed)
    )


def beside_the_release() -> bool:
    hours = pd.date_range("2015-01-05", periods=87_660, freq="h")
    days = pd.date_range("2023-01-02", periods=730, name="date")
    with release_folder(RELEASE) as old, tempfile.TemporaryDirectory() as folder:
        sales, job = Path(folder) / "sales.csv", Path(folder) / "job.pickle"
        pd.DataFrame({f"sales {seed}": _sales(seed) for seed in range(200)}, days).to_csv(sales)
        jobs: dict[str, object] = {
            "100 mixtures": [mixtures.mixture(seed).y for seed in range(100)],
            "100 series of white noise": [cases.noise(1000, seed) for seed in range(100)],
            "Ten years of hourly load": [pd.Series(hourly_load(len(hours)), hours)],
        }
        now, before = command_seconds(old, {_SCREEN: ["screen", str(sales)]}, 1)
        for name, many in jobs.items():
            job.write_bytes(pickle.dumps(many))
            command = [sys.executable, "-c", _TIMER, str(job)]
            for seconds, side in ((now, ROOT), (before, old)):
                seconds[name] = float(subprocess.check_output(command, cwd=side))
    marks = zip(now, shown(now, before, release=RELEASE), (0.35, 1.0, 1.0, 0.35), strict=True)
    met = [passes(f"{name}, {most}", ratio <= most) for name, ratio, most in marks]
    return all(met)


def growth() -> bool:
    rows = []
    for nobs in (10**5, 10**6):
        y = hourly_load(nobs)
        tracemalloc.start()
        start = time.process_time()
        mfb.decompose(y, periods=[24, 168, 8766])
        rows.append((nobs, time.process_time() - start, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
    cells = [[f"{nobs:,}", f"{seconds:.1f}", f"{peak:.0f}"] for nobs, seconds, peak in rows]
    publish(
        "performance.md", "decomposing", markdown_table(["Values", "CPU seconds", "Peak MB"], cells)
    )
    slower, larger = np.divide(rows[1], rows[0])[1:]
    return passes("15 times the time, and 12 times the memory", slower <= 15 and larger <= 12)


if __name__ == "__main__":
    parts = (beside_the_release, growth)
    results = [part() for part in parts if part.__name__ in sys.argv or len(sys.argv) == 1]
    sys.exit(int(not all(results)))
