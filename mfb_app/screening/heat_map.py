"""A screen's picture: a row a series, and a column a band."""

import numpy as np

from mfb_app.charts import style
from mfb_app.charts.colours import DIVERGING
from mfb_app.charts.style import Chart, Spec
from mfb_app.phrases import frequency_tick
from mfb_app.screening.rows import BandRows


def screen_map(rows: BandRows) -> Chart:
    cells = {
        "type": "heatmap", "x": np.linspace(0, 0.5, rows.z.shape[1] + 1), "z": rows.z,
        "text": np.where(rows.marked, np.where(rows.z > 0, "▲", "▼"), "").tolist(),
        "texttemplate": "%{text}", "zmin": -5, "zmax": 5, "xgap": 1, "ygap": 1,
        "colorscale": DIVERGING, "colorbar": {"title": {"text": "z"}, "thickness": 14},
        "hovertemplate": "z = %{z:.1f}<extra></extra>",
    }  # fmt: skip
    y_axis = {
        "tickvals": list(range(len(rows.names))),
        "ticktext": [style.plain(name, 24) for name in rows.names],
        "autorange": "reversed",
        "showgrid": False,
    }
    # Few and short labels, since on a phone the names leave the map little room.
    ticks = [0, 0.25, 0.5]
    x_axis: Spec = {
        "tickvals": ticks,
        "ticktext": [frequency_tick(tick, rows.spacing) for tick in ticks],
    }
    x_axis["title"] = "Hz" if rows.spacing.hertz else f"Cycle, in {rows.spacing.units}"
    height = max(280, 130 + 26 * len(rows.names))
    return style.styled([cells], height, xaxis=x_axis, yaxis=y_axis)
