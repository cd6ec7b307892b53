"""One finding, in the form that releases up to 1.3 gave it."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from mfb_core.cycles.search import DatedCycle
from mfb_core.decomposition.dependence import trailing_means
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import closed, masked, seen_in
from mfb_core.util.least_squares import Block, dummy_block, lagged, waves
from mfb_core.util.types import Floats

_OF_THE_PAST = ("lag", "slow", "memory")


@dataclass(frozen=True, eq=False)
class Pattern:
    """One finding: a view of a `Part`, or of the noise. It is a description, and has no p-value.

    =======  ===================  ==================================================
    kind     length               coefficient
    =======  ===================  ==================================================
    lag      the lag              the slope on the value that many steps before
    cycle    the period           the amplitude, in the data's units
    season   the period           the highest phase's mean less the lowest's
    trend    None                 the mean change from one observation to the next
    shift    the first new value  the new level less the old
    episode  its first value      its level less the usual one; ``stop`` is its end
    slow     the memory           the slope on the mean of so many past values
    =======  ===================  ==================================================

    `Diagnosis.findings` has four more kinds. A "ramp" moves by its coefficient from ``length`` to
    ``stop``, and a "wave" peaks at ``length``. A "memory" is correlated up to lag ``length``.
    The coefficient of "working days" is what one more adds to a month.

    Attributes
    ----------
    kind, length, coefficient
        As in the table.
    share : float
        Its share of the series' variance.
    irregular : bool
        For a cycle: its length and height vary from one turn to the next.
    tentative : bool
        It fits best, but not clearly enough to rule out other descriptions.
    season : Season, optional
        For a season: its phases.
    profile : ndarray, optional
        For a season or a regular cycle: its shape.
    aside : tuple of int
        The positions of outliers that its size and share leave aside.
    stop : int, optional
        For an episode: the position after its last value.
    cycle : DatedCycle, optional
        For a cycle that has dates and a p-value.
    """

    kind: str
    length: float | None
    coefficient: float
    share: float
    irregular: bool = field(default=False, repr=False)
    tentative: bool = field(default=False, repr=False)
    season: Season | None = field(default=None, repr=False)
    profile: Floats | None = field(default=None, repr=False)
    aside: tuple[int, ...] = field(default=(), repr=False)
    stop: int | None = field(default=None, repr=False)
    cycle: DatedCycle | None = field(default=None, repr=False, kw_only=True)
    _effect: Floats | None = field(default=None, repr=False, kw_only=True)

    @classmethod
    def of(cls, length: float | None, season: Season | None = None) -> Self:
        """One that has no size yet: a season, a lag, or with no length a trend."""
        kind = "season" if season else "trend" if length is None else "lag"
        return cls(kind, length, 0.0, 0.0, season=season)

    def __str__(self) -> str:
        length = "" if self.length is None else f" {round(self.length, 2):g}"
        kind = f"irregular {self.kind}" if self.irregular else self.kind
        return f"{kind}{length}: size {self.coefficient:.3g}, {self.share:.1%} of the variance"

    @property
    def is_fixed(self) -> bool:
        """Whether it is deterministic, and does not follow the series' own past."""
        return not (self.kind in _OF_THE_PAST or self.irregular)

    @property
    def reach(self) -> float:
        """How far back in the series' past it can be seen."""
        return (self.length or 0) if self.kind in (*_OF_THE_PAST, "cycle", "season") else 0

    def regressors(self, centred: Floats) -> Block:
        """Its columns in a regression of ``centred``."""
        time, length = np.arange(len(centred), dtype=float), self.length or 0
        match self.kind:
            case "lag" | "memory":
                column = lagged(centred, int(length) if self.kind == "lag" else 1)
            case "slow":
                column = np.nan_to_num(trailing_means(centred, int(length)))
            case "cycle":
                return waves(len(centred), length)
            case "season" if self.season:
                return dummy_block(self.season.phases)
            case "trend":
                column = np.linspace(-0.5, 0.5, len(centred))
            case "shift" | "episode":
                column = ((time >= length) & (time < (self.stop or len(time)))).astype(float)
            case _:
                column = self.effect(centred) / (self.coefficient or 1)
        return column[:, None]

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        """With the size that ``weights`` on its regressors give it, times ``unit``."""
        size, profile = weights[0] / (nobs - 1 if self.kind == "trend" else 1), None
        if self.kind == "season":
            size, profile = np.ptp(weights), unit * (weights - (block @ weights).mean())
        elif self.kind == "cycle":
            size, profile = np.linalg.norm(weights), unit * weights
        return replace(self, coefficient=float(unit * size), profile=profile, _effect=None)

    def is_twin(self, other: "Pattern", nobs: int) -> bool:
        """Whether so many values cannot tell the two apart."""
        if self.kind == other.kind in ("cycle", "season") and self.length and other.length:
            return abs(nobs / self.length - nobs / other.length) < 1.5
        return (self.kind, self.length) == (other.kind, other.length)

    def described(self, y: Floats) -> Floats:
        """``y`` with a line between its neighbours in place of each value that is left aside."""
        if not self.aside:
            return y
        kept, bridged = np.setdiff1d(np.flatnonzero(~np.isnan(y)), self.aside), np.array(y)
        bridged[[*self.aside]] = np.interp(self.aside, kept, bridged[kept])
        return bridged

    def effect(self, y: Floats) -> Floats:
        """What the pattern adds to each value of ``y``, the series that it was found in."""
        y = self.described(y)
        seen = seen_in(y)
        effect = self._added(masked(y - closed(y, seen).mean(), seen))
        return np.asarray(effect - closed(effect, seen).mean())

    def _added(self, centred: Floats) -> Floats:
        if self._effect is not None and len(self._effect) == len(centred):
            return self._effect
        if self.kind == "trend":
            return self.coefficient * np.arange(len(centred), dtype=float)
        if self.kind in ("season", "cycle") and self.profile is not None:
            return np.asarray(self.regressors(centred) @ self.profile)
        if self.kind in (*_OF_THE_PAST, "shift", "episode"):
            return np.asarray(self.coefficient * self.regressors(centred)[:, 0])
        return np.zeros(len(centred))
