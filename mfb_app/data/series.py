"""The labelled series that everything downstream works on."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

import numpy as np

from mfb_app.data import transforms
from mfb_app.data.cleaning import Observations, observations
from mfb_app.data.jumps import price_jumps
from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.options import SELECTION, TRANSFORMS
from mfb_app.data.spacing import Spacing, find_spacing, format_dates, spoken_dates
from mfb_app.data.table import Table
from mfb_core import Season, dominant_values
from mfb_core.timeline import Timeline
from mfb_core.util import MIN_LENGTH, Floats, Positions, Times, is_flat, one_of

_UNPLACED = Timeline(np.arange(0))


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
    #: The values as they were read, before the transform.
    as_read: Observations | None = field(default=None, repr=False)
    rows: Positions | None = field(default=None, repr=False)
    #: What was done after the transforms, the latest first, as in "residuals of the".
    later_steps: str = ""
    offset: int = 0
    #: Prepares another column of the same table, over the same dates, with a given transform.
    sibling: "Callable[..., Series] | None" = field(default=None, repr=False)
    #: Where each value lies. ``dates``, ``rows`` and ``offset`` are released views of it.
    timeline: Timeline = field(default=_UNPLACED, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        known, count = self.timeline, len(self.values)
        same = len(known.places) == count and known.places[:1].sum() == self.offset
        if not (same and known.dates is self.dates and known.rows is self.rows):
            places = self.offset + np.arange(count)
            object.__setattr__(self, "timeline", Timeline(places, self.dates, self.rows))

    def placed(self, timeline: Timeline, **changes: Any) -> "Series":
        """With another timeline, and whatever else changes with it."""
        views = {
            "dates": timeline.dates,
            "rows": timeline.rows,
            "offset": timeline.places[:1].sum(),
        }
        return replace(self, **views | changes, timeline=timeline)

    @cached_property
    def digest(self) -> str:
        """A key for caches, over every value and date."""
        digest = hashlib.sha256(self.values.tobytes())
        digest.update(self.times.tobytes())
        return digest.hexdigest()

    @property
    def quantity(self) -> str:
        """What the values are, as in "squared differences"."""
        kind = "values" if self.transform == "none" else TRANSFORMS[self.transform]
        kind = kind if self.afterwards == "none" else f"{self.afterwards} {kind}"
        return f"{self.later_steps} {kind}".strip().removesuffix(" of the values")

    @property
    def in_percent(self) -> bool:
        """Whether sizes are percentage points of return."""
        plain = self.afterwards != "squared" and "steadied" not in self.later_steps
        return plain and self.transform.endswith("return")

    @property
    def seasons(self) -> tuple[Season, ...]:
        """The calendar's periods, for `mfb_core.diagnose`."""
        return self.timeline.seasons

    @property
    def times(self) -> np.ndarray:
        """The dates, or else the observations' numbers."""
        return self.timeline.times

    def labels(self, positions: Positions | list[int]) -> list[str]:
        if self.dates is None:
            return list(map(str, self.times[positions]))
        return format_dates(self.dates[positions])

    def when(self, *positions: int) -> list[str]:
        """The same for a sentence, in which yearly data have years."""
        if self.dates is None:
            return [f"observation {label}" for label in self.labels([*positions])]
        return spoken_dates(self.dates[[*positions]], self.spacing)

    def where(self, position: int) -> str:
        """A value's date with its row in the file, or whichever it has."""
        row = "" if self.rows is None else f"row {self.rows[position]}"
        if self.dates is None:
            return row or self.when(position)[0]
        return self.when(position)[0] + f" ({row})" * bool(row)

    def position(self, text: str) -> int:
        """Where a later part of the series begins, from a date or an observation's number."""
        dated = self.dates is not None
        try:
            position = int(np.searchsorted(self.times, np.datetime64(text) if dated else int(text)))
        except (ValueError, OverflowError):
            form = "a date such as 2008-09-15" if dated else "an observation's number"
            raise DataError(f"{quoted(text)} cannot be read. Give {form}.") from None
        if not 0 < position < len(self.values):
            first, last = self.labels([1, -1])
            raise DataError(f"{quoted(text)} is outside the series. Use {first} to {last}.")
        return position

    def regressor(self, column: str) -> Floats:
        """Another column, at this series' dates. Levels become changes if this series' did."""
        if self.sibling is None:
            raise DataError("This series has no table, so there are no other columns to use.")
        other = self.sibling(column, transform="none" if self.transform == "none" else "auto")
        mine, theirs = (
            np.asarray(s.rows if self.dates is None else s.dates) for s in (self, other)
        )
        if np.array_equal(mine, theirs):
            return other.values
        at = np.minimum(np.searchsorted(theirs, mine), len(theirs) - 1)
        if (missing := theirs[at] != mine).any():
            raise DataError(
                f"{quoted(column)} has no value for {self.where(int(missing.argmax()))}. Choose "
                "dates that both columns cover, or another column."
            )
        return np.asarray(other.values[at])

    def taking(self, which: slice | Positions, **changes: Any) -> "Series":
        """Some of the values, with their dates and rows."""
        return self.placed(self.timeline[which], **{"values": self.values[which]} | changes)


