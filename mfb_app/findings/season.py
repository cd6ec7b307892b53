"""A shape that repeats with the calendar, or with a period of its own."""

from dataclasses import replace

import numpy as np

from mfb_app.analysis.model_terms import Model
from mfb_app.charts.colours import GREY
from mfb_app.charts.style import Chart, line, mean_points, styled
from mfb_app.findings.finding import HEIGHT, Finding
from mfb_app.phrases import capitalised, duration, figure, listed
from mfb_core import Season
from mfb_core.patterns import Seasonal, views

RHYTHMS = {
    "hour": "an hourly",
    "day": "a daily",
    "week": "a weekly",
    "month": "a monthly",
    "year": "a yearly",
}


def phase_name(season: Season, phase: int) -> str:
    if not season.labels:
        return f"position {phase + 1} of {figure(season.length)}"
    return season.label(phase) + "s" * (season.name == "week")


class SeasonFinding(Finding):
    pattern: Seasonal

    @property
    def name(self) -> str:
        if calendar := self.pattern.season.name:
            return f"{RHYTHMS[calendar]} pattern"
        return f"a pattern that repeats every {duration(self.pattern.length, self.series.spacing)}"

    @property
    def detail(self) -> str:
        sides = "; ".join(filter(None, map(self._extreme, (1, -1))))
        return capitalised(sides or "no one phase stands out") + "."

    @property
    def measure(self) -> str:
        return f"range {self.amount(self.pattern.coefficient)}"

    def _extreme(self, sign: int) -> str:
        """The highest phase, or the lowest, with those that cannot be told from it."""
        season = self.pattern.season
        means = views.means_by_phase(self.effect, season.phases)
        heights, noise = sign * means.y, views.means_by_phase(self.values, season.phases).margin
        # Two and a half standard errors of a difference between two means.
        reach = 1.25 * 2**0.5 * np.median(np.asarray(noise))
        level = np.flatnonzero(heights >= heights.max() - reach)
        if 2 * len(level) > len(heights):
            return ""
        level = level if len(level) <= 3 else np.array([heights.argmax()])
        names = listed([phase_name(season, int(phase)) for phase in means.x[level]])
        return (
            f"{names} {'are' if len(level) > 1 or season.name == 'week' else 'is'} "
            f"{'highest' if sign > 0 else 'lowest'}, at {self.amount(heights[level].mean())} "
            f"{'above' if sign > 0 else 'below'} the mean"
        )

    def chart(self) -> Chart:
        season, values = self.pattern.season, self.alone
        view = views.means_by_phase(values, season.phases)
        names = [season.labels[int(phase)] for phase in view.x] if season.labels else view.x + 1
        traces = [
            mean_points(view, "Mean, ± 2 errors", x=names, mode="lines+markers"),
            line("White noise", GREY, "dash", x=[names[0], names[-1]], y=[np.nanmean(values)] * 2),
        ]
        x_axis = {"type": "category"} if season.labels else {"title": "Position in the period"}
        return styled(traces, HEIGHT, xaxis=x_axis, yaxis={"title": "Mean value"})

    def models(self, model: Model) -> list[Model]:
        if name := self.pattern.season.name:
            return [replace(model, calendar_means=tuple(sorted({*model.calendar_means, name})))]
        return [replace(model, seasonal_means=True, period=round(self.pattern.length))]
