"""One series out of a table: gaps dropped, oldest first, and every such step noted."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from mfb_app.data.columns import Mask, Positions
from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.parsing.dates import Times
from mfb_app.data.spacing import format_dates
from mfb_app.data.table import Location, Table
from mfb_core.validation import Floats


@dataclass(frozen=True, eq=False)
class Observations:
    values: Floats
    dates: Times | None
    rows: Positions
    notes: list[Note]

    def where(self, position: int) -> str:
        when = "" if self.dates is None else f" ({format_dates(self.dates[[position]])[0]})"
        return f"row {self.rows[position]}{when}"


def observations(
    table: Table, place: Location, start: date | None, end: date | None
) -> Observations:
    numbers, dates = table.numbers(place.column), table.dates_of(place.column)
    at = np.arange(len(table.rows)) if place.positions is None else place.positions
    notes = [*(dates.notes if dates else ()), *numbers.notes]

    def drop(unwanted: Mask, noun: str, remark: str = "", warning: bool = False) -> Positions:
        if unwanted.any():
            first = at[unwanted.argmax()]
            cell = f", {quoted(place.column.cells[first])}" if numbers.stray[first] else ""
            text = (
                f"Dropped {counted(int(unwanted.sum()), 'row')} with {noun}; the first is row "
                f"{table.rows[first]}{cell}.{remark}"
            )
            notes.append(Note(text, warning))
        return at[~unwanted]

    if dates and (start or end):
        days = dates.local[at].astype("M8[D]")
        outside = (days < np.datetime64(start or date.min)) | (
            days > np.datetime64(end or date.max)
        )
        if outside.all():
            raise DataError("No value falls within the chosen dates. Widen the date range.")
        at = at[~outside]
    elif start or end:
        raise DataError("The table has no dates, so it cannot be cut to a date range. Drop it.")
    at = drop(numbers.stray[at], "text that is not a finite number", warning=True)
    at = drop(np.isnan(numbers.values[at]), "a missing value", " The series closes each gap.")
    if not len(at):
        raise DataError(
            f"{quoted(place.column.name)} holds no numbers. Choose another column, or check the "
            "decimal mark."
        )
    if dates is None:
        if _ends_with_its_total(numbers.values[at]):
            at = drop(at == at[-1], "the sum of all the others", warning=True)
        return Observations(numbers.values[at], None, table.rows[at], notes)

    at = drop(np.isnat(dates.local[at]), "no readable date", warning=True)
    moments = (dates.local if dates.universal is None else dates.universal).view(np.int64)
    at = _oldest_first(at, moments, notes)
    found = Observations(numbers.values[at], dates.local[at], table.rows[at], notes)
    if len(repeats := np.flatnonzero(np.diff(moments[at]) == 0) + 1):
        first = found.where(repeats[found.rows[repeats].argmin()])
        text = (
            f"Kept {counted(len(repeats), 'row')} with a repeated date; the first is {first}. "
            "If they are duplicates, remove them from the file."
        )
        notes.append(Note(text, warning=True))
    return found


def _oldest_first(at: Positions, moments: Positions, notes: list[Note]) -> Positions:
    steps = np.diff(moments[at])
    if (steps >= 0).all():
        return at
    if (steps <= 0).all():
        notes.append(Note("The rows ran newest first, so their order was reversed."))
        return at[::-1]
    notes.append(Note("The rows were not in date order, so they were sorted."))
    return at[np.argsort(moments[at], kind="stable")]


def _ends_with_its_total(values: Floats) -> bool:
    # Small whole numbers, and values that sum to nothing, would match by chance.
    total, size = values[:-1].sum(), np.abs(values[:-1]).max(initial=0)
    telling = abs(total) > 0.01 * size if (values % 1 != 0).any() else abs(total) > 5 * size
    return bool(telling and abs(values[-1] - total) <= 1e-7 * abs(total))
