"""Findings about the level: a trend, and a shift."""

from dataclasses import replace

import numpy as np

from mfb_app.analysis.model_terms import Model
from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_core.patterns import Shift, Trend


class _Level(Finding):
    def chart(self) -> Chart:
        # Shifts and a trend are sized together, and one alone would not follow the data.
        values = self.values
        moves = sum(p.effect(values) for p in self.among if isinstance(p, Trend | Shift))
        level = np.asarray(np.nanmean(values) + moves)
        return fitted_chart(replace(self.series, values=values), level, "The level", HEIGHT)


class TrendFinding(_Level):
    @property
    def name(self) -> str:
        return f"a {'rising' if self.pattern.coefficient > 0 else 'falling'} trend"

    @property
    def detail(self) -> str:
        slope, spacing = self.pattern.coefficient, self.series.spacing
        return (
            f"The level {'rises' if slope > 0 else 'falls'} by "
            f"{self.amount(abs(slope) / spacing.size)} per {spacing.unit}, or "
            f"{self.amount(abs(slope) * (len(self.values) - 1))} from start to end."
        )

    @property
    def measure(self) -> str:
        return f"{self.amount(self.pattern.coefficient * (len(self.values) - 1))} in all"

    def models(self, model: Model) -> list[Model]:
        return [replace(model, trend=min(model.trend + 1, 3))]


class ShiftFinding(_Level):
    pattern: Shift

    @property
    def name(self) -> str:
        at = "in" if self.series.spacing.unit in ("year", "quarter", "month") else "at"
        way = "up" if self.pattern.coefficient > 0 else "down"
        return f"a shift {way} {at} {self.series.when(int(self.pattern.length))[0]}"

    @property
    def detail(self) -> str:
        size = self.pattern.coefficient
        return (
            f"At that point the level moves {self.amount(abs(size))} "
            f"{'higher' if size > 0 else 'lower'}. The date is an estimate."
        )

    @property
    def measure(self) -> str:
        return f"by {self.amount(abs(self.pattern.coefficient))}"

    def models(self, model: Model) -> list[Model]:
        when = self.series.labels([self.pattern.length])[0]
        return [model.adding("shifts", when.replace(" ", "T"))]
