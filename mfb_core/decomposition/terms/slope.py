"""A level that rises or falls: a line, which may curve, or bend at any date."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.criterion import Model, Regressors
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.scan import BEND, CURVE, Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.util.types import Floats

# A move against the general direction counts from this share of the whole range.
_NOTICEABLE = 0.05


def margin(sample: Sample) -> int:
    """A slope needs so many values."""
    return max(4, sample.count // 25)


def has_a_line(model: Model) -> bool:
    return any(isinstance(term, Line) for term in model.terms)


@dataclass(frozen=True, eq=False)
class Slope(Term):
    """A line and its bends are one path, and so one part."""

    def takes(self, other: Term, model: Model) -> bool:
        return isinstance(other, Slope)

    def parts(self, group: Group) -> Iterator[Part]:
        bends = sorted((t for t in group.terms if isinstance(t, Bend)), key=lambda t: t.position)
        path, turns = group.own_effect, tuple(round(bend.position) for bend in bends)
        if len(bends) == len(group.terms) == 1:
            yield group.part("ramp", _change, position=turns[0], start=turns[0])
            return
        back = np.ptp(path) - abs(_change(path))
        if not bends and back <= _NOTICEABLE * np.ptp(path):
            yield group.part("trend", _change)
            return
        if not bends:
            is_hill = path.max() > max(path[0], path[-1])
            turns = (int(path.argmax() if is_hill else path.argmin()),)
        chord = np.linspace(path[0], path[-1], len(path))
        sharpest = max(turns, key=lambda at: abs(path[at] - chord[at]))
        yield group.part("bend", np.ptp, position=sharpest, turns=turns)


def _change(path: Floats) -> float:
    return float(path[-1] - path[0])


@dataclass(frozen=True, eq=False)
class Line(Slope):
    def made_columns(self) -> Floats:
        return one_row(np.linspace(-1, 1, self.sample.nobs))

    @property
    def price(self) -> float:
        return 2.1 * self.sample.log_length

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        line, square = cls(scan.sample), Square(scan.sample)
        terms = () if has_a_line(scan.model) else (line,)
        straight = scan.gain(line.columns[0]) if terms else 0.0
        if terms:
            yield Offer(terms, scan.saving(straight))
        yield Offer((*terms, square), scan.saving(straight + scan.gain(square.columns[0])))


@dataclass(frozen=True, eq=False)
class Square(Slope):
    def made_columns(self) -> Floats:
        return one_row(np.linspace(-1, 1, self.sample.nobs) ** 2)

    @property
    def price(self) -> float:
        return 3.2 * self.sample.log_length


@dataclass(frozen=True, eq=False)
class Bend(Slope):
    position: float
    #: 2 where the new slope gathers pace.
    power: int = 1

    parameters = 2

    def made_columns(self) -> Floats:
        since = np.maximum(self.sample.time - self.position, 0) / self.sample.nobs
        return one_row(since**self.power)

    @property
    def price(self) -> float:
        return (3.4 if self.power == 1 else 3.8) * self.sample.log_length

    def price_among(self, terms: tuple[Regressors, ...]) -> float:
        """The first bend of a line is cheaper, since a V gains only what a walk cannot follow."""
        slopes = [term for term in terms if isinstance(term, Slope)]
        is_a_v = len(slopes) == 2 and any(isinstance(term, Line) for term in slopes)
        return self.price - is_a_v * self.sample.log_length

    @property
    def shape(self) -> dict[str, float]:
        return {"position": 0.01}

    def is_possible(self) -> bool:
        least = margin(self.sample) - 1
        return least <= self.position <= self.sample.nobs - 1 - least

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        sample = scan.sample
        # The scan's shapes are already 1 at their date, so they leave 0 a step before it.
        for power, order in ((1, BEND), (2, CURVE)):
            date, gain = scan.best_date(scan.gains(order), margin(sample))
            yield Offer((cls(sample, date - 1, power),), scan.saving(gain))
        # A V gains little from a line or a bend alone.
        if not has_a_line(scan.model):
            line = Line(sample)
            date, gain = scan.best_date(scan.gains(BEND, line.columns[0]), margin(sample))
            yield Offer((line, cls(sample, date - 1)), scan.saving(gain))
