"""Which columns tell the rows apart: the time and the ids, chosen together.

Every column that could be the time is weighed with the ids that suit it. The best reading is the
one under which each row is unique, and the series are evenly spaced and long.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading import horizons as forecasts
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.horizons import Horizons
from mfb_app.data.reading.long_tables import find_groups
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.dates import Dates
from mfb_app.data.reading.parsing.numbers import holds_numbers
from mfb_app.data.reading.parsing.time_columns import TimeColumn, possible_positions, time_at
from mfb_app.data.reading.parsing.typical_year import in_one_year
from mfb_core.util import Times

# The choice is made on the first rows, so that a long file has only one column parsed in full.
_ROWS = 4000
_MOST_WEIGHED, _SERIES_WEIGHED = 8, 20


class ChosenTime(NamedTuple):
    dates: Dates | None
    #: The positions of the columns that hold them, the main one first.
    used: list[int]
    #: The names of other columns that could date the rows.
    others: tuple[str, ...] = ()
    horizons: Horizons | None = None


class _Merit(NamedTuple):
    """Compared in this order, of which more is better. No entry depends on the columns' order."""

    is_written_or_named: bool
    dates_every_row: bool
    makes_series: bool
    is_the_rows_own: bool
    #: Of a series: its length, in powers of 1.5. Otherwise whether the file is in its order.
    length_or_order: int
    #: Under which a log's rows are told apart, in tenths.
    unique_share: int


@dataclass(frozen=True)
class _Reading:
    time: TimeColumn
    column: Column
    merit: _Merit

    @property
    def rank(self) -> tuple[object, ...]:
        """Between equals: one column, written dates, the plainer name, and then the earlier."""
        words, local = self.column.words, self.time.dates.local
        ticks = local[~np.isnat(local)].view(np.int64)
        return (
            self.merit, not holds_numbers(self.column), -len(self.time.used),
            bool(words) and words <= vocabulary.DATE, bool(words & vocabulary.DATE),
            -float(ticks.mean()), [-ord(letter) for letter in self.column.name],
        )  # fmt: skip


def choose_time(columns: Sequence[Column], options: ReadOptions) -> ChosenTime:
    names = [column.name for column in columns]
    if options.date_column not in (None, "none", *names):
        raise DataError(
            f"There is no date column {quoted(options.date_column)}. Choose none, or one of: "
            f"{', '.join(map(quoted, names[:12]))}."
        )
    is_forced = options.date_column in names
    if not is_forced and (options.date_column or (len(columns) == 1 and holds_numbers(columns[0]))):
        return ChosenTime(None, [])
    is_long = len(columns[0].cells) > _ROWS
    head = [column.take(np.arange(_ROWS)) for column in columns] if is_long else columns
    candidates = _candidates(head, options)
    if not candidates and is_long:
        # The first rows may all be of one day.
        head, is_long = columns, False
        candidates = _candidates(head, options)
    origin, doubt = None, None
    if is_forced:
        at = names.index(str(options.date_column))
    elif not candidates:
        return ChosenTime(None, [])
    elif pair := _target_and_origin(candidates, head):
        at, origin = (time.used[0] for time in pair)
    else:
        at, doubt = _best(candidates, head)
    known = {} if is_long or is_forced else {time.used[0]: time for time in candidates}
    if (time := known.get(at) or time_at(columns, at, options, is_forced)) is None:
        if not is_forced:
            return ChosenTime(None, [])
        raise DataError(
            f"The column {quoted(options.date_column)} does not hold dates in a known format. "
            "Write them as 2024-01-31, or choose another date column, or none."
        )
    if is_forced and (pair := _target_and_origin(candidates, head)) and pair[0].used[0] == at:
        origin = pair[1].used[0]
    others = tuple(
        names[one.used[0]] for one in candidates if one.used[0] not in time.used and not one.is_bare
    )
    dates = in_one_year(time.dates)
    dates = replace(dates, notes=(*dates.notes, doubt)) if doubt else dates
    return ChosenTime(dates, time.used, others, _horizons(columns, options, time, origin))


