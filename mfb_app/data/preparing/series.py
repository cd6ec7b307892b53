"""The labelled series that everything downstream works on."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.preparing.origin import Origin
from mfb_app.data.preparing.spacing import (
    Spacing,
    format_dates,
    spoken_dates,
    spoken_seconds,
    steps_a_year,
    working_days,
)
from mfb_app.data.preparing.unit import Unit
from mfb_app.data.reading.typed_dates import as_number, period_of
from mfb_app.data.released.series import ReleasedAttributes, taking_released_arguments
from mfb_core import Bias, Season, bias_test
from mfb_core.decomposition import Calendar
from mfb_core.timeline import Timeline, months_of
from mfb_core.util import Floats, Positions, Times


@taking_released_arguments
@dataclass(frozen=True, eq=False, kw_only=True)
class Series(ReleasedAttributes):
    """One series, ready to test. `prepare` makes one.

    Attributes
    ----------
    values : ndarray
        Oldest first. Only those of ``on_grid()`` hold NaN.
    timeline : Timeline
        Each value's place on the grid, date and row in the file.
    unit : Unit
        What a value is, and how long a step is.
    notes : tuple of Note
        What was done to the data, and what to check.
    origin : Origin
        The table and the choices that it came from.
    """

    values: Floats
    timeline: Timeline = field(repr=False)
    unit: Unit
    notes: tuple[Note, ...]
    origin: Origin["Series"]

    @property
    def source(self) -> str:
        return self.origin.source

    @property
    def title(self) -> str:
        """The name to use in a sentence."""
        return self.origin.title

    @property
    def column(self) -> str:
        return str(self.origin.settled.column)

    @property
    def minus(self) -> str | None:
        """The column that was subtracted, if any."""
        return self.origin.settled.minus

    @property
    def per(self) -> str | None:
        """The period, if rows were taken together."""
        return None if self.origin.settled.per == "none" else self.origin.settled.per

    @property
    def how(self) -> str | None:
        return self.origin.settled.how

    @property
    def gaps(self) -> str:
        return self.origin.settled.gaps

    @property
    def horizon(self) -> int:
        """Only lags from this one on count. A model's residuals are of one step."""
        return 1 if self.unit.residuals else self.origin.settled.horizon or 1

    @property
    def for_verdict(self) -> dict[str, Any]:
        """What `mfb_core.diagnose` takes from a series, beside its values."""
        return {"periods": self.seasons, "horizon": self.horizon}

    @property
    def missing(self) -> int:
        """How many places had no value before the transform."""
        return self.origin.missing

    @property
    def dates(self) -> Times | None:
        return self.timeline.dates

    @property
    def spacing(self) -> Spacing:
        return self.unit.spacing

    @property
    def transform(self) -> str:
        return self.unit.transform

    @property
    def afterwards(self) -> str:
        return self.unit.afterwards

    @property
    def quantity(self) -> str:
        """What the values are, as in "squared differences"."""
        return self.unit.name

    @property
    def changes(self) -> str:
        """What to call the values, if they are a level's own changes. Otherwise empty."""
        return self.unit.changes

    @property
    def longer_period(self) -> str | None:
        """The next usual period by which there would be enough values to test."""
        span, step = len(self.values) * self.spacing.seconds, self.spacing.seconds
        lengths = {per: Spacing(per).seconds for per in ("hour", "day", "week", "month", "year")}
        longer = (per for per, length in lengths.items() if 1.5 * step < length < span / 32)
        is_dated = self.dates is not None and self.spacing.unit != "observation"
        return next(longer, None) if is_dated else None

    def on_grid(self) -> "Series":
        """With NaN in each gap, so that a position is a place in time."""
        timeline, values = self.timeline.filled(self.values)
        return (
            self if timeline is self.timeline else replace(self, values=values, timeline=timeline)
        )

    def without(self, positions: Positions) -> "Series":
        """Less some values, which leave gaps unless those are to be closed."""
        kept = np.setdiff1d(np.flatnonzero(~np.isnan(self.values)), positions)
        timeline, closing = self.timeline[kept], self.gaps == "close"
        places = np.arange(len(kept)) if closing else timeline.places - timeline.places[0]
        return replace(self, values=self.values[kept], timeline=replace(timeline, places=places))

    @cached_property
    def count(self) -> int:
        """How many values there are to test."""
        return int(np.count_nonzero(~np.isnan(self.values)))

    @cached_property
    def digest(self) -> str:
        """A key for caches, over every value and date."""
        digest = hashlib.sha256(self.values.tobytes())
        digest.update(self.times.tobytes() + f"{self.gaps} {self.timeline.fiscal}".encode())
        digest.update(str(self.horizon).encode())
        return digest.hexdigest()

    @property
    def level_wanders(self) -> bool:
        """Whether these are the changes of a level that is no price, which is a finding itself."""
        return bool(self.changes) and self.origin.has_unit_root and not self.unit.market

    @property
    def is_told_by_its_levels(self) -> bool:
        """Whether these are changes that nobody asked for, of something that is no price."""
        return bool(self.changes) and not self.unit.market and self.origin.asked.transform is None

    @property
    def are_errors(self) -> bool:
        """Whether these seem to be errors or residuals, which should average zero."""
        named = vocabulary.words(self.column) & vocabulary.ERROR
        return self.quantity == "values" and bool(
            self.minus or self.horizon > 1 or (named and np.nanmin(self.values) < 0)
        )

    def bias(self, level: float) -> Bias:
        """Of errors. The pages and a screen both take it from here."""
        return bias_test(self.on_grid().values, horizon=self.horizon, level=level, missing="keep")

    @property
    def seasons(self) -> tuple[Season, ...]:
        """The calendar's periods, for `mfb_core.diagnose`."""
        return self.timeline.seasons

    @cached_property
    def calendar(self) -> Calendar:
        """For a series on its grid: what its dates tell the search for findings."""
        is_monthly = self.spacing.unit == "month" and self.spacing.size == 1
        if self.dates is None:
            return Calendar()
        year = steps_a_year(self.dates)
        months = months_of(self.dates) if year and len(self.values) < 3 * year else None
        if not is_monthly or self.unit.market:
            return Calendar(year, months=months)
        days = working_days(self.dates)
        if self.transform != "none":
            days = days - working_days(self.dates.astype("M8[M]") - np.timedelta64(1, "M"))
        return Calendar(12, days, months)

    @property
    def times(self) -> np.ndarray:
        """A signal's seconds, or the dates, or else the observations' numbers."""
        return self.timeline.times

    @property
    def is_in_seconds(self) -> bool:
        return self.timeline.elapsed is not None

    def labels(self, positions: Positions | list[int]) -> list[str]:
        if self.is_in_seconds:
            return [f"{seconds:.10g}" for seconds in self.times[positions]]
        if self.dates is None:
            return list(map(str, self.times[positions]))
        return format_dates(self.dates[positions])

    def stamps(self, positions: Positions | list[int]) -> list[str]:
        """The labels with no space in them, as JSON and typed lists need."""
        return [label.replace(" ", "T") for label in self.labels(positions)]

    def when(self, *positions: int) -> list[str]:
        """The same for a sentence, in which yearly data have years."""
        if self.is_in_seconds:
            return spoken_seconds(self.times[[*positions]], self.spacing, len(self.values))
        if self.dates is None:
            return [f"observation {label}" for label in self.labels([*positions])]
        return spoken_dates(self.dates[[*positions]], self.spacing)

    def where(self, position: int) -> str:
        """A value's date with its row in the file, or whichever it has."""
        rows = self.timeline.rows
        row = "" if rows is None or not rows[position] else f"row {rows[position]}"
        if self.dates is None and not self.is_in_seconds:
            return row or self.when(position)[0]
        return f"{self.when(position)[0]} ({row})" if row else self.when(position)[0]

    def position(self, text: str) -> int:
        """Where a later part of the series begins, from one of its ``times`` as text."""
        if self.dates is not None and not self.is_in_seconds:
            position = int(np.searchsorted(self.dates, period_of(text).start(self.timeline.fiscal)))
        elif (number := as_number(text)) is not None:
            position = int(np.searchsorted(self.times, number - 1e-12))
        elif self.dates is not None:
            position = int(np.searchsorted(self.dates, period_of(text).start()))
        else:
            form = "a number of seconds" if self.is_in_seconds else "an observation's number"
            raise DataError(f"{quoted(text)} cannot be read. Give {form}.")
        if not 0 < position < len(self.values):
            first, last = self.labels([1, -1])
            raise DataError(f"{quoted(text)} is outside the series. Use {first} to {last}.")
        return position

    def position_of(self, position: int, other: "Series") -> int:
        """Of a position in ``other``, such as this series' levels. It may be one past the end."""
        if other is self:
            return position
        if position >= len(other.values):
            return len(self.values)
        return min(int(np.searchsorted(self.times, other.times[position])), len(self.values) - 1)

    def regressor_series(self, column: str) -> "Series":
        """Another column as `regressor` takes it, with its own transform."""
        return self.origin.regressor(column, "none" if self.transform == "none" else "auto")

    def regressor(self, column: str, missing: str = "raise") -> Floats:
        """Another column, at this series' dates. Levels become changes if this series' did.

        With ``missing="keep"``, it is NaN where it has no value.
        """
        other = self.regressor_series(column)
        mine, theirs = (
            np.asarray(s.timeline.rows if self.dates is None else s.dates) for s in (self, other)
        )
        if np.array_equal(mine, theirs):
            return other.values
        at = np.minimum(np.searchsorted(theirs, mine), len(theirs) - 1)
        absent = (theirs[at] != mine) & ~np.isnan(self.values)
        if absent.any() and (missing != "keep" or self.gaps == "close" or absent.mean() > 0.5):
            raise DataError(
                f"{quoted(column)} has no value for {self.where(int(absent.argmax()))}. Choose "
                "dates that both columns cover, or another column."
            )
        return np.where(theirs[at] == mine, other.values[at], np.nan)

    def shared_with(self, other: "Series") -> tuple[Positions, Positions]:
        """The positions, in each, of the dates or rows at which both have a value."""
        mine, theirs = self.times, other.times
        if self.dates is None or other.dates is None or not np.diff(mine).all():
            mine, theirs = np.asarray(self.timeline.rows), np.asarray(other.timeline.rows)
        seen = [np.flatnonzero(~np.isnan(side.values)) for side in (self, other)]
        _, here, there = np.intersect1d(mine[seen[0]], theirs[seen[1]], return_indices=True)
        if not len(here):
            raise DataError(
                f"{quoted(other.title)} has no date in common with the series. Choose another."
            )
        return seen[0][here], seen[1][there]

    def paired_with(self, other: "Series") -> tuple[Floats, Floats]:
        """Both series' values at this one's places, from the first that both have to the last.

        Where either has none, both are NaN.
        """
        at, there = self.shared_with(other)
        both = np.full((2, np.ptp(at) + 1), np.nan)
        both[:, at - at.min()] = self.values[at], other.values[there]
        return both[0], both[1]

    def taking(self, which: slice | Positions, **changes: Any) -> "Series":
        """Some of the values, with their dates and rows."""
        part: dict[str, Any] = {"values": self.values[which], "timeline": self.timeline[which]}
        return replace(self, **part | changes)

    def noting(self, *notes: Note) -> "Series":
        return replace(self, notes=(*self.notes, *notes))
