"""The grid that a series' dates lie on, and so which of its places are gaps.

A clock that stops makes no gap: weekends and holidays of trading days, and nights within a day.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from mfb_app.data.preparing.spacing import DAY, Spacing, spacing_of
from mfb_core.util import Floats, Mask, Positions, Times

# A weekday or a time of day with under this share of a usual one's values is off the clock.
_RARE = 0.15
# In open days. No market's holidays last longer, or come more often.
_LONGEST_HOLIDAY, _MOST_HOLIDAYS = 15, 0.08


class Grid(NamedTuple):
    places: Positions
    spacing: Spacing


def find_grid(
    local: Times, moments: Times, market: bool, listed_step: float | None = None
) -> Grid | None:
    """For dates in order. ``moments`` are the same on a clock that is never put back.

    ``listed_step`` is the seconds from row to row of a table with many empty cells.
    """
    steps = np.diff(moments) / np.timedelta64(1, "s")
    if not len(steps) or np.mean(steps > 0) < 0.5:
        return None
    for spacing in map(spacing_of, chain(_usual_steps(steps), filter(None, [listed_step]))):
        counts = steps / spacing.seconds
        whole = counts.round()
        if np.mean((np.abs(counts - whole) <= 0.2) & (whole > 0)) >= 0.9:
            break
    else:
        return None
    if spacing == Spacing("day") and (open_days := _trading_week(local, market)) is not None:
        whole, spacing = _trading_steps(local, open_days, market), Spacing("trading day")
    elif 1 <= spacing.seconds < DAY and DAY % spacing.seconds == 0 and (whole != 1).any():
        whole = _without_closures(local, whole, spacing.seconds, market)
    return Grid(np.append(0, np.maximum(whole, 1).cumsum()).astype(np.int64), spacing)


def _usual_steps(steps: Floats) -> Iterator[float]:
    """With many gaps, the step of the grid is among the shorter ones."""
    if (steps == steps[0]).all():
        yield float(steps[0])
        return
    for short in np.quantile(steps[steps > 0], [0.25, 0.1, 0.5], method="lower"):
        yield float(np.median(steps[np.abs(steps / short - 1.05) < 0.3]))


def weekdays(local: Times) -> Positions:
    return (local.astype("M8[D]").astype(np.int64) + 3) % 7


def _trading_week(local: Times, market: bool) -> Mask | None:
    """The open weekdays, if the week has a weekend. A shop's one closed day is a gap."""
    counts = np.bincount(weekdays(local), minlength=7)
    shut = counts < _RARE * counts.max()
    is_weekend = shut.sum() == 2 and (shut & np.roll(shut, 1)).any()
    return ~shut if is_weekend or (market and shut.any()) else None


def _trading_steps(local: Times, open_days: Mask, market: bool) -> Floats:
    days = local.astype("M8[D]")
    steps = np.busday_count(days[:-1], days[1:], open_days.tolist()).astype(float)
    short = steps <= _LONGEST_HOLIDAY + 1
    holidays = market or (steps[short] - 1).clip(0).sum() <= _MOST_HOLIDAYS * steps[short].sum()
    return np.where(short & holidays, 1, steps)


def _without_closures(local: Times, steps: Floats, seconds: float, market: bool) -> Floats:
    days = local.astype("M8[D]")
    slots = ((local - days) / np.timedelta64(1, "s") / seconds + 0.25).astype(np.int64)
    counts = np.bincount(slots % round(DAY / seconds), minlength=round(DAY / seconds))
    is_open = counts > _RARE * np.quantile(counts[counts > 0], 0.75)
    overnight = np.diff(days) > np.timedelta64(0, "D")
    fewest = 1 if market else 2
    if overnight.sum() >= fewest and is_open.mean() <= 5 / 6:
        return np.asarray(
            np.diff(is_open.cumsum()[slots % len(counts)]) + overnight * is_open.sum()
        )
    # Round the clock but for the weekend, as currencies trade.
    days_of_week = weekdays(local)
    weekend = (days_of_week[:-1] >= 3) & (days_of_week[1:] % 6 <= 1) & (steps * seconds < 4.5 * DAY)
    weekend &= steps * seconds > DAY
    if weekend.sum() >= fewest and np.mean(days_of_week == 5) < _RARE / 7:
        return np.where(weekend, 1, steps)
    return steps


def without_clock_changes(local: Times) -> Times | None:
    """Times in the file's order, with the hour that summer time repeats or skips undone."""
    steps, hour = np.diff(local), np.timedelta64(1, "h")
    if len(steps) < 3 or (steps.view(np.int64) == steps.view(np.int64)[0]).all():
        return None
    # As integers, since numpy is slow at the median of durations.
    usual = np.median(steps.view(np.int64)).astype(np.int64).astype(steps.dtype)
    if not np.timedelta64(0, "s") < usual <= hour:
        return None
    odd = np.flatnonzero(np.abs(steps - usual) == hour)
    after, back = local[odd + 1], steps[odd] < usual
    month = after.astype("M8[M]").astype(np.int64) % 12 + 1
    clock = (after - after.astype("M8[D]")) / hour
    # The hour that is shown after the change, on a Sunday in spring or autumn.
    changes = (weekdays(after) == 6) & np.isin(clock + back, (2, 3, 4))
    changes &= np.isin(month, (3, 4, 9, 10, 11))
    if not changes.any():
        return None
    shifts = np.zeros(len(local), dtype="m8[h]")
    shifts[odd[changes] + 1] = np.where(back[changes], hour, -hour)
    return np.asarray(local + shifts.cumsum())