def _candidates(columns: Sequence[Column], options: ReadOptions) -> list[TimeColumn]:
    found: list[TimeColumn] = []
    for at in possible_positions(columns):
        # Blocks that lie side by side each have their dates, under one name.
        words = columns[at].words
        if (
            words
            and any(words == columns[one.used[0]].words for one in found)
            and "(" in columns[at].name
        ):
            continue
        if time := time_at(columns, at, options):
            known = time.dates.local[~np.isnat(time.dates.local)]
            if len(known) and known.min() < known.max():
                found.append(time)
    # The year that is part of a date is no rival to it.
    parts = {at for time in found for at in time.used[1:]}
    return [time for time in found if time.used[0] not in parts][:_MOST_WEIGHED]


def _best(candidates: list[TimeColumn], columns: Sequence[Column]) -> tuple[int, Note | None]:
    """Its position, and a warning if another reading is as good and gives another series."""
    if len(candidates) == 1:
        return candidates[0].used[0], None
    readings = [_Reading(time, columns[time.used[0]], _merit(time, columns)) for time in candidates]
    best, second = sorted(readings, key=lambda reading: reading.rank, reverse=True)[:2]
    if best.merit != second.merit or _are_alike(best.time.dates.local, second.time.dates.local):
        return best.time.used[0], None
    text = (
        f"The rows were dated by {quoted(best.column.name)}, and {quoted(second.column.name)} "
        "would do as well. If that is the time, set the date column."
    )
    return best.time.used[0], Note(text, warning=True)


def _merit(time: TimeColumn, columns: Sequence[Column]) -> _Merit:
    dates = time.dates
    moments = dates.local if dates.universal is None else dates.universal
    groups = find_groups([c for at, c in enumerate(columns) if at not in time.used], dates).rows
    each = [moments[rows] for rows in list(groups.values())[:_SERIES_WEIGHED]] or [moments]
    each = [np.sort(own[~np.isnat(own)]).view(np.int64) for own in each]
    steps = np.concatenate([np.diff(own) for own in each])
    unique = float(np.mean(steps > 0)) if len(steps) else 0.0
    # Weekends and holidays leave most steps even all the same.
    is_even = unique > 0.95 and np.mean(np.abs(steps / np.median(steps) - 1) < 0.12) > 0.6
    in_file = np.diff(moments[~np.isnat(moments)].view(np.int64))
    is_ordered = max(np.mean(in_file >= 0), np.mean(in_file <= 0)) > 0.98
    words = columns[time.used[0]].words
    return _Merit(
        not time.is_bare,
        bool(np.isnat(moments).mean() <= 0.02),
        bool(is_even),
        not words & vocabulary.AFTERWARDS,
        int(np.log(np.median([len(own) + 1 for own in each])) / np.log(1.5))
        if is_even
        else int(is_ordered),
        round(10 * unique),
    )


def _are_alike(first: Times, second: Times) -> bool:
    """As a period's start and end are, or one time in two zones: their order is the same."""
    known = ~(np.isnat(first) | np.isnat(second))
    a, b = (np.sign(np.diff(times[known].view(np.int64))) for times in (first, second))
    return bool(np.mean(a == b) > 0.98) if len(a) else True


def _target_and_origin(
    candidates: list[TimeColumn], columns: Sequence[Column]
) -> tuple[TimeColumn, TimeColumn] | None:
    """In a table of forecasts: the time that each is for, and when it was made."""
    if not forecasts.is_of_forecasts(columns):
        return None
    written = [time for time in candidates if not time.is_bare]
    for origin in written:
        words = columns[origin.used[0]].words
        if not words & (vocabulary.ORIGIN | vocabulary.FORECAST):
            continue
        targets = [
            time
            for time in written
            if time is not origin
            and forecasts.from_origins(time.dates.local, origin.dates.local, [])
        ]
        if targets:
            at = _best(targets, columns)[0]
            return next(time for time in targets if time.used[0] == at), origin
    return None


def _horizons(
    columns: Sequence[Column], options: ReadOptions, time: TimeColumn, origin: int | None
) -> Horizons | None:
    stated = forecasts.from_a_column(columns)
    if origin is not None and (made := time_at(columns, origin, options)):
        used = [*made.used, *(stated.used if stated else ())]
        return forecasts.from_origins(time.dates.local, made.dates.local, used)
    return stated if stated and stated.used[0] not in time.used else None
