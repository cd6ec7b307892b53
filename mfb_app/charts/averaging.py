"""The Allan deviation against the averaging time."""

import numpy as np

import mfb_core as mfb
from mfb_app.charts import style
from mfb_app.charts.colours import BLUE, GREY, ORANGE
from mfb_app.charts.style import Chart
from mfb_app.data import Series


def averaging_chart(curve: mfb.AveragingCurve, series: Series, percent: str) -> Chart:
    """``percent`` is what the interval holds."""
    times = curve.lengths.astype(float) * series.spacing.size
    white = curve.deviation[0] * np.sqrt(curve.lengths[0] / curve.lengths)
    outline = np.r_[times, times[::-1]], np.r_[curve.high, curve.low[::-1]]
    traces = [
        style.area(f"{percent} interval", *outline),
        style.line("Allan deviation", BLUE, x=times, y=curve.deviation, mode="lines+markers"),
        style.line("White noise's slope", GREY, "dash", x=times, y=white, hoverinfo="skip"),
    ]
    if (at := curve.floor) is not None:
        floor = {"x": times[[at]], "y": curve.deviation[[at]]}
        traces.append(style.dots("The floor", ORANGE, "diamond", 13, **floor))
    symbol = "%" if series.unit.in_percent else style.plain(series.unit.tested_symbol)
    across = {"title": f"Averaging time in {series.spacing.units}", **style.logarithmic(times)}
    heights = {"title": f"Allan deviation, in {symbol}" if symbol else "Allan deviation"}
    heights |= style.logarithmic(np.r_[white, curve.low, curve.high])
    return style.styled(traces, 380, xaxis=across, yaxis=heights, margin={"l": 104})
