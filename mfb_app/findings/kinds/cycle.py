"""A regular or an irregular swing."""

from dataclasses import replace

import numpy as np

from mfb_app.charts.spectrum import band_map_chart, spectrum_chart
from mfb_app.charts.style import Chart
from mfb_app.findings import phases
from mfb_app.findings.finding import HEIGHT, Event
from mfb_app.findings.rhythm import RhythmFinding
from mfb_app.phrases import duration, figure, in_hertz, listed, percent, period_label
from mfb_core import ModelSpec, Season, band_map, largest_scale
from mfb_core.decomposition import views

_MAP_SCALE = 4
# A cycle whose periods span less than this share of their middle is not called irregular.
_NARROW = 0.04
_MOST_HARMONICS_NAMED = 4


class CycleFinding(RhythmFinding):
    kind = "cycle"

    @property
    def _is_irregular(self) -> bool:
        periods = self.part.periods
        return periods is not None and periods[1] - periods[0] > _NARROW * self.period

    @property
    def _calendar(self) -> Season | None:
        """Not for a lone harmonic of the calendar's period, which has a length of its own."""
        season = self.part.season
        return season if season and season.name and self.period > 0.75 * season.length else None

    @property
    def label(self) -> str:
        if not self._is_irregular:
            return super().label
        spacing = self.series.spacing
        return (
            in_hertz(1 / self.period, spacing, 2)
            if spacing.hertz
            else duration(self.period, spacing, 2)
        )

    @property
    def name(self) -> str:
        if season := self._calendar:
            return f"{phases.RHYTHMS[season.name]} cycle"
        if self.series.spacing.hertz:
            length = f"at {'' if self.part.cycle else 'about '}{self.label}"
        else:
            length = f"of about {self.label}"
        noun = "an irregular cycle" if self._is_irregular else "a cycle"
        return f"{noun} {length} {self.stretch}".rstrip()

    @property
    def what(self) -> str:
        return self.title.removesuffix(self.stretch).rstrip()

    @property
    def detail(self) -> str:
        sentences = [self._swing, self._overtones, self._elsewhere]
        if self.part.cycle:
            sentences.append(f"Allowing for every period and stretch tried, {self.evidence}.")
        return " ".join(filter(None, sentences))

    @property
    def _swing(self) -> str:
        size, typically = self.amplitude, ""
        if self.part.irregular:
            size, typically = float(f"{size:.2g}"), "typically "
        swing = f"It {typically}swings {self.amount(size)} either side of the mean"
        if self.series.changes:
            swing = f"The level {typically}swings {self._measured(size)} either way"
        if self._is_irregular and self.part.periods:
            return f"{swing}. Its height varies, and so does its length, {self._range}."
        if self.part.irregular:
            return f"{swing}, and its strength or its phase drifts."
        if (season := self._calendar) is None:
            return f"{swing}."
        if self.series.changes:
            return f"{swing}.{phases.level_peak(self.part.effect, season)}"
        means = views.means_by_phase(self.effect, season.phases)
        high, low = (phases.at(season, means.x[[(s * means.y).argmax()]]) for s in (1, -1))
        return f"{swing}, and is highest {high} and lowest {low}."

    @property
    def _range(self) -> str:
        spacing, (short, long) = self.series.spacing, self.part.periods or (1, 1)
        first, last = duration(short, spacing, 2), duration(long, spacing, 2)
        if spacing.hertz:
            first, last = in_hertz(1 / long, spacing, 2), in_hertz(1 / short, spacing, 2)
        unit = f" {last.split()[-1]}"
        return f"mostly from {first.removesuffix(unit)} to {last}"

    @property
    def _overtones(self) -> str:
        if len(harmonics := self.part.harmonics) < 2:
            return ""
        digits = 4 if 100 * self.period < len(self.effect) else 3
        strongest = sorted(harmonics, key=lambda pair: -pair[1])[:_MOST_HARMONICS_NAMED]
        shares = [
            f"{percent(share)} at {period_label(period, self.series.spacing, digits)}"
            for period, share in sorted(strongest, reverse=True)
        ]
        return f"Its shape is not a sine: of the variance, it has {listed(shares)}."

    @property
    def _elsewhere(self) -> str:
        if self.part.throughout:
            return ""
        if (cycle := self.part.cycle) and cycle.elsewhere:
            size = self._measured(self.amplitude * cycle.elsewhere / cycle.amplitude)
            return f"Outside that stretch it is weaker, at {size}."
        return "Outside that stretch it is much weaker, or absent."

    @property
    def amplitude(self) -> float:
        """In the measured unit: that of the level, where its changes were tested."""
        series, amplitude = self.series, self.part.size
        if not series.changes:
            return amplitude
        # Differencing multiplies a wave by this gain.
        amplitude /= 2 * float(np.sin(np.pi / self.period))
        if series.unit.in_percent and (read := series.origin.as_read):
            levels = read.timeline.filled(read.values)[1][-len(series.values) :]
            return amplitude / 100 * float(np.nanmean(levels[self.part.start : self.part.stop]))
        return amplitude

    def _measured(self, value: float) -> str:
        if not self.series.changes:
            return self.amount(value)
        return f"{figure(value)} {self.series.unit.symbol}".rstrip()

    @property
    def measure(self) -> str:
        return f"± {self._measured(self.amplitude)}"

    @property
    def events(self) -> list[Event]:
        if self.part.throughout:
            return []
        return [self.dated(f"A cycle {self.stretch}", self.outline)]

    def chart(self) -> Chart:
        if self.part.throughout:
            periods = {self.label: self.period}
            return spectrum_chart(self.alone, self.series, self.found, periods, HEIGHT)
        scale = min(_MAP_SCALE, largest_scale(self.series.count))
        shares = band_map(self.alone, scale, missing="keep")
        return band_map_chart(shares, self.series, [self.outline], HEIGHT)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        if self.part.irregular:
            return [replace(model, ar=max(model.ar + 1, 2))]
        sines = model
        for frequency in self.frequencies:
            sines = sines.adding("cycles", float(f"{max(1 / frequency, 2):.7g}"))
        if self.part.throughout:
            return [sines]
        return [sines, replace(model, ar=model.ar + 2, ma=model.ma + 2)]
