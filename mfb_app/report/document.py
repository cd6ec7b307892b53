"""Gather the report's parts for its template."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import pandas as pd

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis import blocks, every_test, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.inputs import inputs_chart
from mfb_app.recipe import Result
from mfb_app.report.snippet import python_snippet
from mfb_app.report.templates import template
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
        "inputs": lambda: result.inputs,
        "stretch": lambda: result.stretch,
        "component": lambda: result.component,
    }
    parts: dict[str, Any] = {"problems": {}} | dict.fromkeys(
        ("compared", "inputs", "stretch", "component")
    )
    for done, (name, compute) in enumerate(sections.items(), 1):
        if progress:
            progress(done / (len(sections) + 2))
        try:
            parts[name] = compute()
        except mfb.InputError as error:
            if name in ("findings", "rows", "when"):
                raise
            parts["problems"][name] = str(error)
    if "windows" in parts:
        rolling = parts["windows"].result
        parts["path"] = timing.signed_path(analysis, rolling.window, rolling.step)
    return template("report.html").render(
        title=f"White-noise report: {analysis.series.title}",
        **parts,
        inputs_chart=inputs_chart,
        result=result,
        analysis=analysis,
        variant=recipe.blocks.variant,
        used=_settings_used(analysis, parts["rows"]),
        python=python_snippet(result, parts["problems"]),
    )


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
