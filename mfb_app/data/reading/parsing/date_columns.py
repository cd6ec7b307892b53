"""Find the column, or the columns together, that date a table's rows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.columns import Column, as_mask, matches
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.date_parts import from_separate_parts, with_clock_parts
from mfb_app.data.reading.parsing.dates import (
    CLOCK,
    Dates,
    are_weeks,
    extract,
    from_parts,
    from_weeks,
    parse_text_dates,
    seconds,
    time_of_day,
)
from mfb_app.data.reading.parsing.numbers import holds_numbers, parse_numbers
from mfb_app.data.reading.parsing.typical_year import in_one_year
from mfb_core.util import Floats, Times

# Dates come early in a row. Beyond these, only a column's name makes it a candidate.
_LEADING_COLUMNS = 12
_WIDEST_LOG = 200
_EPOCH_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}


def find_dates(columns: Sequence[Column], options: ReadOptions) -> tuple[Dates | None, list[int]]:
    """The rows' dates, if any, and the positions of the columns that hold them."""
    dates, used = _first_dates(columns, options)
    return dates and in_one_year(dates), used


def _first_dates(columns: Sequence[Column], options: ReadOptions) -> tuple[Dates | None, list[int]]:
    names = [column.name for column in columns]
    if options.date_column in names:
        candidates = [names.index(options.date_column)]
    elif options.date_column == "none" or (len(columns) == 1 and holds_numbers(columns[0])):
        return None, []
    elif options.date_column is not None:
        raise DataError(
            f"There is no date column {quoted(options.date_column)}. Choose none, or one of: "
            f"{', '.join(map(quoted, names[:12]))}."
        )
    else:
        named = [at for at, column in enumerate(columns) if column.words & vocabulary.DATE]
        others = [*range(min(len(columns), _LEADING_COLUMNS)), len(columns) - 1]
        # Whole dates before a column that holds only the year.
        candidates = sorted(
            dict.fromkeys(named + others),
            key=lambda at: (bool(columns[at].words & vocabulary.YEAR), _is_patchy(columns, at)),
        )
    forced = options.date_column is not None
    for at in candidates:
        if parts := from_separate_parts(columns, at):
            return _with_clock(*parts, columns)
        if dates := read_dates(columns[at], options, forced=forced, leading=at == 0):
            dates, used = _with_clock(dates, [at], columns)
            known = dates.local[~np.isnat(dates.local)]
            if forced or not len(known) or known.min() < known.max():
                return dates, used
    if forced:
        raise DataError(
            f"The column {quoted(options.date_column)} does not hold dates in a known format. "
            "Write them as 2024-01-31, or choose another date column, or none."
        )
    return None, []


def _is_patchy(columns: Sequence[Column], at: int) -> bool:
    """Such as "Paid at" in a log, where "Created at" dates every row.

    Blocks that lie side by side end at different rows, and have no empty cell before that.
    """
    cells = columns[at].sample.cells
    if not columns[at].is_text or len(columns) > _WIDEST_LOG:
        return False
    empty = as_mask(pc.equal(cells, ""))
    return bool(empty.mean() > 0.02 and np.count_nonzero(np.diff(empty)) > 4)


def read_dates(
    column: Column, options: ReadOptions, *, forced: bool = False, leading: bool = False
) -> Dates | None:
    if pa.types.is_timestamp(column.cells.type):
        local = pc.local_timestamp(column.cells).to_numpy(zero_copy_only=False)
        universal = column.cells.to_numpy(zero_copy_only=False) if column.cells.type.tz else None
        return Dates(local, universal=universal, fiscal=column.fiscal)
    if column.is_text and (dates := parse_text_dates(column, options.date_order)):
        return dates
    named = forced or bool(column.words & vocabulary.DATE)
    if not holds_numbers(column):
        return None
    sample = parse_numbers(column.sample).values
    sample = sample[~np.isnan(sample)]
    if len(sample) < 2 or sample.min() < 1000 or sample.max() > 5e18:
        return None
    return _numeric_dates(parse_numbers(column).values, column, named, leading)


