"""A series as the search sees it: in standard units, with what its dates tell."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_size
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import unit_variance

# Below this length, prices do not fall any further.
_SHORT = 300
# With this share of the variance left, the rest is the error of the terms' own estimates.
_EXHAUSTED = 1e-6
_MANY_TIES = 0.3


@dataclass(frozen=True, eq=False)
class Calendar:
    """What a series' dates tell, beyond its seasons."""

    #: In observations.
    year: float | None = None
    #: For monthly totals: each month's number of working days, or its change where those are
    #: tested.
    working_days: Floats | None = None
    #: The year by its months, for a series too short to have that among its seasons.
    months: Season | None = None


@dataclass(frozen=True, eq=False)
class Sample:
    #: With mean 0 and variance 1, and zeros in the gaps.
    y: Floats
    seen: Mask | None
    #: The mean and the standard deviation that were taken out.
    centre: float
    unit: float
    seasons: tuple[Season, ...] = ()
    calendar: Calendar = field(default_factory=Calendar)
    #: Whether ``y`` holds the logarithms of the values.
    in_logs: bool = False
    #: Each innovation's variance beside the others', where the volatility varies.
    volatility: Floats | None = None
    #: The share of each price that is charged.
    strictness: float = 1
    #: Correlation at shorter lags is expected, and so is no finding.
    horizon: int = 1

    @staticmethod
    def of(
        values: Floats, seasons: tuple[Season, ...], calendar: Calendar, in_logs: bool = False
    ) -> "Sample":
        values = np.log(values) if in_logs else values
        (y, unit), seen = unit_variance(values), seen_in(values)
        first = int(np.argmax(~np.isnan(values)))
        # A plain mean would overflow for the largest numbers.
        centre = float(values[first] - unit * y[first])
        return Sample(y, seen, centre, unit, seasons, calendar, in_logs)

    @property
    def nobs(self) -> int:
        """The length in time, gaps included."""
        return len(self.y)

    @cached_property
    def count(self) -> int:
        return len(closed(self.y, self.seen))

    @cached_property
    def mirrored_size(self) -> int:
        """A length that holds the series twice, and transforms quickly."""
        return fourier_size(2 * self.nobs)

    @cached_property
    def time(self) -> Floats:
        return np.arange(self.nobs, dtype=float)

    @cached_property
    def seen_before(self) -> Floats:
        """How many values were seen before each position."""
        return self.time if self.seen is None else np.cumsum(self.seen) - 1.0 * self.seen

    @cached_property
    def log_length(self) -> float:
        """L, the unit of all prices."""
        return float(np.log(max(self.count, _SHORT)))

    @cached_property
    def ordinary_variance(self) -> float:
        """That of the series, if a few outliers did not raise it."""
        kept = closed(self.y, self.seen)
        ordinary = float(np.clip(kept, *np.quantile(kept, [0.03, 0.97])).var())
        return ordinary if ordinary > 1e-18 else 1.0

    @cached_property
    def least_scale(self) -> float:
        """For Student's t, which would fit the many zeros of a count with no scale at all."""
        return 0.5 * self.ordinary_variance**0.5 if self.is_tied else 0.0

    @cached_property
    def is_tied(self) -> bool:
        """Whether one value comes very often, so that the others come in runs by chance."""
        counts = np.unique(closed(self.y, self.seen), return_counts=True)[1]
        return bool(counts.max() > _MANY_TIES * self.count)

    @property
    def shortest_event(self) -> int:
        """Anything briefer is an outlier or two."""
        return 12 if self.is_tied else 4

    @property
    def least_variance(self) -> float:
        """A remainder that varies less than this is nothing."""
        return _EXHAUSTED * self.ordinary_variance

    @cached_property
    def jacobian(self) -> float:
        """What turns -2 log likelihood of ``y`` into that of the user's own values."""
        return 2 * self.count * (float(np.log(self.unit)) + (self.centre if self.in_logs else 0))
