"""The layout and helpers that all the charts share.

A chart is plain dicts until it is shown: each of plotly's own methods checks and copies it all.
"""

import html
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mfb_app.charts.colours import BLUE, FAINT, GREY
from mfb_app.data import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.phrases import about, frequency_tick, frequency_title, whole_span
from mfb_core.decomposition import views
from mfb_core.util import Floats

_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}
_BUCKETS = 1000
# The pixels that an axis' labels and title take.
_UNDER_A_TITLE = 70
_TEXT = {"size": 14}
#: A trace, an axis or a layout, as plotly.js takes it.
Spec = dict[str, Any]


@dataclass(frozen=True)
class Chart:
    traces: list[Spec]
    layout: Spec

    def titled(self, title: str, series: Series | None = None) -> Spec:
        """Say on the chart what it shows, so that a saved picture does too."""
        heading: Spec = {"text": plain(title, 90), "font": {"size": 16}, "pad": {"t": 10, "l": 8}}
        if series:
            span = whole_span(series)
            heading["subtitle"] = {
                "text": plain(series.title) + about(series).removeprefix(series.title) + span,
                "font": {"size": 13},
            }
        place = {"x": 0, "xanchor": "left", "y": 1, "yanchor": "top", "yref": "container"}
        top = (66 if series else 36) + (12 if self.layout.get("annotations") else 0)
        margin = self.layout["margin"] | {"t": top}
        layout = self.layout | {"title": heading | place, "margin": margin}
        return {"data": self.traces, "layout": layout}

    def narrow(self) -> "Chart":
        """For one of three side by side, whose title says what the upright axis is."""
        y_axis = self.layout["yaxis"] | {"title": {"text": ""}}
        margin = self.layout["margin"] | {"l": 92, "r": 24, "b": _UNDER_A_TITLE}
        layout = {"yaxis": y_axis, "margin": margin, "showlegend": False}
        return Chart(self.traces, self.layout | layout)

    def without_drags(self) -> "Chart":
        return Chart(self.traces, self.layout | {"dragmode": False})

    def figure(self, title: str, series: Series | None = None) -> go.Figure:
        """For a notebook or a report, whose labels need less room than the dashboard's."""
        figure = go.Figure(self.without_drags().titled(title, series))
        figure.update_xaxes(automargin=True)
        return figure.update_layout(template="plotly_white", margin={"l": 10, "b": 10})


