"""Independent pieces of work on every core.

Threads will do, since numpy computes outside the interpreter's lock. Unlike processes, they need
no guard in the caller's script and no copy of its data.
"""

import math
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from mfb_core.util.progress import stoppable
from mfb_core.util.types import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")
_REPORT_SECONDS = 0.1
_CGROUP = Path("/sys/fs/cgroup")


def workers() -> int:
    """The cores that this process may use, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _quota(_CGROUP) or cores or 1)


@cache
def _quota(folder: Path) -> int | None:
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
            return math.ceil(quota / period) if quota > 0 else None
    return None


def in_parallel(
    work: Callable[[Item, Callable[[float], None]], Result],
    items: Sequence[Item],
    progress: Progress = None,
) -> list[Result]:
    """``work(item, its_progress)`` for each item, in order.

    ``progress`` is called on this thread. If it raises, the rest of the work is abandoned.
    """
    shares, abandoned = [0.0] * len(items), threading.Event()

    def run(index: int) -> Result:
        def report(share: float) -> None:
            if abandoned.is_set():
                raise CancelledError
            shares[index] = share

        with stoppable(report) as its_progress:
            result = work(items[index], its_progress)
        shares[index] = 1.0
        return result

    pool = ThreadPoolExecutor(workers())
    try:
        futures = [pool.submit(run, index) for index in range(len(items))]
        pending = set(futures)
        while pending:
            done, pending = wait(pending, _REPORT_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if progress:
                progress(sum(shares) / len(items))
        return [future.result() for future in futures]
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
