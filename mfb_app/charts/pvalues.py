"""P-values by test, variant and scale."""

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

import mfb_core as mfb
from mfb_app.analysis.every_test import Row
from mfb_app.charts.colours import GREY, PALETTE, SYMBOLS
from mfb_app.charts.style import plain, styled

_FLOOR = 1e-4


def pvalue_chart(rows: list[Row], level: float) -> go.Figure:
    figure = make_subplots(
        1, 3, shared_yaxes=True, column_widths=[5, 5, 4], horizontal_spacing=0.03
    )
    for column, test in enumerate(("mfb", "gsm"), 1):
        for style, variant in enumerate(mfb.VARIANTS):
            group = [row for row in rows if (row.spec.test, row.spec.variant) == (test, variant)]
            # Variants stand side by side, since they often share a value.
            places = [row.result.scale + 0.12 * (style - 1.5) for row in group]
            figure.add_trace(_points(group, places, variant, style), 1, column)
        scales = sorted({row.result.scale for row in group})
        figure.update_xaxes(title_text=f"{test.upper()}, by scale", tickvals=scales, col=column)
    others = [row for row in rows if row.result.scale is None]
    names = ["AQ" if row.spec.test == "aq" else f"LB {row.result.lag}" for row in others]
    figure.add_trace(_points(others, names, "AQ and Ljung-Box (LB)", 4), 1, 3)
    figure.update_xaxes(tickvals=names, col=3)
    # Legend entries of their own, or one would take on the grey of an unreliable first point.
    for style, name in enumerate([*mfb.VARIANTS, "AQ and Ljung-Box (LB)"]):
        marker = {"color": PALETTE[style], "symbol": SYMBOLS[style], "size": 11}
        figure.add_scatter(
            x=[None], y=[None], name=name, legendgroup=name, mode="markers", marker=marker
        )
    hollow = {"color": GREY, "symbol": "circle-open", "size": 11}
    figure.add_scatter(x=[None], y=[None], name="hollow: unreliable", mode="markers", marker=hollow)
    figure.add_hline(y=level, line={"color": GREY, "dash": "dash"})
    ticks = sorted({_FLOOR, 0.001, 0.01, level, 1})
    figure.update_yaxes(
        type="log",
        range=[np.log10(_FLOOR) - 0.2, 0.2],
        tickvals=ticks,
        ticktext=[f"≤ {_FLOOR:g}", *(f"{tick:g}" for tick in ticks[1:])],
    )
    return styled(figure, 460, yaxis_title_text="p-value")


def _points(rows: list[Row], places: list[float] | list[str], name: str, style: int) -> go.Scatter:
    return go.Scatter(
        x=places,
        y=[max(row.result.pvalue, _FLOOR) for row in rows],
        legendgroup=name,
        showlegend=False,
        mode="lines+markers" if name == "robust" else "markers",
        line={"color": PALETTE[style]},
        marker={
            "size": 11,
            "color": [GREY if row.trusted is False else PALETTE[style] for row in rows],
            "symbol": [SYMBOLS[style] + "-open" * (row.trusted is False) for row in rows],
        },
        hovertext=[
            f"{row.spec.label}: {plain(mfb.format_pvalue(row.result.pvalue, row.result.draws))}"
            f"{'<br>Cannot be relied on here' * (row.trusted is False)}"
            for row in rows
        ],
        hoverinfo="text",
    )
