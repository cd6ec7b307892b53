"""P-values by test, variant and scale."""

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.every_test import Row
from mfb_app.charts.colours import GREY, PALETTE, SYMBOLS
from mfb_app.charts.style import Chart, Spec, dots, panels, plain, rule, styled
from mfb_app.phrases import listed

_FLOOR = 1e-4


def pvalue_chart(rows: list[Row], level: float) -> Chart:
    traces, axes = [], {}
    domains = panels([5, 5, 4], 0.03)
    for test, suffix, domain in zip(("mfb", "gsm"), ("", "2"), domains, strict=False):
        for style, variant in enumerate(mfb.VARIANTS):
            group = [row for row in rows if (row.spec.test, row.spec.variant) == (test, variant)]
            # Variants stand side by side, since they often share a value.
            places = [row.result.scale + 0.12 * (style - 1.5) for row in group]
            traces.append(_points(group, places, variant, style) | {"xaxis": f"x{suffix}"})
        scales = sorted({row.result.scale for row in group})
        title = f"{test.upper()}, by scale"
        axes[f"xaxis{suffix}"] = {"title": title, "tickvals": scales, "domain": domain}
    others = [row for row in rows if row.result.scale is None]
    names = [_short_name(row) for row in others]
    legend = listed([*dict.fromkeys(row.spec.name for row in others)])
    legend = legend.replace("Ljung-Box", "Ljung-Box (LB)")
    traces.append(_points(others, names, legend, 4) | {"xaxis": "x3"})
    axes["xaxis3"] = {"tickvals": names, "domain": domains[2]}
    # Legend entries of their own, or one would take on the grey of an unreliable first point.
    for style, name in enumerate([*mfb.VARIANTS, legend]):
        traces += [dots(name, PALETTE[style], SYMBOLS[style], x=[None], y=[None], legendgroup=name)]
    traces.append(dots("hollow: unreliable", GREY, "circle-open", x=[None], y=[None]))
    y_axis = pvalue_axis(_FLOOR, level) | {"title": f"p-value (dashed: {level:g})"}
    return styled(traces, 450, margin={"l": 105}, yaxis=y_axis, shapes=[rule(y=level)], **axes)


def _short_name(row: Row) -> str:
    return f"LB {row.result.lag}" if row.spec.test == "ljung_box" else row.spec.name


def pvalue_axis(floor: float, level: float) -> Spec:
    """Logarithmic, from 1 down to a power of ten at which smaller p-values are drawn."""
    decades = round(-np.log10(floor))
    powers = (10.0**-power for power in range(2, decades - decades // 6, 1 + decades // 6))
    ticks = sorted({floor, *powers, level, 1} if decades < 6 else {floor, *powers, 1})
    first, *rest = (np.format_float_positional(tick, 12, trim="-") for tick in ticks)
    span = [-decades - 0.2, 0.2]
    return {"type": "log", "range": span, "tickvals": ticks, "ticktext": [f"≤ {first}", *rest]}


def _points(rows: list[Row], places: list[float] | list[str], name: str, style: int) -> Spec:
    return {
        "type": "scatter",
        "x": places,
        "y": [max(row.result.pvalue, _FLOOR) for row in rows],
        "legendgroup": name,
        "showlegend": False,
        "mode": "lines+markers" if name == "robust" else "markers",
        "line": {"color": PALETTE[style]},
        "marker": {
            "size": 11,
            "color": [GREY if row.trusted is False else PALETTE[style] for row in rows],
            "symbol": [SYMBOLS[style] + ("-open" if row.trusted is False else "") for row in rows],
        },
        "hovertext": [
            f"{row.spec.label}: {plain(mfb.format_pvalue(row.result.pvalue, row.result.draws))}"
            + ("<br>Cannot be relied on here" if row.trusted is False else "")
            for row in rows
        ],
        "hoverinfo": "text",
    }
