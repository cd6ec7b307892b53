"""A pandas object's names and dates, read without importing pandas."""

import warnings
from collections.abc import Hashable, Mapping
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


def is_dated(index: Any) -> bool:
    kinds = ("datetime64", "datetime", "date", "period")
    return getattr(index, "inferred_type", None) in kinds


def warn_of_disorder(y: Any, axis: int) -> None:
    """The values are taken in their order, whatever the index says."""
    times = times_of(y, axis)
    counts_down = (
        getattr(times, "inferred_type", None) == "integer" and times.is_monotonic_decreasing
    )
    if (is_dated(times) or counts_down) and not times.is_monotonic_increasing:
        how = "runs backwards" if times.is_monotonic_decreasing else "is not in order"
        warnings.warn(
            f"The index {how}, and the values are taken as they stand, the first as the oldest. "
            "Call sort_index() first.",
            stacklevel=2,
        )


def aligned(regressors: Any, y: Any) -> Any:
    """Regressors at the labels of ``y``, where both have an index that says when.

    A label that they lack gives NaN.
    """
    if isinstance(regressors, Mapping):
        return {name: aligned(column, y) for name, column in regressors.items()}
    if not (hasattr(regressors, "iloc") and hasattr(y, "iloc")) or regressors.index.equals(y.index):
        return regressors
    both_dated = is_dated(regressors.index) and is_dated(y.index)
    if both_dated or set(regressors.index) == set(y.index):
        return regressors.reindex(y.index)
    return regressors