def prepare(
    table: Table,
    column: str | None = None,
    *,
    transform: str = "auto",
    afterwards: str = "none",
    start: date | str | None = None,
    end: date | str | None = None,
    leave_out_dominant: bool = False,
) -> Series:
    """Take a series from a table, cut it to the dates, and transform it.

    Parameters
    ----------
    table : Table
    column : str, optional
        By default the likeliest.
    transform : str
        "auto", "none", "log-return", "simple-return" or "difference".
    afterwards : str
        "none", "squared" or "absolute".
    start, end : date or str, optional
        Both included.
    leave_out_dominant : bool
        Leave out the values that `mfb_core.dominant_values` finds, with a note.

    Returns
    -------
    Series
        With ``values``, ``dates``, ``seasons`` and ``notes``.

    Examples
    --------
    >>> from mfb_app.data import load_example, prepare
    >>> series = prepare(load_example("gdp"), start="2000-01-01")
    >>> series.transform, series.labels([0])
    ('log-return', ['2000-04-01'])
    """
    one_of("transform", transform, ["auto", *TRANSFORMS])
    one_of("second transform", afterwards, SELECTION["afterwards"].options)
    first, last = as_date(start), as_date(end)
    if first and last and first > last:
        raise DataError(f"The last date, {last}, comes before the first, {first}. Swap them.")
    name, place = table.locate(column)
    found = observations(place.holder(table), place, first, last)
    notes = [*table.notes, *(place.gathered.notes if place.gathered else ()), *found.notes]
    if column is None and table.guess:
        notes.append(table.guess)
    _check_length(name, len(found.values), "")
    if transform == "auto" and table.transform:
        transform = table.transform
    elif transform == "auto":
        transform, note = transforms.suggest(found, place.column, table.prices)
        notes.append(note)
    elif transform != table.transform:
        notes += transforms.caution(transform, found.values, place.column.words, table.prices)
    if transform.endswith("return"):
        notes += price_jumps(found)

    values = transforms.apply(found, transform, afterwards)
    _check_length(name, len(values), " after the transform")
    if is_flat(values.min(), values.max()):
        stage = "" if found.values.min() == found.values.max() else " after the transform"
        raise DataError(
            f"{quoted(name)} is constant{stage} (every value is {values[0]:g}), so there is "
            "nothing to test. Choose another column or transform."
        )
    timeline = found.timeline[-len(values) :].closed_up()
    spacing, gaps = find_spacing(timeline.dates)
    arguments = {"transform": transform, "afterwards": afterwards, "start": first, "end": last}
    given = (f", {key}={str(value)!r}" for key, value in arguments.items() if value)
    flag = ", leave_out_dominant=True" * leave_out_dominant
    code = f"prepare({table.code}, {name!r}{''.join(given)}{flag})"
    series = Series(
        table.source, name, transform, afterwards, values, timeline.dates, spacing, (*notes, *gaps),
        code, f"{table.owner} {name}".strip(), found, timeline.rows,
        sibling=partial(prepare, table, start=first, end=last), timeline=timeline,
    )  # fmt: skip
    return _without_dominant(series) if leave_out_dominant else series


def _without_dominant(series: Series) -> Series:
    if (found := dominant_values(series.values)) is None:
        return replace(
            series, notes=(*series.notes, Note("No value dominates, so none is left out."))
        )
    text = (
        f"As asked, {counted(len(found.positions), 'value')} that held {found.share:.1%} of the "
        f"variance left the series: {', '.join(map(series.where, found.positions.tolist()))}."
    )
    kept = np.delete(np.arange(len(series.values)), found.positions)
    notes = (*series.notes, Note(text, warning=True))
    return series.placed(series.timeline[kept].closed_up(), values=series.values[kept], notes=notes)


def as_date(value: date | str | None) -> date | None:
    """The day alone, so that a Timestamp selects, and is recorded, as its date does."""
    try:
        return (
            None
            if value is None
            else date.fromisoformat(value if isinstance(value, str) else str(value)[:10])
        )
    except ValueError:
        raise DataError(f"{quoted(value)} is not a date. Write it as 2024-01-31.") from None


def _check_length(name: str, count: int, stage: str) -> None:
    if count < MIN_LENGTH:
        raise DataError(
            f"{quoted(name)} has {counted(count, 'value')}{stage}, and at least {MIN_LENGTH} are "
            "needed. Use a longer series or a wider date range."
        )
