"""One series that is written across the lines: a grid of years or of days, or wrapped values."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note
from mfb_app.data.reading.columns import Column, matches
from mfb_app.data.reading.parsing.dates import from_parts
from mfb_app.data.reading.parsing.numbers import ERROR, MISSING
from mfb_core.util import Floats, Positions, Times

Values = Callable[[Column], Floats]
_WIDEST_WRAP = 30
_SLOTS_A_DAY = (24, 48, 96, 144, 288)
_SLOT_NAME = re.compile(
    r"(?i)(?:(?:h|hh|he|hr|hour|period|p|interval|slot|kwh)[ _]?)?\d{1,3}"
    r"|\D{0,8}\d\d?:\d\d(?::00)?(?: ?[ap]m)?(?: ?[-–] ?\d\d?:\d\d)?"
)
# A listing of several series has no reason to be this short, and a printed series often is.
_LONGEST_LISTING = 60


@dataclass(frozen=True, eq=False)
class Across:
    #: The series, after its dates if it has any.
    columns: list[Column]
    #: Each value's row in the table, from 0.
    rows: Positions
    note: Note
    #: The table's columns that it was gathered from.
    sources: Sequence[Column]


def calendar_grid(numeric: Sequence[Column], values: Values, days: Times) -> Across | None:
    """Months or quarters as columns, beside a column of years. Summary columns are left out."""
    if not (days == days.astype("M8[Y]")).all() or len(np.unique(days)) < len(days):
        return None
    years = (days.astype("M8[Y]").astype(np.int64) + 1970).astype(float)
    named = {vocabulary.part_of_year(column.name): column for column in reversed(numeric)}
    numbered = {column.name.lstrip("0"): column for column in numeric}
    warning = False
    for count in (12, 4):
        parts = [named.get((count, part)) for part in range(1, count + 1)]
        if not all(parts) and count == 12:
            parts = [numbered.get(str(month)) for month in range(1, 13)]
        if all(parts):
            break
    else:
        # Twelve unnamed columns after a year are the months, with at most their mean or sum after.
        if len(numeric) not in (12, 13) or any(column.named for column in numeric):
            return None
        count, parts, warning = 12, list(numeric[:12]), True
    unit = "months" if count == 12 else "quarters"
    order = np.argsort(years, kind="stable")
    sources = [part for part in parts if part]
    series, at = _joined(f"All {unit}", sources, values, order)
    dates: Times = from_parts(
        years[order][at // count], (1 + at % count * (12 // count)).astype(float)
    )
    text = (
        f"Each row is a year and its {count} {unit}, so they were read across as one series. To "
        "test one column alone, choose it, or set the layout to columns."
    )
    return Across(
        [Column("Date", pa.array(dates)), series], order[at // count], Note(text, warning), sources
    )


def day_grid(numeric: Sequence[Column], values: Values, days: Times) -> Across | None:
    """A day a row, with its hours or parts of hours across, as meters export them."""
    dated = np.flatnonzero(~np.isnat(days))
    own = days[dated]
    is_daily = len(own) > 1 and np.median(np.abs(np.diff(own))) == np.timedelta64(1, "D")
    if not is_daily or (own != own.astype("M8[D]")).any() or len(np.unique(own)) < len(own):
        return None
    slots = [column for column in numeric if _SLOT_NAME.fullmatch(column.name)]
    if not any(column.named for column in numeric):
        # A record's type and its flags are the same on every line, or empty.
        slots = [c for c in numeric if len(np.unique(np.nan_to_num(values(c)[dated]))) > 1]
    if len(slots) not in _SLOTS_A_DAY:
        return None
    # Twenty-four shops may be numbered too, but do not run on from one into the next.
    are_times = all(":" in column.name for column in slots)
    grid = _grid(slots, values)
    if not are_times and (len(grid) < 2 or not _runs_on(grid)):
        return None
    order, count = dated[np.argsort(own, kind="stable")], len(slots)
    series, at = _joined("All times of day", slots, values, order)
    times = days[order][at // count] + at % count * np.timedelta64(86_400 // count, "s")
    text = (
        f"Each row is a day and its {count} times, so they were read across as one series, each "
        "dated by its start. To test one column alone, choose it, or set the layout to columns."
    )
    return Across([Column("Date", pa.array(times)), series], order[at // count], Note(text), slots)


def _runs_on(grid: Floats) -> bool:
    """Whether neighbouring columns are closer than those half a row apart."""
    far = np.mean((grid - np.roll(grid, grid.shape[1] // 2, axis=1)) ** 2)
    return bool(np.mean(np.diff(grid, axis=1) ** 2) < 0.6 * far)


def wrapped(numeric: Sequence[Column], values: Values, listing: str, forced: bool) -> Across | None:
    """Undated numbers that run on from line to line. ``listing`` says how the text was set out."""
    reason = "as asked" if forced else _why_wrapped(numeric, values, listing)
    if not reason:
        return None
    order = np.arange(len(numeric[0].cells))
    series, at = _joined("All values", numeric, values, order)
    text = f"The {len(numeric)} numbers of each line were read across, as one series, {reason}."
    if guessed := reason.startswith("on a guess"):
        text += " If each column is a series, set the layout to columns."
    return Across([series], at // len(numeric), Note(text, guessed), numeric)


def doubts(numeric: Sequence[Column], values: Values) -> list[Note]:
    """For undated columns that were left as columns. A title's words can pass for their names."""
    if any(column.named for column in numeric):
        few = 2 < len(numeric) <= _WIDEST_WRAP
        if not (few and _ends_short(numeric) and _alike(_grid(numeric, values))):
            return []
    cut = " The last line is cut short." if _ends_short(numeric) else ""
    text = (
        f"The numbers were read as {len(numeric):,} columns, each a series of its own. If they are "
        "one series written across the lines, set the layout to across."
    ) + cut
    return [Note(text, warning=True)]


