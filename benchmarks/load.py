"""A class opens every page at once, each with a series of their own: `make load`."""

import sys
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import mfb_core as mfb
from benchmarks.against_release import ENVIRONMENT, RELEASE, release_folder
from benchmarks.protocol_client import Client
from benchmarks.publish import hardware, markdown_table, passes, publish
from mfb_app import wording
from mfb_app.analysis import timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import prepare, read_bytes
from tests.browser.driver import ROOT, dashboard

LENGTH = 2500


def material(number: int) -> tuple[bytes, dict[str, str]]:
    """One user's file, and a figure that each page must show for it and for no other."""
    y = mfb.simulate("N2", LENGTH, seed=number)[:, 0]
    name = f"user {number:03}"
    data = pd.Series(y, name=name).to_csv(index=False).encode()
    analysis = Analysis(prepare(read_bytes(data, name)))
    expected = {
        "": wording.verdict.sentence(analysis),
        "bands": f"{mfb.variance_ratios(y, analysis.shown_scale).ratios[0]:.2%}",
        "p_values": f">{mfb.mfb_test(y, 5, variant='e').statistic:.2f}<",
        "sub_periods": wording.timing.sentence(timing.timing(analysis), analysis),
        "screen": f"{name}.csv holds one series",
        "classroom": "",
    }
    return data, expected


def visit(url: str, number: int, data: bytes, expected: dict[str, str]) -> dict[str, float]:
    client, name, waits = Client(url), f"user {number:03}", {}
    try:
        start = time.perf_counter()
        client.open("")
        waits["first visit"] = time.perf_counter() - start
        for page, figure in expected.items():
            start = time.perf_counter()
            text = client.open(page) if page else client.upload(f"{name}.csv", data)
            waits[page or "upload"] = time.perf_counter() - start
            mine = text.count("user ") == text.count(name) > 0 or page == "classroom"
            if "mfb-box error" in text or figure not in text or not mine:
                raise RuntimeError(f"{name} did not get their own result on /{page}.")
    finally:
        client.close()
    return waits


def watch(process: psutil.Process, samples: list[float], done: threading.Event) -> None:
    while not done.wait(0.1):
        family = [process, *process.children(recursive=True)]
        samples.append(sum(member.memory_info().rss for member in family) / 1e6)


def run_class(
    folder: Path, users: list[tuple[bytes, dict[str, str]]]
) -> tuple[dict[str, list[float]], float]:
    """The waits at each step, and the peak memory of the server and its workers, in MB."""
    waits, done = defaultdict(list), threading.Event()
    samples: list[float] = []
    with (
        dashboard(cwd=folder, env=ENVIRONMENT) as server,
        ThreadPoolExecutor(len(users) + 1) as pool,
    ):
        pool.submit(watch, psutil.Process(server.process.pid), samples, done)
        try:
            for found in pool.map(
                partial(visit, server.url), range(len(users)), *zip(*users, strict=True)
            ):
                for step, seconds in found.items():
                    waits[step].append(seconds)
        finally:
            done.set()
        if "Traceback" in server.log():
            raise RuntimeError(server.log())
    return {**waits, "all": [seconds for step in waits.values() for seconds in step]}, max(samples)


def main() -> int:
    users = [material(number) for number in range(100)]
    runs = {"30 users": run_class(ROOT, users[:30])}
    with release_folder() as old:
        # Its sentences differ, so only the user's name is checked.
        named_only = [(data, dict.fromkeys(expected, "")) for data, expected in users[:30]]
        runs[f"30 users, release {RELEASE}"] = run_class(old, named_only)
    runs["100 users"] = run_class(ROOT, users)
    waits, peaks = zip(*runs.values(), strict=True)
    rows = [
        [step, *("{:.1f} / {:.1f}".format(*np.percentile(run[step], [50, 95])) for run in waits)]
        for step in waits[0]
    ]
    rows.append(["Peak memory, MB", *(f"{peak:.0f}" for peak in peaks)])
    text = (
        f"{markdown_table(['Median / 95th-percentile wait, s', *runs], rows)}\n\n"
        f"No error and no mixed-up result in any visit. Measured on {hardware()}."
    )
    publish("performance.md", "load", text)
    now, before = (np.percentile(run["all"], 95) for run in waits[:2])
    met = (
        passes("A quarter of the release's wait", 4 * now <= before),
        passes("2 GB", peaks[2] < 2000),
    )
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
