"""P-values by test, variant and scale."""

from collections.abc import Sequence

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.every_test import Row
from mfb_app.charts.colours import DASHES, GREY, PALETTE, SYMBOLS
from mfb_app.charts.style import Chart, Spec, dots, plain, rule, styled

_FLOOR = 1e-4


def pvalue_chart(rows: list[Row], level: float, variant: str = "robust") -> Chart:
    """MFB and GSM by scale, and AQ across them. Any other test is a click on the legend away."""
    scales = sorted({row.result.scale for row in rows if row.result.scale})
    traces = []
    for style, test in enumerate(("mfb", "gsm")):
        group = [row for row in rows if (row.spec.test, row.spec.variant) == (test, variant)]
        traces.append(_points(group, scales, group[0].spec.name, style))
    for style, row in enumerate((row for row in rows if row.result.scale is None), 2):
        # It has no scale, so it runs right across.
        trace = _points([row, row], [scales[0] - 0.3, scales[-1] + 0.3], row.spec.label, style)
        traces.append(trace | {"visible": True if row.spec.test == "aq" else "legendonly"})
    if any(row.trusted is False for row in rows):
        traces.append(dots("Hollow: unreliable here", GREY, "circle-open", x=[None], y=[None]))
    x_axis = {"title": "Scale: a higher one sees longer lags", "tickvals": scales}
    y_axis = pvalue_axis(_FLOOR, level) | {"title": f"p-value (dashed: {level:g})"}
    return styled(
        traces, 420, margin={"l": 105}, xaxis=x_axis, yaxis=y_axis, shapes=[rule(y=level)]
    )


def pvalue_axis(floor: float, level: float) -> Spec:
    """Logarithmic, from 1 down to a power of ten at which smaller p-values are drawn."""
    decades = round(-np.log10(floor))
    powers = (10.0**-power for power in range(2, decades - decades // 6, 1 + decades // 6))
    ticks = sorted({floor, *powers, level, 1} if decades < 6 else {floor, *powers, 1})
    first, *rest = (np.format_float_positional(tick, 12, trim="-") for tick in ticks)
    span = [-decades - 0.2, 0.2]
    return {"type": "log", "range": span, "tickvals": ticks, "ticktext": [f"≤ {first}", *rest]}


def _points(rows: list[Row], places: Sequence[float], name: str, style: int) -> Spec:
    colour, symbol = PALETTE[style % 5], SYMBOLS[style % 5]
    return {
        "type": "scatter",
        "x": list(places),
        "y": [max(row.result.pvalue, _FLOOR) for row in rows],
        "name": name,
        "mode": "lines+markers",
        "line": {"color": colour, "dash": DASHES[style % 5]},
        "marker": {
            "size": 11,
            "color": colour,
            "symbol": [symbol + ("-open" if row.trusted is False else "") for row in rows],
        },
        "hovertext": [
            f"{row.spec.label}: {plain(mfb.format_pvalue(row.result.pvalue, row.result.draws))}"
            + ("<br>Cannot be relied on here" if row.trusted is False else "")
            for row in rows
        ],
        "hoverinfo": "text",
    }
