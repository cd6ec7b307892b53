"""Gather the report's parts for its template."""

from collections.abc import Callable
from dataclasses import asdict
from functools import cache
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup
from plotly.offline import get_plotlyjs

import mfb_core as mfb
from mfb_app import findings, tables, wording
from mfb_app.analysis import blocks, every_test, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts import bands, pvalues
from mfb_app.charts import series as series_charts
from mfb_app.charts import windows as window_charts
from mfb_app.charts.style import Chart, config
from mfb_app.data import Series
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.report.snippet import python_snippet
from mfb_core.util import Progress


def build_report(result: Result, progress: Progress = None) -> str:
    analysis, recipe = result.analysis, result.recipe
    sections: dict[str, Callable[[], Any]] = {
        "findings": lambda: findings.of(analysis),
        "rows": lambda: every_test.checked_rows(analysis),
        "when": lambda: timing.timing(analysis),
        "windows": lambda: windows.rolling(analysis, recipe.windows),
        "blocks": lambda: blocks.tested(analysis, recipe.blocks),
        "compared": lambda: result.compared,
    }
    parts: dict[str, Any] = {"problems": {}, "compared": None}
    for done, (name, compute) in enumerate(sections.items(), 1):
        if progress:
            progress(done / (len(sections) + 2))
        try:
            parts[name] = compute()
        except mfb.InputError as error:
            if name not in ("windows", "blocks", "compared"):
                raise
            parts["problems"][name] = str(error)
    if "windows" in parts:
        rolling = parts["windows"].result
        parts["path"] = timing.signed_path(analysis, rolling.window, rolling.step)
    return _template().render(
        **parts,
        result=result,
        analysis=analysis,
        variant=recipe.blocks.variant,
        used=_settings_used(analysis, parts["rows"]),
        python=python_snippet(result, "compared" not in parts["problems"]),
    )


@cache
def _template() -> Template:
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
    }
    pieces |= {"answer": formats.html_answer}
    return environment.get_template(
        "report.html",
        globals=charts
        | {name: _as_markup(piece) for name, piece in (pieces | {"figure": _figure}).items()}
        | {"wording": wording, "tables": tables, "css": formats.CSS, "plotly": get_plotlyjs},
    )


def _as_markup(piece: Any) -> Callable[..., Markup]:
    return lambda *arguments: Markup(piece(*arguments))


def _figure(chart: Chart, title: str, series: Series) -> str:
    figure = chart.figure(title, series)
    drawn = figure.to_html(config(title, series), full_html=False, include_plotlyjs=False)
    return f"<figure>{drawn}</figure>"


def _settings_used(analysis: Analysis, rows: list[every_test.Row]) -> pd.DataFrame:
    used = asdict(analysis.settings) | {
        "max_scale": analysis.max_scale,
        "model_df": analysis.model_df,
        "draws": analysis.verdict().draws,
        "bandwidth": next(row.result.bandwidth for row in rows if row.spec.newey_west),
        "reference": analysis.verdict().reference,
        "version": f"mfb-dashboard {mfb.__version__}",
    }
    return pd.DataFrame({"Setting": list(used), "Value": list(used.values())})
