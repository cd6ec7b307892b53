"""While the server has nothing else to do, compute what a reader is likely to open next."""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass

from mfb_app.hosting import offloading, turns
from mfb_app.hosting.remembering import Tracker
from mfb_core import InputError

# The browser draws first, and it may share this machine's cores. A new series gets longer: its
# reader often moves on to another, and a job that a worker has begun cannot be called back.
_PAUSE_SECONDS, _NEW_SERIES_PAUSE_SECONDS = 0.3, 3.0
_at_work = threading.Lock()
_last_shown: object = None


@dataclass(frozen=True)
class Work:
    #: What is being shown. Work on anything else is given up.
    subject: Hashable
    steps: Sequence[Callable[[Tracker], object]]


@contextmanager
def showing(work: Work, is_wanted: Callable[[], bool] = lambda: True) -> Iterator[None]:
    """Around a page. Work ahead on any other series stops, and on this one follows while wanted."""
    global _last_shown
    pause = _PAUSE_SECONDS if _last_shown == work.subject else _NEW_SERIES_PAUSE_SECONDS
    _last_shown = work.subject
    yield
    if work.steps and offloading.has_workers():
        timer = threading.Timer(pause, compute, [work, is_wanted])
        timer.daemon = True
        timer.start()


def compute(work: Work, is_wanted: Callable[[], bool] = lambda: True) -> None:
    def go_on(_: float = 0) -> None:
        if _last_shown != work.subject or not is_wanted():
            raise CancelledError

    if not _at_work.acquire(blocking=False):
        return
    try:
        for step in work.steps:
            if not turns.is_quiet():
                return
            go_on()
            with suppress(InputError):
                step(lambda _: nullcontext(go_on))
    except CancelledError:
        pass
    finally:
        _at_work.release()
