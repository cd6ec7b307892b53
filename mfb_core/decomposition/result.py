"""The account of a series: its parts, its noise and what is left."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mfb_core.decomposition.colour import Colour, colour_of
from mfb_core.decomposition.dependence import Dependence
from mfb_core.decomposition.noise import Noise
from mfb_core.decomposition.part import Part
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Decomposition(Tabular):
    """A series as its mean, plus its parts' effects, plus a remainder. `decompose` makes one.

    Attributes
    ----------
    parts : tuple of Part
        The largest share first.
    noise : Noise
        The model of the remainder.
    dependences : tuple of Dependence
        How the remainder follows its own past, the largest share first.
    mean : float
        Of the values that were seen.
    remainder : ndarray
        With NaN in the gaps. A level that wanders stays in it.
    remainder_share : float
        Its variance over that of the series.
    innovations : ndarray
        What the noise's own past does not predict either, in no particular unit.
    outline : tuple of int
        Where the noise wanders: the positions at which the level's path turns or jumps.
    path : ndarray, optional
        Where the noise wanders: ``level`` with that outline drawn in. It claims no event.
    in_logs : bool
        Whether the logarithms were modelled, so that the parts grow with the level.
    tentative : bool
        Whether nothing paid its full price, so that this is only the likeliest account.
    """

    parts: tuple[Part, ...]
    noise: Noise
    dependences: tuple[Dependence, ...]
    mean: float
    remainder: Floats
    remainder_share: float
    innovations: Floats
    outline: tuple[int, ...] = ()
    path: Floats | None = None
    in_logs: bool = False
    tentative: bool = False

    @property
    def level(self) -> Floats:
        """The mean, with the trends, steps and other parts that move it."""
        effects = (part.effect for part in self.parts if part.in_level)
        return np.asarray(sum(effects, np.full(len(self.remainder), self.mean)))

    @cached_property
    def colour(self) -> Colour:
        """The noise's spectral ``slope``, how long it ``lasts``, and its ``effective_nobs``."""
        return colour_of(self.noise, ~np.isnan(self.remainder))

    @property
    def leaves_nothing(self) -> bool:
        """Whether the remainder is only the error of the fit, as in a series without noise."""
        return self.remainder_share <= 1e-6

    @property
    def is_empty(self) -> bool:
        """Whether it has nothing to tell."""
        return not (self.parts or self.dependences or self.path is not None)

    def _title(self) -> str:
        count = f"{len(self.parts) or 'No'} part{'' if len(self.parts) == 1 else 's'}"
        noise = (
            "noise that wanders" if self.noise.kind == "wandering" else f"{self.noise.kind} noise"
        )
        return f"{count}, and {noise} with {self.remainder_share:.1%} of the variance"

    def _columns(self) -> Columns:
        fields = ("kind", "position", "period", "start", "stop", "size", "share")
        return {name: [getattr(part, name) for part in self.parts] for name in fields}
