"""The one answer to "where was this value?"."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mfb_core.timeline.calendar import calendar_seasons
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats, Mask, Positions, Times


@dataclass(frozen=True, eq=False)
class Timeline:
    """An entry a value. Whatever takes some of the values takes the same of their timeline."""

    #: On the original grid, from 0.
    places: Positions
    dates: Times | None = None
    #: In the file, from 1. 0 for a place that has no row.
    rows: Positions | None = None
    #: How many months before January the dates' own year starts.
    fiscal: int = 0
    #: For a sampled signal: each value's time in seconds, which then stands for its date.
    elapsed: Floats | None = field(default=None, repr=False)
    #: How many observations were cut off before the first place.
    skipped: int = field(default=0, repr=False)

    def __getitem__(self, which: slice | Positions | Mask | list[int]) -> "Timeline":
        dates = None if self.dates is None else self.dates[which]
        rows = None if self.rows is None else self.rows[which]
        elapsed = None if self.elapsed is None else self.elapsed[which]
        return replace(self, places=self.places[which], dates=dates, rows=rows, elapsed=elapsed)

    def closed_up(self) -> "Timeline":
        """The same values as neighbours, from the first place on."""
        return replace(self, places=np.arange(len(self.places)))

    @property
    def holes(self) -> int:
        """How many places between the first and the last have no entry."""
        return int(self.places[-1] - self.places[0]) + 1 - len(self.places)

    def filled(self, values: Floats, fill: float = np.nan) -> tuple["Timeline", Floats]:
        """With an entry for every place from the first to the last, and ``values`` in theirs."""
        if not self.holes:
            return self, values
        places = np.arange(self.places[0], self.places[-1] + 1)
        at, rows, whole = self.places - places[0], np.zeros_like(places), np.full(len(places), fill)
        rows[at], whole[at] = 0 if self.rows is None else self.rows, values
        dates = None if self.dates is None else _dates_between(self.dates, at)
        elapsed = None if self.elapsed is None else np.interp(places, self.places, self.elapsed)
        own_rows = None if self.rows is None else rows
        return replace(self, places=places, dates=dates, rows=own_rows, elapsed=elapsed), whole

    @property
    def times(self) -> np.ndarray:
        """The seconds elapsed, or the dates, or else the observations' numbers."""
        if self.elapsed is not None:
            return self.elapsed
        return self.places + self.skipped + 1 if self.dates is None else self.dates

    @cached_property
    def seasons(self) -> tuple[Season, ...]:
        return () if self.dates is None else calendar_seasons(self.dates, self.fiscal)


def _dates_between(dates: Times, at: Positions) -> Times:
    """Evenly between the known ones, and no finer than they are."""

    def is_whole(unit: str) -> bool:
        return bool((dates == dates.astype(f"M8[{unit}]")).all())

    monthly = np.median(np.diff(dates) / np.diff(at)) > np.timedelta64(29, "D")
    unit = "M" if monthly else next(filter(is_whole, ("D", "m", "s")), "us")
    ticks = dates.astype(f"M8[{unit}]").astype(np.int64)
    between = np.interp(np.arange(at[-1] + 1), at, ticks - ticks[0]).round().astype(np.int64)
    filled = (ticks[0] + between).astype(f"M8[{unit}]").astype(dates.dtype)
    filled[at] = dates
    return np.asarray(filled)
