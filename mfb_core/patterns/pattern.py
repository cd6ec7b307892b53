"""One finding in a series that is not white noise, with its size."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self, cast

import numpy as np

from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import closed, masked, seen_in
from mfb_core.util.least_squares import Block
from mfb_core.util.types import Floats

_KINDS: dict[tuple[str, bool], type["Pattern"]] = {}


class _MadeByKind:
    """The factory behind ``Pattern(kind, ...)``, which gives an instance of that kind's class."""

    def __new__(cls, *fields: Any, **named: Any) -> Self:
        if cls is not Pattern:
            return super().__new__(cls)
        given = dict(zip(Pattern.__match_args__, fields, strict=False)) | named
        kind = _KINDS.get((given.get("kind", ""), given.get("irregular", False)), Pattern)
        return cast(Self, super().__new__(kind))


@dataclass(frozen=True, eq=False)
class Pattern(_MadeByKind):
    """One finding. It was chosen by looking, so it is a description and has no p-value.

    =======  ===================  ==================================================
    kind     length               coefficient
    =======  ===================  ==================================================
    lag      the lag              the slope on the value that many steps before
    cycle    the period           the amplitude, in the data's units
    season   the period           the highest phase's mean less the lowest's
    trend    None                 the mean change from one observation to the next
    shift    the first new value  the new level less the old
    episode  its first value      its level less the usual one; ``stop`` is its end
    slow     the memory           the slope on the exponential mean of the past
    =======  ===================  ==================================================

    `Diagnosis.findings` has four more kinds. A "ramp" moves by its coefficient from ``length`` to
    ``stop``, and a "wave" peaks at ``length``. A "memory" is correlated up to lag ``length``.
    The coefficient of "working days" is what one more adds to a month.

    Attributes
    ----------
    kind, length, coefficient
        As in the table.
    share : float
        The share of the series' variance that goes when it is taken out. Shares do not overlap.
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

    #: Whether it follows the clock, not the series' own past.
    is_fixed: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        _KINDS.setdefault((getattr(cls, "kind", ""), cls.irregular), cls)

    @classmethod
    def of(cls, length: float | None, season: Season | None = None) -> Self:
        """One that has no size yet."""
        return cls(vars(cls)["kind"], length, 0.0, 0.0, cls.irregular, season=season)

    def __str__(self) -> str:
        length = "" if self.length is None else f" {round(self.length, 2):g}"
        kind = f"irregular {self.kind}" if self.irregular else self.kind
        return f"{kind}{length}: size {self.coefficient:.3g}, {self.share:.1%} of the variance"

    @property
    def reach(self) -> float:
        """How far back in the series' past it can be seen."""
        return 0

    def regressors(self, centred: Floats) -> Block:
        """Its columns in a regression of ``centred``."""
        raise NotImplementedError

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        """With the size that ``weights`` on its regressors give it, times ``unit``."""
        return replace(self, coefficient=float(unit * weights[0]))

    def is_twin(self, other: "Pattern", nobs: int) -> bool:
        """Whether so many values cannot tell the two apart."""
        return (self.kind, self.length) == (other.kind, other.length)

    def described(self, y: Floats) -> Floats:
        """``y`` with a line between its neighbours in place of each value that is left aside."""
        return bridged(y, self.aside)

    def effect(self, y: Floats) -> Floats:
        """What the pattern adds to each value of ``y``, the series that it was found in."""
        y = self.described(y)
        seen = seen_in(y)
        effect = self._added(masked(y - closed(y, seen).mean(), seen))
        return np.asarray(effect - closed(effect, seen).mean())

    def _added(self, centred: Floats) -> Floats:
        return np.asarray(self.coefficient * self.regressors(centred)[:, 0])


class Repeating(Pattern):
    """A pattern that comes round again after ``length`` values."""

    length: float

    @property
    def reach(self) -> float:
        return self.length


def bridged(values: Floats, positions: tuple[int, ...]) -> Floats:
    if not positions:
        return values
    kept, bridge = np.setdiff1d(np.flatnonzero(~np.isnan(values)), positions), np.array(values)
    bridge[[*positions]] = np.interp(positions, kept, bridge[kept])
    return bridge
