"""Numbers that stand for a missing value."""

import re

import numpy as np

from mfb_app.data.notes import Note, counted
from mfb_core.util import MIN_LENGTH, Floats

# Rows of nines, the limits of a logger's integers, and small codes below readings that cannot be.
_MARK = re.compile(r"-?9{3,}(\.9+)?|-?99\.9+|-(1|9|99|200|888+)|-?3276[78]|65535")
KEEP_THEM = "To keep such numbers, set the sentinels to values."
_CUSTOMARY = (-99.99, -99.9, -99.0, -999.0, -999.9, -999.99, -9999.0, -99999.0)


def blank_sentinels(values: Floats, any_value: bool) -> list[Note]:
    """Replace them with NaN, in place, and say so. With ``any_value``, unconventional ones too."""
    notes = []
    while (lowest := np.fmin.reduce(values, initial=np.inf)) in _CUSTOMARY:
        rest = values[values > lowest]
        next_lowest = rest[~np.isin(rest, _CUSTOMARY)].min(initial=np.inf)
        if next_lowest < (0.99 if lowest == -99.99 else 0.5) * lowest:
            break
        values[values == lowest] = np.nan
        notes.append(
            Note(f"The value {lowest:g} was taken as the mark of a missing value. {KEEP_THEM}")
        )
    for extreme in (np.fmin, np.fmax):
        value = extreme.reduce(values, initial=np.nan)
        if (count := int((values == value).sum())) > 1 and _stands_apart(value, values):
            text = f"The value {value:g} comes {counted(count, 'time')}, far from all the others"
            if any_value or _MARK.fullmatch(f"{value:.10g}"):
                values[values == value] = np.nan
                notes.append(Note(f"{text}, so it was taken to mean missing. {KEEP_THEM}", True))
            else:
                remedy = "If it means missing, set the sentinels to missing."
                notes.append(Note(f"{text}, and was kept. {remedy}"))
    return notes


def _stands_apart(value: float, values: Floats) -> bool:
    rest = values[(values != value) & ~np.isnan(values)]
    # A zero is as likely a closed shop, and among few distinct values every one stands apart.
    if value == 0 or len(rest) < MIN_LENGTH or len(np.unique(rest[:1000])) < 8:
        return False
    low, near_low, high = np.quantile(rest, [0, 0.05, 1])
    with np.errstate(over="ignore"):
        if max(low - value, value - high) > 3 * (high - low):
            return True
        # A round negative number under readings that are otherwise never negative.
        return bool(
            value % 1 == 0
            and value < 0 <= low
            and low - value > 2 * (near_low - low)
            and value <= -9
        )
