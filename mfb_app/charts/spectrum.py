"""The spectrum on a logarithmic axis, and the bands through time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

import mfb_core as mfb
from mfb_app.charts import style
from mfb_app.charts.colours import BLUE, DIVERGING, GREY, ORANGE
from mfb_app.charts.style import Chart, Spec
from mfb_app.data import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.phrases import figure, frequency_tick, frequency_title
from mfb_core.decomposition import views
from mfb_core.util import Floats

_PEAKS, _MEANS, _POINTS_A_MEAN = 500, 40, 12
# Labels whose peaks are nearer than this share of the axis are set at different heights.
_CROWDED = 0.12
# The map's cells are light on a dark page too.
_INK, _PALE_BLUE = "#1c1e21", "#a9cbe3"


class Outline(NamedTuple):
    """A stretch in which something was found, at one frequency or across all."""

    label: str
    start: int
    stop: int
    frequency: float | None = None


def spectrum_chart(
    values: Floats, spacing: Spacing, periods: Mapping[str, float], height: int = 360
) -> Chart:
    """``periods`` are marked, by their labels. Slow swings are at the left, as for the bands."""
    view = views.periodogram(values)
    peaks = views.in_logarithmic_bins(view, _PEAKS)[0]
    means = views.in_logarithmic_bins(view, _MEANS, min(_POINTS_A_MEAN, len(view.x) // 6))[1]
    lowest = max(min(float(means.y.min()), 1) / 5, 1e-8 * float(peaks.y.max()))
    ends, span = view.x[[0, -1]], float(np.log10(view.x[-1] / view.x[0]))
    hover = [_called(frequency, spacing) for frequency in peaks.x]
    traces = [
        style.line("Periodogram", GREY, width=1, x=peaks.x, y=np.maximum(peaks.y, lowest))
        | {"hovertext": hover, "hovertemplate": "%{hovertext}<br>%{y:.3~g}×<extra></extra>"},
        style.line("Smoothed", BLUE, width=2.5, x=means.x, y=means.y, hoverinfo="skip"),
        style.line("White noise", GREY, "dash", x=ends, y=[1, 1], hoverinfo="skip"),
    ]
    marks = sorted((1 / period, label) for label, period in periods.items())
    tops = [float(view.y[max(at - 3, 0) : at + 3].max()) for at in _places(view, marks)]
    labels, lift = [], 0
    for index, ((frequency, label), top) in enumerate(zip(marks, tops, strict=True)):
        is_crowded = index > 0 and np.log10(frequency / marks[index - 1][0]) < _CROWDED * span
        lift = (lift + 1) % 3 if is_crowded else 0
        labels.append({
            "text": f"<b>{label}</b>", "x": np.log10(frequency), "y": np.log10(max(top, lowest)),
            "ax": 0, "ay": -22 - 18 * lift, "arrowcolor": GREY, "standoff": 6, "arrowhead": 0,
            "xanchor": "right" if np.log10(0.5 / frequency) < _CROWDED * span / 2 else "center",
        })  # fmt: skip
    if marks:
        points = {"x": [frequency for frequency, _ in marks], "y": tops, "hoverinfo": "skip"}
        traces.append(style.dots("Found", ORANGE, "diamond", 11, **points))
    bottom, top = np.log10([lowest, max(float(peaks.y.max()), 2)])
    heights = {"type": "log", "range": [bottom, top + 0.2 * (top - bottom)], "dtick": 1}
    return style.styled(
        traces, height, showlegend=False, annotations=labels,
        xaxis=_logarithmic_axis(ends, spacing), margin={"l": 92},
        yaxis=heights | {"title": "Variance ÷ white noise's", "exponentformat": "power"},
    )  # fmt: skip


def _places(view: views.View, marks: list[tuple[float, str]]) -> list[int]:
    return [min(int(np.searchsorted(view.x, at)), len(view.x) - 1) for at, _ in marks]


def _called(frequency: float, spacing: Spacing) -> str:
    return f"{frequency_tick(frequency, spacing)} {'Hz' if spacing.hertz else spacing.units}"


def _logarithmic_axis(ends: Floats, spacing: Spacing) -> Spec:
    """With ticks at round lengths, or at round numbers of hertz."""
    decades = np.log10(ends[1] / ends[0])
    leads = (1, 2, 5) if decades < 3.2 else (1,)
    rounds = np.outer(10.0 ** np.arange(-6, 13), leads).ravel()
    places = rounds / spacing.hertz if spacing.hertz else spacing.size / rounds
    within = (places >= ends[0]) & (places <= 1.001 * ends[1])
    return {
        "type": "log",
        "range": np.log10(ends * [0.97, 1.05]).tolist(),
        "tickvals": places[within].tolist(),
        "ticktext": [figure(value) for value in rounds[within]],
        "title": frequency_title(spacing),
    }


def band_map_chart(
    band_map: mfb.BandMap, series: Series, outlines: Sequence[Outline] = (), height: int = 360
) -> Chart:
    relative, edges = band_map.shares * len(band_map.shares), band_map.edges
    below = float(np.clip(1 - np.nanmin(relative, initial=1), 0.05, 1))
    above = max(float(np.nanmax(relative, initial=1)) - 1, below)
    # White noise keeps the neutral colour, however far the highest cell reaches.
    colours = [DIVERGING[0], [below / (below + above), DIVERGING[1][1]], DIVERGING[2]]
    if above > 2 * below:
        colours[0] = [0, _PALE_BLUE]
    cells = {
        "type": "heatmap", "x": _times(series, band_map.bounds), "y": edges, "z": relative,
        "zmin": 1 - below, "zmax": 1 + above, "colorscale": colours,
        "colorbar": {"ticksuffix": "×", "thickness": 14},
        "hovertemplate": "%{x}<br>%{z:.2f} × the white-noise share<extra></extra>",
    }  # fmt: skip
    shapes, labels = [], []
    for outline in outlines:
        left, right = _times(series, np.array([outline.start, outline.stop])).tolist()
        low, high = 0.0, 0.5
        if outline.frequency is not None:
            low, high = np.clip(
                outline.frequency + np.array([-0.8, 0.8]) * edges[1], 0, 0.5
            ).tolist()
        corners = {"x0": left, "x1": right, "y0": low, "y1": high}
        shapes.append({"type": "rect", **corners, "line": {"color": _INK, "width": 2}})
        is_late = outline.start > 0.7 * len(series.values)
        labels.append({
            "text": f"<b>{outline.label}</b>", "x": right if is_late else left, "y": high,
            "xanchor": "right" if is_late else "left",
            "yanchor": "top" if high > 0.45 else "bottom",
            "showarrow": False, "font": {"color": _INK}, "bgcolor": "rgba(255,255,255,0.8)",
        })  # fmt: skip
    ticks = style.frequency_axis()["tickvals"]
    y_axis = {
        "range": [0, 0.5],
        "tickvals": ticks,
        "ticktext": [frequency_tick(tick, series.spacing) for tick in ticks],
        "title": frequency_title(series.spacing),
    }
    x_axis = style.time_axis(series) | {"range": np.asarray(cells["x"])[[0, -1]].tolist()}
    return style.styled(
        [cells], height, xaxis=x_axis, yaxis=y_axis, shapes=shapes, annotations=labels,
        margin={"l": 92, "r": 84, "b": 80},
    )  # fmt: skip


def _times(series: Series, positions: np.ndarray) -> Floats:
    return style.axis_times(series.times[np.minimum(positions, len(series.values) - 1)])
