"""Charts of filters and of known processes, for the classroom."""

from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from mfb_app.analysis.lessons import FREQUENCIES, Shape
from mfb_app.charts.style import (
    BLUE,
    DASHES,
    GREY,
    ORANGE,
    PALETTE,
    band_bars,
    frequency_axis,
    line,
    steps,
    styled,
)  # fmt: skip
from mfb_core.validation import Floats


def tree_chart(scale: int, *, octaves: bool) -> go.Figure:
    """Each row splits the one above. A box is as wide as its band of frequencies."""
    boxes = [(0, 0.0, 0.5, "series", False)]
    for level in range(1, scale + 1):
        edges = np.linspace(0, 0.5, 2**level + 1)[: 3 if octaves else None]
        for band, (low, high) in enumerate(pairwise(edges)):
            name = f"{'VW'[band]}<sub>{level}</sub>" if octaves else f"W<sub>{level},{band}</sub>"
            boxes.append((level, low, high, name, level == scale or (octaves and band == 1)))
    levels, lows, highs, names, final = map(np.array, zip(*boxes, strict=True))
    figure = go.Figure(
        go.Bar(
            orientation="h",
            y=levels,
            base=lows,
            x=highs - lows,
            text=names,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white", "size": 16},
            marker={
                "color": np.where(final, "#0072b2", "#767b84"),
                "line": {"color": "white", "width": 1},
            },
            hoverinfo="text",
        )
    )
    y_axis = {"title_text": "Scale", "autorange": "reversed", "dtick": 1, "showgrid": False}
    return styled(figure, 270, barmode="overlay", xaxis=frequency_axis(), yaxis=y_axis)


def gain_chart(gains: Floats) -> go.Figure:
    figure = go.Figure(
        [
            line(f"Band {band}", PALETTE[band % 5], DASHES[band % 2], x=FREQUENCIES, y=gain)
            for band, gain in enumerate(gains)
        ]
    )
    y_axis = {"title_text": "Squared gain", "range": [0, 1.03]}
    return styled(figure, 270, showlegend=False, xaxis=frequency_axis(), yaxis=y_axis)


def spectrum_chart(spectrum: Floats) -> go.Figure:
    figure = go.Figure(
        [
            line("True spectrum", BLUE, width=3, x=FREQUENCIES, y=spectrum),
            line("White noise", GREY, "dash", x=[0, 0.5], y=[1, 1]),
        ]
    )
    y_axis = {"title_text": "Variance density", "rangemode": "tozero"}
    return styled(figure, 340, xaxis=frequency_axis(), yaxis=y_axis)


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
    return styled(figure, 340, xaxis=frequency_axis(), yaxis=y_axis)