def plain(text: str, longest: int = 48) -> str:
    """The user's text, safe in a plotly title or label."""
    short = text if len(text) <= longest else text[: longest - 1] + "…"
    return html.escape(short, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def styled(traces: list[Spec], height: int = 360, **layout: Any) -> Chart:
    """An axis may give its title as text."""
    # Under the chart, where the toolbar cannot cover it.
    legend = {"orientation": "h", "x": 0, "y": 0, "yanchor": "bottom", "yref": "container"}
    # A drag must scroll the page on a touch screen. The toolbar turns zooming on.
    usual: Spec = {
        "height": height,
        "font": _TEXT,
        "legend": legend | {"font": _TEXT},
        "dragmode": False,
    }
    layout = usual | {"xaxis": {}, "yaxis": {}} | layout
    for name in [name for name in layout if name[1:5] == "axis"]:
        title = {"title": {"text": layout[name].get("title", ""), "font": _TEXT}}
        layout[name] = (
            {"automargin": True, "tickfont": _TEXT, "zeroline": False} | layout[name] | title
        )
    # If the labels need more than this, plotly makes room, but draws the whole chart again.
    bottom = _UNDER_A_TITLE if layout["xaxis"]["title"]["text"] else 46
    if layout.get("showlegend", len(traces) > 1):
        bottom += 34
    margin = {"l": 84, "r": 22, "b": bottom} | layout.get("margin", {})
    return Chart(traces, layout | {"margin": margin})


def panels(sizes: list[float], gap: float) -> list[list[float]]:
    """The domains of panels side by side. Reversed, they run from the top."""
    ends = np.cumsum(sizes) / sum(sizes) * (1 + gap)
    return [[float(a), min(float(b - gap), 1)] for a, b in zip([0, *ends], ends, strict=False)]


def rule(**at: float) -> Spec:
    """A dashed line right across the chart, at an ``x`` or a ``y``."""
    ((own, place),) = at.items()
    other = "y" if own == "x" else "x"
    ends = {f"{own}0": place, f"{own}1": place, f"{other}0": 0, f"{other}1": 1}
    return {"type": "line", **ends, f"{other}ref": "paper", "line": {"color": GREY, "dash": "dash"}}


def config(title: str, series: Series | None = None, file_type: str = "png") -> Spec:
    """plotly's settings. A saved picture gets a name, and the size of a slide."""
    words = re.findall(r"\w+", f"{series.title if series else ''} {title}".lower())
    picture = {"filename": "-".join(words)[:100], "width": 960, "height": 540}
    picture |= {"format": file_type, "scale": 2 if file_type == "png" else 1}
    return _CONFIG | {"toImageButtonOptions": picture}


def frequency_axis(spacing: Spacing | None = None) -> Spec:
    """Frequency, labelled in hertz or by cycle length if the data have a unit."""
    ticks = [0, 0.125, 0.25, 0.375, 0.5]
    labels, title = [f"{tick:g}" for tick in ticks], "Frequency, in cycles per observation"
    if spacing:
        labels, title = [frequency_tick(tick, spacing) for tick in ticks], frequency_title(spacing)
    marks = {"tickvals": ticks, "ticktext": labels, "tickangle": 0}
    return {"range": [0, 0.5], "title": title, **marks}


def period_marks(series: Series) -> Spec:
    """The calendar's own periods, on an axis of frequencies."""
    shapes, annotations = [], []
    for index, season in enumerate(series.seasons):
        dotted = {"line": {"color": GREY, "dash": "dot", "width": 1.5}}
        shapes.append(rule(x=1 / season.length) | dotted)
        # Long periods crowd at the left. The longest is named on its other side, the rest lower.
        crowded = index > 0 and 1 / series.seasons[index - 1].length < 0.06
        flipped = crowded and season is series.seasons[-1]
        annotations.append({
            "text": season.name, "x": 1 / season.length, "y": 1, "yref": "paper",
            "showarrow": False, "yshift": 0 if crowded and not flipped else 22,
            "xanchor": "right" if flipped or season.length < 2.3 else "left",
        })  # fmt: skip
    return {"shapes": shapes, "annotations": annotations}


def time_axis(series: Series) -> Spec:
    if series.is_in_seconds:
        return {"title": "Time in seconds"}
    if series.dates is None:
        return {"title": "Observation"}
    formats = {"year": "%Y", "quarter": "%Y Q%q", "month": "%b %Y"}
    hover = formats.get(series.spacing.unit, "")
    # Dates need no title, and plotly would draw the chart again to make room for the empty one.
    # Nor is there room for them to turn, as they would on a phone.
    return {"type": "date", "hoverformat": hover, "automargin": False, "tickangle": 0}


def value_axis(values: Floats, least: int = 3) -> Spec:
    """With so many round labels or more. Left alone, a low chart can have 0 as its only one."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    if not 1e-290 < high / 2 - low / 2 < 1e290:
        return {}
    steps = 10 ** np.floor(np.log10(high - low)) * np.array([10, 5, 2, 1, 0.5, 0.2, 0.1])
    counts = np.floor(high / steps) - np.ceil(low / steps) + 1
    return {"tickmode": "linear", "tick0": 0, "dtick": float(steps[np.argmax(counts >= least)])}


def logarithmic(values: Floats) -> Spec:
    """An axis with its labels at powers of ten, and at 2 and 5 too where those would be few."""
    drawn = values[values > 0]
    decades = float(np.ptp(np.log10(drawn))) if len(drawn) else 0.0
    ticks = "D2" if decades < 2.2 else int(np.ceil(decades / 8))
    return {"type": "log", "dtick": ticks, "tickformat": ",~g", "minorloglabels": "complete"}


def axis_times(times: np.ndarray) -> Floats:
    """Dates as milliseconds, which travel to the browser far more compactly than text."""
    dated = times.dtype.kind == "M"
    return np.asarray(times.astype("M8[us]").astype(float) / 1000 if dated else times, dtype=float)


def position_at(series: Series, x: float | str) -> int:
    """Of the value nearest to a point on `time_axis`, as the browser reports it."""
    if isinstance(x, str):
        x = float(axis_times(np.array([x.replace(" ", "T")], "M8[us]"))[0])
    return int(np.abs(axis_times(series.times) - x).argmin())


def thinned(times: np.ndarray, values: Floats) -> Spec:
    """At most about 2,000 points, keeping each bucket's extremes and a gap, if it has one."""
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


def line(name: str, colour: str, dash: str = "solid", width: float = 2, **trace: Any) -> Spec:
    style = {"color": colour, "dash": dash, "width": width}
    return {"type": "scatter", "name": name, "mode": "lines", "line": style, **trace}


def dots(name: str, colour: str, symbol: str = "circle", size: int = 11, **trace: Any) -> Spec:
    marker = {"color": colour, "symbol": symbol, "size": size}
    return {"type": "scatter", "name": name, "mode": "markers", "marker": marker, **trace}


def bars(name: str, colour: str, **trace: Any) -> Spec:
    return {"type": "bar", "name": name, "marker": {"color": colour}, **trace}


def path(name: str, colour: str, times: np.ndarray, values: Floats, width: float = 1) -> Spec:
    """A series through time. The line breaks at a gap, and a value between two gaps is a dot."""
    points = thinned(times, values)
    gaps = np.pad(np.isnan(points["y"]), 1, constant_values=True)
    if (alone := gaps[:-2] & gaps[2:] & ~gaps[1:-1]).any():
        marker = {"size": 4 * alone, "color": colour, "line": {"width": 0}, "opacity": 1}
        points |= {"mode": "lines+markers", "marker": marker}
    return line(name, colour, width=width, **points)


def steps(edges: Floats, heights: Floats) -> Spec:
    return {"x": np.repeat(edges, 2)[1:-1], "y": np.repeat(heights, 2)}


def band_bars(edges: Floats) -> dict[str, Floats]:
    return {"x": (edges[:-1] + edges[1:]) / 2, "width": 0.8 * np.diff(edges)}


def mean_points(view: views.View, name: str, **trace: Any) -> Spec:
    errors = {"array": view.margin, "color": BLUE}
    return dots(name, BLUE, size=9, x=view.x, y=view.y, error_y=errors) | trace


def area(name: str, x: Any, y: Any, fill: str = FAINT, **trace: Any) -> Spec:
    """The inside of an outline."""
    look = {"mode": "none", "fill": "toself", "fillcolor": fill, "hoverinfo": "skip"}
    return {"type": "scatter", "x": x, "y": y, "name": name, **look, **trace}
