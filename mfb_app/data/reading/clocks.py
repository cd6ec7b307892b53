"""Columns that only tell the time, under whatever name."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.numbers import holds_numbers, parse_numbers
from mfb_core.util import Floats, Times

# Enough to tell, and cheap in a table of thousands of columns.
_ROWS = 2000
#: The first and last numbers of months, quarters, weekdays, days, hours, weeks and so on.
_COUNTS = {(first, first + count - 1) for count in (4, 5, 7, 12, 24) for first in (0, 1)} | {
    (0, 59)
}


def is_clock(column: Column, values: Floats, dates: Times | None) -> bool:
    values = values[:_ROWS]
    time = np.arange(len(values)) if dates is None else dates[:_ROWS].astype("M8[us]")
    known = ~np.isnan(values) if dates is None else ~np.isnan(values) & ~np.isnat(time)
    values, ticks = values[known], time[known].astype(np.int64)
    if len(values) < 4 or values.min() == values.max() or np.abs(values).max() > 1e100:
        return False
    if dates is not None and len(ticks) > len(np.unique(ticks)) > 3 and _in_step(values, ticks):
        return True
    if ticks[0] > ticks[-1]:
        values, ticks = values[::-1], ticks[::-1]
    order = np.argsort(ticks, kind="stable")
    values, ticks = values[order], ticks[order]
    steps = np.diff(values)
    if (values % 1 == 0).all() and (_goes_round(values, steps) or _counts_years(values, steps)):
        return True
    if not ((steps >= 0).all() or (steps <= 0).all()):
        return False
    if column.words & (vocabulary.DATE | vocabulary.ELAPSED) or _in_step(values, ticks):
        return True
    # With no dates to compare with, a clock may have gaps and jitter.
    return dates is None and abs(np.corrcoef(values, ticks)[0, 1]) > 0.998


def is_unread_time(column: Column) -> bool:
    """In a table without dates: whether this column seems meant to give them."""
    if not column.words & vocabulary.DATE:
        return False
    if not holds_numbers(column):
        return True
    values = parse_numbers(column.sample).values
    steps = np.diff(values[~np.isnan(values)])
    rising, falling = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    # A count of steps or seconds that only goes up has no date to lose.
    if not falling and not (values > 1e5).any():
        return False
    only_time = column.words <= vocabulary.DATE | vocabulary.ELAPSED | {"open", "close"}
    return bool(only_time and max(rising, falling) > 0.9 * (rising + falling))


def is_uneven(times: Floats) -> bool:
    """For times that run one way: whether most steps are far from the usual one."""
    steps = np.diff(times[~np.isnan(times)])
    if len(steps) < 4 or not ((steps >= 0).all() or (steps <= 0).all()) or not np.median(steps):
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) <= 0.2) < 0.6)


def _in_step(values: Floats, ticks: np.ndarray) -> bool:
    """Whether the values never stray from a straight line in time by more than rounding would."""
    time = (ticks - ticks[0]).astype(float)
    if not time.any():
        return False
    time -= time.mean()
    centred = values - values.mean()
    off = np.abs(centred - time * (time @ centred) / (time @ time)).max()
    return bool(off <= 0.4 * np.ptp(values) / (len(np.unique(ticks)) - 1))


def _goes_round(values: Floats, steps: Floats) -> bool:
    """A month, day or hour: it counts up, perhaps pausing or skipping, and starts again."""
    moves = steps[steps != 0]
    moves = moves if np.median(moves) > 0 else -moves
    low, high = values.min(), values.max()
    if low not in (0, 1) or not (
        (low, high) in _COUNTS or high in (28, 29, 30, 31, 52, 53, 365, 366)
    ):
        return False
    restarts = moves < -(high - low) / 2
    return bool(np.mean(restarts | ((moves >= 1) & (moves <= 4))) > 0.98 and np.median(moves) == 1)


def _counts_years(values: Floats, steps: Floats) -> bool:
    return bool(
        values.min() >= 1500
        and values.max() <= 2200
        and set(np.abs(steps)) <= {0, 1}
        and abs(steps.sum()) == np.ptp(values)
    )
