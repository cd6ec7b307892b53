"""What the findings of a season and of a cycle share."""

import numpy as np

from mfb_app.charts.spectrum import Outline
from mfb_app.findings.finding import Finding
from mfb_app.phrases import capitalised, dates_of, p_equals, period_label
from mfb_core.util import Floats


class RhythmFinding(Finding):
    @property
    def period(self) -> float:
        assert self.part.period, "A rhythm has a period."
        return self.part.period

    @property
    def reach(self) -> float:
        return self.period

    @property
    def frequencies(self) -> list[float]:
        """Those at which it has variance."""
        return [1 / period for period, _ in self.part.harmonics] or [1 / self.period]

    @property
    def main_frequency(self) -> float:
        """Its own, unless nearly all its variance is at the multiples."""
        first, *_ = harmonics = self.part.harmonics or ((self.period, self.share),)
        return 1 / (first if first[1] > self.share / 10 else max(harmonics, key=lambda h: h[1]))[0]

    @property
    def label(self) -> str:
        """For a chart."""
        turns = (self.part.stop - self.part.start) / self.period
        return period_label(self.period, self.series.spacing, 4 if turns > 1000 else 3)

    @property
    def stretch(self) -> str:
        """Empty for one that holds throughout."""
        part = self.part
        return "" if part.throughout else dates_of(self.series, part.start, part.stop)

    @property
    def when(self) -> str:
        return capitalised(
            self.stretch or ("stronger at times" if self.is_uneven else "throughout")
        )

    @property
    def is_uneven(self) -> bool:
        """Whether its quietest fifth has under half the amplitude of its strongest."""
        fifths = np.array_split(self.part.effect / np.abs(self.part.effect).max(), 5)
        sizes = [float(fifth.std()) for fifth in fifths]
        return self.part.varies and min(sizes) < max(sizes) / 2

    @property
    def outline(self) -> Outline:
        return Outline(self.label, self.part.start, self.part.stop, 1 / self.period)

    @property
    def amplitude(self) -> float:
        return self.part.size

    @property
    def evidence(self) -> str:
        return p_equals(self.part.cycle.pvalue, None) if self.part.cycle else ""

    @property
    def effect(self) -> Floats:
        """What it adds to each value that is there."""
        return np.where(np.isnan(self.series.values), np.nan, self.part.effect)

    @property
    def alone(self) -> Floats:
        found = self.found
        return super().alone - (0 if found.path is None else found.path - found.level)
