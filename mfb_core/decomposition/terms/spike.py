"""One value that is far off."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import SPIKE, Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.util.types import Floats

# More than this are the noise's own heavy tails.
_MOST_SPIKES = 10
# One is so many times the size of the values that cannot all be spikes.
_STANDS_OUT = 2.2


@dataclass(frozen=True, eq=False)
class Spike(Term):
    position: int

    family = "spike"

    def made_columns(self) -> Floats:
        return one_row(self.sample.time == self.position)

    @property
    def price(self) -> float:
        return 3.2 * self.sample.log_length

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        most = min(_MOST_SPIKES, max(2, scan.sample.count // 20))
        if (room := most - sum(isinstance(term, cls) for term in scan.model.terms)) < 1:
            return
        gains = scan.gains(SPIKE)
        date, gain = scan.best_date(gains, 0)
        # A spike in a persistent series raises its two neighbours' gains too.
        beyond = room + 2
        if gain > _STANDS_OUT**2 * np.partition(gains, -beyond - 1)[-beyond - 1]:
            yield Offer((cls(scan.sample, date),), scan.saving(gain))

    def parts(self, group: Group) -> Iterator[Part]:
        at = self.position
        yield group.part("spike", lambda y: y[at] - y[at - 1], position=at, start=at, stop=at + 1)
