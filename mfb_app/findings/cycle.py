"""A regular or an irregular swing."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mfb_app.charts.spectrum import Outline, band_map_chart, spectrum_chart
from mfb_app.charts.style import Chart
from mfb_app.findings import phases
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import dates_of, duration, figure, in_hertz, p_equals, period_label
from mfb_core import ModelSpec, Season, band_map, largest_scale
from mfb_core.patterns import Cycle, IrregularCycle, ScannedCycle, views
from mfb_core.timeline import months_of

_MAP_SCALE = 4


class CycleFinding(Finding):
    pattern: Cycle | IrregularCycle

    @property
    def name(self) -> str:
        length, spacing = self.pattern.length, self.series.spacing
        if season := self._calendar:
            return f"{phases.RHYTHMS[season.name]} cycle"
        # A period is known to a small part of one turn over the whole series.
        digits = 2 if len(self.values) < 30 * length else 3
        if spacing.hertz:
            return f"a cycle at about {in_hertz(1 / length, spacing, digits)}"
        return f"a cycle of about {duration(length, spacing, digits)}"

    @property
    def detail(self) -> str:
        swing = f"It swings {self.amount(self.pattern.coefficient)} either side of the mean"
        if self.series.changes:
            swing = f"The level swings {self.measured(self.amplitude)} either way"
        if (season := self._calendar) is None:
            return f"{swing}."
        if self.series.changes:
            return f"{swing}.{phases.level_peak(self.pattern.effect(self.values), season)}"
        means = views.means_by_phase(self.effect, season.phases)
        high, low = (phases.at(season, means.x[[(s * means.y).argmax()]]) for s in (1, -1))
        return f"{swing}, and is highest {high} and lowest {low}."

    @property
    def span(self) -> tuple[int, int]:
        return 0, len(self.values)

    @property
    def amplitude(self) -> float:
        """In the measured unit: that of the level, where its changes were tested."""
        series, amplitude = self.series, self.pattern.coefficient
        if not series.changes:
            return amplitude
        # Differencing multiplies a wave by this gain.
        amplitude /= 2 * float(np.sin(np.pi / self.pattern.length))
        if series.unit.in_percent and (read := series.origin.as_read):
            levels = read.timeline.filled(read.values)[1][-len(series.values) :]
            return amplitude / 100 * float(np.nanmean(levels[slice(*self.span)]))
        return amplitude

    def measured(self, value: float) -> str:
        if not self.series.changes:
            return self.amount(value)
        return f"{figure(value)} {self.series.unit.symbol}".rstrip()

    @property
    def measure(self) -> str:
        return f"± {self.measured(self.amplitude)}"

    @property
    def label(self) -> str:
        """For a chart."""
        return period_label(self.pattern.length, self.series.spacing)

    @cached_property
    def _calendar(self) -> Season | None:
        """The calendar period that fits as well as its own."""
        nobs, length = len(self.values), self.pattern.length
        near = (s for s in self.series.seasons if abs(nobs / s.length - nobs / length) < 0.5)
        # With under two years of data, the dates hold no yearly season yet.
        if length == self.series.calendar.year and self.series.dates is not None:
            return months_of(self.series.dates)
        return next((s for s in near if views.fits_period(self.alone, length, s.length)), None)

    def chart(self) -> Chart:
        return spectrum_chart(
            self.alone, self.series.spacing, {self.label: self.pattern.length}, HEIGHT
        )

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [model.adding("cycles", float(f"{self.pattern.length:.6g}"))]


class ScannedCycleFinding(CycleFinding):
    """One that has dates, and a p-value of its own."""

    pattern: ScannedCycle

    @property
    def span(self) -> tuple[int, int]:
        return self.pattern.cycle.start, self.pattern.cycle.stop

    @property
    def dates(self) -> str:
        """Empty for one that holds throughout."""
        return "" if self.pattern.cycle.throughout else dates_of(self.series, *self.span)

    @property
    def label(self) -> str:
        turns = (self.span[1] - self.span[0]) / self.pattern.length
        return period_label(self.pattern.length, self.series.spacing, 4 if turns > 1000 else 3)

    @property
    def name(self) -> str:
        if self._calendar:
            return super().name
        link = "at" if self.series.spacing.hertz else "of about"
        return f"a cycle {link} {self.label} {self.dates}".rstrip()

    @cached_property
    def _calendar(self) -> Season | None:
        return super()._calendar if self.pattern.cycle.throughout else None

    @property
    def detail(self) -> str:
        cycle, sentences = self.pattern.cycle, [super().detail]
        if cycle.harmonics:
            sentences.append(
                "Its shape is not a sine, so it also shows at multiples of its frequency."
            )
        if cycle.elsewhere:
            size = self.measured(self.amplitude * cycle.elsewhere / cycle.amplitude)
            sentences.append(f"Outside that stretch it is weaker, at {size}.")
        elif not cycle.throughout:
            sides = [
                side
                for side, has in (
                    ("before", cycle.start > 0),
                    ("after", cycle.stop < len(self.values)),
                )
                if has
            ]
            sentences.append(f"There is no clear sign of it {' or '.join(sides)}.")
        return " ".join(
            [*sentences, f"Allowing for every period and stretch tried, {self.evidence}."]
        )

    @property
    def evidence(self) -> str:
        return p_equals(self.pattern.cycle.pvalue, None)

    @property
    def outline(self) -> Outline:
        return Outline(self.label, *self.span, 1 / self.pattern.length)

    def chart(self) -> Chart:
        if self.pattern.cycle.throughout:
            return super().chart()
        scale = min(_MAP_SCALE, largest_scale(self.series.count))
        shares = band_map(self.alone, scale, missing="keep")
        return band_map_chart(shares, self.series, [self.outline], HEIGHT)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        if not self.pattern.cycle.throughout:
            return [*super().models(model), replace(model, ar=model.ar + 2, ma=model.ma + 2)]
        for period in (self.pattern.length, *self.pattern.cycle.harmonics):
            model = model.adding("cycles", float(f"{period:.7g}"))
        return [model]


class IrregularCycleFinding(CycleFinding):
    @property
    def name(self) -> str:
        length, spacing = self.pattern.length, self.series.spacing
        if spacing.hertz:
            return f"an irregular cycle at about {in_hertz(1 / length, spacing, 2)}"
        return f"an irregular cycle of about {duration(length, spacing, 2)}"

    @property
    def detail(self) -> str:
        if self.series.changes:
            swing = (
                f"The level typically swings {self.measured(float(f'{self.amplitude:.2g}'))} "
                "either way"
            )
        else:
            swing = f"It typically swings {self.amount(self.amplitude, 2)} either side of the mean"
        return f"{swing}, and its length and height vary."

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ar=max(model.ar + 1, 2))]
