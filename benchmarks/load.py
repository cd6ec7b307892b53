"""A class arrives within half a minute, each with a series of their own: `make load`."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

import mfb_core as mfb
from benchmarks.protocol_client import Client
from benchmarks.publish import hardware, markdown_table, publish
from mfb_app import phrases, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import prepare, read_bytes
from mfb_core.util import Floats
from tests.browser.driver import ROOT, dashboard

LENGTH, USERS, ARRIVAL_SECONDS = 2500, 100, 30
_COSTED_VISITS = 20
#: People choose a file, and read a page, for so many seconds.
PAUSES = 3, 15
#: As in the Dockerfile.
ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}


def file_of(number: int) -> tuple[str, bytes]:
    y, name = mfb.simulate("N2", LENGTH, seed=number)[:, 0], f"user {number:03}"
    return name, pd.Series(y, name=name).to_csv(index=False).encode()


def material(number: int) -> tuple[bytes, dict[str, str]]:
    """One user's file, and a figure that each page must show for it and for no other."""
    name, data = file_of(number)
    analysis = Analysis(prepare(read_bytes(data, name)))
    expected = {
        "": wording.verdict.answer(analysis).sentence,
        "bands": wording.bands.answer(analysis, analysis.shown_scale).sentence,
        "p_values": phrases.p_equals(analysis.verdict().pvalue, analysis.verdict().draws),
        "sub_periods": wording.timing.answer(analysis).sentence,
        "screen": f"{name}.csv holds one series",
        "classroom": "",
    }
    return data, expected


def materials() -> list[tuple[bytes, dict[str, str]]]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(material, range(USERS)))


def visit(url: str, number: int, data: bytes, expected: dict[str, str]) -> dict[str, float]:
    time.sleep(ARRIVAL_SECONDS * number / USERS)
    client, name, waits = Client(url), f"user {number:03}", {}
    pauses = np.random.default_rng(number)
    try:
        start = time.perf_counter()
        client.open("")
        waits["first visit"] = time.perf_counter() - start
        for page, figure in expected.items():
            time.sleep(pauses.uniform(*PAUSES))
            start = time.perf_counter()
            text = client.open(page) if page else client.upload(f"{name}.csv", data)
            waits[page or "upload"] = time.perf_counter() - start
            mine = text.count("user ") == text.count(name) > 0 or page == "classroom"
            if "mfb-box error" in text or figure not in text or not mine:
                raise RuntimeError(f"{name} did not get their own result on /{page}: {text[-600:]}")
    finally:
        client.close()
    return waits


def watch(process: psutil.Process, samples: list[float], done: threading.Event) -> None:
    while not done.wait(1):
        family = [process, *process.children()]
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


def publish_class(waits: dict[str, list[float]], peak: float) -> None:
    rows = [[step, *(f"{s:.1f}" for s in np.percentile(waits[step], [50, 95]))] for step in waits]
    text = (
        f"{markdown_table(['Wait in seconds', 'Median', '95th percentile'], rows)}\n\n"
        f"No error and no mixed-up result in any visit. The server and its workers peaked at "
        f"{peak:.0f} MB. Measured on {hardware()}."
    )
    publish("performance.md", "load", text)


def cpu_seconds_a_visit(
    servers: list[Any], make: Callable[[int], tuple[str, bytes]] = file_of
) -> list[dict[str, float]]:
    """For each server, its own and its workers', over visits without pauses."""

    def spent(server: Any) -> Floats:
        process = psutil.Process(server.process.pid)
        workers = sum(sum(child.cpu_times()[:2]) for child in process.children())
        return np.array([sum(process.cpu_times()[:2]), workers])

    def whole_visit(server: Any, number: int) -> None:
        name, data = make(number)
        with closing(Client(server.url)) as client:
            client.open("")
            client.upload(f"{name}.csv", data)
            for page in ("bands", "p_values", "sub_periods", "screen", "classroom"):
                client.open(page)

    with ExitStack() as tabs:
        for server in servers:
            # As in a class, some tab is always open. Without one, Streamlit forgets the pages.
            tabs.enter_context(closing(Client(server.url))).open("classroom")
            whole_visit(server, 0)
        before = [spent(server) for server in servers]
        for number in range(1, _COSTED_VISITS + 1):
            for server in servers:
                whole_visit(server, number)
        used = [
            (spent(one) - start) / _COSTED_VISITS
            for one, start in zip(servers, before, strict=True)
        ]
    return [{"The server": own, "Its workers": workers} for own, workers in used]


def publish_cost(seconds: dict[str, float]) -> None:
    total, own = sum(seconds.values()), seconds["The server"]
    # Six pauses, and room for the bursts of people who arrive together.
    length, use = 6 * sum(PAUSES) / 2, 0.7
    text = (
        f"A visit costs **{total:.2f} CPU seconds**, of which {own:.2f} are the server's own and "
        f"the rest its workers'. It lasts about {length:.0f} seconds, so at {use:.0%} use **a core "
        f"serves {use * length / total:.0f} such users at once**. The server's own part runs on "
        f"one core, so add a replica for every {use * length / own:.0f}. Measured on {hardware()}."
    )
    publish("performance.md", "cost", text)


if __name__ == "__main__":
    with dashboard(env=ENVIRONMENT) as alone:
        publish_cost(cpu_seconds_a_visit([alone])[0])
    publish_class(*run_class(ROOT, materials()))
