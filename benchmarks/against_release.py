"""The command line and Sub-periods beside release 7cd5ea7, in one run: `make bench`."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

import mfb_core as mfb
from benchmarks.protocol_client import Client
from benchmarks.publish import hardware, markdown_table, passes, publish
from benchmarks.speed import timed
from tests.browser.driver import ROOT, dashboard

RELEASE = "7cd5ea7"
#: As in the Dockerfile. The release is given them too.
ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}


@contextmanager
def release_folder() -> Iterator[Path]:
    """`python -m mfb_app` runs the release when it starts in this folder."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def command(folder: Path, repeats: int, *arguments: str) -> float:
    line = [sys.executable, "-m", "mfb_app", *arguments]
    return timed(lambda: subprocess.check_output(line, cwd=folder), repeats)[0]


def sub_periods(folder: Path, data: bytes) -> float:
    with dashboard(cwd=folder, env=ENVIRONMENT) as server:
        client = Client(server.url)
        client.open("")
        client.upload("long.csv", data)
        start = time.perf_counter()
        if "windows tried" not in client.open("sub_periods"):
            raise RuntimeError("Sub-periods gave no result.")
        client.close()
        return time.perf_counter() - start


def main() -> int:
    long = pd.Series(mfb.simulate("N1", 1_000_000)[:, 0], name="x").round(5).to_csv(index=False)
    with release_folder() as old:
        many = old / "many.csv"
        pd.DataFrame(mfb.simulate("N1", 2500, 2000)).add_prefix("s").round(4).to_csv(
            many, index=False
        )
        work: dict[str, tuple[int, Callable[[Path], float]]] = {
            "`mfb test --example wti`": (2, lambda at: command(at, 4, "test", "--example", "wti")),
            "Sub-periods on a million rows": (3, lambda at: sub_periods(at, long.encode())),
            "`mfb screen`, 2,000 white-noise series of 2,500": (
                4, lambda at: command(at, 1, "screen", str(many), "--json"),
            ),
        }  # fmt: skip
        rows, met = [], []
        for name, (least, seconds) in work.items():
            now, before = seconds(ROOT), seconds(old)
            rows.append([name, f"{now:.1f}", f"{before:.1f}", f"{before / now:.1f}×"])
            met.append(passes(name, before / now >= least))
    table = markdown_table(["Work", "Seconds", f"Release {RELEASE}", "Faster by"], rows)
    publish("performance.md", "release", f"{table}\n\nMeasured on {hardware()}.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
