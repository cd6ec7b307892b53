"""The cross-correlogram of the tested series and other columns."""

from itertools import cycle

import numpy as np

from mfb_app.analysis.inputs import Inputs
from mfb_app.charts import style
from mfb_app.charts.colours import BLUE, GREEN, GREY, ORANGE
from mfb_app.charts.style import Chart

_MOST_DRAWN = 4


def inputs_chart(inputs: Inputs) -> Chart:
    """Of the most telling columns."""
    result, spacing = inputs.result, inputs.series.spacing
    sizes = np.abs(result.statistics)
    rows = np.argsort(-sizes.max(axis=1), kind="stable")[:_MOST_DRAWN]
    traces = []
    for row, colour in zip(rows, cycle((BLUE, ORANGE, GREEN, GREY))):
        hatching = np.where(sizes[row] > result.critical, "/", "").tolist()
        marker = {"color": colour, "pattern": {"shape": hatching, "fillmode": "overlay"}}
        shape = {"x": result.lags, "y": result.correlations[row], "marker": marker}
        traces.append(style.bars(style.plain(result.inputs[row], 30), colour, **shape))
    unit = spacing.units if spacing.size == 1 else "observations"
    x_axis = {"title": f"How far the column comes first, in {unit}"}
    return style.styled(traces, 340, xaxis=x_axis, yaxis={"title": "Correlation"}, showlegend=True)
