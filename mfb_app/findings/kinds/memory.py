"""Findings about the series' own past: one lag, or a slow mean of many."""

from dataclasses import replace

import numpy as np

from mfb_app.analysis.model_terms import with_period
from mfb_app.charts.bands import correlogram_chart
from mfb_app.charts.colours import BLUE, GREY, ORANGE
from mfb_app.charts.spectrum import spectrum_chart
from mfb_app.charts.style import Chart, area, line, mean_points, styled
from mfb_app.data import Series
from mfb_app.findings import noise
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised, duration, percent, with_hertz
from mfb_core import Decomposition, ModelSpec, correlogram
from mfb_core.decomposition import Dependence, views

_SHORT_LAG = 3


class _Memory(Finding):
    @property
    def dependence(self) -> Dependence:
        assert isinstance(self.source, Dependence)
        return self.source

    @property
    def reach(self) -> float:
        return self.dependence.lag

    @property
    def measure(self) -> str:
        return f"slope {self.dependence.slope:.2f}"

    @property
    def _whose(self) -> str:
        if self.series.is_told_by_its_levels:
            return f"the variance of the {self.series.changes}"
        return "the variance"

    @property
    def statement(self) -> str:
        further = "" if self.source is self.found.dependences[0] else "a further "
        share = f"{further}{percent(self.share)}"
        text = f"{self.title}. {self.detail} That explains {share} of {self._whose}."
        if self.found.noise.kind == "long memory" and not further:
            return f"{text} The correlations die away slowly, as in long memory."
        return text

    def _set_in_context(self, text: str) -> str:
        """Its slope is measured on the tested values, less the parts."""
        net = bool(self.found.parts)
        changes = self.series.changes.replace("returns", "")
        if net:
            text = f"with the other findings taken out, {text}"
        if changes:
            text = f"in the {changes}, {text}"
        return capitalised(text)

    def _example(self) -> tuple[str, str, bool]:
        """A usual departure from the mean, what follows it, and whether it is a market's move."""
        series, values, slope = self.series, self.alone, abs(self.dependence.slope)
        returns = series.changes == "returns"
        spread = np.nanmean(np.abs(values - np.nanmean(values)))
        unit = 1.0 if returns and spread > 0.2 else 10 ** np.floor(np.log10(1.5 * spread))
        # A fall is the same as a value below the mean only where the mean is near zero.
        returns &= bool(abs(np.nanmean(values)) < 0.1 * unit)
        return self.amount(unit), self.amount(slope * unit, 1 + (slope > 0.1)), returns


class LagFinding(_Memory):
    kind = "lag"

    @property
    def name(self) -> str:
        kind = "momentum" if self.dependence.slope > 0 else "reversal"
        lag, spacing = self.dependence.lag, self.series.spacing
        # A value that comes back after many steps is a rhythm, and has a frequency.
        is_rhythm = lag > _SHORT_LAG and self.dependence.slope > 0
        return f"{kind} at lag {lag}{with_hertz(lag, spacing) if is_rhythm else ''}"

    @property
    def detail(self) -> str:
        same, steps, spacing = (
            self.dependence.slope > 0,
            self.dependence.lag,
            self.series.spacing,
        )
        cause, effect, returns = self._example()
        later = f"{duration(steps, spacing, 6)} later"
        if steps * spacing.size == 1:
            later = (
                "one step later" if spacing.unit == "observation" else f"the next {spacing.unit}"
            )
        which = "the next {}" if steps == 1 else f"the {{}} {later}"
        if returns:
            return self._set_in_context(
                f"moves tend to {'continue' if same else 'reverse'} {later}: after a {cause} "
                f"fall, {which.format('return')} averages {effect} {'below' if same else 'above'} "
                "its usual level."
            )
        return self._set_in_context(
            f"departures from the mean tend to {'persist' if same else 'reverse'} {later}: after "
            f"a value {cause} above the mean, {which.format('one')} averages {effect} "
            f"{'above' if same else 'below'} it."
        )

    def chart(self) -> Chart:
        lag, values, slope = self.dependence.lag, self.alone, self.dependence.slope
        view = views.later_by_earlier(values, lag)
        ends, mean = view.x[[0, -1]], np.nanmean(values)
        traces = [
            mean_points(view, "Mean of a group, ± 2 errors"),
            line("The pattern", ORANGE, x=ends, y=mean + slope * (ends - mean)),
            line("White noise", GREY, "dash", x=ends, y=[mean, mean]),
        ]
        earlier = f"The value {duration(lag, self.series.spacing, 6)} earlier"
        return styled(traces, HEIGHT, xaxis={"title": earlier}, yaxis={"title": "Mean value"})

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        if (steps := self.dependence.lag) <= _SHORT_LAG:
            ar, ma = max(model.ar + 1, steps), max(model.ma + 1, steps)
            return [replace(model, ar=ar), replace(model, ma=ma)]
        single = model.adding("ar_lags", steps)
        is_seasonal = model.has_seasonal_orders or model.seasonal_means
        if is_seasonal and with_period(model, self.series).period != steps:
            return [single]
        return [
            replace(model, period=steps, seasonal_ar=model.seasonal_ar + 1),
            replace(model, period=steps, seasonal_ma=model.seasonal_ma + 1),
            single,
        ]


