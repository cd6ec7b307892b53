"""The series through time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mfb_app.charts.colours import BLUE, GREEN, GREY, ORANGE, SHADE
from mfb_app.charts.spectrum import Outline
from mfb_app.charts.style import (
    Chart,
    Spec,
    axis_times,
    panels,
    path,
    plain,
    rule,
    styled,
    time_axis,
    value_axis,
)
from mfb_app.data import Series
from mfb_core.util import Floats

_PANEL = 125


@dataclass(frozen=True, eq=False)
class Marks:
    #: Drawn over the data.
    line: Floats | None = None
    label: str = ""
    found: tuple[Outline, ...] = ()
    #: Where the level shifts.
    steps: tuple[int, ...] = ()
    #: The stretch that the user points at.
    pointed: tuple[int, int] | None = None


def marked_chart(series: Series, marks: Marks, height: int) -> Chart:
    """A drag across it selects a stretch."""
    times = axis_times(series.times)
    traces = [path("Data", BLUE if marks.line is None else GREY, series.times, series.values)]
    if marks.line is not None:
        line = np.where(np.isnan(series.values), np.nan, marks.line)
        traces.append(path(plain(marks.label), ORANGE, series.times, line, 1.5))
    shapes = [rule(x=times[at]) | {"line": {"color": ORANGE, "dash": "dot"}} for at in marks.steps]
    for outline in marks.found:
        shapes.append(
            box(times[outline.start], times[outline.stop - 1], "rgba(213,94,0,0.14)", ORANGE)
        )
    if marks.pointed:
        shapes.append(box(times[marks.pointed[0]], times[marks.pointed[1] - 1], SHADE, GREEN))
    # Without a title, which would take a fifth of its height: the labels say what they are.
    x_axis = time_axis(series) | {"title": "", "automargin": False}
    if series.is_in_seconds:
        x_axis["ticksuffix"] = " s"
    # Over days or weeks, plotly writes the date or the year under each tick's label.
    has_two_lines = series.dates is not None and np.ptp(series.dates) < np.timedelta64(200, "D")
    return styled(
        traces, height, showlegend=False, xaxis=x_axis, yaxis=value_axis(series.values),
        shapes=shapes, annotations=[_label(marks.label)] if marks.label else [], dragmode="select",
        selectdirection="h", margin={"b": 52 if has_two_lines else 40},
    )  # fmt: skip


def box(left: float, right: float, fill: str, edge: str) -> Spec:
    place = {"x0": left, "x1": right, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "rect", **place, "fillcolor": fill, "line": {"color": edge, "width": 1.5}}


def series_chart(series: Series, height: int = 290) -> Chart:
    return styled(
        [path("", BLUE, series.times, series.values)],
        height,
        xaxis=time_axis(series),
        yaxis=value_axis(series.values),
    )


def both_series_chart(series: Series) -> Chart:
    """Under the column as read, in which a wrong column or a wrong order shows at once."""
    if series.quantity == "values" or not (read := series.origin.as_read):
        return series_chart(series)
    timeline, values = read.timeline.filled(read.values)
    traces = [
        path("As read", GREY, timeline.times, values, 1.5) | {"yaxis": "y2"},
        path("Tested", BLUE, series.times, series.values),
    ]
    lower, upper = panels([3, 2], 0.06)
    axes = {
        "yaxis": value_axis(series.values) | {"title": "Tested", "domain": lower},
        "yaxis2": value_axis(values) | {"title": "As read", "domain": upper},
    }
    return styled(traces, 400, showlegend=False, xaxis=time_axis(series), **axes)


def stacked_chart(series: Series, named: Sequence[tuple[str, Floats]]) -> Chart:
    """A panel for each, from the top down. The last is the remainder."""
    height = 120 + _PANEL * len(named)
    domains = panels([1] * len(named), 34 / (_PANEL * len(named)))
    traces, labels, axes = [], [], {}
    for at, ((name, values), domain) in enumerate(zip(reversed(named), domains, strict=True)):
        suffix = str(at + 1) if at else ""
        drawn = np.where(np.isnan(series.values), np.nan, values)
        traces.append(
            path(plain(name), ORANGE if at else GREY, series.times, drawn) | {"yaxis": f"y{suffix}"}
        )
        axes[f"yaxis{suffix}"] = value_axis(drawn, 2) | {"domain": domain}
        labels.append(_label(name, domain[1]))
    return styled(
        traces, height, showlegend=False, xaxis=time_axis(series), annotations=labels, **axes
    )


def _label(text: str, height: float = 1) -> Spec:
    place = {"x": 0, "xref": "paper", "xanchor": "left", "y": height, "yref": "paper"}
    look = {"yanchor": "bottom", "showarrow": False, "font": {"size": 13}}
    return {"text": plain(text, 70), **place, **look}


def fitted_chart(series: Series, fitted: Floats, name: str, height: int = 340) -> Chart:
    """``fitted`` covers the last of the series' values."""
    traces = [
        path("Data", GREY, series.times, series.values),
        path(name, ORANGE, series.times[-len(fitted) :], fitted, 2),
    ]
    return styled(traces, height, xaxis=time_axis(series), yaxis=value_axis(series.values))
