"""The layout and helpers that all the charts share."""

import html
import re
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mfb_app.charts.colours import BLUE, FAINT, GREY
from mfb_app.data import Series
from mfb_app.data.spacing import Spacing
from mfb_app.phrases import about, cycle_length, stretch
from mfb_core.patterns import views
from mfb_core.util import Floats

_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}
_BUCKETS = 2000


def plain(text: str, longest: int = 48) -> str:
    """The user's text, safe in a plotly title or label."""
    short = text if len(text) <= longest else text[: longest - 1] + "…"
    return html.escape(short, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def styled(figure: go.Figure, height: int = 360, **layout: Any) -> go.Figure:
    text = {"size": 14}
    # Under the chart, where the toolbar cannot cover it.
    legend = {"orientation": "h", "x": 0, "y": 0, "yanchor": "bottom", "yref": "container"}
    margin = {"l": 10, "r": 16, "t": 24, "b": 10}
    figure.update_layout(height=height, margin=margin, font=text, legend=legend | {"font": text})
    axis = {"automargin": True, "tickfont": text, "title_font": text, "zeroline": False}
    return figure.update_xaxes(**axis).update_yaxes(**axis).update_layout(**layout)


def titled(figure: go.Figure, title: str, series: Series | None = None) -> go.Figure:
    """Say on the chart what it shows, so that a saved picture does too."""
    heading: dict[str, Any] = {"text": plain(title, 90), "font": {"size": 16}}
    if series:
        span = "" if series.dates is None else f", {stretch(series, 0, len(series.values))}"
        heading["subtitle"] = {
            "text": plain(series.title) + about(series).removeprefix(series.title) + span,
            "font": {"size": 13},
        }
    top = 72 if series else 38
    place = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "top", "yref": "container"}
    return figure.update_layout(title=heading | place, title_pad={"t": 10, "l": 8}, margin_t=top)


def config(title: str, series: Series | None = None) -> dict[str, Any]:
    """plotly's settings. A saved picture gets a name, and the size of a slide."""
    words = re.findall(r"\w+", f"{series.title if series else ''} {title}".lower())
    picture = {"filename": "-".join(words)[:100], "width": 960, "height": 540, "scale": 2}
    return _CONFIG | {"toImageButtonOptions": picture}


def frequency_axis(spacing: Spacing | None = None) -> dict[str, Any]:
    """Frequency, with each tick's cycle length under it if the data have a unit."""
    ticks = [0, 0.125, 0.25, 0.375, 0.5]
    labels = [f"{tick:g}" for tick in ticks]
    title = "Frequency, in cycles per observation"
    if spacing:
        labels = [f"<b>{cycle_length(tick, spacing)}</b><br>{tick:g}" for tick in ticks]
        title = f"<b>Cycle length in {spacing.units}</b><br>{title}"
    marks = {"tickvals": ticks, "ticktext": labels, "tickangle": 0}
    return {"range": [0, 0.5], "title_text": title, **marks}


def mark_periods(figure: go.Figure, series: Series) -> go.Figure:
    """Mark the calendar's own periods on an axis of frequencies."""
    for index, season in enumerate(series.seasons):
        figure.add_shape(
            type="line", x0=1 / season.length, x1=1 / season.length, y0=0, y1=1, yref="paper",
            line={"color": GREY, "dash": "dot", "width": 1.5},
        )  # fmt: skip
        # Long periods crowd at the left. The longest is named on its other side, the rest lower.
        crowded = index > 0 and 1 / series.seasons[index - 1].length < 0.06
        flipped = crowded and season is series.seasons[-1]
        figure.add_annotation(
            text=season.name, x=1 / season.length, y=1, yref="paper", showarrow=False,
            yshift=0 if crowded and not flipped else 16,
            xanchor="right" if flipped or season.length < 2.3 else "left",
        )  # fmt: skip
    return figure


def time_axis(series: Series) -> dict[str, Any]:
    if series.dates is None:
        return {"title_text": "Observation"}
    formats = {"year": "%Y", "quarter": "%Y Q%q", "month": "%b %Y"}
    return {"type": "date", "hoverformat": formats.get(series.spacing.unit)}


def axis_times(times: np.ndarray) -> Floats:
    """Dates as milliseconds, which travel to the browser far more compactly than text."""
    dated = times.dtype.kind == "M"
    return np.asarray(times.astype("M8[us]").astype(float) / 1000 if dated else times, dtype=float)


def thinned(times: np.ndarray, values: Floats) -> dict[str, Any]:
    """At most about 4,000 points, keeping each bucket's extremes and a gap, if it has one."""
    if len(values) > 2 * _BUCKETS:
        size = -(-len(values) // _BUCKETS)
        buckets = np.pad(values, (0, -len(values) % size), mode="edge").reshape(-1, size)
        lows = np.nan_to_num(buckets, nan=np.inf).argmin(axis=1)
        highs = np.nan_to_num(buckets, nan=-np.inf).argmax(axis=1)
        offsets = size * np.arange(len(buckets))
        gaps = np.isnan(buckets).argmax(axis=1) + offsets
        gaps = gaps[np.isnan(values[gaps])]
        kept = np.unique(np.r_[0, lows + offsets, highs + offsets, gaps, len(values) - 1])
        times, values = times[kept], values[kept]
    return {"x": axis_times(times), "y": values}


def line(name: str, colour: str, dash: str = "solid", width: float = 2, **trace: Any) -> go.Scatter:
    style = {"color": colour, "dash": dash, "width": width}
    return go.Scatter(**{"name": name, "mode": "lines", "line": style, **trace})


def path(name: str, colour: str, times: np.ndarray, values: Floats, width: float = 1) -> go.Scatter:
    """A series through time. The line breaks at a gap, and a value between two gaps is a dot."""
    points = thinned(times, values)
    gaps = np.pad(np.isnan(points["y"]), 1, constant_values=True)
    if (alone := gaps[:-2] & gaps[2:] & ~gaps[1:-1]).any():
        marker = {"size": 4 * alone, "color": colour, "line_width": 0, "opacity": 1}
        points |= {"mode": "lines+markers", "marker": marker}
    return line(name, colour, width=width, **points)


def steps(edges: Floats, heights: Floats) -> dict[str, Any]:
    return {"x": np.repeat(edges, 2)[1:-1], "y": np.repeat(heights, 2)}


def band_bars(edges: Floats) -> dict[str, Floats]:
    return {"x": (edges[:-1] + edges[1:]) / 2, "width": 0.8 * np.diff(edges)}


def mean_points(view: views.View, name: str, x: object = None) -> go.Scatter:
    return go.Scatter(
        x=view.x if x is None else x, y=view.y, name=name, mode="markers",
        marker={"color": BLUE, "size": 9}, error_y={"array": view.margin, "color": BLUE},
    )  # fmt: skip


def area(name: str, x: Any, y: Any, fill: str = FAINT, **trace: Any) -> go.Scatter:
    """The inside of an outline."""
    look = {"mode": "none", "fill": "toself", "fillcolor": fill, "hoverinfo": "skip"}
    return go.Scatter(x=x, y=y, name=name, **look, **trace)
