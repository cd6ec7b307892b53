"""The one chart that shows each kind of finding."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import BLUE, FAINT, GREY, ORANGE, line, styled, thinned
from mfb_app.data import Series
from mfb_app.phrases import duration
from mfb_core import Pattern
from mfb_core.patterns import views
from mfb_core.util import Floats

_HEIGHT = 340


def finding_chart(pattern: Pattern, patterns: tuple[Pattern, ...], series: Series) -> go.Figure:
    """``patterns`` are all the series' findings."""
    if pattern.kind in ("trend", "shift"):
        series = replace(series, values=pattern.described(series.values))
        # Shifts and a trend are sized together, and one alone would not follow the data.
        moves = (p.effect(series.values) for p in patterns if p.kind in ("trend", "shift"))
        return fitted_chart(
            series, np.asarray(series.values.mean() + sum(moves)), "The level", _HEIGHT
        )
    values = views.apart_from_others(series.values, pattern, patterns)
    draw = {"lag": _lag, "season": _season, "cycle": _cycle, "slow": _slow}[pattern.kind]
    return draw(pattern, values, series)


def _points(view: views.View, name: str, x: object = None) -> go.Scatter:
    return go.Scatter(
        x=view.x if x is None else x, y=view.y, name=name, mode="markers",
        marker={"color": BLUE, "size": 9}, error_y={"array": view.margin, "color": BLUE},
    )  # fmt: skip


def _lag(pattern: Pattern, values: Floats, series: Series) -> go.Figure:
    lag, mean = int(pattern.length or 1), values.mean()
    view = views.later_by_earlier(values, lag)
    ends = view.x[[0, -1]]
    figure = go.Figure(
        [
            _points(view, "Mean of a group, ± 2 errors"),
            line("The pattern", ORANGE, x=ends, y=mean + pattern.coefficient * (ends - mean)),
            line("White noise", GREY, "dash", x=ends, y=[mean, mean]),
        ]
    )
    earlier = f"The value {duration(lag, series.spacing, 6)} earlier"
    return styled(figure, _HEIGHT, xaxis_title_text=earlier, yaxis_title_text="Mean value")


def _season(pattern: Pattern, values: Floats, series: Series) -> go.Figure:
    season = pattern.season
    assert season
    view = views.means_by_phase(values, season.phases)
    names = [season.labels[int(phase)] for phase in view.x] if season.labels else view.x + 1
    figure = go.Figure(
        [
            _points(view, "Mean, ± 2 errors", names).update(mode="lines+markers"),
            line("White noise", GREY, "dash", x=[names[0], names[-1]], y=[values.mean()] * 2),
        ]
    )
    x_axis = {"type": "category"} if season.labels else {"title_text": "Position in the period"}
    return styled(figure, _HEIGHT, xaxis=x_axis, yaxis_title_text="Mean value")


def _cycle(pattern: Pattern, values: Floats, series: Series) -> go.Figure:
    view, size, period = views.periodogram(values), series.spacing.size, pattern.length or 2
    # Only periods near the cycle's, so that thinning keeps its peak sharp.
    near = (view.x > period / 20) & (view.x < period * 20)
    height = view.y[np.abs(view.x - period).argmin()]
    figure = go.Figure(
        [
            line("Periodogram", BLUE, width=1.5, **thinned(view.x[near] * size, view.y[near])),
            go.Scatter(
                x=[period * size], y=[height], name="The cycle", mode="markers",
                marker={"color": ORANGE, "size": 13, "symbol": "diamond"},
            ),
        ]
    )  # fmt: skip
    ticks = [lead * 10**power for power in range(8) for lead in (1, 2, 5)]
    x_axis = {
        "type": "log",
        "title_text": f"Cycle length in {series.spacing.units}",
        "tickvals": ticks,
    }
    return styled(figure, _HEIGHT, xaxis=x_axis, yaxis_title_text="Variance ÷ white noise's")


def _slow(pattern: Pattern, values: Floats, series: Series) -> go.Figure:
    view = views.ratios_by_horizon(values)
    assert view.margin is not None
    x = view.x * series.spacing.size
    band = go.Scatter(
        x=np.r_[x, x[::-1]], y=np.r_[1 + view.margin, np.maximum(1 - view.margin[::-1], 0)],
        name="Range of white noise", mode="none", fill="toself", fillcolor=FAINT, hoverinfo="skip",
    )  # fmt: skip
    ratios = line("Variance of a sum ÷ white noise's", BLUE, x=x, y=view.y, mode="lines+markers")
    x_title = f"Number of {series.spacing.units} summed"
    return styled(
        go.Figure([band, ratios]),
        _HEIGHT,
        xaxis_title_text=x_title,
        yaxis_title_text="Variance ratio",
    )
