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
from mfb_core.util import Floats, Times

_DAY_OF_YEAR = vocabulary.words("doy jday yday julian day of year dayofyear")
_SLOT = vocabulary.HOUR | vocabulary.words("he hourending hrs period interval slot sp halfhour")
_SLOTS_A_DAY = (24, 48, 96, 288)
_ROWS = 5000


def from_separate_parts(columns: Sequence[Column], at: int) -> tuple[Dates, list[int]] | None:
    """The year at ``at``, with a quarter or a week, or with a month and perhaps a day."""

    def unnamed(position: int, low: int, high: int) -> bool:
        # The last column is kept for the values.
        if position >= len(columns) - 1 or columns[position].named:
            return False
        return bool(np.isin(_numbers(columns[position]), np.arange(low, high + 1)).all())

    def repeats(position: int) -> bool:
        return 0 in np.diff(_numbers(columns[position]))

    if by_day := _by_day_of_year(columns, at):
        return by_day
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


def _by_day_of_year(columns: Sequence[Column], at: int) -> tuple[Dates, list[int]] | None:
    """A year, and then the day's number in it. Unnamed, a month and a day must bear that out."""
    if at + 2 >= len(columns):
        return None
    is_named = columns[at + 1].words and columns[at + 1].words <= _DAY_OF_YEAR
    is_named = (
        is_named
        and bool(columns[at + 1].words - {"day"})
        and not columns[at + 1].words <= vocabulary.YEAR
        and columns[at].words <= vocabulary.YEAR
    )
    is_unnamed = at == 0 and len(columns) > 4 and not any(column.named for column in columns[:4])
    if not (is_named or is_unnamed) or not all(map(holds_numbers, columns[at : at + 2])):
        return None
    year, day = (_numbers(column) for column in columns[at : at + 2])
    if not (((year >= 1500) & (year <= 2200) & (day >= 1) & (day <= 366)).mean() > 0.95):
        return None
    local, used = from_parts(year) + seconds(86400 * (day // 1 - 1)), [at, at + 1]
    if is_unnamed:
        if not np.array_equal(local, from_parts(year, *map(_numbers, columns[2:4]))):
            return None
        used += [2, 3]
    names = ", ".join(quoted(columns[position].name) for position in used)
    return Dates(local, (Note(f"The dates were put together from {names}."),)), used


def _unnamed_next(
    columns: Sequence[Column], used: list[int], local: Times, most: int
) -> int | None:
    """Among unnamed parts of a date: the next column, if it tells repeated times apart."""
    at = max(used) + 1
    if at >= len(columns) - 1 or len(used) < 3 or any(c.named for c in columns[: at + 1]):
        return None
    is_repeated, values = np.diff(local) == np.timedelta64(0, "s"), _numbers(columns[at])
    fits = np.isin(values, np.arange(most + 1)).all() and (np.diff(values)[is_repeated] >= 0).all()
    return at if is_repeated.any() and fits else None


def with_clock_parts(
    dates: Dates, columns: Sequence[Column], used: list[int]
) -> tuple[Dates, list[int]]:
    """Add the hour, minute and second from columns of those names, if the days repeat."""
    local, with_clock = dates.local, list(used)
    if not _has_repeats(local):
        return dates, used
    for words, most, size in (
        (vocabulary.HOUR, 24, 3600), (vocabulary.MINUTE, 59, 60), (vocabulary.SECOND, 60, 1),
    ):  # fmt: skip
        at = _named(columns, words, 0, most, with_clock, whole=size > 1)
        if (at := _unnamed_next(columns, with_clock, local, most) if at is None else at) is None:
            break
        local = local + seconds(size * _numbers(columns[at]))
        with_clock.append(at)
    if with_clock == used:
        return dates, used
    names = ", ".join(quoted(columns[at].name) for at in with_clock[len(used) :])
    note = Note(f"The time of day was taken from {names}.")
    return replace(dates, local=local, notes=(*dates.notes, note), universal=None), with_clock


def with_slot(dates: Dates, columns: Sequence[Column], used: list[int]) -> tuple[Dates, list[int]]:
    """Add the hour or half hour from a column that counts them through the day, from 0 or 1."""
    for at, column in enumerate(columns):
        if at in used or not column.words & _SLOT or not holds_numbers(column):
            continue
        numbers = _numbers(column)
        kinds = np.unique(numbers[~np.isnan(numbers)])
        # The day on which the clocks go back has an hour more.
        count = next((n for n in _SLOTS_A_DAY if 0 <= len(kinds) - n <= n // 24), None)
        if (
            count
            and kinds[0] in (0, 1)
            and (np.diff(kinds) == 1).all()
            and _has_repeats(dates.local)
        ):
            local = dates.local + seconds(86_400 / count * (numbers - kinds[0]))
            text = f"The time of day was taken from {quoted(column.name)}, as the start of each."
            return replace(dates, local=local, notes=(*dates.notes, Note(text))), [*used, at]
    return dates, used


def _has_repeats(times: Times) -> bool:
    head = times[:_ROWS]
    return len(np.unique(head)) < len(head)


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
