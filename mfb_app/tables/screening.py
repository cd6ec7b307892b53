"""A screening's rows. Only a rejected series is given a finding."""

from collections.abc import Sequence

import pandas as pd

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.screening import Screened, series_of
from mfb_app.analysis.settings import Settings
from mfb_app.phrases import starred_adjusted
from mfb_app.tables import findings as finding_tables
from mfb_app.wording import bands
from mfb_app.wording.screening import warnings

TITLES = {
    "column": "Series",
    "nobs": "Values",
    "pvalue": "p-value",
    "adjusted_pvalue": "Adjusted p",
    "finding": "First finding",
    "size": "Its size",
    "transform": "Transform",
    "levels": "Before it",
    "notes": "Problem or warning",
}


def record(row: Screened, settings: Settings) -> dict[str, object]:
    verdict = row.verdict
    fields: dict[str, object] = {
        "column": row.name,
        "nobs": verdict and verdict.nobs,
        "pvalue": verdict and verdict.pvalue,
        "adjusted_pvalue": row.adjusted_pvalue,
        "error": row.error,
        "transform": row.transform,
        "scale": row.scale,
        "band": verdict and "",
        "draws": verdict and verdict.draws,
        "notes": list(dict.fromkeys([*(note.text for note in row.notes), *warnings(row)])),
        "finding": None,
        "size": None,
        "patterns": [],
        "levels": finding_tables.levels(row.levels),
    }
    if row.rejected:
        series = series_of(row)
        ratios = mfb.variance_ratios(
            series.values, row.scale or 1, settings.wavelet, demean=settings.demean, missing="keep"
        )
        fields["band"] = bands.strongest(ratios, series.spacing)
        described = findings.described(row.patterns, series)
        fields["patterns"] = list(map(finding_tables.record, described))
        fields["finding"] = "No single pattern"
        for first in described[:1]:
            fields |= {"finding": first.title, "size": first.size}
    return fields


def _levels(row: Screened) -> str:
    if row.levels is None:
        return ""
    return "Not white noise" if row.levels.rejected else "No pattern found"


def exact(rows: Sequence[Screened], settings: Settings) -> pd.DataFrame:
    """Of the notes, only the warnings."""
    records = [
        record(row, settings) | {"notes": " ".join(warnings(row)), "levels": _levels(row)}
        for row in rows
    ]
    whole = dict.fromkeys(("nobs", "scale", "draws"), "Int64")
    frame = pd.DataFrame(records).drop(columns="patterns")
    return frame.astype(whole | {"pvalue": "float", "adjusted_pvalue": "float"})


def shown(rows: Sequence[Screened], settings: Settings) -> pd.DataFrame:
    def cells(row: Screened) -> dict[str, object]:
        fields = record(row, settings) | {"notes": row.error or " ".join(warnings(row))}
        fields |= {"levels": _levels(row), "transform": row.transform_name.capitalize()}
        if row.verdict and (adjusted := row.adjusted_pvalue):
            fields["pvalue"] = mfb.format_pvalue(row.verdict.pvalue, row.verdict.draws)
            fields["adjusted_pvalue"] = starred_adjusted(adjusted, row.verdict, settings.level)
        return {title: str(fields[name] or "") for name, title in TITLES.items()}

    return pd.DataFrame([cells(row) for row in rows])
