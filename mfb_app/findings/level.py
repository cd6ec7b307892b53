"""Findings about the level: a trend, and a shift."""

from dataclasses import replace

import numpy as np

from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised, duration, stretch
from mfb_core import ModelSpec
from mfb_core.patterns import Curve, Episode, Shift, Trend


class _Level(Finding):
    def amount(self, value: float, digits: int = 3) -> str:
        """A move of a percentage is in points."""
        return super().amount(value, digits).replace("%", " percentage points")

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
            f"{capitalised(self.subject)} {'rises' if slope > 0 else 'falls'} by "
            f"{self.amount(abs(slope) / spacing.size)} per {spacing.unit}, or "
            f"{self.amount(abs(slope) * (len(self.values) - 1))} from start to end."
        )

    @property
    def measure(self) -> str:
        return f"{self.amount(self.pattern.coefficient * (len(self.values) - 1))} in all"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, trend=min(model.trend + 1, 3))]


class CurveFinding(TrendFinding):
    pattern: Curve

    @property
    def detail(self) -> str:
        values = self.alone[~np.isnan(self.values)]
        first, *_, last = (part.mean() for part in np.array_split(values, 10))
        # Enough digits to tell the two apart.
        digits = 3 + int(np.log10(max(abs(first / ((last - first) or 1)), 1)))
        curve = self.pattern.effect(self.values)
        thirds = np.diff(curve[np.linspace(0, len(curve) - 1, 4).astype(int)]) / (
            curve[-1] - curve[0]
        )
        start, end = (Finding.amount(self, level, digits) for level in (first, last))
        pace = "at an uneven pace"
        if thirds.min() > -0.02 and abs(np.sign(np.diff(thirds)).sum()) == 2:
            pace = "ever faster" if thirds[2] > thirds[0] else "ever more slowly"
        return (
            f"{capitalised(self.subject)} {'rises' if last > first else 'falls'} {pace}, from "
            f"{start} in the first tenth of the series to {end} in the last."
        )

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, trend=max(model.trend, degree)) for degree in (2, 3)]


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
            f"At that point {self.subject} moves {self.amount(abs(size))} "
            f"{'higher' if size > 0 else 'lower'}. The date is an estimate."
        )

    @property
    def measure(self) -> str:
        return f"by {self.amount(abs(self.pattern.coefficient))}"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        for when in self.series.stamps([*self.pattern.steps]):
            model = model.adding("shifts", when)
        return [model]


class EpisodeFinding(ShiftFinding):
    pattern: Episode

    @property
    def name(self) -> str:
        span = stretch(self.series, self.pattern.length, self.pattern.stop)
        return f"a {'high' if self.pattern.coefficient > 0 else 'low'} episode from {span}"

    @property
    def detail(self) -> str:
        size, steps = self.pattern.coefficient, self.pattern.stop - self.pattern.length
        return (
            f"For those {duration(steps, self.series.spacing, 6)}, {self.subject} is "
            f"{self.amount(abs(size))} {'higher' if size > 0 else 'lower'}, and then it comes "
            "back. The dates are estimates."
        )
