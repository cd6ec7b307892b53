"""Send short jobs to worker processes, where they do not share one interpreter."""

import logging
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import numpy as np

from mfb_app.hosting.memory import busy, reserve_more
from mfb_app.hosting.process import interrupts_held_back, prepare_worker
from mfb_core import Decomposition, Diagnosis, Fit
from mfb_core.decomposition import Calendar
from mfb_core.util import Progress, workers

Result = TypeVar("Result")
_MOST_WORKERS = 8
# Values times draws, about a second's work. A longer job stays, to show progress and be stopped.
_SHORT = 5_000_000
# Values whose patterns take as long to find.
_SHORT_SEARCH = 5_000
# For each value, beyond what any step takes.
_BYTES_TO_DECOMPOSE = 500
_POLL_SECONDS = 1.0
_log = logging.getLogger(__name__)


def _started(processes: int) -> Any:
    # Unlike Python's own, its workers do not import __main__, which Streamlit makes a page.
    from loky import ProcessPoolExecutor

    with interrupts_held_back():
        executor = ProcessPoolExecutor(
            processes, initializer=prepare_worker, initargs=[os.getpid()]
        )
        executor.submit(workers)
    return executor


class _Pool:
    """One for all sessions. loky's reusable pool is one a thread, which would be one a page."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.executor = _started(min(workers(), _MOST_WORKERS))

    def replace(self, broken: Any) -> None:
        with self._lock:
            if self.executor is broken:
                _log.warning("A worker process has died, so all are started afresh.")
                self.executor = _started(min(workers(), _MOST_WORKERS))


_pools: list[_Pool] = []


@contextmanager
def worker_processes() -> Iterator[None]:
    """Within this block, jobs are sent out. A server enters it before it runs any page."""
    try:
        # Until it is listed, nothing could shut it down.
        with interrupts_held_back():
            _pools.append(_Pool())
        yield
    finally:
        while _pools:
            _pools.pop().executor.shutdown(kill_workers=True)
        # loky does not wait for this thread, and a signal would end the process while it still
        # holds the queue's semaphores.
        for thread in threading.enumerate():
            if thread.name == "QueueFeederThread":
                thread.join(2)


def wait_for_workers() -> None:
    """Until they have done their imports."""
    wait([pool.executor.submit(workers) for pool in _pools])


def has_workers() -> bool:
    return bool(_pools)


def offloaded(
    function: Callable[..., Result],
    y: Any,
    *arguments: Any,
    progress: Progress = None,
    effort: float = 1,
    **options: Any,
) -> Result:
    """The same result as ``function`` gives here. ``effort`` is a surrogate's relative cost."""
    if isinstance(y, Fit):
        # Each surrogate is refitted: its own lags are filtered, and taken off every regressor.
        effort *= 1 + (1 + y.model_df) * len(y.coefficients) / 30 + y.model_df / 3
    job = partial(function, y, *arguments, **options)
    if effort * len(np.asarray(y)) * options["draws"] > _SHORT:
        return job(progress=progress)
    return _in_a_worker(job, lambda: job(progress=progress), progress)


def offloaded_together(
    jobs: Sequence[Callable[..., Result]], work: float, progress: Progress = None
) -> list[Result]:
    """As one job, since sending a short one costs half as much as doing it.

    ``work`` is their values times draws.
    """
    here = partial(_each, jobs, progress)
    return here() if work > _SHORT else _in_a_worker(partial(_each, jobs, None), here, progress)


def _each(jobs: Sequence[Callable[..., Result]], progress: Progress) -> list[Result]:
    return [job(progress=progress) for job in jobs]


def decomposition_of(
    verdict: Diagnosis, calendar: Calendar, progress: Progress = None
) -> Decomposition:
    """The search is mostly Python, in which threads would only take turns."""
    job = partial(verdict.decomposition, calendar)
    if verdict.nobs > _SHORT_SEARCH:
        reserve_more(_BYTES_TO_DECOMPOSE * verdict.nobs * verdict.rejected)
        return job(progress)
    return _in_a_worker(job, lambda: job(progress), progress)


def in_its_own_process(job: Callable[..., Result], progress: Progress) -> Result:
    """For work that spends seconds in single calls, which only the end of its process can stop."""
    if not _pools:
        return job(progress=progress)
    executor = _started(1)
    try:
        sent: Future[Result] = executor.submit(job)
        return _awaited(sent, progress)
    except BrokenExecutor:
        raise busy() from None
    finally:
        executor.shutdown(kill_workers=True)


def _in_a_worker(
    job: Callable[[], Result], otherwise: Callable[[], Result], progress: Progress
) -> Result:
    if pool := next(iter(_pools), None):
        executor = pool.executor
        try:
            sent: Future[Result] = executor.submit(job)
            return _awaited(sent, progress)
        except BrokenExecutor:
            pool.replace(executor)
    return otherwise()


def _awaited(job: "Future[Result]", progress: Progress) -> Result:
    """If ``progress`` raises, a job that is still in the queue is given up."""
    try:
        while not wait([job], _POLL_SECONDS).done:
            if progress:
                progress(0.5 * job.running())
        return job.result()
    finally:
        job.cancel()
