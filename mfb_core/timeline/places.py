"""The one answer to "where was this value?"."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mfb_core.timeline.calendar import calendar_seasons
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Mask, Positions, Times


@dataclass(frozen=True, eq=False)
class Timeline:
    """An entry a value. Whatever takes some of the values takes the same of their timeline."""

    #: On the original grid, from 0.
    places: Positions
    dates: Times | None = None
    #: In the file, from 1.
    rows: Positions | None = None

    def __getitem__(self, which: slice | Positions | Mask | list[int]) -> "Timeline":
        dates = None if self.dates is None else self.dates[which]
        return Timeline(self.places[which], dates, None if self.rows is None else self.rows[which])

    def closed_up(self) -> "Timeline":
        """The same values as neighbours, from the first place on."""
        return replace(self, places=np.arange(len(self.places)))

    @property
    def times(self) -> np.ndarray:
        """The dates, or else the observations' numbers."""
        return self.places + 1 if self.dates is None else self.dates

    @cached_property
    def seasons(self) -> tuple[Season, ...]:
        return () if self.dates is None else calendar_seasons(self.dates)
