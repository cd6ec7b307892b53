"""The labelled series that everything downstream works on."""

import hashlib
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.spacing import Spacing, format_dates, spoken_dates
from mfb_app.data.reading.options import PLAIN_TRANSFORMS, TRANSFORMS
from mfb_core import Season
from mfb_core.timeline import Timeline
from mfb_core.util import Floats, Positions, Times

_UNPLACED = Timeline(np.arange(0))


@dataclass(frozen=True, eq=False)
class Series:
    source: str
    column: str
    transform: str
    afterwards: str
    #: The values to test, oldest first. Only those of ``on_grid()`` hold NaN.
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
    _: KW_ONLY
    #: What was to be done about missing values, and how many the data had.
    gaps: str = "close"
    missing: int = 0
    #: The period, if rows were taken together, and what was made of them.
    per: str | None = None
    how: str | None = None
    #: The column that was subtracted, if any.
    minus: str | None = None
    #: Whether these are prices or their returns.
    market: bool = False
    #: Whether the values as read wander, so that changes would be taken unasked.
    wanders: bool = False
    #: Prepares another column in just the same way. Where one was subtracted, it takes its place.
    twin: "Callable[[str], Series] | None" = field(default=None, repr=False)
    #: Prepares the values as they are, if their changes were taken unasked.
    levels: "Callable[[], Series] | None" = field(default=None, repr=False)

    def __post_init__(self) -> None:
        known, count = self.timeline, len(self.values)
        same = len(known.places) == count and known.places[:1].sum() == self.offset
        if not (same and known.dates is self.dates and known.rows is self.rows):
            places = self.offset + np.arange(count)
            object.__setattr__(
                self, "timeline", Timeline(places, self.dates, self.rows, known.fiscal)
            )

    def placed(self, timeline: Timeline, **changes: Any) -> "Series":
        """With another timeline, and whatever else changes with it."""
        views = {
            "dates": timeline.dates,
            "rows": timeline.rows,
            "offset": timeline.places[:1].sum(),
        }
        return replace(self, **views | changes, timeline=timeline)

    @property
    def longer_period(self) -> str | None:
        """The next usual period by which there would be enough values to test."""
        span, step = len(self.values) * self.spacing.seconds, self.spacing.seconds
        lengths = {per: Spacing(per).seconds for per in ("hour", "day", "week", "month", "year")}
        longer = (per for per, length in lengths.items() if 1.5 * step < length < span / 32)
        return None if self.spacing.unit == "observation" else next(longer, None)

    def on_grid(self) -> "Series":
        """With NaN in each gap, so that a position is a place in time."""
        timeline, values = self.timeline.filled(self.values)
        return self if timeline is self.timeline else self.placed(timeline, values=values)

    def without(self, positions: Positions) -> "Series":
        """Less some values, which leave gaps unless those are to be closed."""
        kept = np.setdiff1d(np.flatnonzero(~np.isnan(self.values)), positions)
        timeline, closing = self.timeline[kept], self.gaps == "close"
        places = np.arange(len(kept)) if closing else timeline.places - timeline.places[0]
        return self.placed(replace(timeline, places=places), values=self.values[kept])

    @cached_property
    def count(self) -> int:
        """How many values there are to test."""
        return int(np.count_nonzero(~np.isnan(self.values)))

    @cached_property
    def digest(self) -> str:
        """A key for caches, over every value and date."""
        digest = hashlib.sha256(self.values.tobytes())
        digest.update(self.times.tobytes() + f"{self.gaps} {self.timeline.fiscal}".encode())
        return digest.hexdigest()

    @property
    def transform_name(self) -> str:
        return (TRANSFORMS if self.market else PLAIN_TRANSFORMS)[self.transform]

    @property
    def changes(self) -> str:
        """What to call the values, if they are a level's own changes. Otherwise empty."""
        if self.transform == "none" or self.afterwards != "none" or self.later_steps:
            return ""
        return (
            "changes" if self.transform == "difference" else "returns" if self.market else "growth"
        )

    @property
    def are_errors(self) -> bool:
        """Whether these seem to be errors or residuals, which should average zero."""
        named = vocabulary.words(self.column) & vocabulary.ERROR
        return self.quantity == "values" and bool(
            self.minus or (named and np.nanmin(self.values) < 0)
        )

    @property
    def quantity(self) -> str:
        """What the values are, as in "squared differences"."""
        kind = "values" if self.transform == "none" else self.transform_name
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

    def stamps(self, positions: Positions | list[int]) -> list[str]:
        """The labels with no space in them, as JSON and typed lists need."""
        return [label.replace(" ", "T") for label in self.labels(positions)]

    def when(self, *positions: int) -> list[str]:
        """The same for a sentence, in which yearly data have years."""
        if self.dates is None:
            return [f"observation {label}" for label in self.labels([*positions])]
        return spoken_dates(self.dates[[*positions]], self.spacing)

    def where(self, position: int) -> str:
        """A value's date with its row in the file, or whichever it has."""
        row = "" if self.rows is None or not self.rows[position] else f"row {self.rows[position]}"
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

    def regressor(self, column: str, missing: str = "raise") -> Floats:
        """Another column, at this series' dates. Levels become changes if this series' did.

        With ``missing="keep"``, it is NaN where it has no value.
        """
        if self.sibling is None:
            raise DataError("This series has no table, so there are no other columns to use.")
        other = self.sibling(column, transform="none" if self.transform == "none" else "auto")
        mine, theirs = (
            np.asarray(s.rows if self.dates is None else s.dates) for s in (self, other)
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

    def paired_with(self, other: "Series") -> tuple[Floats, Floats]:
        """Both series' values at this one's places, from the first that both have to the last.

        Where either has none, both are NaN.
        """
        mine, theirs = self.times, other.times
        if self.dates is None or other.dates is None or not np.diff(mine).all():
            mine, theirs = np.asarray(self.rows), np.asarray(other.rows)
        seen = [np.flatnonzero(~np.isnan(side.values)) for side in (self, other)]
        _, here, there = np.intersect1d(mine[seen[0]], theirs[seen[1]], return_indices=True)
        if not len(here):
            raise DataError(
                f"{quoted(other.title)} has no date in common with the series. Choose another."
            )
        at = seen[0][here]
        both = np.full((2, np.ptp(at) + 1), np.nan)
        both[:, at - at.min()] = self.values[at], other.values[seen[1][there]]
        return both[0], both[1]

    def taking(self, which: slice | Positions, **changes: Any) -> "Series":
        """Some of the values, with their dates and rows."""
        return self.placed(self.timeline[which], **{"values": self.values[which]} | changes)
