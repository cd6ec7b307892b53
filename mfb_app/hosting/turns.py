"""Sessions take turns to run a page, a few at a time, in the order in which they came.

Thirty threads at once get less done than three, since they spend their time handing over the
interpreter's lock and evicting each other's data from the processor's cache.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from mfb_core.util import workers

# A page that takes longer goes on beside the others, so that it holds nobody up.
_TURN_SECONDS = 1.5
_lock = threading.Lock()
_waiting: deque[threading.Event] = deque()
#: When each turn in progress runs out.
_running: dict[threading.Event, float] = {}


@contextmanager
def turn() -> Iterator[None]:
    mine = threading.Event()
    with _lock:
        _waiting.append(mine)
    try:
        _admit()
        while not mine.wait(_TURN_SECONDS / 3):
            _admit()
        yield
    finally:
        with _lock:
            _running.pop(mine, None)
        _admit()


def is_quiet() -> bool:
    return not (_waiting or _running)


def _admit() -> None:
    with _lock:
        now = time.monotonic()
        while _waiting and sum(end > now for end in _running.values()) <= workers():
            _running[first := _waiting.popleft()] = now + _TURN_SECONDS
            first.set()
