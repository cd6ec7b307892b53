"""The series through time, alone and above its rolling windows."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from mfb_app.analysis.timing import SignedPath
from mfb_app.analysis.windows import Windows
from mfb_app.charts.colours import BLUE, FAINT, GREEN, GREY, ORANGE, PINK
from mfb_app.charts.style import area, axis_times, line, path, styled, thinned, time_axis
from mfb_app.data import Series
from mfb_core import Location
from mfb_core.util import Floats

# Stretches closer than this share of the series cannot be told apart on a screen.
_FINEST_GAP = 1 / 800
_LOCATED = "rgba(33,135,198,0.2)"


def series_chart(series: Series, height: int = 290) -> go.Figure:
    figure = go.Figure(path("", BLUE, series.times, series.values))
    return styled(figure, height, xaxis=time_axis(series))


def as_read_chart(series: Series) -> go.Figure:
    """The column before any transform, in which a wrong column or a wrong order shows at once."""
    read = series.as_read
    assert read, "A prepared series keeps its values as read."
    timeline, values = read.timeline.filled(read.values)
    figure = go.Figure(path("", GREY, timeline.times, values, 1.5))
    return styled(figure, 190, xaxis=time_axis(series))


def fitted_chart(series: Series, fitted: Floats, name: str, height: int = 340) -> go.Figure:
    """``fitted`` covers the last of the series' values."""
    figure = go.Figure(
        [
            path("Data", GREY, series.times, series.values),
            path(name, ORANGE, series.times[-len(fitted) :], fitted, 2),
        ]
    )
    return styled(figure, height, xaxis=time_axis(series))


def rolling_chart(
    series: Series, windows: Windows, signed: SignedPath, located: Location | None = None
) -> go.Figure:
    result = windows.result
    middles = series.times[result.start + result.window // 2]
    figure = make_subplots(4, 1, shared_xaxes=True, row_heights=[3, 4, 4, 2], vertical_spacing=0.03)
    panels = [
        ("Series", GREY, thinned(series.times, series.values)),
        (
            f"Lag-{signed.lag} corr.",
            PINK,
            thinned(series.times[signed.middles], signed.autocorrelations),
        ),
        ("Statistic", BLUE, thinned(middles, result.statistic)),
        ("Volatility", GREEN, thinned(middles, windows.volatility)),
    ]
    band = thinned(series.times[signed.middles], np.nan_to_num(signed.band))
    for row, (name, colour, points) in enumerate(panels, 1):
        low, high = np.nanmin(points["y"]), np.nanmax(points["y"])
        if row == 2:
            low, high = min(low, -band["y"].max()), max(high, band["y"].max())
            outline = np.r_[band["x"], band["x"][::-1]], np.r_[band["y"], -band["y"][::-1]]
            figure.add_trace(_area("Range of white noise", *outline, FAINT), row, 1)
        if row == 3 and np.isfinite(windows.threshold):
            low, high = 0, max(high, windows.threshold)
        margin = 0.05 * ((high - low) or abs(high))
        limits = [low - margin, high + margin]
        if row == 3:
            figure.add_traces(_shading(series, windows, limits), rows=row, cols=1)
        elif row < 3 and located:
            spans = [(located.start, located.stop - 1)]
            box = _area("The clearest stretch", *_boxes(series, spans, limits), _LOCATED)
            figure.add_trace(box.update(showlegend=row == 1), row, 1)
        mode = "lines" if len(points["y"]) > 1 else "markers"
        trace = line(
            name, colour, width=1 if row == 1 else 2, mode=mode, showlegend=False, **points
        )
        figure.add_trace(trace, row, 1).update_yaxes(title_text=name, range=limits, row=row)
    ends = axis_times(series.times[[0, -1]])
    figure.add_trace(
        line("Scan threshold", ORANGE, "dash", x=ends, y=[windows.threshold] * 2), 3, 1
    )
    figure.update_xaxes(type="linear" if series.dates is None else "date")
    return styled(figure.update_xaxes(**time_axis(series), row=4), 720)


def _shading(series: Series, windows: Windows, limits: list[float]) -> list[go.Scatter]:
    traces = []
    for name, which, fill, pattern in (
        ("Rejected taken alone", windows.rejected, "rgba(230,159,0,0.16)", ""),
        ("Beyond the scan threshold", windows.unusual, "rgba(213,94,0,0.25)", "/"),
    ):
        spans = windows.stretches(which, int(len(series.values) * _FINEST_GAP))
        hatching = {"shape": pattern, "fgcolor": ORANGE, "bgcolor": fill, "solidity": 0.1}
        traces.append(
            _area(name, *_boxes(series, spans, limits), fill).update(fillpattern=hatching)
        )
    return traces


def _boxes(series: Series, spans: list[tuple[int, int]], limits: list[float]) -> tuple[Any, Any]:
    corners = axis_times(series.times[np.array(spans, dtype=int).reshape(-1, 2)])
    x = [x for left, right in corners for x in (left, left, right, right, None)]
    return x, [*limits, *limits[::-1], None] * len(spans)


def _area(name: str, x: Any, y: Any, fill: str) -> go.Scatter:
    return area(name, x, y, fill, legendgroup=name)
