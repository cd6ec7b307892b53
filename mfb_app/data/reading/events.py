"""Is each row an event, such as an order, or a value of a series?"""

import numpy as np

from mfb_core.util import MIN_LENGTH, Times

_ROWS = 20_000


def are_events(moments: Times, is_named_so: bool) -> bool:
    """For times in order. ``is_named_so`` says that the table's names suggest events."""
    if len(moments) < MIN_LENGTH:
        return False
    steps = np.diff(moments) / np.timedelta64(1, "s")
    if np.mean(steps == 0) >= 0.2:
        # The same number of rows at every date is a series whose dates are too coarse.
        sizes = np.diff(np.flatnonzero(np.r_[1, steps, 1]))
        return bool(np.mean(np.abs(sizes - np.median(sizes)) <= 0.04 * sizes) < 0.8)
    usual = np.median(steps)
    timed = (moments != moments.astype("M8[D]")).any()
    irregular = np.mean(np.abs(steps - usual) <= 0.12 * usual) < 0.3
    return bool(is_named_so and ((timed and irregular) or np.mean(steps == 0) >= 0.05))


def earliest(dates: Times) -> Times:
    """Enough of a table's dates to judge it by, in order."""
    known = dates[~np.isnat(dates)].view(np.int64)
    head = known[:_ROWS]
    if not ((np.diff(head) >= 0).all() or (np.diff(head) <= 0).all()) and len(known) > _ROWS:
        head = np.partition(known, _ROWS)[:_ROWS]
    return np.sort(head).view(dates.dtype)
