"""Findings about the level: a trend, a shift, a ramp, a wave, and a month's length."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised, duration, percent, stretch
from mfb_core import ModelSpec
from mfb_core.patterns import Curve, Episode, Ramp, Shift, Surge, Trend, WorkingDays

LEVELS = Trend | Shift | Ramp | Surge | WorkingDays


class _Level(Finding):
    def amount(self, value: float, digits: int = 3) -> str:
        """A move of a percentage is in points."""
        return super().amount(value, digits).replace("%", " percentage points")

    def told_apart(self, *levels: float) -> list[str]:
        """Two levels, with enough digits to tell them apart."""
        digits = 3 + int(np.log10(max(abs(levels[0] / ((levels[1] - levels[0]) or 1)), 1)))
        return [Finding.amount(self, level, digits) for level in levels]

    def chart(self) -> Chart:
        # Shifts and a trend are sized together, and one alone would not follow the data.
        values = self.values
        moves = sum(p.effect(values) for p in self.among if isinstance(p, LEVELS))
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
        curve = self.pattern.effect(self.values)
        thirds = np.diff(curve[np.linspace(0, len(curve) - 1, 4).astype(int)]) / (
            curve[-1] - curve[0]
        )
        start, end = self.told_apart(first, last)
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


class RampFinding(_Level):
    pattern: Ramp

    @property
    def name(self) -> str:
        start, stop = self.pattern.length, self.pattern.stop
        move = "a rise" if self.pattern.coefficient > 0 else "a fall"
        first, last = self.series.when(start, stop - 1)
        if start == 0:
            return f"{move} that ends about {last}"
        if stop == len(self.values):
            return f"{move} that starts about {first}"
        return f"{move} from about {stretch(self.series, start, stop)}"

    @property
    def detail(self) -> str:
        start, stop, values = self.pattern.length, self.pattern.stop, self.alone
        tenth = max(1, len(values) // 10)
        before, after = values[: start or tenth], values[stop if stop < len(values) else -tenth :]
        first, last = self.told_apart(float(np.nanmean(before)), float(np.nanmean(after)))
        opening = "before it" if start else "in the first tenth of the series"
        closing = "after it" if stop < len(values) else "in the last tenth of the series"
        return (
            f"{capitalised(self.subject)} averages {first} {opening}, and {last} {closing}. The "
            "date is an estimate."
        )

    @property
    def measure(self) -> str:
        return f"by {self.amount(abs(self.pattern.coefficient))}"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, trend=3), replace(model, difference=1, ma=model.ma + 1)]


class SurgeFinding(_Level):
    pattern: Surge

    @cached_property
    def _peak(self) -> int:
        """The most extreme value near the fitted peak, which the reader can find in the data."""
        (rise, fall), centre = self.pattern.widths, self.pattern.length
        first = max(0, centre - round(rise / 2))
        near = np.sign(self.pattern.coefficient) * self.alone[first : centre + round(fall / 2) + 1]
        return centre if np.isnan(near).all() else first + int(np.nanargmax(near))

    @property
    def name(self) -> str:
        when = self.series.when(self._peak)[0]
        if self.pattern.coefficient > 0:
            return f"a wave that peaks about {when}"
        return f"a dip that is deepest about {when}"

    @property
    def span(self) -> tuple[int, int]:
        """Where it is beyond half its height."""
        beyond = np.flatnonzero(self.pattern.regressors(self.values)[:, 0] >= 0.5)
        return int(beyond[0]), int(beyond[-1]) + 1

    @property
    def detail(self) -> str:
        values, heights = self.alone, self.pattern.regressors(self.values)[:, 0]
        away = values[heights <= max(0.05, np.quantile(heights, 0.1))]
        peak, usual = self.told_apart(values[self._peak], np.nanmean(away))
        return (
            f"{capitalised(self.subject)} reaches {peak} there, and averages {usual} away from it. "
            f"It is over half way from about {stretch(self.series, *self.span)}."
        )

    @property
    def measure(self) -> str:
        return f"by {self.amount(abs(self.pattern.coefficient))}"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ar=max(model.ar + 1, 2))]


class WorkingDaysFinding(_Level):
    pattern: WorkingDays

    @property
    def name(self) -> str:
        return "the months' numbers of working days"

    @property
    def statement(self) -> str:
        return f"{self.title} explain {percent(self.pattern.share)} of the variance. {self.detail}"

    @property
    def detail(self) -> str:
        return (
            "A month has 20 to 23 of them, and one more adds "
            f"{self.amount(self.pattern.coefficient)}. The mean per working day does not have this "
            "pattern."
        )

    @property
    def measure(self) -> str:
        return f"{self.amount(self.pattern.coefficient)} a day"

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        # The working days beat against the months at this period (Cleveland and Devlin, 1980).
        return [model.adding("cycles", 2.8727)]