def _why_wrapped(numeric: Sequence[Column], values: Values, listing: str) -> str:
    if listing == "marked":
        return "as the position marks show"
    if not 1 < len(numeric) <= _WIDEST_WRAP or any(column.named for column in numeric):
        return ""
    grid = _grid(numeric, values)
    if len(grid) < 2 or not _alike(grid):
        return ""
    if _continues(grid):
        return "since each line continues the one before"
    if _ends_short(numeric):
        # A logger that was stopped leaves a short last line too, under many lines of few channels.
        if _differ(grid) or (len(numeric) < 5 and len(grid) > 15):
            return ""
        return (
            "since the last line is short"
            if listing == "titled"
            else "on a guess from the short last line"
        )
    printed = len(numeric) > 3 and len(grid) <= (_LONGEST_LISTING if listing == "titled" else 15)
    return "on a guess from how they are set out" if printed else ""


def _grid(numeric: Sequence[Column], values: Values) -> Floats:
    grid = np.column_stack([values(column)[:5000] for column in numeric])
    grid = grid[~np.isnan(grid).any(axis=1)]
    return np.asarray(grid / np.abs(grid).max(initial=1e-300))


def _ends_short(numeric: Sequence[Column]) -> bool:
    empty = [matches(column.cells[-2:], "") for column in numeric if column.is_text]
    if len(empty) < len(numeric) or len(empty[0]) < 2:
        return False
    before, last = np.array(empty).T
    return bool(not before.any() and last[-1] and not last[0] and (np.diff(last * 1) >= 0).all())


def _alike(grid: Floats) -> bool:
    """Whether the columns could be one series: their levels differ less than its values do."""
    if len(grid) < 2 or not grid.std():
        return False
    spreads = grid.std(axis=0)
    # A seasonal series wrapped at its period has columns that differ, but within bounds.
    return bool(
        np.ptp(grid.mean(axis=0)) < 3.2 * grid.std()
        and np.median(spreads) > 0.2 * grid.std()
        and spreads.max() < 6 * spreads.min() + (grid.std() if len(grid) < 8 else 0)
    )


def _differ(grid: Floats) -> bool:
    """Whether the columns clearly have levels, spreads or memories of their own."""
    count, centred = len(grid), grid - grid.mean(axis=0)
    spreads, bound = np.maximum(centred.std(axis=0), 1e-300), 4 / len(grid) ** 0.5
    down = np.mean(centred[1:] * centred[:-1], axis=0) / spreads**2
    along = np.mean(centred[:, 1:] * centred[:, :-1]) / np.mean(spreads**2)
    levels = np.ptp(grid.mean(axis=0)) / np.median(spreads)
    return bool(
        count >= 8
        and max(levels / 2, np.ptp(np.log(spreads)) / 1.5, down.max() - abs(along)) > bound
    )


def _continues(grid: Floats) -> bool:
    """Whether a line's last value is as close to the next line's first as neighbours are."""
    if len(grid) < 6:
        return False
    within = np.mean(np.diff(grid, axis=1) ** 2)
    around = np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2)
    down = np.mean(np.diff(grid, axis=0) ** 2)
    end_to_end = np.mean((grid[:, 0] - grid[:, -1]) ** 2)
    # The closer the ratio must be to 1, the more lines it takes to trust it.
    clearly = np.exp(-4 / len(grid) ** 0.5)
    return bool(around < 3 * within and around < clearly * min(down, end_to_end))


def _joined(
    name: str, columns: Sequence[Column], values: Values, order: Positions
) -> tuple[Column, Positions]:
    """The cells in reading order, without the gaps at either end; and their places."""
    numbers = np.column_stack([values(column) for column in columns])[order].ravel()
    # As text again, so that a stray word is named like any other.
    text = pa.concat_arrays([pc.cast(c.cells, pa.string()).fill_null("") for c in columns])
    at = np.arange(len(numbers))
    cells = text.take(at % len(columns) * len(columns[0].cells) + order[at // len(columns)])
    if len(filled := np.flatnonzero(~matches(cells, MISSING) | matches(cells, ERROR))):
        at = at[filled[0] : filled[-1] + 1]
    return Column(name, cells.take(at), numbers[at]), at