def _numeric_dates(values: Floats, column: Column, named: bool, leading: bool) -> Dates | None:
    """Years, YYYYMM, YYYYMMDD, epoch times and spreadsheet serial numbers."""
    known = values[~np.isnan(values)]
    steps = np.diff(known)
    steps = steps[steps != 0]
    if not len(steps):
        # One day's ticks, whose times are in other columns.
        one_day = named and 1500_01_01 <= known[0] <= 2200_12_31
        return Dates(_compact(values)) if one_day else None
    low, high = np.quantile(known, [0.01, 0.99], method="nearest")
    whole = bool((known % 1 == 0).all())
    ordered = max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.9
    even = np.mean(np.isclose(np.abs(steps), np.median(np.abs(steps)), rtol=0.1)) >= 0.75
    if (named or ordered) and whole and (spelled := _spelled_times(values, low, high)):
        return _read_as(*spelled, column)
    # A price or a population can look like any of these, so unnamed ones must act like dates.
    if not (named or (ordered and (leading or not column.named))):
        return None
    readings: dict[str, Times] = {}
    if low >= 1000 and high <= 2200 and (column.words & vocabulary.YEAR or (even and low >= 1500)):
        if whole:
            readings["years"] = from_parts(values)
        elif named and (known % 1 < 0.125).all():
            readings["year.month"] = from_parts(values // 1, np.round(values % 1 * 100))
        elif named and 0.08 <= np.median(np.abs(steps)) <= 0.5:
            readings["decimal years"] = from_parts(values // 1, (values % 1 * 12 + 0.1) // 1 + 1)
    elif whole and low >= 1500_01 and high <= 2200_12:
        if are_weeks(known % 100) and (known % 100 >= 1).all():
            readings["year and week"] = from_weeks(values // 100, values % 100)
        readings["YYYYMM"] = from_parts(values // 100, values % 100)
    elif whole and low >= 1500_01_01 and high <= 2200_12_31:
        readings["YYYYMMDD"] = _compact(values)
    elif low >= 7000 and high <= 80_000 and (named or (even and leading and whole)):
        since = seconds(np.round(np.clip(values, 0, 1e6) * 86400))
        origin = np.datetime64("1904-01-01" if column.from_1904 else "1899-12-30", "us")
        readings["spreadsheet serial numbers"] = origin + since
    mixed_units = known.min() >= 1e8 and known.max() > 500 * known.min()
    may_be_epoch = named or even or not column.named
    if may_be_epoch and not mixed_units:
        for unit, size in _EPOCH_UNITS.items():
            if low >= (1e8 if named else 6e8) * size and high <= 4.2e9 * size:
                since = seconds(np.clip(values / size, 0, 1e10))
                readings[f"{unit} since 1970, in UTC"] = np.datetime64(0, "us") + since
    if may_be_epoch and mixed_units:
        # Some exchanges went from milliseconds to microseconds in the middle of a file.
        with np.errstate(invalid="ignore", divide="ignore"):
            counts = values / 1000 ** np.ceil(np.log10(values / 4.2e9) / 3).clip(0, 3)
        since = seconds(np.where((counts >= 1e8) & (counts <= 4.2e9), counts, np.nan))
        readings["times since 1970 in units that change, in UTC"] = np.datetime64(0, "us") + since
    for name, local in readings.items():
        if np.count_nonzero(~np.isnat(local)) >= 0.9 * len(known):
            return _read_as(name, local, column)
    return None


def _read_as(name: str, local: Times, column: Column) -> Dates:
    return Dates(local, (Note(f"The numbers in {quoted(column.name)} were read as {name}."),))


def _spelled_times(values: Floats, low: float, high: float) -> tuple[str, Times] | None:
    """Digits that all spell a date and a time are one, whatever else they could count."""
    for digits, name in ((2, "YYYYMMDDhh"), (4, "YYYYMMDDhhmm"), (6, "YYYYMMDDhhmmss")):
        if low >= 1900_01_01 * 10**digits and high < 2201_00_00 * 10**digits:
            clock = values % 10**digits * 10 ** (6 - digits)
            valid = (clock <= 24_00_00) & (clock % 10_000 < 6000) & (clock % 100 < 60)
            local = _compact(np.where(valid, values // 10**digits, np.nan)) + _clock_digits(clock)
            if np.count_nonzero(~np.isnat(local)) >= 0.95 * np.count_nonzero(~np.isnan(values)):
                return name, local
    return None


def _compact(values: Floats) -> Times:
    return from_parts(values // 10_000, values // 100 % 100, values % 100)


def _clock_digits(values: Floats) -> np.ndarray:
    return seconds(values // 10_000 * 3600 + values // 100 % 100 * 60 + values % 100)


def _with_clock(
    dates: Dates, used: list[int], columns: Sequence[Column]
) -> tuple[Dates, list[int]]:
    """Add the time of day from a neighbouring column, if one holds it."""
    if (dates.local > dates.local.astype("M8[D]")).any():
        return dates, used
    for other in (max(used) + 1, min(used) - 1):
        if not (0 <= other < len(columns) and columns[other].is_text):
            continue
        column = columns[other]
        if matches(column.sample.cells, CLOCK).mean() > 0.9:
            clock = time_of_day(extract(column.cells, CLOCK))
        elif column.words <= vocabulary.TIME and column.named and _is_hhmmss(column):
            clock = _clock_digits(parse_numbers(column).values)
        else:
            continue
        note = Note(f"The time of day was taken from {quoted(column.name)}.")
        return replace(dates, local=dates.local + clock, notes=(*dates.notes, note)), [*used, other]
    return with_clock_parts(dates, columns, used)


def _is_hhmmss(column: Column) -> bool:
    return bool(matches(column.sample.cells, r"0|[0-2]?\d[0-5]\d[0-5]\d|[0-5]?\d00").all())
