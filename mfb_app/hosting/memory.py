"""One bound on the memory of all sessions together."""

import contextlib
import ctypes
import gc
import math
import threading
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import psutil
import pyarrow as pa

from mfb_app.config import MEGABYTE, limits
from mfb_core import InputError

_WAIT_SECONDS, _LASTING = 30, 0.85
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_turn = threading.Condition()
#: Bytes promised to work in progress, by thread.
_promised: dict[int, int] = {}
#: The child processes, and when they were listed.
_children: tuple[float, list[psutil.Process]] = (-math.inf, [])


class BusyError(InputError):
    """There is no room for this work now."""


def budget() -> int:
    """The host's setting, but at most four fifths of what the machine or container has."""
    return int(min(limits().max_memory_mb * MEGABYTE, 0.8 * _installed()))


@cache
def _installed() -> int:
    sizes = [psutil.virtual_memory().total]
    for path in _CGROUP_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return int(min(sizes))


def share() -> int:
    """The most that one session's files may hold."""
    return budget() // 4


def held(fresh: bool = False) -> int:
    """By this process, its workers and its file readers."""
    global _children
    # Listing them reads every process on the machine.
    if fresh or time.monotonic() > _children[0] + 5:
        _children = time.monotonic(), psutil.Process().children()
    total = psutil.Process().memory_info().rss
    for child in _children[1]:
        with contextlib.suppress(psutil.Error):
            total += child.memory_info().rss
    return int(total)


def _has_room(size: int, lasting: bool) -> bool:
    """What is ``lasting`` must leave some room, so that everyone can go on working."""
    return held() + sum(_promised.values()) + size <= budget() * (_LASTING if lasting else 1)


def makes_room(size: int, lasting: bool = False) -> bool:
    """Whether there is room, if need be after freed memory has been given back."""
    if _has_room(size, lasting):
        return True
    give_back()
    return _has_room(size, lasting)


@contextlib.contextmanager
def reserved(size: int, lasting: bool = False) -> Iterator[None]:
    """Wait until ``size`` more bytes fit beside what is held and promised, or refuse."""
    thread, deadline = threading.get_ident(), time.monotonic() + _WAIT_SECONDS
    if thread in _promised:
        yield
        return
    _check_possible(size, lasting)
    with _turn:
        while not makes_room(size, lasting):
            if not (_promised and _turn.wait(deadline - time.monotonic())):
                raise busy()
        _promised[thread] = size
    try:
        yield
    finally:
        with _turn:
            del _promised[thread]
            _turn.notify_all()


def reserve_more(size: int) -> None:
    """For work that finds that it needs more. Outside `reserved`, nothing is bounded."""
    if size and (thread := threading.get_ident()) in _promised:
        _check_possible(_promised[thread] + size, lasting=True)
        with _turn:
            # To wait while holding a promise could block those that it waits for.
            if not makes_room(size, lasting=True):
                raise busy()
            _promised[thread] += size


def _check_possible(size: int, lasting: bool) -> None:
    if size > budget() * (_LASTING if lasting else 1):
        raise BusyError(
            f"This needs about {size // MEGABYTE:,} MB of memory, more than this server allows. "
            "Use a smaller file, fewer copies or terms, or a lower scale."
        )


def busy() -> BusyError:
    return BusyError(
        "The server is busy: its memory is in use. Your series and settings are kept. Try again in "
        "a minute, or with less data."
    )


def past_the_share() -> InputError:
    return InputError(
        f"It would take your data past the {share() // MEGABYTE:,} MB of memory that one visitor "
        "may hold. Remove another file, or use a smaller one."
    )


def give_back() -> None:
    """Return freed memory to the system, so that it no longer counts as held."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    with contextlib.suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)  # glibc only
