"""Every column, or set of columns, that could date a table's rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column, matches
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.date_parts import from_separate_parts, with_clock_parts, with_slot
from mfb_app.data.reading.parsing.dates import CLOCK, Dates, extract, parse_text_dates, time_of_day
from mfb_app.data.reading.parsing.numbers import holds_numbers, parse_numbers
from mfb_app.data.reading.parsing.numeric_dates import clock_digits, numeric_dates

# In a wider table, only the first columns, the last and those named as dates are looked at.
_WIDEST, _LEADING_COLUMNS = 200, 12
_PLAIN_NUMBER = re.compile(r"(?:[-+]?\d*\.?\d+(?:e[-+]?\d+)?)?", re.IGNORECASE)


class TimeColumn(NamedTuple):
    dates: Dates
    #: The positions of the columns that hold them, the main one first.
    used: list[int]
    #: Whether they are bare numbers, under a name that does not call them dates.
    is_bare: bool


def possible_positions(columns: Sequence[Column]) -> Iterator[int]:
    for at, column in enumerate(columns):
        is_near_an_end = at < _LEADING_COLUMNS or at == len(columns) - 1
        if len(columns) <= _WIDEST or is_near_an_end or column.words & vocabulary.DATE:
            yield at


def time_at(
    columns: Sequence[Column], at: int, options: ReadOptions, forced: bool = False
) -> TimeColumn | None:
    """The dates that the column at ``at`` gives, with any parts and time of day beside it."""
    column = columns[at]
    if parts := from_separate_parts(columns, at):
        return TimeColumn(*_with_clock(*parts, columns), False)
    if not (dates := read_dates(column, options, forced=forced, leading=at == 0)):
        return None
    is_bare = holds_numbers(column) and not _is_named_as_a_time(column)
    return TimeColumn(*_with_clock(dates, [at], columns), is_bare)


def read_dates(
    column: Column, options: ReadOptions, *, forced: bool = False, leading: bool = False
) -> Dates | None:
    if pa.types.is_timestamp(column.cells.type):
        local = pc.local_timestamp(column.cells).to_numpy(zero_copy_only=False)
        universal = column.cells.to_numpy(zero_copy_only=False) if column.cells.type.tz else None
        return Dates(local, universal=universal, fiscal=column.fiscal)
    may_be_written = column.is_text and _may_be_written(column)
    if may_be_written and (dates := parse_text_dates(column, options.date_order)):
        return dates
    named = forced or _is_named_as_a_time(column)
    is_an_id = column.words & (vocabulary.LABEL | vocabulary.EVENT | {"number"}) - {"obs"}
    if (is_an_id and not named) or not holds_numbers(column):
        return None
    # Only a name, or the first place, lets numbers be dates, unless their digits spell a time.
    sample = parse_numbers(column.sample).values
    sample = sample[~np.isnan(sample)]
    least = 1000 if named or leading or not column.named else 1900_01_01_00
    if len(sample) < 2 or not least <= np.abs(sample).max() <= 9e18:
        return None
    if sample.min() < 1000 and (sample % 900).any():
        return None
    return numeric_dates(parse_numbers(column).values, column, named, leading)


def _is_named_as_a_time(column: Column) -> bool:
    """Also as in created_at."""
    return bool(column.words & vocabulary.DATE or re.search(r"(?i)ed[ _]?(?:at|on)$", column.name))


def _may_be_written(column: Column) -> bool:
    """A quick look, since the pattern of every written date is slow to build."""
    cells = column.sample.cells.to_pylist()
    return any(
        re.search(r"\d", cell) and not _PLAIN_NUMBER.fullmatch(cell)
        for cell in cells[::7] + cells[-1:]
    )


def _with_clock(
    dates: Dates, used: list[int], columns: Sequence[Column]
) -> tuple[Dates, list[int]]:
    """Add the time of day from a neighbouring column, if one holds it."""
    if (dates.local > dates.local.astype("M8[D]")).any():
        return dates, used
    beside = max(used) + 1, min(used) - 1
    named_so = [
        at for at, c in enumerate(columns) if c.named and c.words and c.words <= vocabulary.TIME
    ]
    # Elsewhere in the row, a column that is called the time does as well.
    for other in dict.fromkeys([*beside, *named_so[:1]]):
        if other in used or not (0 <= other < len(columns) and columns[other].is_text):
            continue
        column = columns[other]
        if matches(column.sample.cells, CLOCK).mean() > 0.9:
            clock = time_of_day(extract(column.cells, CLOCK))
        elif other in beside and other in named_so and _is_hhmmss(column):
            clock = clock_digits(parse_numbers(column).values)
        else:
            continue
        note = Note(f"The time of day was taken from {quoted(column.name)}.")
        return replace(dates, local=dates.local + clock, notes=(*dates.notes, note)), [*used, other]
    timed, with_clock = with_clock_parts(dates, columns, used)
    return (timed, with_clock) if with_clock != used else with_slot(dates, columns, used)


def _is_hhmmss(column: Column) -> bool:
    return bool(matches(column.sample.cells, r"0|[0-2]?\d[0-5]\d[0-5]\d|[0-5]?\d00").all())