class SlowFinding(_Memory):
    kind = "slow"

    @property
    def name(self) -> str:
        return "slow drift" if self.dependence.slope > 0 else "slow reversal"

    @property
    def detail(self) -> str:
        cause, effect, _ = self._example()
        return self._set_in_context(
            f"when the last {duration(self.dependence.lag, self.series.spacing)} have "
            f"averaged {cause} above the mean, the next value averages {effect} "
            f"{'above' if self.dependence.slope > 0 else 'below'} it."
        )

    def chart(self) -> Chart:
        view, spacing = views.ratios_by_horizon(self.alone), self.series.spacing
        x, margin = view.x * spacing.size, np.asarray(view.margin)
        outline = np.r_[x, x[::-1]], np.r_[1 + margin, np.maximum(1 - margin[::-1], 0)]
        band = area("Range of white noise", *outline)
        sums = line("Variance of a sum ÷ white noise's", BLUE, x=x, y=view.y, mode="lines+markers")
        across = {"title": f"Number of {spacing.units} summed"}
        return styled([band, sums], HEIGHT, xaxis=across, yaxis={"title": "Variance ratio"})

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ar=model.ar + 1, ma=model.ma + 1), replace(model, ma=model.ma + 1)]


class LongMemoryFinding(SlowFinding):
    """Pink or steeper noise. It stands for all the near lags, which only echo it."""

    kind = "long memory"

    @property
    def name(self) -> str:
        return noise.name(self.found)

    @property
    def measure(self) -> str:
        return f"spectral slope {self.found.colour.slope:.1f}"

    @property
    def detail(self) -> str:
        return self._set_in_context(
            "slow swings outweigh fast ones at every time scale: the spectrum falls with a slope "
            f"of {self.found.colour.slope:.1f}, where white noise's is flat and a random walk's -2."
        )

    @property
    def statement(self) -> str:
        return (
            f"{self.title}. {self.detail} Its past predicts {percent(self.share)} of {self._whose}."
        )

    def chart(self) -> Chart:
        return spectrum_chart(self.alone, self.series, self.found, {}, HEIGHT)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [*super().models(model), replace(model, ar=model.ar + 1)]


def told_once(told: list[Finding], found: Decomposition, series: Series) -> list[Finding]:
    """With one finding in place of the several by which pink noise would be told."""
    near = [one for one in told if one.kind == "slow" or (one.kind == "lag" and one.reach <= 5)]
    if not (near and found.noise.kind == "long memory" and found.colour.is_pink_or_steeper):
        return told
    whole = replace(near[0].source, share=sum(one.share for one in near))
    return [*(one for one in told if one not in near), LongMemoryFinding(series, found, whole)]


class MovingAverageFinding(_Memory):
    kind = "memory"

    @property
    def name(self) -> str:
        return f"correlation up to lag {self.dependence.lag}, and not beyond"

    @property
    def detail(self) -> str:
        last = self.dependence.lag
        first, at_last, beyond = (views.lag_correlation(self.alone, k) for k in (1, last, last + 1))
        text = self._set_in_context(
            f"the correlation is {first:z.2f} at lag 1, {at_last:z.2f} at lag {last} and "
            f"{beyond:z.2f} at lag {last + 1}."
        )
        if self.series.are_errors:
            return f"{text} Sound forecasts made {last + 1} steps ahead have such errors."
        return f"{text} Sums or means of {last + 1} values that overlap behave so."

    @property
    def measure(self) -> str:
        return f"{self.dependence.slope:.2f} at lag 1"

    def chart(self) -> Chart:
        lags = min(4 * self.dependence.lag, self.series.count // 2)
        return correlogram_chart(correlogram(self.alone, lags, missing="keep"), self.series.spacing)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, ma=max(model.ma + 1, self.dependence.lag))]
