"""A monthly total that follows the month's number of working days."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.util.types import Floats


@dataclass(frozen=True, eq=False)
class WorkingDays(Term):
    family = "rhythm"
    least_share = 0.001

    def made_columns(self) -> Floats:
        return one_row(np.asarray(self.sample.calendar.working_days))

    @property
    def price(self) -> float:
        return 2.5 * self.sample.log_length

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        if scan.sample.calendar.working_days is not None:
            term = cls(scan.sample)
            yield Offer((term,), scan.saving(scan.gain(term.columns[0])))

    def parts(self, group: Group) -> Iterator[Part]:
        days = self.columns[0] - self.columns[0].mean()
        yield group.part("working days", lambda y: y @ days / (days @ days))
