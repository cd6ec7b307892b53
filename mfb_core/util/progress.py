"""Progress for work that comes in parts, or whose length is not known."""

from collections.abc import Callable
from itertools import count

from mfb_core.util.types import Progress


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
