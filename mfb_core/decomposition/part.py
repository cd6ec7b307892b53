"""One thing that a series holds, in the data's own unit."""

from dataclasses import dataclass, field

from mfb_core.cycles.search import DatedCycle
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    """One part of a `Decomposition`.

    ============  ======================================  =====================================
    kind          size                                    when
    ============  ======================================  =====================================
    trend         the change from start to end            throughout
    bend          the highest level less the lowest       it turns at ``position``
    ramp          the change over it                      from ``start`` to ``stop``
    step          the new level less the old              ``position`` is the first new value
    episode       its level less the usual one            from ``start`` to ``stop``
    wave          its height, or a dip's depth below 0    it peaks at ``position``
    spike         how far off one value is                at ``position``
    season        the highest phase less the lowest       every ``period``
    cycle         the amplitude                           every ``period``, ``start`` to ``stop``
    working days  what one more adds to a month           throughout
    ============  ======================================  =====================================

    Attributes
    ----------
    kind, size, position, period
        As in the table. A position or a period that does not apply is None.
    start, stop : int
        The first position that it covers, and the one after its last.
    share : float
        The variance of ``effect`` over that of the series, at most 1. Parts of the level can
        overlap, and their shares then do not add up.
    effect : ndarray
        What it adds to each value, with a mean of 0 over those that were seen.
    relative : float, optional
        Where the parts multiply: the size as a difference of logarithms.
    turns : tuple of int
        Every position at which a bend changes its slope.
    season : Season, optional
        For a rhythm that keeps to phases, or to the calendar.
    harmonics : tuple of (float, float)
        For a rhythm: each period that belongs to it, and the share that lies there.
    periods : (float, float), optional
        For a cycle whose length and height vary: the shortest and the longest period.
    varies : bool
        For a rhythm: its strength or its shape changes over time.
    cycle : DatedCycle, optional
        For a regular cycle that stands out by itself: its p-value, and its size elsewhere.
    in_level : bool
        Whether it belongs to `Decomposition.level`.
    """

    kind: str
    size: float
    share: float
    position: int | None = None
    period: float | None = None
    start: int
    stop: int
    effect: Floats = field(repr=False)
    relative: float | None = field(default=None, repr=False)
    turns: tuple[int, ...] = field(default=(), repr=False)
    season: Season | None = field(default=None, repr=False)
    harmonics: tuple[tuple[float, float], ...] = field(default=(), repr=False)
    periods: tuple[float, float] | None = field(default=None, repr=False)
    varies: bool = field(default=False, repr=False)
    cycle: DatedCycle | None = field(default=None, repr=False)
    in_level: bool = field(default=False, repr=False)

    @property
    def irregular(self) -> bool:
        """Whether it is a cycle whose length and height vary."""
        return self.periods is not None

    @property
    def throughout(self) -> bool:
        """Whether it covers the whole series."""
        return self.stop - self.start == len(self.effect)
