"""A class of 30 opens every page at once, each with a series of their own: `make load`."""

import sys
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import psutil

import mfb_core as mfb
from benchmarks.protocol_client import Client
from benchmarks.publish import hardware, markdown_table, publish
from tests.browser.driver import dashboard

USERS, ROUNDS, LENGTH = 30, 6, 2500
# As in the Dockerfile.
ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}


def material(number: int) -> tuple[bytes, dict[str, str]]:
    """One user's file, and a figure that each page must show for it and for no other."""
    y = mfb.simulate("N2", LENGTH, seed=number)[:, 0]
    name, verdict = f"user {number:03}", mfb.white_noise_test(y)
    scale = verdict.scale if verdict.pvalue <= 0.05 else 3
    scan = mfb.rolling_test(y, 250, 25).scan_pvalue
    expected = {
        "": f"p {'=' if verdict.pvalue > 0.001 else '<='} {verdict.pvalue:.3f}",
        "bands": f"{mfb.variance_ratios(y, scale).ratios[0]:.2%}",
        "p_values": f">{mfb.mfb_test(y, 5, variant='e').statistic:.2f}<",
        "sub_periods": f"{scan:.3f})",
        "screen": f"{name}.csv holds one series",
        "classroom": "",
    }
    return pd.Series(y, name=name).to_csv(index=False).encode(), expected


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
            if page == "p_values":
                waits["p_values, with its false-alarm check"] = waits[page]
                waits[page] = client.first_chart - start
            mine = text.count("user ") == text.count(name) > 0 or page == "classroom"
            if "mfb-box error" in text or figure not in text or not mine:
                raise RuntimeError(f"{name} did not get their own result on /{page}.")
    finally:
        client.close()
    return waits


def watch(process: psutil.Process, samples: list[float], done: threading.Event) -> None:
    while not done.wait(0.1):
        samples.append(process.memory_info().rss / 1e6)


def main() -> int:
    waits, peaks = defaultdict(list), []
    with dashboard(env=ENVIRONMENT) as server, ThreadPoolExecutor(USERS + 1) as pool:
        for first in range(0, USERS * ROUNDS, USERS):
            numbers = range(first, first + USERS)
            files, figures = zip(*map(material, numbers), strict=True)
            samples: list[float] = []
            done = threading.Event()
            pool.submit(watch, psutil.Process(server.process.pid), samples, done)
            try:
                for found in pool.map(partial(visit, server.url), numbers, files, figures):
                    for step, seconds in found.items():
                        waits[step].append(seconds)
            finally:
                done.set()
            peaks.append(max(samples))
        if "Traceback" in server.log():
            raise RuntimeError(server.log())
    waits["all"] = [seconds for step in waits.values() for seconds in step]
    rows = [[step, *np.percentile(times, [50, 95]).round(1)] for step, times in waits.items()]
    text = (
        f"{markdown_table(['Step', 'Median wait, s', '95th percentile, s'], rows)}\n\n"
        f"No error and no mixed-up result in {USERS * ROUNDS} visits. The server's peak memory in "
        f"each round was {', '.join(f'{peak:.0f}' for peak in peaks)} MB. Measured on {hardware()}."
    )
    publish("performance.md", "load", text)
    return int(max(peaks) >= 2000)


if __name__ == "__main__":
    sys.exit(main())
