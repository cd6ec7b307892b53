"""Progress for work that comes in parts, or whose length is not known, and stopping it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count

from mfb_core.util.types import Progress

_still_wanted: ContextVar[Callable[[], None] | None] = ContextVar("still_wanted", default=None)


@contextmanager
def stoppable(progress: Progress) -> Iterator[Callable[[float], None]]:
    """Within this block, each `checkpoint` tells ``progress`` the latest share again.

    So ``progress`` can abandon work, by raising, even in a loop to which it was never passed.
    """
    latest = 0.0

    def report(share: float) -> None:
        nonlocal latest
        latest = share
        if progress:
            progress(share)

    outer = _still_wanted.set(lambda: report(latest))
    try:
        yield report
    finally:
        _still_wanted.reset(outer)


def checkpoint() -> None:
    """For each turn of an inner loop that can run for seconds."""
    if ask := _still_wanted.get():
        ask()


@contextmanager
def paced(progress: Progress, usual_steps: int) -> Iterator[None]:
    """Within this block, each `checkpoint` is a step of work whose length is not known."""
    if progress is None:
        yield
        return
    outer = _still_wanted.set(open_ended(progress, usual_steps))
    try:
        yield
    finally:
        _still_wanted.reset(outer)
    progress(1.0)


def open_ended(progress: Progress, usual_steps: int) -> Callable[[], None]:
    """A function to call after each step. The share nears 1, but never reaches it."""
    steps = count(1)

    def tick() -> None:
        if progress:
            progress(1 - 0.5 ** (next(steps) / usual_steps))

    return tick


def part_of(progress: Progress, start: float, stop: float) -> Progress:
    """For a part of the work that takes the whole from the share ``start`` to ``stop``."""
    if progress is None:
        return None
    return lambda share: progress(start + share * (stop - start))
