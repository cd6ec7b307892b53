"""A shape that repeats with the calendar, or with a period of its own."""

from dataclasses import replace

import numpy as np

from mfb_app.charts.colours import BLUE, GREY
from mfb_app.charts.style import Chart, line, mean_points, styled
from mfb_app.findings import phases
from mfb_app.findings.finding import HEIGHT
from mfb_app.findings.rhythm import RhythmFinding
from mfb_app.phrases import capitalised, duration, percent, period_label, with_hertz
from mfb_core import ModelSpec, Season
from mfb_core.decomposition import views
from mfb_core.util import Times

_SEVERAL_YEARS = 4
# With more phases than this, points and their errors would hide the line.
_MOST_POINTS = 60


class SeasonFinding(RhythmFinding):
    kind = "season"

    @property
    def season(self) -> Season:
        assert self.part.season, "A season has phases."
        return self.part.season

    @property
    def name(self) -> str:
        if calendar := self.season.name:
            return f"{phases.RHYTHMS[calendar]} pattern"
        length, spacing = self.period, self.series.spacing
        return (
            f"a pattern that repeats every {duration(length, spacing)}{with_hertz(length, spacing)}"
        )

    @property
    def detail(self) -> str:
        season, changes = self._spoken, self.series.changes
        sides = list(filter(None, (self._extreme(season, sign) for sign in (1, -1))))
        summary = f"{self.subject} is {', and '.join(sides)}" if changes else "; ".join(sides)
        text = (
            capitalised(
                summary if sides else f"no one phase of the {changes or 'period'} stands out"
            )
            + "."
        )
        if changes:
            return text + phases.level_peak(self.part.effect, season)
        varies = " Its strength or its shape varies over time." if self.part.varies else ""
        return text + self._always_highest(season) + varies

    @property
    def measure(self) -> str:
        season, sides = self._spoken, []
        for sign, way in ((1, "+"), (-1, "-")):
            if len(top := self._top(season, sign)):
                sides.append(f"{phases.names(season, top)} {way}{self._height(season, top)}")
        return "; ".join(sides) or f"range {self.amount(self.part.size)}"

    @property
    def label(self) -> str:
        """For a chart."""
        return self.season.name or period_label(self.period, self.series.spacing)

    @property
    def _spoken(self) -> Season:
        """A week is told by its days, unless their means hold little of it."""
        season = self.season
        for days in (s for s in self.series.seasons if s.name == season.name == "week"):
            if views.means_by_phase(self.effect, days.phases).y.var() > np.nanvar(self.effect) / 3:
                return days
        if season.name == "year" and not season.labels and self.series.dates is not None:
            return self._by_dates(season, self.series.dates)
        return season

    def _by_dates(self, season: Season, dates: Times) -> Season:
        """Steps that count from the first value are named by the day on which they first fall."""
        labels = [""] * (int(season.phases.max()) + 1)
        for phase, first in zip(*np.unique(season.phases, return_index=True), strict=True):
            day = dates[first].astype("M8[D]").item()
            labels[phase] = f"the {self.series.spacing.unit} of about {day.day} {day:%B}"
        return replace(season, labels=tuple(labels))

    def _top(self, season: Season, sign: int) -> np.ndarray:
        """The highest phase, or the lowest, with those that cannot be told from it."""
        means = views.means_by_phase(self.effect, season.phases)
        heights = sign * means.y
        # Two and a half standard errors of a difference between two means.
        margin = views.phase_margin(self.alone - self.effect, season)
        reach = max(1.25 * 2**0.5 * margin, 0.03 * np.ptp(heights))
        top = np.flatnonzero(heights >= heights.max() - reach)
        if 2 * len(top) > len(heights):
            return means.x[:0]
        return means.x[top if len(top) <= phases.MOST_NAMED else [heights.argmax()]]

    def _extreme(self, season: Season, sign: int) -> str:
        if not len(top := self._top(season, sign)):
            return ""
        most, way = ("highest", "above") if sign > 0 else ("lowest", "below")
        size = f"at {self._height(season, top)} {way}"
        if self.series.changes:
            return f"{most} {phases.at(season, top)}, {size} its mean"
        verb = "are" if len(top) > 1 or phases.is_weekday(season) else "is"
        moves = self.found.path is not None or any(part.in_level for part in self.found.parts)
        usual = "the level" if moves else "the mean"
        return f"{phases.names(season, top)} {verb} {most}, {size} {usual}"

    def _height(self, season: Season, chosen: np.ndarray) -> str:
        """How far these phases are off: as a share of the level, where they grow with it."""
        there = np.isin(season.phases, chosen)
        height = abs(float(np.nanmean(self.effect[there])))
        if not self.found.in_logs:
            return self.amount(height)
        level = self.found.level if self.found.path is None else self.found.path
        return percent(height / float(level[there].mean()))

    def _always_highest(self, season: Season) -> str:
        if season.name != "year":
            return ""
        highest = views.highest_each_turn(self.series.values, season)
        winners = np.unique(highest)
        if len(highest) < _SEVERAL_YEARS or len(winners) > min(2, len(season.present) // 4):
            return ""
        whole = "" if len(highest) == season.turns[-1] + 1 else "whole "
        return (
            f" {phases.names(season, winners, 'or')} is highest in all {len(highest)} {whole}years."
        )

    def chart(self) -> Chart:
        season, values = self.season if self.season.labels else self._spoken, self.alone
        view = views.means_by_phase(values, season.phases)
        names = [season.labels[int(phase)] for phase in view.x] if season.labels else view.x + 1
        traces = [
            mean_points(view, "Mean, ± 2 errors", x=names, mode="lines+markers"),
            line("White noise", GREY, "dash", x=[names[0], names[-1]], y=[np.nanmean(values)] * 2),
        ]
        if len(names) > _MOST_POINTS:
            traces[0] = line("Mean", BLUE, x=names, y=view.y)
        ticks = {"type": "category", "dtick": len(names) // 7 if len(names) > 24 else 1}
        x_axis = ticks if season.labels else {"title": "Position in the period"}
        return styled(traces, HEIGHT, xaxis=x_axis, yaxis={"title": "Mean value"})

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        if name := self.season.name:
            return [
                replace(model, calendar_means=tuple(sorted({*model.calendar_means, name}, key=str)))
            ]
        return [replace(model, seasonal_means=True, period=round(self.period))]
