"""The labelled series that everything downstream works on."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from mfb_app.data import transforms
from mfb_app.data.cleaning import observations
from mfb_app.data.columns import Positions
from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.parsing.dates import Times
from mfb_app.data.spacing import Spacing, find_spacing, format_dates
from mfb_app.data.table import Table
from mfb_core.validation import MIN_LENGTH, Floats, is_flat, one_of


@dataclass(frozen=True, eq=False)
class Series:
    source: str
    column: str
    transform: str
    afterwards: str
    #: The values to test, oldest first.
    values: Floats
    dates: Times | None
    spacing: Spacing
    notes: tuple[Note, ...]
    #: A Python expression, in the names of ``mfb_app.data``, that gives this series.
    code: str
    #: The name to use in a sentence.
    title: str

    @cached_property
    def digest(self) -> str:
        """A key for caches, over every value and date."""
        digest = hashlib.sha256(self.values.tobytes())
        digest.update(b"" if self.dates is None else self.dates.tobytes())
        return digest.hexdigest()

    @property
    def quantity(self) -> str:
        """What the values are, as in "squared differences"."""
        kind = "values" if self.transform == "none" else transforms.TRANSFORMS[self.transform]
        return kind if self.afterwards == "none" else f"{self.afterwards} {kind}"

    @property
    def times(self) -> np.ndarray:
        """The dates, or else the observations' numbers."""
        return np.arange(1, len(self.values) + 1) if self.dates is None else self.dates

    def labels(self, positions: Positions | list[int]) -> list[str]:
        if self.dates is None:
            return [str(position % len(self.values) + 1) for position in positions]
        return format_dates(self.dates[positions])


def prepare(
    table: Table,
    column: str | None = None,
    *,
    transform: str = "auto",
    afterwards: str = "none",
    start: date | str | None = None,
    end: date | str | None = None,
) -> Series:
    """Take a series from ``table``, cut it to the dates (both included), and transform it."""
    one_of("transform", transform, ["auto", *transforms.TRANSFORMS])
    one_of("second transform", afterwards, transforms.AFTERWARDS)
    first, last = as_date(start), as_date(end)
    name, place = table.locate(column)
    found = observations(table, place, first, last)
    notes = [*table.notes, *found.notes]
    _check_length(name, len(found.values), "")
    if transform == "auto" and table.transform:
        transform = table.transform
    elif transform == "auto":
        transform, note = transforms.suggest(found, place.column.words)
        notes.append(note)
    elif transform != table.transform:
        notes += transforms.caution(transform, found.values, place.column.words)

    values = transforms.apply(found, transform, afterwards)
    _check_length(name, len(values), " after the transform")
    if is_flat(values.min(), values.max()):
        stage = "" if found.values.min() == found.values.max() else " after the transform"
        raise DataError(
            f"{quoted(name)} is constant{stage} (every value is {values[0]:g}), so there is "
            "nothing to test. Choose another column or transform."
        )
    dates = None if found.dates is None else found.dates[-len(values) :]
    spacing, gaps = find_spacing(dates)
    arguments = {"transform": transform, "afterwards": afterwards, "start": first, "end": last}
    given = (f", {key}={str(value)!r}" for key, value in arguments.items() if value)
    code = f"prepare({table.code}, {name!r}{''.join(given)})"
    return Series(
        table.source,
        name,
        transform,
        afterwards,
        values,
        dates,
        spacing,
        (*notes, *gaps),
        code,
        f"{table.owner} {name}".strip(),
    )


def as_date(value: date | str | None) -> date | None:
    try:
        return date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise DataError(f"{quoted(value)} is not a date. Write it as 2024-01-31.") from None


def _check_length(name: str, count: int, stage: str) -> None:
    if count < MIN_LENGTH:
        raise DataError(
            f"{quoted(name)} has {counted(count, 'value')}{stage}, and at least {MIN_LENGTH} are "
            "needed. Use a longer series or a wider date range."
        )
