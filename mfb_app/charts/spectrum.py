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

_BINS = 500
# A letter's width as a share of the plot's, where that is narrowest; and the most labels.
_LETTER, _MOST_LABELS = 0.04, 4
# A label's height on the map, in cycles per observation.
_LINE = 0.05
# The map's cells are light on a dark page too.
_INK, _PALE_BLUE = "#1c1e21", "#a9cbe3"


class Outline(NamedTuple):
    """A stretch in which something was found, at one frequency or across all."""

    label: str
    start: int
    stop: int
    frequency: float | None = None


def spectrum_chart(
    values: Floats,
    series: Series,
    found: mfb.Decomposition,
    periods: Mapping[str, float],
    height: int = 360,
) -> Chart:
    """``periods`` are marked, by their labels. Slow swings are at the left, as for the bands."""
    spacing, whole = series.spacing, views.periodogram(values)
    view = views.in_logarithmic_bins(whole, _BINS)
    fitted = views.in_logarithmic_bins(views.background(values, found), _BINS)
    power, background, white, title = view.y, fitted.y, 1.0, "Variance ÷ white noise's"
    if spacing.rate:
        white = views.density_of_white_noise(values, spacing.rate)
        power, background = white * np.sqrt(power), white * np.sqrt(background)
        symbol = "%" if series.unit.in_percent else series.unit.tested_symbol or "units"
        title = f"Density, in {style.plain(symbol, 12)}/√Hz"
    lowest = max(min(float(np.quantile(power, 0.05)), white) / 2, 1e-8 * float(power.max()))
    power = np.maximum(power, lowest)
    ends, span = whole.x[[0, -1]], float(np.log10(whole.x[-1] / whole.x[0]))
    hover = [_called(frequency, spacing) for frequency in view.x]
    traces = [
        style.line("Periodogram", GREY, width=1, x=view.x, y=power)
        | {"hovertext": hover, "hovertemplate": "%{hovertext}<br>%{y:.3~g}<extra></extra>"},
        style.line("Fitted noise", BLUE, width=2.5, x=fitted.x, y=background, hoverinfo="skip"),
        style.line("White noise", GREY, "dash", x=ends, y=[white, white], hoverinfo="skip"),
    ]
    marks = sorted((1 / period, label) for label, period in [*periods.items()][:_MOST_LABELS])
    tops = [float(power[max(at - 2, 0) : at + 2].max()) for at in _places(view, marks)]
    bottom, top = np.log10([lowest, max(float(power.max()), 2 * white)])
    places = [np.log10(frequency / ends[0]) / span for frequency, _ in marks]
    placed, room = (
        _placed([(at, label) for at, (_, label) in zip(places, marks, strict=True)]),
        0.12 * (top - bottom),
    )
    labels = [
        {"text": f"<b>{label}</b>", "x": np.log10(frequency), "y": np.log10(max(height, lowest)),
         "ax": 0, "ay": top + room * (lane + 0.8), "ayref": "y", "xanchor": anchor,
         "arrowcolor": GREY, "standoff": 6, "arrowhead": 0}
        for (frequency, label), height, (lane, anchor) in zip(marks, tops, placed, strict=True)
    ]  # fmt: skip
    lanes = 1 + max((lane for lane, _ in placed), default=0)
    if marks:
        points = {"x": [frequency for frequency, _ in marks], "y": tops, "hoverinfo": "skip"}
        traces.append(style.dots("Found", ORANGE, "diamond", 11, **points))
    heights = {"title": title, "range": [bottom, top + room * (lanes + 0.5)]}
    return style.styled(
        traces, height, showlegend=False, annotations=labels,
        xaxis=_logarithmic_axis(ends, spacing), margin={"l": 112},
        yaxis=heights | style.logarithmic(10 ** np.array([bottom, top])),
    )  # fmt: skip


def _extent(place: float, label: str, anchor: str) -> tuple[str, float, float]:
    """The anchor that keeps a label within the plot, and its two ends as shares of the width."""
    width = _LETTER * len(label)
    left = place - width / 2 if anchor == "center" else place
    if left < 0:
        return "left", place, place + width
    if left + width > 1:
        end = place if anchor == "center" else 1.0
        return "right", end - width, end
    return anchor, left, left + width


def _placed(labels: list[tuple[float, str]]) -> list[tuple[int, str]]:
    """Each one's anchor, and the lowest line on which it meets no other."""
    taken: list[tuple[int, float, float]] = []
    placed = []
    for place, label in labels:
        anchor, left, right = _extent(place, label, "center")
        used = {lane for lane, a, b in taken if left < b and a < right}
        lane = min(set(range(len(labels))) - used)
        taken.append((lane, left, right))
        placed.append((lane, anchor))
    return placed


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
    shapes, labels, heights = [], [], []
    for outline in outlines:
        left, right = _times(series, np.array([outline.start, outline.stop])).tolist()
        low, high = 0.0, 0.5
        if outline.frequency is not None:
            low, high = np.clip(
                outline.frequency + np.array([-0.8, 0.8]) * edges[1], 0, 0.5
            ).tolist()
        corners = {"x0": left, "x1": right, "y0": low, "y1": high}
        shapes.append({"type": "rect", **corners, "line": {"color": _INK, "width": 2}})
        heights.append(high)
    named = list(zip(outlines, heights, strict=True))[:_MOST_LABELS]
    taken: list[tuple[float, float, float]] = []
    for outline, high in named:
        start = outline.start / len(series.values)
        anchor, left, right = _extent(start, outline.label, "left")
        # A label hangs under the top edge, and under any other that is in its way.
        top = min(high + _LINE, 0.5)
        while any(left < b and a < right and abs(top - y) < 0.99 * _LINE for a, b, y in taken):
            top -= _LINE
        taken.append((left, right, top))
        labels.append({
            "text": f"<b>{outline.label}</b>", "x": right if anchor == "right" else left,
            "xref": "paper", "y": top, "xanchor": anchor, "yanchor": "top", "showarrow": False,
            "font": {"color": _INK, "size": 12}, "bgcolor": "rgba(255,255,255,0.8)",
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
