"""A single wave or dip."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mfb_app.charts.spectrum import Outline
from mfb_app.findings.finding import Event
from mfb_app.findings.level import LevelFinding
from mfb_app.phrases import capitalised, stretch
from mfb_core import ModelSpec


class WaveFinding(LevelFinding):
    kind = "wave"

    @cached_property
    def _peak(self) -> int:
        """The most extreme value near the fitted peak, which the reader can find in the data."""
        part, centre = self.part, self.part.position or 0
        first, last = (part.start + centre) // 2, (centre + part.stop) // 2
        near = np.sign(part.size) * self.alone[first : last + 1]
        return centre if np.isnan(near).all() else first + int(np.nanargmax(near))

    @property
    def name(self) -> str:
        if self.part.size > 0:
            return f"a wave that peaks about {self.date(self._peak)}"
        return f"a dip that is deepest about {self.date(self._peak)}"

    @property
    def detail(self) -> str:
        heights = np.sign(self.part.size) * self.part.effect
        is_away = heights <= max(heights.min() + np.ptp(heights) / 20, np.quantile(heights, 0.1))
        values, away = self.series.values, self.series.values[is_away & ~np.isnan(self.alone)]
        there = values[self._peak] if np.isfinite(values[self._peak]) else self.path[self._peak]
        span = stretch(self.series, self.part.start, self.part.stop)
        peak, usual = self.told_apart(there, away.mean() if len(away) else self.path[0])
        return (
            f"{capitalised(self.subject)} reaches {peak} there, and averages {usual} away from it. "
            f"It is over half way from about {span}."
        )

    @property
    def what(self) -> str:
        return "A wave" if self.part.size > 0 else "A dip"

    @property
    def when(self) -> str:
        return capitalised(stretch(self.series, self.part.start, self.part.stop))

    @property
    def events(self) -> list[Event]:
        noun = "wave" if self.part.size > 0 else "dip"
        outline = Outline(capitalised(noun), self.part.start, self.part.stop)
        return [self.dated(f"One {noun} stands out", outline)]

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ar=max(model.ar + 1, 2))]
