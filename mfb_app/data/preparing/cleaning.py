"""One series out of a table: the values that are there, oldest first, and every such step noted."""

from dataclasses import dataclass, replace

import numpy as np

from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.preparing import rates
from mfb_app.data.preparing.cutting import between
from mfb_app.data.preparing.grid import without_clock_changes
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.spacing import format_dates
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.events import earliest
from mfb_app.data.reading.table import Table
from mfb_core.timeline import Timeline
from mfb_core.util import Floats, Mask, Positions, Times

_RATE_FOR_DATES = (
    "A sampling rate was given, so the dates are not used and the rows are taken in the file's "
    "order. Clear the rate to use the dates."
)


@dataclass(frozen=True, eq=False)
class Observations:
    values: Floats
    timeline: Timeline
    notes: list[Note]
    #: The dates on a clock that is never put back.
    moments: Times | None = None
    #: Notes on the order of the rows and on repeated dates, which totals make needless.
    order_notes: tuple[Note, ...] = ()
    #: Values a second, for a signal without dates.
    rate: float | None = None
    #: The days of an open weekday that have no row, where those were closed up.
    holidays: Times | None = None
    #: Where most cells are empty: the table's number of rows, and the seconds between them.
    listed: tuple[int, float] | None = None

    @property
    def dates(self) -> Times | None:
        return self.timeline.dates

    def where(self, position: int) -> str:
        one = self.timeline[[position]]
        when, row = one.dates is not None and format_dates(one.dates)[0], np.asarray(one.rows)[0]
        if not row:
            return when or f"observation {one.places[0] + one.skipped + 1}"
        return f"row {row} ({when})" if when else f"row {row}"


def observations(table: Table, place: Location, selection: Selection) -> Observations:
    numbers, dates = table.numbers(place.column), table.dates_of(place.column)
    at = np.arange(len(table.rows)) if place.positions is None else place.positions
    notes = [*(dates.notes if dates else ()), *numbers.notes]
    if dates and selection.rate:
        dates, notes = None, [*numbers.notes, Note(_RATE_FOR_DATES, warning=True)]
    signal = None if dates else rates.sampled(table, at, selection.rate)
    notes += signal.notes if signal else []
    signal = signal if signal and signal.rate else None
    listed, seconds = at, signal.seconds if signal else None
    if dates and selection.rate is None:
        seconds = rates.seconds_of(dates.local[at])

    def drop(unwanted: Mask, noun: str, warning: bool = False) -> Positions:
        if unwanted.any():
            first = at[unwanted.argmax()]
            cell = f", {quoted(place.column.cells[first])}" if numbers.stray[first] else ""
            text = (
                f"Dropped {counted(int(unwanted.sum()), 'row')} with {noun}; the first is row "
                f"{table.rows[first]}{cell}."
            )
            notes.append(Note(text, warning))
        return at[~unwanted]

    if selection.start is not None or selection.end is not None:
        counts = np.arange(1.0, len(at) + 1) if seconds is None and not dates else seconds
        unit = "observations" if seconds is None else "seconds"
        own_dates = replace(dates, local=dates.local[at]) if dates else None
        at = at[between(selection.start, selection.end, own_dates, counts, unit)]
    is_cut, in_range = len(at) < len(listed), at
    at = drop(numbers.stray[at], "text that is not a finite number", warning=True)
    at = drop(np.isnan(numbers.values[at]), "a missing value")
    if not len(at):
        raise DataError(
            f"{quoted(place.column.name)} holds no numbers. Choose another column, or check the "
            "decimal mark."
        )
    if dates is None:
        if _ends_with_its_total(numbers.values[at]):
            at = drop(at == at[-1], "the sum of all the others", warning=True)
        own = np.searchsorted(listed, at)
        places = signal.places[own] if signal else own
        timeline = Timeline(
            places - places[0],
            rows=table.rows[at],
            elapsed=signal.seconds[own] if signal else None,
            skipped=int(own[0]) if is_cut else 0,
        )
        rate = signal.rate if signal else None
        return Observations(numbers.values[at], timeline, notes, rate=rate)

    at = drop(np.isnat(dates.local[at]), "no readable date", warning=True)
    moments = (dates.local if dates.universal is None else dates.universal).view(np.int64)
    local = dates.local
    if dates.universal is None and (unshifted := without_clock_changes(local[at])) is not None:
        moments = moments.copy()
        moments[at] = unshifted.view(np.int64)
        notes.append(Note("An hour that summer time skips or repeats was allowed for."))
    if len(mistyped := _mistyped(at, moments)):
        moments, local = _between_neighbours(at, mistyped, moments, local)
        text = (
            f"In {counted(len(mistyped), 'row')} the date repeats another and breaks the order, as "
            f"when October is typed as 1871.1; the first is row {table.rows[at[mistyped[0]]]}. The "
            "file's order was kept, and each got the date between its neighbours."
        )
        notes.append(Note(text, warning=True))
    disorder: list[Note] = []
    at = _oldest_first(at, moments, table.rows, disorder)
    elapsed = None if seconds is None else seconds[np.searchsorted(listed, at)]
    timeline = Timeline(np.arange(len(at)), local[at], table.rows[at], dates.fiscal, elapsed)
    observations = Observations(numbers.values[at], timeline, notes)
    if 2 * len(at) < len(in_range):
        steps = np.diff(earliest(dates.local[in_range])) / np.timedelta64(1, "s")
        observations = replace(observations, listed=(len(in_range), float(np.median(steps))))
    if len(repeats := np.flatnonzero(np.diff(moments[at]) == 0) + 1):
        first = observations.where(repeats[table.rows[at[repeats]].argmin()])
        text = (
            f"Kept {counted(len(repeats), 'row')} with a repeated date; the first is {first}. "
            "If they are duplicates, remove them from the file."
        )
        disorder.append(Note(text, warning=True))
    return replace(observations, moments=moments[at].view(local.dtype), order_notes=tuple(disorder))


