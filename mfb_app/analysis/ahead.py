"""While the server has nothing else to do, compute what a reader is likely to open next."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace

from mfb_app.analysis import blocks, every_test, offloading, timing, windows
from mfb_app.analysis.whole_series import Analysis, untracked
from mfb_app.hosting import turns
from mfb_core import InputError

# Values times draws. Each step is then a second or so.
_MOST_WORK = 10_000_000
_STEPS: tuple[Callable[[Analysis], object], ...] = (
    every_test.checked_rows,
    timing.timing,
    lambda analysis: windows.rolling(analysis, windows.WindowChoices()),
    lambda analysis: blocks.tested(analysis, blocks.BlockChoices(), single_tests=False),
)
# The browser draws first, and it may share this machine's cores. A new series gets longer: its
# reader often moves on to another, and a job that a worker has begun cannot be called back.
_PAUSE_SECONDS, _NEW_SERIES_PAUSE_SECONDS = 0.3, 3.0
_at_work = threading.Lock()
_last_shown: object = None


@contextmanager
def showing(analysis: Analysis, is_wanted: Callable[[], bool] = lambda: True) -> Iterator[None]:
    """Around a page. Work ahead on any other series stops, and on this one follows while wanted."""
    global _last_shown
    pause = _PAUSE_SECONDS if _last_shown == _subject(analysis) else _NEW_SERIES_PAUSE_SECONDS
    _last_shown = _subject(analysis)
    yield
    small = analysis.nobs * analysis.settings.draws <= _MOST_WORK and analysis.max_scale <= 5
    if small and not analysis.fit and offloading.has_workers():
        timer = threading.Timer(pause, compute, [replace(analysis, track=untracked), is_wanted])
        timer.daemon = True
        timer.start()


def compute(analysis: Analysis, is_wanted: Callable[[], bool] = lambda: True) -> None:
    def go_on(_: float = 0) -> None:
        if _last_shown != _subject(analysis) or not is_wanted():
            raise CancelledError

    if not _at_work.acquire(blocking=False):
        return
    try:
        for step in _STEPS:
            if not turns.is_quiet():
                return
            go_on()
            with suppress(InputError):
                step(replace(analysis, track=lambda _: nullcontext(go_on)))
    except CancelledError:
        pass
    finally:
        _at_work.release()


def _subject(analysis: Analysis) -> object:
    return analysis.series.digest, analysis.settings
