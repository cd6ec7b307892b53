"""The parts of a series: the rows that describe them, and their values."""

import pandas as pd

from mfb_app import findings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.findings import rows


def shown(analysis: Analysis, in_brief: bool = False) -> pd.DataFrame:
    kept = [row for row in rows.of(analysis) if not (in_brief and row.is_slight)]
    return pd.DataFrame([row.cells for row in kept], columns=["What", "Size", "When", "Share"])


def exact(analysis: Analysis) -> pd.DataFrame:
    """A row a value. The columns after ``value`` add up to it."""
    series, found = analysis.told.series, analysis.told.decomposition()
    times = series.labels(list(range(len(series.values))))
    columns: dict[str, object] = {"time": times, "value": series.values, "mean": found.mean}
    for number, part in enumerate(found.parts, 1):
        name = findings.of_one(part, found, series).title
        columns[f"{name} ({number})" if name in columns else name] = part.effect
    return pd.DataFrame(columns | {"remainder": found.remainder})
