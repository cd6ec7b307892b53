"""A pandas object's names and dates, read without importing pandas."""

from collections.abc import Hashable
from typing import Any

Names = tuple[Hashable, ...] | None


def names_of(y: Any, axis: int = 0) -> Names:
    """A name for each series, if the input has them."""
    if not hasattr(y, "iloc"):
        return None
    if y.ndim == 1:
        return None if y.name is None else (y.name,)
    return tuple(y.axes[1 - axis % 2])


def times_of(y: Any, axis: int = 0) -> Any:
    """The index along time, if the input has one that does more than count from 0."""
    index = y.axes[axis % y.ndim] if hasattr(y, "iloc") else None
    counts = getattr(index, "start", None) == 0 and getattr(index, "step", None) == 1
    return None if counts else index
