"""Sessions take turns to compute, a core each.

Thirty threads at once get less done than two, since they spend their time handing over the
interpreter's lock and evicting each other's data from the processor's cache.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mfb_core.parallel import workers

# After this long, work goes ahead anyway, so that no waiting can last for ever.
_PATIENCE_SECONDS = 30
_cores = threading.Semaphore(workers())
_thread = threading.local()


@contextmanager
def turn() -> Iterator[Callable[[], None]]:
    """Wait for a core. Long work calls what this yields now and then, to let others go first."""
    if hasattr(_thread, "has_core"):
        yield _give_way
        return
    _thread.has_core = _cores.acquire(timeout=_PATIENCE_SECONDS)
    try:
        yield _give_way
    finally:
        if _thread.has_core:
            _cores.release()
        del _thread.has_core


def _give_way() -> None:
    if _thread.has_core:
        _thread.has_core = False
        _cores.release()
        # A semaphore lets its last holder straight back in, unless the one it woke gets a moment.
        time.sleep(0.002)
    _thread.has_core = _cores.acquire(timeout=_PATIENCE_SECONDS)
