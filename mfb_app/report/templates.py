"""The reports' templates, and the pieces that they may use."""

from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from mfb_app import tables, wording
from mfb_app.charts import bands, pvalues
from mfb_app.charts import series as series_charts
from mfb_app.charts import windows as window_charts
from mfb_app.charts.style import Chart, config
from mfb_app.data import Series
from mfb_app.exports import formats


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("mfb_app.report", ""), autoescape=True, undefined=StrictUndefined,
        trim_blocks=True, lstrip_blocks=True,
    )  # fmt: skip
    charts = {"bands": bands, "pvalues": pvalues, "lines": series_charts, "rolling": window_charts}
    # The exports escape what they are given.
    pieces: dict[str, Any] = {
        "box": formats.html_box,
        "bullets": formats.html_list,
        "table": formats.html_table,
        "listing": formats.html_listing,
    }
    pieces |= {"answer": formats.html_answer}
    return environment.get_template(
        name,
        globals=charts
        | {name: _as_markup(piece) for name, piece in (pieces | {"figure": _figure}).items()}
        | {"wording": wording, "tables": tables, "css": formats.CSS, "plotly": get_plotlyjs},
    )


def _as_markup(piece: Any) -> Callable[..., Markup]:
    return lambda *arguments: Markup(piece(*arguments))


def _figure(chart: Chart, title: str, series: Series | None) -> str:
    figure = chart.figure(title, series)
    drawn = figure.to_html(config(title, series), full_html=False, include_plotlyjs=False)
    return f"<figure>{drawn}</figure>"
