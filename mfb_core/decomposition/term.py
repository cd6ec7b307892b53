"""What a kind of term owns: its columns, its price, its scan and its description."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from mfb_core.decomposition.criterion import Model, Regressors
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import Scan
from mfb_core.util.gaps import closed
from mfb_core.util.types import Floats

#: Every class that has offers of its own. A class enters by being defined.
KINDS: list[type["Term"]] = []


@dataclass(frozen=True, eq=False)
class Offer:
    """Terms to add together, and about how much they would take from -2 log likelihood."""

    terms: tuple["Term", ...]
    saving: float

    @property
    def worth(self) -> float:
        strictness = self.terms[0].sample.strictness
        prices = sum(strictness * t.price_among(self.terms) + t.determinant for t in self.terms)
        return self.saving - prices


@dataclass(frozen=True, eq=False)
class Term(Regressors):
    #: A part with less of the variance than this is left in the remainder, untold.
    least_share: ClassVar[float] = 0.005

    def __init_subclass__(cls) -> None:
        if "offers" in vars(cls):
            KINDS.append(cls)

    @classmethod
    def offers(cls, scan: Scan) -> Iterable[Offer]:
        """The most promising terms of this kind, beside those that the model has."""
        raise NotImplementedError

    @classmethod
    def in_the_noise(cls, model: Model) -> Iterable["Term"]:
        """Terms of this kind that the fitted noise holds, and that a reader would name."""
        return ()

    def completed(self, model: Model) -> Self:
        """With any columns that did not pay for themselves, but make its figures exact."""
        return self

    def takes(self, other: "Term", model: Model) -> bool:
        """Whether ``other`` is more of the same thing, and so belongs in this term's part."""
        return False

    def parts(self, group: "Group") -> Iterator[Part]:
        """The description of the group that this term leads."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Group:
    """The terms that make one thing, and what they add to the series."""

    terms: Sequence[Term]
    model: Model
    #: In the data's unit, about a mean of 0.
    effect: Floats
    #: The same in the model's own scale, which may be logarithms.
    own_effect: Floats
    #: The series' standard deviation.
    spread: float
    #: The significance level for a part that has a p-value of its own.
    level: float

    def share(self, effect: Floats) -> float:
        return min(float(closed(effect / self.spread, self.model.sample.seen).var()), 1.0)

    def part(self, kind: str, size: Callable[[Floats], Any], **fields: Any) -> Part:
        """``size`` measures an effect. It is applied in both scales."""
        sample = self.model.sample
        fields = {"start": 0, "stop": sample.nobs, **fields}
        return Part(
            kind=kind,
            size=float(size(self.effect)),
            relative=float(size(self.own_effect)) if sample.in_logs else None,
            share=self.share(self.effect),
            effect=self.effect,
            in_level=self.terms[0].family == "level",
            **fields,
        )


def one_row(column: np.ndarray) -> Floats:
    return np.asarray(column, dtype=float)[None]
