import multiprocessing
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import mfb_core as mfb
from mfb_app.analysis import offloading
from mfb_app.hosting import turns


def test_no_more_pages_run_than_one_beyond_the_cores(monkeypatch):
    monkeypatch.setattr(turns, "workers", lambda: 1)
    inside, most = set(), []

    def page(number):
        with turns.turn():
            inside.add(number)
            time.sleep(0.01)
            most.append(len(inside))
            inside.remove(number)

    with ThreadPoolExecutor(10) as pool:
        list(pool.map(page, range(10)))
    assert (len(most), max(most)) == (10, 2)


def test_a_long_page_holds_nobody_up(monkeypatch):
    monkeypatch.setattr(turns, "workers", lambda: 0)
    monkeypatch.setattr(turns, "_TURN_SECONDS", 0.05)
    done = threading.Event()

    def other():
        with turns.turn():
            done.set()

    with turns.turn():
        threading.Thread(target=other).start()
        assert done.wait(10)


def test_a_worker_gives_the_same_verdict_and_its_death_loses_nothing():
    y = mfb.simulate("N4", 300)[:, 0]
    before = set(multiprocessing.active_children())
    with offloading.worker_processes():
        here = []
        sent = offloading.offloaded(mfb.diagnose, y, draws=99, progress=here.append)
        assert (sent.pvalue, here) == (mfb.diagnose(y, draws=99).pvalue, [])
        for worker in set(multiprocessing.active_children()) - before:
            worker.kill()
            worker.join()
        kept = offloading.offloaded(mfb.diagnose, y, draws=99, progress=here.append)
        assert (kept.pvalue, here[-1]) == (sent.pvalue, 1)
