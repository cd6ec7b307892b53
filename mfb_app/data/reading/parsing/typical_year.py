"""A typical year, as weather files have it: each month is taken from another year."""

from dataclasses import replace

import numpy as np

from mfb_app.data.notes import Notice
from mfb_app.data.reading.parsing.dates import Dates

_DAY = np.timedelta64(1, "D")
# A year of minutes, with room for a leap day.
_MOST_ROWS = 530_000


def in_one_year(dates: Dates) -> Dates:
    """With every month in one year, if in the file's order they make up a year."""
    local = dates.local
    if not 12 <= len(local) <= _MOST_ROWS or np.isnat(local).any():
        return dates
    steps = np.diff(local)
    # Where the year changes, time goes back or leaps by most of a year.
    jumps = np.flatnonzero((steps < 0 * _DAY) | (steps > 300 * _DAY)) + 1
    if not 3 <= len(jumps) <= 11 or (steps[jumps - 1] > 0 * _DAY).all():
        return dates
    firsts = local[np.r_[0, jumps]].astype("M8[M]")
    years = firsts.astype("M8[Y]").astype(np.int64) + 1970
    has_leap_day = len(local) % 366 == 0
    fitting = [year for year in years if (year % 4 == 0) == has_leap_day]
    year = int(next(iter(fitting), 2000 if has_leap_day else 2001))
    wanted = firsts + 12 * (year - years)
    shifts = wanted.astype("M8[us]") - firsts.astype("M8[us]")
    moved = local + np.repeat(shifts, np.diff(np.r_[0, jumps, len(local)]))
    if not (np.diff(moved) > 0 * _DAY).all() or not 300 * _DAY < moved[-1] - moved[0] <= 366 * _DAY:
        return dates
    text = (
        "The months come from different years, as in a typical year of weather. The file's order "
        f"was kept, and all were dated in {year}."
    )
    return replace(dates, local=moved, universal=None, notes=(*dates.notes, Notice(text)))
