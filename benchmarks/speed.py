"""Each piece of work beside its baseline, in one run, with their results compared."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox

import mfb_core as mfb
from benchmarks.cases import arma, with_gaps
from benchmarks.publish import hardware, markdown_table, passes, publish
from benchmarks.tables import table_of
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import diagnosed
from mfb_app.data import prepare, read_table
from mfb_core.util import Floats

#: The work, its seconds, the baseline, its seconds, and the least speed-up that meets the target.
Row = tuple[str, float, str, float, float]

_WAVESLIM = """
suppressMessages(library(waveslim))
y <- readBin(commandArgs(TRUE)[1], "double", 1e6)
seconds <- Inf
for (i in 1:3) seconds <- min(seconds, system.time(w <- modwpt(y, "haar", 5))[["elapsed"]])
cat(format(c(seconds, sapply(w[paste0("w5.", 0:31)], function(b) sum(b^2))), digits = 16))
"""


def timed(work: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The best of several runs, and the result."""
    best = np.inf
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def ljung_box_loop(rows: Any, lags: int) -> list[float]:
    frames = [acorr_ljungbox(row, lags) for row in rows]
    return [frames[0]["lb_stat"].iloc[-1], frames[-1]["lb_stat"].iloc[-1]]


def one_series(y: Floats, folder: Path) -> Iterator[Row]:
    short = y[:2500]
    baseline, frame = timed(lambda: acorr_ljungbox(short, 31), 200)
    assert_allclose(mfb.ljung_box(short, 31).statistic, frame["lb_stat"].iloc[-1])
    ours, _ = timed(lambda: mfb.mfb_test(short, 5, variant="g"), 200)
    yield "MFB g, scale 5, T = 2,500", ours, "`acorr_ljungbox`, 31 lags", baseline, 2

    floor, dots = timed(lambda: [y[k:] @ y[:-k] for k in range(1, 32)], 20)
    ours, result = timed(lambda: mfb.mfb_test(y, 5, variant="g"), 20)
    sums = np.add(dots, [y[:k] @ y[-k:] for k in range(1, 32)])
    assert_allclose(result.statistic, len(y) * (sums @ sums) / (y @ y) ** 2)
    yield "MFB g, scale 5, T = 1,000,000", ours, "31 bare dot products", floor, 1 / 5

    if (
        not shutil.which("Rscript")
        or subprocess.run(["Rscript", "-e", "library(waveslim)"], capture_output=True).returncode
    ):
        print("R's waveslim is not installed, so its two rows are left out.")
        return
    y.tofile(folder / "y.bin")
    (folder / "time.R").write_text(_WAVESLIM)
    output = subprocess.check_output(["Rscript", folder / "time.R", folder / "y.bin"], text=True)
    waveslim, *energies = map(float, output.split())
    assert_allclose(mfb.variance_ratios(y, 5).ratios, np.divide(energies, y @ y), rtol=1e-8)
    yield "The same", ours, "waveslim's `modwpt`", waveslim, 100
    ours, bands = timed(lambda: mfb.modwpt(y, 5))
    assert_allclose(np.vecdot(bands, bands), energies, rtol=1e-8)
    yield "`modwpt`, scale 5, T = 1,000,000", ours, "waveslim's `modwpt`", waveslim, 4


