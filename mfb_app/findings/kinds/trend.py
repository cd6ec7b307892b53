"""A level that rises or falls all along."""

from dataclasses import replace

import numpy as np

from mfb_app.findings.level import LevelFinding
from mfb_app.phrases import capitalised
from mfb_core import ModelSpec

# A trend whose pace in one third differs from another's by less than this share is straight.
_STRAIGHT = 0.05


class TrendFinding(LevelFinding):
    kind = "trend"

    @property
    def name(self) -> str:
        return f"a {'rising' if self.part.size > 0 else 'falling'} trend"

    @property
    def detail(self) -> str:
        size, spacing, steps = self.part.size, self.series.spacing, len(self.path) - 1
        opening = f"{capitalised(self.subject)} {'rises' if size > 0 else 'falls'}"
        first, last = self.told_apart(self.path[0], self.path[-1])
        if self.part.relative is not None:
            rate = self.growth(self.part.relative, steps)
            return f"{opening} by about {rate}, from {first} to {last}."
        if self._pace:
            return f"{opening} {self._pace}, from {first} to {last}."
        return (
            f"{opening} by {self.amount(abs(size) / steps / spacing.size)} per {spacing.unit}, or "
            f"{self.amount(abs(size))} from start to end."
        )

    @property
    def _pace(self) -> str:
        ends = np.linspace(0, len(self.path) - 1, 4).astype(int)
        paces = np.diff(self.part.effect[ends]) / np.diff(ends) / self.part.size
        if np.ptp(paces) < _STRAIGHT * paces.max():
            return ""
        return "ever faster" if paces[2] > paces[0] else "ever more slowly"

    @property
    def measure(self) -> str:
        if (relative := self.part.relative) is not None:
            return f"{'+' if relative > 0 else '-'}{self.growth(relative, len(self.path) - 1)}"
        return f"{self.amount(self.part.size)} in all"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        if self._pace:
            return [replace(model, trend=max(model.trend, degree)) for degree in (2, 3)]
        return [replace(model, trend=min(model.trend + 1, 3))]
