"""Charts of simulated size and power, for the classroom."""

import numpy as np
import plotly.graph_objects as go

import mfb_core as mfb
from mfb_app.analysis.lessons import BETAS, CURVE_BETAS
from mfb_app.charts.colours import BLUE, DASHES, GREY, ORANGE, PALETTE, SYMBOLS
from mfb_app.charts.style import line, styled


def size_chart(study: mfb.StudyResult | None, paper: dict[str, float]) -> go.Figure:
    figure = go.Figure()
    if study:
        figure.add_bar(
            orientation="h",
            y=[spec.label for spec in study.tests],
            x=study.size,
            error_x={"array": 2 * study.size_error, "color": GREY},
            name="Simulated, ± 2 errors",
            marker_color=BLUE,
        )
    marker = {"color": ORANGE, "symbol": "diamond", "size": 12}
    figure.add_scatter(
        y=list(paper), x=list(paper.values()), name="In the paper", mode="markers", marker=marker
    )
    figure.add_vline(x=0.05, line={"color": GREY, "dash": "dash"})
    x_axis = {"title_text": "False alarms (dashed: 5%)", "tickformat": ".0%", "rangemode": "tozero"}
    return styled(
        figure, 380, showlegend=True, xaxis=x_axis, yaxis_autorange="reversed", yaxis_dtick=1
    )


def pvalue_histogram(study: mfb.StudyResult, index: int) -> go.Figure:
    # Bins closed on the right, as "p <= 0.05" is.
    counts = np.histogram(np.maximum(study.null_pvalues[index] - 1e-9, 0), 20, (0, 1))[0]
    middles = np.arange(20) / 20 + 0.025
    figure = go.Figure(go.Bar(x=middles, y=counts / study.reps, marker_color=BLUE, name=""))
    figure.add_hline(y=0.05, line={"color": GREY, "dash": "dash"})
    x_axis = {"range": [0, 1], "dtick": 0.5}
    y_axis = {"tickformat": ".0%", "range": [0, max(0.15, 1.05 * counts.max() / study.reps)]}
    return styled(figure, 200, bargap=0.1, xaxis=x_axis, yaxis=y_axis)


def power_curve_chart(study: mfb.StudyResult, test: str) -> go.Figure:
    curves = [
        power
        for spec, power in zip(study.tests, study.adjusted_power.T, strict=True)
        if spec.test == test
    ]
    figure = go.Figure(
        [
            line(
                f"Scale {at + 1}", PALETTE[at], DASHES[at], x=CURVE_BETAS, y=power,
                mode="lines+markers", marker_symbol=SYMBOLS[at],
            )
            for at, power in enumerate(curves)
        ]
    )  # fmt: skip
    y_axis = {"title_text": "Power", "tickformat": ".0%", "range": [0, 1.03]}
    return styled(figure, 370, xaxis_title_text="Coefficient β", yaxis=y_axis)


def power_map_chart(study: mfb.StudyResult, index: int) -> go.Figure:
    figure = go.Figure(
        go.Heatmap(
            x=BETAS,
            y=BETAS,
            z=100 * study.adjusted_power[:, index].reshape(len(BETAS), -1),
            zmin=0,
            zmax=100,
            colorscale="Cividis",
            showscale=False,
            texttemplate="%{z:.0f}",
            textfont_size=14,
            hovertemplate="β1 = %{y}, β2 = %{x}: %{z:.1f}%<extra></extra>",
        )
    )
    ticks = {"tickvals": BETAS}
    return styled(
        figure, 340, xaxis={"title_text": "β2", **ticks}, yaxis={"title_text": "β1", **ticks}
    )
