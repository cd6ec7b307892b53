"""How time and memory grow from 100,000 values to a million, and rolling accuracy."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import mfb_core as mfb
from benchmarks.publish import markdown_table, passes, publish
from benchmarks.speed import timed
from mfb_core.util import Floats

TESTS: dict[str, Callable[[Floats], object]] = {
    **{
        f"{name} {variant}": partial(test, scale=5, variant=variant)
        for name, test in (("MFB", mfb.mfb_test), ("GSM", mfb.gsm_test))
        for variant in mfb.VARIANTS
    },
    "AQ": mfb.aq_test,
    "Ljung-Box, 20 lags": partial(mfb.ljung_box, lags=20),
    "`white_noise_test`": mfb.white_noise_test,
    "`diagnose`": mfb.diagnose,
    "`find_cycles`": mfb.find_cycles,
    "`find_regimes`": mfb.find_regimes,
    "Rolling MFB g": partial(mfb.rolling_test, window=250, scale=5, variant="g"),
}


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def rolling_error() -> float:
    y = mfb.simulate("N1", 6300)[:, 0]
    y[1000:2000] *= 1000
    windows = np.lib.stride_tricks.sliding_window_view(y, 250)
    errors = [
        mfb.rolling_test(y, 250, scale=5, variant=variant, draws=1).statistic
        / mfb.mfb_test(windows, 5, variant=variant, draws=1, axis=1).statistic
        - 1
        for variant in ("g", "robust")
    ]
    return float(np.abs(errors).max())


def searches_beside_the_verdict() -> float:
    """Over many series, since how soon the draws stop is a matter of chance."""
    series = list(mfb.simulate("N1", 2500, 20).T)
    cycles, regimes, verdict = (
        timed(partial(_on_each, work, series), 3)[0]
        for work in (mfb.find_cycles, mfb.find_regimes, mfb.diagnose)
    )
    return (cycles + regimes) / verdict


def main() -> None:
    long = mfb.simulate("N1", 1_000_000)[:, 0]
    rows = []
    for name, test in TESTS.items():
        # Ten different stretches, so that the short case is not timed on data already in cache.
        tenth = timed(partial(_on_each, test, np.split(long, 10)), 7)[0] / 10
        whole = timed(partial(test, long), 7)[0]
        small, large = (peak_megabytes(partial(test, y)) for y in (long[:100_000], long))
        growths = whole / tenth, large / small
        slowest = 15 if name.startswith("`find") else 12
        is_linear = growths[0] <= slowest and growths[1] <= 12
        passes(f"{name}: linear growth and 500 MB", is_linear and large < 500)
        rows.append(
            [name, f"{1000 * whole:.0f}", f"{growths[0]:.1f}", f"{large:.0f}", f"{growths[1]:.1f}"]
        )
    header = ["Test", "ms at a million", "Time grows", "Peak MB", "Memory grows"]
    accuracy = (
        "Around a stretch whose variance is a million times larger, rolling statistics differ "
        f"from their slices tested alone by a relative {rolling_error():.0e} at most."
    )
    searches = searches_beside_the_verdict()
    passes("both searches in half of one verdict", searches <= 0.5)
    cost = (
        "On 2,500 values of white noise, `find_cycles` and `find_regimes` together take "
        f"{searches:.2f} of the time of one `diagnose`."
    )
    publish("performance.md", "growth", f"{markdown_table(header, rows)}\n\n{accuracy}\n\n{cost}")


def _on_each(test: Callable[[Floats], object], parts: list[Floats]) -> None:
    for part in parts:
        test(part)


if __name__ == "__main__":
    main()
