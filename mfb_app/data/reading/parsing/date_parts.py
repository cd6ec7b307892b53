"""Dates whose year, month, day, hour, minute and second each have a column."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.dates import (
    Dates,
    from_parts,
    from_weeks,
    full_years,
    looked_up,
    seconds,
)
from mfb_app.data.reading.parsing.numbers import holds_numbers, parse_numbers
from mfb_core.util import Floats


def from_separate_parts(columns: Sequence[Column], at: int) -> tuple[Dates, list[int]] | None:
    """The year at ``at``, with a quarter or a week, or with a month and perhaps a day."""

    def unnamed(position: int, low: int, high: int) -> bool:
        # The last column is kept for the values.
        if position >= len(columns) - 1 or columns[position].named:
            return False
        return bool(np.isin(_numbers(columns[position]), np.arange(low, high + 1)).all())

    def repeats(position: int) -> bool:
        return 0 in np.diff(_numbers(columns[position]))

    if at == 0 and unnamed(0, 1500, 2200) and unnamed(1, 1, 12) and repeats(0):
        used = [0, 1, 2] if unnamed(2, 1, 31) and repeats(1) else [0, 1]
    elif at != _named(columns, vocabulary.YEAR, 0, 9999):
        return None
    elif (month := _month(columns, at)) is not None and (
        day := _named(columns, vocabulary.DAY, 1, 31)
    ) is not None:
        used = [at, month, day]
    elif (week := _named(columns, vocabulary.WEEK, 0, 53, [at])) is not None and repeats(at):
        used = [at, week]
    elif month is not None:
        used = [at, month]
    elif (quarter := _named(columns, vocabulary.QUARTER, 1, 4)) is not None:
        used = [at, quarter]
    else:
        return None
    year, part, *rest = (_numbers(columns[position]) for position in used)
    if columns[used[1]].words & vocabulary.QUARTER:
        part = 3 * part - 2
    by_week = not rest and columns[used[1]].words and columns[used[1]].words <= vocabulary.WEEK
    local = (from_weeks if by_week else from_parts)(full_years(year), part, *rest)
    if np.isnat(local).mean() > 0.5:
        return None
    names = ", ".join(quoted(columns[position].name) for position in used)
    return Dates(local, (Note(f"The dates were put together from {names}."),)), used


def with_clock_parts(
    dates: Dates, columns: Sequence[Column], used: list[int]
) -> tuple[Dates, list[int]]:
    """Add the hour, minute and second from columns of those names, if the days repeat."""
    local, with_clock = dates.local, list(used)
    if not (np.diff(local) == np.timedelta64(0, "s")).any():
        return dates, used
    for words, most, size in (
        (vocabulary.HOUR, 24, 3600), (vocabulary.MINUTE, 59, 60), (vocabulary.SECOND, 60, 1),
    ):  # fmt: skip
        if (at := _named(columns, words, 0, most, with_clock, whole=size > 1)) is None:
            break
        local = local + seconds(size * _numbers(columns[at]))
        with_clock.append(at)
    if with_clock == used:
        return dates, used
    names = ", ".join(quoted(columns[at].name) for at in with_clock[len(used) :])
    note = Note(f"The time of day was taken from {names}.")
    return replace(dates, local=local, notes=(*dates.notes, note), universal=None), with_clock


def _named(
    columns: Sequence[Column],
    words: set[str],
    low: int,
    high: int,
    claimed: Sequence[int] = (),
    whole: bool = True,
) -> int | None:
    """The first column with such a name and such numbers: "mm" may be rain, and "min" a low."""
    for at, column in enumerate(columns):
        if at not in claimed and column.words and column.words <= words:
            values = _numbers(column.sample)
            fitting = (values >= low) & (values <= high) & ((values % 1 == 0) | (not whole))
            if fitting.mean() > 0.5 and fitting.sum() >= 0.9 * np.isfinite(values).sum():
                return at
    return None


def _month(columns: Sequence[Column], year: int) -> int | None:
    """By its name; or beside the year, under any name, if its cells name months or seasons."""
    if (named := _named(columns, vocabulary.MONTH, 1, 12)) is not None:
        return named
    for at in (year - 1, year + 1):
        if 0 <= at < len(columns) and not holds_numbers(columns[at]):
            months = _numbers(columns[at].sample)
            if np.isfinite(months).mean() > 0.9 and len(np.unique(months)) > 4:
                return at
    return None


def _numbers(column: Column) -> Floats:
    if holds_numbers(column):
        return parse_numbers(column).values
    text = pc.utf8_rtrim(pc.cast(column.cells, pa.string()), ".")
    return looked_up(text, vocabulary.MONTH_NUMBERS | _PERIOD_CODES)


_PERIOD_CODES = {f"q{n}": n for n in range(1, 5)} | {f"m{n:02}": n for n in range(1, 13)}
# Three months running, such as DJF, are dated by the middle one.
_PERIOD_CODES |= {"djfmamjjasondj"[n - 1 : n + 2]: n for n in range(1, 13)}
