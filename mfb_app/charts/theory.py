"""Charts of filters and of known processes, for the classroom."""

from itertools import pairwise

import numpy as np

from mfb_app.analysis.lessons import FREQUENCIES, Shape
from mfb_app.charts.colours import BLUE, DASHES, GREY, ORANGE, PALETTE
from mfb_app.charts.style import (
    Chart,
    Spec,
    band_bars,
    bars,
    frequency_axis,
    line,
    panels,
    steps,
    styled,
)
from mfb_core.util import Floats


def split_chart(scale: int, gains: Floats, *, octaves: bool) -> Chart:
    """The splits, above what each final band's filter lets through."""
    traces = [_tree(scale, octaves) | {"yaxis": "y2"}]
    for band, gain in enumerate(gains):
        traces += [line(f"Band {band}", PALETTE[band % 5], DASHES[band % 2], x=FREQUENCIES, y=gain)]
    lower, upper = panels([1, 1], 0.05)
    splits = {"title": "Split", "autorange": "reversed", "dtick": 1, "showgrid": False}
    return styled(
        traces, 370, margin={"l": 91}, barmode="overlay", showlegend=False,
        yaxis2=splits | {"domain": upper},
        xaxis=frequency_axis() | {"title": "Frequency: from slow to fast"},
        yaxis={"title": "Let through", "range": [0, 1.03], "tickformat": ".0%", "domain": lower},
    )  # fmt: skip


def _tree(scale: int, octaves: bool) -> Spec:
    """Each row splits the one above. A box is as wide as its band of frequencies."""
    boxes = [(0, 0.0, 0.5, "series", False)]
    for level in range(1, scale + 1):
        edges = np.linspace(0, 0.5, 2**level + 1)[: 3 if octaves else None]
        for band, (low, high) in enumerate(pairwise(edges)):
            name = ("slow", "fast")[band] if level == 1 else ""
            boxes.append((level, low, high, name, level == scale or (octaves and band == 1)))
    levels, lows, highs, names, final = map(np.array, zip(*boxes, strict=True))
    marker = {
        "color": np.where(final, "#0072b2", "#767b84").tolist(),
        "line": {"color": "white", "width": 1},
    }
    return bars(
        "", BLUE, orientation="h", y=levels, base=lows, x=highs - lows, text=names.tolist(),
        textposition="inside", insidetextanchor="middle", textangle=0, marker=marker,
        textfont={"color": "white", "size": 14}, hoverinfo="text",
    )  # fmt: skip


def spectrum_chart(spectrum: Floats) -> Chart:
    traces = [line("True spectrum", BLUE, width=3, x=FREQUENCIES, y=spectrum)]
    return _against_white(traces, {"title": "Variance density", "rangemode": "tozero"})


def shape_chart(shape: Shape) -> Chart:
    edges, expected = shape.sample.edges, shape.sample.expected
    sample = shape.sample.ratios / expected
    traces = [
        bars("One sample", BLUE, **band_bars(edges), y=sample),
        line("True", ORANGE, width=4, **steps(edges, shape.true / expected)),
    ]
    top = 1.1 * max(1.8, sample.max(), (shape.true / expected).max())
    return _against_white(traces, {"title": "Share ÷ white-noise share", "range": [0, top]})


def _against_white(traces: list[Spec], y_axis: Spec) -> Chart:
    traces = [*traces, line("White noise", GREY, "dash", x=[0, 0.5], y=[1, 1])]
    return styled(traces, 370, xaxis=frequency_axis() | {"title": "Frequency"}, yaxis=y_axis)
