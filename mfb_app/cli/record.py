"""The JSON of `mfb test`."""

from dataclasses import asdict

import mfb_core as mfb
from mfb_app import tables, wording
from mfb_app.analysis import every_test
from mfb_app.analysis.model_terms import typed_terms
from mfb_app.data.preparing.forecast_pairs import suggested_pairs
from mfb_app.data.preparing.spacing import format_dates
from mfb_app.recipe import Result


def as_record(result: Result, rows: list[every_test.Row]) -> dict[str, object]:
    analysis = result.analysis
    series, settings, verdict = analysis.series, analysis.settings, analysis.verdict()
    levels, told = analysis.original.of_levels, analysis.told.decomposition()
    start, end = None, None
    if series.dates is not None:
        start, end = (text.replace(" ", "T") for text in format_dates(series.dates[[0, -1]]))
    warnings, model = result.texts("warning"), None
    if analysis.fit and analysis.model:
        estimates = {"coefficients": analysis.fit.coefficients, "errors": analysis.fit.errors}
        notation = wording.model.notation(
            analysis.model, analysis.original.series, of_the_level=False
        )
        model = {"terms": typed_terms(analysis.model), "notation": notation, **estimates}
    return {
        "verdict": wording.verdict.sentence(analysis),
        "column": series.column,
        "transform": series.transform,
        "afterwards": series.afterwards,
        "minus": series.minus,
        "horizon": series.horizon,
        "model": model,
        "steady": analysis.is_standardized,
        "nobs": series.count,
        "missing": series.missing,
        "rate": series.spacing.rate,
        "gaps": series.gaps,
        "per": series.per,
        "how": series.how,
        "levels": tables.findings.levels(levels.verdict() if levels else None),
        "mean": dict(zip(("value", "low", "high"), analysis.mean, strict=True)),
        "date_column": next(iter(table.time_names), None)
        if (table := series.origin.table)
        else None,
        "start": start,
        "end": end,
        "pvalue": verdict.pvalue,
        "rejected": verdict.rejected,
        "max_lag": verdict.max_lag,
        "patterns": tables.findings.patterns(analysis.decomposition(), series),
        "parts": tables.findings.parts(analysis),
        "outline": list(told.outline),
        "noise": {
            "kind": told.noise.kind,
            "coefficients": told.noise.coefficients,
            **asdict(told.colour),
        },
        "variance_ratios": tables.noise.ratio_records(analysis),
        "inputs": _inputs(result),
        "cycles": tables.findings.cycles(analysis),
        "regimes": tables.findings.regimes(analysis),
        "scales_pvalue": analysis.scales_verdict().pvalue,
        "scale": analysis.scales_verdict().scale,
        "warnings": warnings,
        "notes": [
            *warnings,
            *result.texts("step"),
            *notes_with_hints(result),
            *result.texts("remark"),
        ],
        "tests": tables.single_tests.records(rows, settings.level),
        "settings": asdict(settings) | {"max_scale": analysis.max_scale, "draws": verdict.draws},
        "version": mfb.__version__,
    }


def _inputs(result: Result) -> dict[str, object] | None:
    if not (inputs := result.inputs):
        return None
    found = inputs.result
    return {
        **{
            name: getattr(found, name)
            for name in ("pvalue", "rejected", "input", "lag", "correlation")
        },
        "lags": found.lags.tolist(),
        "correlations": dict(zip(found.inputs, found.correlations.tolist(), strict=True)),
        "sentence": wording.inputs.sentence(inputs),
    }


def notes_with_hints(result: Result) -> list[str]:
    """With a hint after those on the data, where the pages would offer a button."""
    notes, series = result.texts("notice", "note"), result.series
    if series.origin.table and not series.minus:
        for actual, forecast in suggested_pairs(series.origin.table, series.column)[:1]:
            hint = f"To test the forecast's errors, add --column {actual!r} --minus {forecast!r}."
            notes.insert(sum(not note.warning for note in series.notes), hint)
    return notes