def _mistyped(at: Positions, moments: Positions) -> Positions:
    """Rows, among ``at``, whose date is another row's, and whose neighbours leave room for one."""
    ticks = moments[at]
    steps = np.diff(ticks)
    if len(steps) < 3 or (steps >= 0).all() or (steps <= 0).all():
        return at[:0]
    usual = np.median(steps)
    room = np.abs((steps[:-1] + steps[1:]) - 2 * usual) <= 0.2 * abs(usual)
    odd = 1 + np.flatnonzero(room & (np.sign(steps[:-1]) * np.sign(steps[1:]) < 0))
    rest = np.delete(ticks, odd)
    in_order = (np.diff(rest) * np.sign(usual) > 0).all()
    return odd if in_order and np.isin(ticks[odd], rest).all() else at[:0]


def _between_neighbours(
    at: Positions, odd: Positions, moments: Positions, local: Times
) -> tuple[Positions, Times]:
    moments, local = moments.copy(), local.copy()
    before, after = at[odd - 1], at[odd + 1]
    moments[at[odd]] = moments[before] + (moments[after] - moments[before]) // 2
    middle = local[before] + (local[after] - local[before]) // 2
    if (local[at] == local[at].astype("M8[M]")).all():
        middle = (middle + np.timedelta64(5, "D")).astype("M8[M]")
    elif (local[at] == local[at].astype("M8[D]")).all():
        middle = middle.astype("M8[D]")
    local[at[odd]] = middle
    return moments, local


def _oldest_first(
    at: Positions, moments: Positions, rows: Positions, notes: list[Note]
) -> Positions:
    steps = np.diff(moments[at])
    if (steps >= 0).all():
        return at
    if (steps <= 0).all():
        notes.append(Note("The rows ran newest first, so their order was reversed."))
        return at[::-1]
    first = rows[at[1 + np.argmax(steps * np.sign(np.median(steps) or 1) < 0)]]
    text = (
        "The rows were not in date order, so they were sorted; the first to break it is row "
        f"{first}. If the order is right and the dates are wrong, set the date column to none."
    )
    notes.append(Note(text, warning=True))
    return at[np.argsort(moments[at], kind="stable")]


def _ends_with_its_total(values: Floats) -> bool:
    # Small whole numbers, and values that sum to nothing, would match by chance.
    total, size = values[:-1].sum(), np.abs(values[:-1]).max(initial=0)
    telling = abs(total) > 0.01 * size if (values % 1 != 0).any() else abs(total) > 5 * size
    return bool(telling and abs(values[-1] - total) <= 1e-7 * abs(total))
