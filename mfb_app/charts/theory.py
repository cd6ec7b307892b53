"""Charts of filters and of known processes, for the classroom."""

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from mfb_app.analysis.lessons import FREQUENCIES, Shape
from mfb_app.charts.colours import BLUE, DASHES, GREY, ORANGE, PALETTE
from mfb_app.charts.style import band_bars, frequency_axis, line, steps, styled
from mfb_core.util import Floats


def split_chart(scale: int, gains: Floats, *, octaves: bool) -> go.Figure:
    """The splits, above what each final band's filter lets through."""
    figure = make_subplots(2, 1, shared_xaxes=True, vertical_spacing=0.05)
    figure.add_trace(_tree(scale, octaves), 1, 1)
    for band, gain in enumerate(gains):
        figure.add_trace(
            line(f"Band {band}", PALETTE[band % 5], DASHES[band % 2], x=FREQUENCIES, y=gain), 2, 1
        )
    figure.update_yaxes(title_text="Split", autorange="reversed", dtick=1, showgrid=False, row=1)
    figure.update_yaxes(title_text="Let through", range=[0, 1.03], tickformat=".0%", row=2)
    figure.update_xaxes(**frequency_axis() | {"title_text": "Frequency: from slow to fast"}, row=2)
    return styled(figure, 370, barmode="overlay", showlegend=False)


def _tree(scale: int, octaves: bool) -> go.Bar:
    """Each row splits the one above. A box is as wide as its band of frequencies."""
    boxes = [(0, 0.0, 0.5, "series", False)]
    for level in range(1, scale + 1):
        edges = np.linspace(0, 0.5, 2**level + 1)[: 3 if octaves else None]
        for band, (low, high) in enumerate(pairwise(edges)):
            name = ("slow", "fast")[band] if level == 1 else ""
            boxes.append((level, low, high, name, level == scale or (octaves and band == 1)))
    levels, lows, highs, names, final = map(np.array, zip(*boxes, strict=True))
    return go.Bar(
        orientation="h",
        y=levels,
        base=lows,
        x=highs - lows,
        text=names,
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": "white", "size": 14},
        marker={
            "color": np.where(final, "#0072b2", "#767b84"),
            "line": {"color": "white", "width": 1},
        },
        hoverinfo="text",
    )


def spectrum_chart(spectrum: Floats) -> go.Figure:
    figure = go.Figure(
        [
            line("True spectrum", BLUE, width=3, x=FREQUENCIES, y=spectrum),
            line("White noise", GREY, "dash", x=[0, 0.5], y=[1, 1]),
        ]
    )
    y_axis = {"title_text": "Variance density", "rangemode": "tozero"}
    return styled(figure, 370, xaxis=frequency_axis() | {"title_text": "Frequency"}, yaxis=y_axis)


def shape_chart(shape: Shape) -> go.Figure:
    edges, expected = shape.sample.edges, shape.sample.expected
    sample = shape.sample.ratios / expected
    figure = go.Figure(
        [
            go.Bar(**band_bars(edges), y=sample, name="One sample", marker_color=BLUE),
            line("True", ORANGE, width=4, **steps(edges, shape.true / expected)),
            line("White noise", GREY, "dash", x=[0, 0.5], y=[1, 1]),
        ]
    )
    top = 1.1 * max(1.8, sample.max(), (shape.true / expected).max())
    y_axis = {"title_text": "Share ÷ white-noise share", "range": [0, top]}
    return styled(figure, 370, xaxis=frequency_axis() | {"title_text": "Frequency"}, yaxis=y_axis)
