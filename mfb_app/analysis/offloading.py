"""Send short resampling jobs to worker processes, where they do not share one interpreter."""

import logging
import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from mfb_app.hosting.process import prepare_worker
from mfb_core.util import Progress, workers

Result = TypeVar("Result")
_MOST_WORKERS = 8
# Values times draws, about a second's work. A longer job stays, to show progress and be stopped.
_SHORT = 5_000_000
_pools: list[ProcessPoolExecutor] = []
_log = logging.getLogger(__name__)


@contextmanager
def worker_processes() -> Iterator[None]:
    """Within this block, jobs are sent out. A server enters it before it runs any page."""
    count = min(workers(), _MOST_WORKERS)
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), prepare_worker) as pool:
        # All start now. Later, a new worker would import a page, which Streamlit makes __main__.
        for _ in range(count):
            pool.submit(int)
        _pools.append(pool)
        try:
            yield
        finally:
            _pools.clear()
            pool.shutdown(cancel_futures=True)


def offloaded(
    function: Callable[..., Result],
    y: Any,
    *arguments: Any,
    progress: Progress = None,
    effort: float = 1,
    **options: Any,
) -> Result:
    """The same result as ``function`` gives here. ``effort`` is a copy's relative cost."""
    short = effort * len(np.asarray(y)) * options["draws"] <= _SHORT
    if short and (pool := next(iter(_pools), None)):
        try:
            return pool.submit(function, y, *arguments, **options).result()
        except BrokenExecutor:
            _log.warning("A worker process has died, so the work is done in the main one.")
            _pools.clear()
    return function(y, *arguments, progress=progress, **options)
