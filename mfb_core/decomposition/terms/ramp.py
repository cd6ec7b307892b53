"""A level that moves steadily from one date to another, and then stays."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.util.gaps import closed
from mfb_core.util.types import Floats

# A move that takes fewer values than this, or a smaller share of the series, is told as a step.
_SHORTEST, _LEAST_SHARE = 5, 0.02
# With no flat part to speak of, it is a line.
_LONGEST = 0.85
_BINS = 48


@dataclass(frozen=True, eq=False)
class Ramp(Term):
    """One that runs to the end is a `Bend`."""

    start: float
    stop: float

    parameters = 3
    stands_for = 2

    def made_columns(self) -> Floats:
        return one_row(np.clip((self.sample.time - self.start) / (self.stop - self.start), 0, 1))

    @property
    def price(self) -> float:
        return (5 if self.start else 3.8) * self.sample.log_length

    @property
    def shape(self) -> dict[str, float]:
        return {"start": 0.01, "stop": 0.01} if self.start else {"stop": 0.01}

    def is_possible(self) -> bool:
        nobs = self.sample.nobs
        is_inside = self.start >= 0 and self.stop <= nobs - 4
        return is_inside and 2 <= self.stop - self.start <= _LONGEST * nobs

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        time, means = _binned(scan)
        dates = np.append(0, time[1:-2])
        hinges = np.maximum(time - dates[:, None], 0)
        hinges -= hinges.mean(axis=1, keepdims=True)
        # A ramp is the difference of two hinges, so their products give every ramp's gain.
        products, gram = hinges @ means, hinges @ hinges.T
        squares = np.add.outer(gram.diagonal(), gram.diagonal()) - 2 * gram
        gains = np.triu(np.subtract.outer(products, products) ** 2 / np.maximum(squares, 1e-9), 1)
        for first, last in {(0, gains[0].argmax()), divmod(gains.argmax(), len(dates))}:
            if (ramp := cls(scan.sample, dates[first], dates[last])).is_possible():
                yield Offer((ramp,), scan.saving(scan.gain(ramp.columns[0])))

    def parts(self, group: Group) -> Iterator[Part]:
        start, stop = round(self.start), round(self.stop) + 1

        def change(y: Floats) -> float:
            return float(y[-1] - y[0])

        if start and stop - start <= max(_SHORTEST, _LEAST_SHARE * self.sample.nobs):
            middle = int((self.start + self.stop) / 2) + 1
            yield group.part("step", change, position=middle, start=middle)
        else:
            yield group.part("ramp", change, position=start or stop - 1, start=start, stop=stop)


def _binned(scan: Scan) -> tuple[Floats, Floats]:
    """The middles of a few bins, and the residuals' means in them."""
    sample = scan.sample
    edges = np.linspace(0, sample.count, min(sample.count, _BINS) + 1).astype(int)
    time, means = (
        np.add.reduceat(closed(values, sample.seen), edges[:-1]) / np.diff(edges)
        for values in (sample.time, scan.model.residuals)
    )
    return time, means
