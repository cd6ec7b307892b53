"""Send short resampling jobs to worker processes, where they do not share one interpreter."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from mfb_app.hosting.process import prepare_worker
from mfb_core import Fit
from mfb_core.util import Progress, workers

Result = TypeVar("Result")
_MOST_WORKERS = 8
# Values times draws, about a second's work. A longer job stays, to show progress and be stopped.
_SHORT = 5_000_000
_POLL_SECONDS = 0.2
#: While jobs are sent out: a function that gives a pool that works.
_pools: list[Callable[[], Any]] = []
_log = logging.getLogger(__name__)


@contextmanager
def worker_processes() -> Iterator[None]:
    """Within this block, jobs are sent out. A server enters it before it runs any page."""
    from loky import get_reusable_executor

    count = min(workers(), _MOST_WORKERS)

    def pool() -> Any:
        """The same one, until a worker dies."""
        return get_reusable_executor(count, timeout=None, initializer=prepare_worker)

    for _ in range(count):
        pool().submit(workers)
    _pools.append(pool)
    try:
        yield
    finally:
        _pools.clear()
        pool().shutdown(kill_workers=True)


def offloaded(
    function: Callable[..., Result],
    y: Any,
    *arguments: Any,
    progress: Progress = None,
    effort: float = 1,
    **options: Any,
) -> Result:
    """The same result as ``function`` gives here. ``effort`` is a copy's relative cost."""
    if isinstance(y, Fit):
        # Each copy is refitted: its own lags are filtered, and taken off every regressor.
        effort *= 1 + (1 + y.model_df) * len(y.coefficients) / 30 + y.model_df / 3
    if effort * len(np.asarray(y)) * options["draws"] <= _SHORT and (
        pool := next(iter(_pools), None)
    ):
        try:
            job: Future[Result] = pool().submit(function, y, *arguments, **options)
            return _awaited(job, progress)
        except BrokenExecutor:
            _log.warning("A worker process has died. This job is done in the main one.")
    return function(y, *arguments, progress=progress, **options)


def _awaited(job: "Future[Result]", progress: Progress) -> Result:
    """If ``progress`` raises, a job that is still in the queue is given up."""
    try:
        while not wait([job], _POLL_SECONDS).done:
            if progress:
                progress(0.5 * job.running())
        return job.result()
    finally:
        job.cancel()
