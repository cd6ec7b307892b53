"""This checkout beside a release, in one run: `python -m benchmarks.against_release [PART...]`.

The ratios are only printed. The docs get this checkout's own cost of a visit.
"""

import compileall
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks import cases, load
from benchmarks.publish import markdown_table, passes
from mfb_core.util import Floats
from tests.browser.driver import ROOT, dashboard

RELEASE = "8571526"
# On a shared host the same code varies by a third, so each figure is the least of many.
_ROUNDS = 4
_TIMER = """
import sys, time, timeit, mfb_core as mfb
y, long, many = (mfb.simulate("N1", *shape).squeeze() for shape in ([2500], [10**6], [300, 10**4]))
timer = timeit.Timer(sys.argv[1], timer=time.process_time, globals=globals())
print(min(timer.repeat(7, 1)))
"""
_LOADER = """
import sys, time, timeit
from mfb_app.data import prepare, read_table
load = lambda: prepare(read_table(sys.argv[1]))
print(min(timeit.repeat(load, timer=time.process_time, number=1, repeat=3)))
"""
_CALLS = (
    "mfb.mfb_test(long, 5, variant='g')", "mfb.mfb_test(many, variant='g')", "mfb.modwpt(long, 5)",
    "mfb.white_noise_test(y)", "mfb.diagnose(y)", "mfb.diagnose(long)", "mfb.locate(y)",
    "mfb.rolling_test(y, 250, 25)", "mfb.rolling_test(y, 250, scale=5, variant='g')",
    "mfb.diagnose(mfb.fit_model(y, ar=1))",
)  # fmt: skip


@contextmanager
def release_folder(release: str = RELEASE) -> Iterator[Path]:
    """`python -m mfb_app` runs the release when it starts in this folder."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", release], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for root in (ROOT, Path(folder)):
            for package in ("mfb_app", "mfb_core"):
                compileall.compile_dir(root / package, quiet=1)
        yield Path(folder)


def shown(
    now: dict[str, float], before: dict[str, float], *, release: str = RELEASE
) -> list[float]:
    ratios = {name: now[name] / before[name] for name in now if name in before}
    rows = [[n, f"{now[n]:.3f}", f"{before[n]:.3f}", f"{ratio:.2f}"] for n, ratio in ratios.items()]
    print(markdown_table(["Seconds", "Now", release, "Ratio"], rows), flush=True)
    return list(ratios.values())


def _visits(old: Path, make: Callable[[int], tuple[str, bytes]]) -> list[dict[str, float]]:
    """The two servers take turns, so that a change in the host's speed meets both."""
    with (
        dashboard(env=load.ENVIRONMENT) as ours,
        dashboard(cwd=old, env=load.ENVIRONMENT) as theirs,
    ):
        return load.cpu_seconds_a_visit([ours, theirs], make)


def _in_all(seconds: list[dict[str, float]]) -> float:
    return shown(*(side | {"A visit": sum(side.values())} for side in seconds))[-1]


def a_visit(old: Path) -> bool:
    load.publish_cost((seconds := _visits(old, load.file_of))[0])
    return passes("No more CPU time for a visit", _in_all(seconds) <= 1)


def _sales_file(number: int) -> tuple[str, bytes]:
    days, name = pd.date_range("2022-01-03", periods=1096, name="date"), f"user {number:03}"
    return name, pd.Series(cases.daily_sales(1096, number), days, name=name).to_csv().encode()


def a_visit_with_sales(old: Path) -> bool:
    return passes("0.7 of the CPU time with sales", _in_all(_visits(old, _sales_file)) <= 0.7)


def command_seconds(
    old: Path, commands: dict[str, list[str]], rounds: int
) -> list[dict[str, float]]:
    """The median CPU time of each, here and in the release."""

    def seconds(arguments: list[str], folder: Path) -> float:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.check_output([sys.executable, "-m", "mfb_app", *arguments], cwd=folder)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    runs = {
        name: [seconds(arguments, folder) for folder in (ROOT, old) * rounds]
        for name, arguments in commands.items()
    }
    return [{name: statistics.median(runs[name][side::2]) for name in runs} for side in (0, 1)]


def _a_screen(old: Path, name: str, values: Floats) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "many.csv"
        pd.DataFrame(values).add_prefix("s").to_csv(path, index=False)
        seconds = command_seconds(old, {name: ["screen", str(path)]}, 1)
    return passes("0.7 of the CPU time for a screen", max(shown(*seconds)) <= 0.7)


def a_screen_of_prices(old: Path) -> bool:
    prices = 100 * np.exp(mfb.simulate("N2", 1000, 300).cumsum(axis=0) / 100)
    return _a_screen(old, "300 unnamed prices of 1,000 values", prices)


def a_screen_of_noise(old: Path) -> bool:
    return _a_screen(old, "2,000 white series of 500 values", mfb.simulate("N1", 500, 2000))


def a_long_file(old: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        minutes = pd.date_range("2020-01-01", periods=10**6, freq="min", name="time")
        pd.Series(mfb.simulate("N1", 10**6)[:, 0], minutes, name="x").to_csv(path)
        command = [sys.executable, "-c", _LOADER, str(path)]
        runs = [float(subprocess.check_output(command, cwd=side)) for side in (ROOT, old) * 4]
    best = ({"A million CSV rows": min(runs[side::2])} for side in (0, 1))
    return passes("At most 10% slower", max(shown(*best)) <= 1.1)


def the_statistics(old: Path) -> bool:
    # A process a call: the heap that other calls leave can move a time by a third.
    def seconds(call: str, folder: Path) -> float:
        return float(subprocess.check_output([sys.executable, "-c", _TIMER, call], cwd=folder))

    runs = {call: [seconds(call, folder) for folder in (ROOT, old) * _ROUNDS] for call in _CALLS}
    best = ({call: min(times[side::2]) for call, times in runs.items()} for side in (0, 1))
    return passes("At most 10% slower", max(shown(*best)) <= 1.1)


def main() -> int:
    parts = (
        a_visit,
        a_visit_with_sales,
        a_screen_of_prices,
        a_screen_of_noise,
        a_long_file,
        the_statistics,
    )
    with release_folder() as old:
        met = [part(old) for part in parts if part.__name__ in sys.argv or len(sys.argv) == 1]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
