"""One bound on the memory of all sessions together."""

import contextlib
import ctypes
import gc
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import psutil
import pyarrow as pa

from mfb_app.config import MEGABYTE, limits
from mfb_core import InputError

_WAIT_SECONDS = 30
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_turn = threading.Condition()
#: Bytes promised to work in progress, by thread.
_promised: dict[int, int] = {}


class BusyError(InputError):
    """There is no room for this work now."""


def budget() -> int:
    """The host's setting, but at most four fifths of what the machine or container has."""
    sizes = [psutil.virtual_memory().total]
    for path in _CGROUP_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return int(min(limits().max_memory_mb * MEGABYTE, 0.8 * min(sizes)))


def has_room(size: int) -> bool:
    return bool(psutil.Process().memory_info().rss + sum(_promised.values()) + size <= budget())


@contextlib.contextmanager
def reserved(size: int) -> Iterator[None]:
    """Wait until ``size`` more bytes fit beside what is held and promised, or refuse."""
    thread, deadline = threading.get_ident(), time.monotonic() + _WAIT_SECONDS
    if thread in _promised:
        yield
        return
    if size > budget():
        raise BusyError(
            f"This needs about {size // MEGABYTE:,} MB of memory, more than this server allows. "
            "Use a smaller file, fewer copies or a lower scale."
        )
    with _turn:
        while not has_room(size):
            give_back()
            if not has_room(size) and not (_promised and _turn.wait(deadline - time.monotonic())):
                raise busy()
        _promised[thread] = size
    try:
        yield
    finally:
        with _turn:
            del _promised[thread]
            _turn.notify_all()


def busy() -> BusyError:
    return BusyError(
        "The server is busy: its memory is in use. Your data and settings are kept. Try again in a "
        "minute, or with less data."
    )


def give_back() -> None:
    """Return freed memory to the system, so that it no longer counts as held."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    with contextlib.suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)  # glibc only
