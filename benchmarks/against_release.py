"""This checkout beside a release, in one run: `python -m benchmarks.against_release [PART...]`.

The ratios are only printed. The docs get this checkout's own waits, as they describe it alone.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from benchmarks import browser, load
from benchmarks.protocol_client import Client
from benchmarks.publish import markdown_table, passes
from tests.browser.driver import ROOT, dashboard

RELEASE = "37cf3be"
# On a shared host the same code varies by a third, so a few rounds cannot show a tenth.
_ROUNDS = 12
_TIMER = """
import sys, timeit, mfb_core as mfb
y, long, many = (mfb.simulate("N1", *shape).squeeze() for shape in ([2500], [10**6], [300, 10**4]))
print(min(timeit.repeat(sys.argv[1], number=1, repeat=10, globals=globals())))
"""
_CALLS = (
    "mfb.mfb_test(long, 5, variant='g')", "mfb.mfb_test(many, variant='g')", "mfb.modwpt(long, 5)",
    "mfb.white_noise_test(y)", "mfb.diagnose(y)", "mfb.diagnose(long)", "mfb.locate(y)",
    "mfb.rolling_test(y, 250, 25)", "mfb.rolling_test(y, 250, scale=5, variant='g')",
    "mfb.diagnose(mfb.fit_model(y, ar=1))",
)  # fmt: skip


@contextmanager
def release_folder() -> Iterator[Path]:
    """`python -m mfb_app` runs the release when it starts in this folder."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def shown(now: dict[str, float], before: dict[str, float]) -> list[float]:
    ratios = {name: now[name] / before[name] for name in now if name in before}
    rows = [[n, f"{now[n]:.3f}", f"{before[n]:.3f}", f"{ratio:.2f}"] for n, ratio in ratios.items()]
    print(markdown_table(["Seconds", "Now", RELEASE, "Ratio"], rows), flush=True)
    return list(ratios.values())


def repeated_pages(old: Path) -> bool:
    def seconds(client: Client, page: str) -> float:
        start = time.perf_counter()
        client.open(page)
        return time.perf_counter() - start

    with dashboard() as first, dashboard(cwd=old) as second:
        sides: tuple[dict[str, float], dict[str, float]] = {}, {}
        with closing(Client(first.url)) as ours, closing(Client(second.url)) as theirs:
            for page in ("", "bands", "p_values", "sub_periods"):
                rounds = [[seconds(client, page) for client in (ours, theirs)] for _ in range(16)]
                for side, median in zip(sides, np.median(rounds[1:], axis=0), strict=True):
                    side[f"/{page}"] = median
    return passes("Half the server time for a repeated page", max(shown(*sides)) <= 0.5)


def in_the_browser(old: Path) -> bool:
    ratios = shown(*browser.median_waits([ROOT, old]))
    middle = statistics.median(ratios)
    return passes(
        f"0.7 at the median ({middle:.2f}), none slower", middle <= 0.7 and max(ratios) <= 1
    )


def a_class(old: Path) -> bool:
    users = load.materials()
    # The release's sentences differ, so only the user's name is checked there.
    named_only = [(data, dict.fromkeys(expected, "")) for data, expected in users]
    runs = load.run_class(ROOT, users), load.run_class(old, named_only)
    load.publish_class(*runs[0])
    slow = (
        {step: float(np.percentile(waits, 95)) for step, waits in run[0].items()} for run in runs
    )
    return passes("A third of the 95th-percentile wait", shown(*slow)[-1] <= 1 / 3)


def the_statistics(old: Path) -> bool:
    # A process a call: the heap that other calls leave can move a time by a third.
    def seconds(call: str, folder: Path) -> float:
        return float(subprocess.check_output([sys.executable, "-c", _TIMER, call], cwd=folder))

    runs = {call: [seconds(call, folder) for folder in (ROOT, old) * _ROUNDS] for call in _CALLS}
    best = ({call: min(times[side::2]) for call, times in runs.items()} for side in (0, 1))
    return passes("At most 10% slower", max(shown(*best)) <= 1.1)


def main() -> int:
    parts = (repeated_pages, the_statistics, in_the_browser, a_class)
    with release_folder() as old:
        met = [part(old) for part in parts if part.__name__ in sys.argv or len(sys.argv) == 1]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
