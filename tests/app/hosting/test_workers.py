import os
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app.data.sources.in_memory import as_table
from mfb_app.hosting import memory
from mfb_app.hosting.offloading import offloaded, worker_processes
from mfb_app.recipe import Recipe
from mfb_app.screening.running import Candidate, screen
from mfb_core.omnibus import diagnosis
from mfb_core.util import parallel


def where(y, draws, progress=None):
    return os.getpid()


def test_the_pool_recovers_counts_in_the_budget_and_leaves_a_large_model_where_it_can_stop():
    y, alone = cases.noise(3000, 0), psutil.Process().memory_info().rss
    with worker_processes():
        first = offloaded(where, y, draws=999)
        assert first != os.getpid()
        assert memory.held(fresh=True) > alone + psutil.Process(first).memory_info().rss / 2
        assert offloaded(mfb.diagnose, y, draws=99).pvalue == mfb.diagnose(y, draws=99).pvalue
        started = {child.pid for child in psutil.Process().children()}
        assert ThreadPoolExecutor().submit(offloaded, where, y, draws=999).result() in started
        os.kill(first, signal.SIGKILL)
        later = [offloaded(where, y, draws=999) for _ in range(3)]
        assert later[-1] not in (first, os.getpid())
        assert offloaded(where, mfb.fit_model(y, ar=1), draws=999) != os.getpid()
        assert offloaded(where, mfb.fit_model(y, ar=20), draws=999) == os.getpid()


def test_a_screens_short_searches_go_to_the_workers_and_find_the_same(monkeypatch):
    short, long = (mfb.simulate("AR", n, beta=0.5, lag=7)[:, 0] for n in (400, 6000))
    searched_here, search = [], diagnosis.after_a_verdict
    monkeypatch.setattr(
        diagnosis,
        "after_a_verdict",
        lambda y, *rest: searched_here.append(len(y)) or search(y, *rest),
    )
    candidates = [Candidate(f"{len(y)}", as_table(y)) for y in (short, long)]
    with worker_processes():
        rows = screen(candidates, Recipe())
    assert searched_here == [6000]
    for row, here in zip(rows, screen(candidates, Recipe()), strict=True):
        assert [(one.kind, one.lag) for one in row.found.dependences] == [("lag", 7)]
        assert row.found.dependences == here.found.dependences


@pytest.mark.parametrize(
    ("files", "count"),
    [({"cpu.max": "150000 100000"}, 2), ({"cpu.max": "max 100000"}, 16), ({}, 16),
     ({"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, 3),
     ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16)],
)  # fmt: skip
def test_the_workers_keep_within_a_containers_quota(files, count, tmp_path, monkeypatch):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(parallel, "_CGROUP", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: np.arange(16), raising=False)
    assert parallel.workers() == count
