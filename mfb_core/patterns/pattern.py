"""One finding in a series that is not white noise, with its size."""

from dataclasses import dataclass, field

import numpy as np

from mfb_core.patterns.candidates import past_mean
from mfb_core.timeline.seasons import Season
from mfb_core.util.least_squares import lagged, waves
from mfb_core.util.validation import Floats


@dataclass(frozen=True, eq=False)
class Pattern:
    """One finding. It was chosen by looking, so it is a description and has no p-value.

    ======  =====================  ==========================================================
    kind    length                 coefficient
    ======  =====================  ==========================================================
    lag     the lag                the slope on the value that many steps before
    cycle   the period             the amplitude, in the data's units
    season  the period             the highest phase's mean less the lowest's
    trend   None                   the change from one observation to the next
    shift   the first new value    the new level less the old
    slow    the memory             the slope on the exponential mean of the past
    ======  =====================  ==========================================================
    """

    kind: str
    length: float | None
    coefficient: float
    #: The share of the variance that it explains, beyond the other patterns.
    share: float
    #: For a cycle: its length and height vary from one turn to the next.
    irregular: bool = field(default=False, repr=False)
    #: It fits best, but not clearly enough to rule out other descriptions.
    tentative: bool = field(default=False, repr=False)
    #: For a season: its phases.
    season: Season | None = field(default=None, repr=False)
    #: For a season, each phase's departure from the mean. For a regular cycle, the weights of
    #: its cosine and sine.
    profile: Floats | None = field(default=None, repr=False)
    #: The positions of dominant values that its size and share leave aside.
    aside: tuple[int, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        length = "" if self.length is None else f" {round(self.length, 2):g}"
        return (
            f"{'irregular ' * self.irregular}{self.kind}{length}: size {self.coefficient:.3g}, "
            f"{self.share:.1%} of the variance"
        )

    def described(self, y: Floats) -> Floats:
        """``y`` with a line between its neighbours in place of each value that is left aside."""
        return bridged(y, self.aside)

    def effect(self, y: Floats) -> Floats:
        """What the pattern adds to each value of ``y``, the series that it was found in."""
        y = self.described(y)
        centred, length = y - y.mean(), self.length or 0
        if self.profile is not None:
            season = self.season
            effect = self.profile[season.phases] if season else waves(len(y), length) @ self.profile
        elif self.irregular:
            past = np.column_stack([lagged(centred, 1), lagged(centred, 2)])
            effect = past @ np.linalg.lstsq(past, centred)[0]
        elif self.kind == "lag":
            effect = self.coefficient * lagged(centred, int(length))
        elif self.kind == "slow":
            effect = self.coefficient * past_mean(centred, length)
        else:
            time = np.arange(len(y))
            effect = self.coefficient * (time >= length if self.kind == "shift" else time)
        return np.asarray(effect - effect.mean())


def bridged(values: Floats, positions: tuple[int, ...]) -> Floats:
    if not positions:
        return values
    everywhere = np.arange(len(values))
    kept = np.delete(everywhere, positions)
    return np.asarray(np.interp(everywhere, kept, np.asarray(values)[kept]))
