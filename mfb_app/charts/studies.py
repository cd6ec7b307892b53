"""Charts of simulated size and power, for the classroom."""

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.lessons import BETAS, CURVE_BETAS
from mfb_app.charts.colours import BLUE, DASHES, GREY, ORANGE, PALETTE, SYMBOLS
from mfb_app.charts.style import Chart, bars, dots, line, rule, styled


def size_chart(study: mfb.StudyResult | None, paper: dict[str, float]) -> Chart:
    traces = [dots("In the paper", ORANGE, "diamond", 12, y=list(paper), x=list(paper.values()))]
    if study:
        errors = {"array": 2 * study.size_error, "color": GREY}
        rates = {"y": [spec.label for spec in study.tests], "x": study.size, "error_x": errors}
        traces.insert(0, bars("Simulated, ± 2 errors", BLUE, orientation="h", **rates))
    x_axis = {"title": "False alarms (dashed: 5%)", "tickformat": ".0%", "rangemode": "tozero"}
    y_axis = {"autorange": "reversed", "dtick": 1}
    return styled(traces, 380, showlegend=True, xaxis=x_axis, yaxis=y_axis, shapes=[rule(x=0.05)])


def pvalue_histogram(study: mfb.StudyResult, index: int) -> Chart:
    # Bins closed on the right, as "p <= 0.05" is.
    counts = np.histogram(np.maximum(study.null_pvalues[index] - 1e-9, 0), 20, (0, 1))[0]
    shares = bars("", BLUE, x=np.arange(20) / 20 + 0.025, y=counts / study.reps)
    x_axis = {"range": [0, 1], "dtick": 0.5}
    y_axis = {"tickformat": ".0%", "range": [0, max(0.15, 1.05 * counts.max() / study.reps)]}
    return styled([shares], 200, bargap=0.1, xaxis=x_axis, yaxis=y_axis, shapes=[rule(y=0.05)])


def power_curve_chart(study: mfb.StudyResult, test: str) -> Chart:
    curves = study.adjusted_power.T[[spec.test == test for spec in study.tests]]
    traces = [
        line(f"Scale {at + 1}", PALETTE[at], DASHES[at], x=CURVE_BETAS, y=power)
        | {"mode": "lines+markers", "marker": {"symbol": SYMBOLS[at]}}
        for at, power in enumerate(curves)
    ]
    y_axis = {"title": "Power", "tickformat": ".0%", "range": [0, 1.03]}
    return styled(traces, 370, xaxis={"title": "Coefficient β"}, yaxis=y_axis)


def power_map_chart(study: mfb.StudyResult, index: int) -> Chart:
    cells = {
        "type": "heatmap", "x": BETAS, "y": BETAS, "zmin": 0, "zmax": 100,
        "z": 100 * study.adjusted_power[:, index].reshape(len(BETAS), -1),
        "colorscale": "Cividis", "showscale": False, "texttemplate": "%{z:.0f}",
        "textfont": {"size": 14},
        "hovertemplate": "β1 = %{y}, β2 = %{x}: %{z:.1f}%<extra></extra>",
    }  # fmt: skip
    ticks = {"tickvals": BETAS}
    return styled([cells], 340, xaxis={"title": "β2", **ticks}, yaxis={"title": "β1", **ticks})