def many_tests(y: Floats) -> Iterator[Row]:
    daily, loop = y[:6300], "a loop of `acorr_ljungbox`"
    windows = np.lib.stride_tricks.sliding_window_view(daily, 250)
    baseline, ends = timed(lambda: ljung_box_loop(windows, 31), 3)
    assert_allclose(
        mfb.rolling_test(daily, 250, test="ljung_box", lags=31).statistic[[0, -1]], ends
    )
    for variant, name, target in (
        ("g", "Rolling MFB g, scale 5, T = 6,300, window 250, step 1", 50),
        ("robust", "The same, robust, with 499 draws and the scan", 1 / 3),
    ):
        ours, result = timed(partial(mfb.rolling_test, daily, 250, scale=5, variant=variant), 3)
        alone = mfb.mfb_test(windows[::50], 5, variant=variant, draws=1, axis=1)
        assert_allclose(result.statistic[::50], alone.statistic)
        yield name, ours, loop, baseline, target

    panel = mfb.simulate("N1", 300, 10_000)
    baseline, ends = timed(lambda: ljung_box_loop(panel.T, 3), 3)
    assert_allclose(mfb.ljung_box(panel, 3).statistic[[0, -1]], ends)
    ours, _ = timed(lambda: mfb.mfb_test(panel, 2, variant="g"))
    yield "MFB g, scale 2, 10,000 series of 300", ours, loop, baseline, 50

    for nobs, name in ((2500, "2,500"), (2503, "2,503, a prime")):
        baseline, _ = timed(partial(ljung_box_loop, [y[:nobs]] * 1998, 31), 3)
        ours, _ = timed(partial(mfb.white_noise_test, y[:nobs]))
        yield f"`white_noise_test`, T = {name}", ours, "1,998 `acorr_ljungbox`", baseline, 4


def verdicts(y: Floats) -> Iterator[Row]:
    for nobs, most in ((2500, 3), (2503, 3)):
        baseline, _ = timed(partial(mfb.white_noise_test, y[:nobs]))
        ours, _ = timed(partial(mfb.diagnose, y[:nobs]))
        yield f"`diagnose`, T = {nobs:,}", ours, "`white_noise_test`", baseline, 1 / most
    series = arma([0.6], [0.4], 2500, 0)
    baseline, _ = timed(lambda: mfb.diagnose(series))
    ours, _ = timed(lambda: mfb.diagnose(mfb.fit_model(series, ar=1, ma=1)))
    yield (
        "Fitting ARMA(1,1) and diagnosing it, T = 2,500",
        ours,
        "`diagnose` alone",
        baseline,
        1 / 3,
    )
    baseline, ours = (
        timed(partial(diagnosed, days.values, Settings(), periods=days.seasons))[0]
        for days in (table_of(with_gaps(y[:2500], "at random", lost, 0), "D") for lost in (0, 0.1))
    )
    yield "The verdict on 2,500 days, 10% missing", ours, "with none missing", baseline, 1 / 1.5


def loading(y: Floats, folder: Path) -> Iterator[Row]:
    path = folder / "big.csv"
    times = pd.date_range("2020", periods=len(y), freq="min")
    frame = pd.DataFrame({"Date": times, "Close": (100 * np.exp(y.cumsum() / 1e4)).round(4)})
    for name, pattern in (("ISO", "%Y-%m-%d %H:%M:%S"), ("day-first", "%d/%m/%Y %H:%M")):
        frame.to_csv(path, index=False, date_format=pattern)
        read = partial(pd.read_csv, path, parse_dates=["Date"], date_format=pattern)
        baseline, expected = timed(read, 3)
        ours, series = timed(lambda: prepare(read_table(path), transform="none"), 3)
        assert_allclose(series.values, expected["Close"])
        np.testing.assert_array_equal(series.dates, expected["Date"])
        work = f"Loading a million CSV rows, {name} dates"
        yield work, ours, "`read_csv` with the format given", baseline, 1 / 3


def described(speed_up: float) -> str:
    return f"{speed_up:.3g}× faster" if speed_up >= 1 else f"{1 / speed_up:.3g}× the time"


def main() -> None:
    y = mfb.simulate("N1", 1_000_000)[:, 0]
    y -= y.mean()
    with tempfile.TemporaryDirectory() as name:
        found = [*one_series(y, Path(name)), *many_tests(y), *verdicts(y), *loading(y, Path(name))]
    rows = []
    for work, ours, baseline, theirs, target in found:
        passes(f"{work}: {described(target)}", theirs / ours >= target)
        times = f"{1000 * ours:,.2f}", baseline, f"{1000 * theirs:,.2f}"
        rows.append([work, *times, described(theirs / ours)])
    table = markdown_table(["Work", "ms", "Baseline", "ms", "Result"], rows)
    publish("performance.md", "speed", f"Measured on {hardware()}.\n\n{table}")


if __name__ == "__main__":
    main()
