"""A regular or an irregular swing."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mfb_app.charts.colours import BLUE, ORANGE
from mfb_app.charts.style import Chart, dots, line, styled, thinned
from mfb_app.findings import phases
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised, duration
from mfb_core import ModelSpec, Season
from mfb_core.patterns import Cycle, IrregularCycle, views


class CycleFinding(Finding):
    pattern: Cycle | IrregularCycle

    @property
    def name(self) -> str:
        length, spacing = self.pattern.length, self.series.spacing
        if season := self._calendar:
            return f"{phases.RHYTHMS[season.name]} cycle"
        # A period is known to a small part of one turn over the whole series.
        digits = 2 if len(self.values) < 30 * length else 3
        return f"a cycle of about {duration(length, spacing, digits)}"

    @property
    def detail(self) -> str:
        size = self.amount(self.pattern.coefficient)
        swing = f"{self._swinger} swings {size} either side of the mean"
        if (season := self._calendar) is None:
            return f"{swing}."
        means = views.means_by_phase(self.effect, season.phases)
        high, low = (phases.at(season, means.x[[(s * means.y).argmax()]]) for s in (1, -1))
        text = f"{swing}, and is highest {high} and lowest {low}."
        if self.series.changes:
            text += phases.level_peak(self.pattern.effect(self.values), season)
        return text

    @property
    def _swinger(self) -> str:
        return capitalised(self.subject) if self.series.changes else "It"

    @property
    def measure(self) -> str:
        return f"± {self.amount(self.pattern.coefficient)}"

    @cached_property
    def _calendar(self) -> Season | None:
        """The calendar period that fits as well as its own."""
        nobs, length = len(self.values), self.pattern.length
        near = (s for s in self.series.seasons if abs(nobs / s.length - nobs / length) < 0.5)
        return next((s for s in near if views.fits_period(self.alone, length, s.length)), None)

    def chart(self) -> Chart:
        view, spacing, period = (
            views.periodogram(self.alone),
            self.series.spacing,
            self.pattern.length,
        )
        # Only periods near the cycle's, so that thinning keeps its peak sharp.
        near = (view.x > period / 20) & (view.x < period * 20)
        curve = thinned(view.x[near] * spacing.size, view.y[near])
        peak = {"x": [period * spacing.size], "y": [view.y[np.abs(view.x - period).argmin()]]}
        traces = [
            line("Periodogram", BLUE, width=1.5, **curve),
            dots("The cycle", ORANGE, "diamond", 13, **peak),
        ]
        ticks = [lead * 10**power for power in range(8) for lead in (1, 2, 5)]
        across = {"type": "log", "title": f"Cycle length in {spacing.units}", "tickvals": ticks}
        return styled(traces, HEIGHT, xaxis=across, yaxis={"title": "Variance ÷ white noise's"})

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [model.adding("cycles", float(f"{self.pattern.length:.6g}"))]


class IrregularCycleFinding(CycleFinding):
    @property
    def name(self) -> str:
        length = duration(self.pattern.length, self.series.spacing, 2)
        return f"an irregular cycle of about {length}"

    @property
    def detail(self) -> str:
        return (
            f"{self._swinger} typically swings {self.amount(self.pattern.coefficient, 2)} either "
            "side of the mean, and its length and height vary."
        )

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ar=max(model.ar + 1, 2))]
