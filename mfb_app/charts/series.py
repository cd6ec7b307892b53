"""The series through time, alone and above its rolling windows."""

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from mfb_app.analysis.windows import Windows
from mfb_app.charts.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    axis_times,
    line,
    styled,
    thinned,
    time_axis,
)  # fmt: skip
from mfb_app.data import Series

# Stretches closer than this share of the series cannot be told apart on a screen.
_FINEST_GAP = 1 / 800


def series_chart(series: Series, height: int = 260) -> go.Figure:
    figure = go.Figure(line("", BLUE, width=1, **thinned(series.times, series.values)))
    title = series.quantity.capitalize()
    return styled(figure, height, xaxis=time_axis(series.times), yaxis_title_text=title)


def rolling_chart(series: Series, windows: Windows) -> go.Figure:
    result = windows.result
    middles = series.times[result.start + result.window // 2]
    figure = make_subplots(3, 1, shared_xaxes=True, row_heights=[3, 2, 4], vertical_spacing=0.04)
    panels = [
        ("Series", GREY, thinned(series.times, series.values)),
        ("Volatility", GREEN, thinned(middles, windows.volatility)),
        ("Statistic", BLUE, thinned(middles, result.statistic)),
    ]
    for row, (name, colour, points) in enumerate(panels, 1):
        low, high = np.nanmin(points["y"]), np.nanmax(points["y"])
        if row == 3 and np.isfinite(windows.threshold):
            low, high = 0, max(high, windows.threshold)
        margin = 0.05 * ((high - low) or abs(high))
        limits = [low - margin, high + margin]
        figure.add_traces(_shading(series, windows, limits, legend=row == 1), rows=row, cols=1)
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
    return styled(figure.update_xaxes(**time_axis(series.times), row=3), 600)


def _shading(
    series: Series, windows: Windows, limits: list[float], legend: bool
) -> list[go.Scatter]:
    traces = []
    for name, which, fill, pattern in (
        ("Rejected taken alone", windows.rejected, "rgba(230,159,0,0.16)", ""),
        ("Beyond the scan threshold", windows.unusual, "rgba(213,94,0,0.25)", "/"),
    ):
        spans = windows.stretches(which, int(len(series.values) * _FINEST_GAP))
        corners = axis_times(series.times[np.array(spans, dtype=int).reshape(-1, 2)])
        traces.append(
            go.Scatter(
                x=[x for left, right in corners for x in (left, left, right, right, None)],
                y=[*limits, *limits[::-1], None] * len(spans),
                name=name,
                legendgroup=name,
                showlegend=legend,
                mode="none",
                fill="toself",
                fillcolor=fill,
                fillpattern={"shape": pattern, "fgcolor": ORANGE, "bgcolor": fill, "solidity": 0.1},
                hoverinfo="skip",
            )
        )
    return traces
