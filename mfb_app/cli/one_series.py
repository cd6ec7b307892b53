"""`mfb test`."""

import json
from argparse import Namespace
from dataclasses import asdict

import mfb_core as mfb
from mfb_app import findings, phrases, tables, wording
from mfb_app.analysis import every_test
from mfb_app.analysis.model_terms import typed_terms
from mfb_app.cli import inputs, terminal
from mfb_app.data import DataError, Note, fetch_ticker
from mfb_app.data.preparing.differences import suggested_pairs
from mfb_app.data.preparing.spacing import format_dates
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.recipe.opening import from_table
from mfb_app.recipe.saving import saved


def run(args: Namespace) -> str:
    result = _result(args)
    analysis, compared = result.analysis, result.compared
    rows = every_test.checked_rows(analysis)
    if args.report:
        from mfb_app.report import build_report  # plotly is slow to import

        inputs.write(build_report(result).encode(), args.report, args)
    if args.save:
        inputs.write(saved(result), args.save, args)
    if args.residuals and (fit := result.residuals.fit):
        frame = tables.model.exact_residuals(fit, result.original.series)
        inputs.write(formats.to_csv(frame), args.residuals, args)
    if args.json:
        comparison = {"comparison": compared and tables.periods.comparison(compared, analysis)}
        return json.dumps(_record(result, rows) | comparison, indent=2, allow_nan=False)
    return _text(result, rows)


def _result(args: Namespace) -> Result:
    if args.ticker is not None:
        table = fetch_ticker(args.ticker, *inputs.ticker_period(args))
        opened = from_table(table, inputs.given(args), args.recipe)
    else:
        opened = inputs.opened(args, args.file)
    recipe = opened.recipe
    lacks_terms = not recipe.find_model and (recipe.model is None or recipe.model.is_empty)
    if lacks_terms and (args.residuals or args.period):
        flag = "--period" if args.period else "--residuals"
        raise DataError(f"{flag} needs a model. Add a term, such as --seasonal-means or --ar 1.")
    if opened.saved and opened.saved.record["page"] == "screen":
        opened.notes.append(
            Note("This is one series of a saved screen. mfb screen tests them all.")
        )
    return opened.result(terminal.track)


def _notes(result: Result) -> list[str]:
    """With a hint after those on the data, where the pages would offer a button."""
    notes, series = result.texts("notice", "note"), result.series
    if series.origin.table and not series.minus:
        for actual, forecast in suggested_pairs(series.origin.table, series.column)[:1]:
            hint = f"To test the forecast's errors, add --column {actual!r} --minus {forecast!r}."
            notes.insert(sum(not note.warning for note in series.notes), hint)
    return notes


def _text(result: Result, rows: list[every_test.Row]) -> str:
    def lines(label: str, texts: list[str]) -> str:
        return "\n".join(f"{label}{text}" for text in texts)

    analysis, scales = result.analysis, result.scales
    comparison, coefficients = [], ""
    if result.compared:
        comparison = wording.comparison.paragraphs(result.compared, analysis)
    if analysis.fit and analysis.model:
        table = tables.model.shown_coefficients(
            analysis.fit, result.original.series, analysis.model
        )
        coefficients = terminal.aligned(table)
    headline = wording.verdict.answer(analysis).headline
    return terminal.paragraphs(
        f"{headline}.\n{wording.verdict.sentence(analysis)}",
        lines("", comparison),
        lines("Check: ", result.texts("warning")),
        lines("Found: ", [finding.sentence for finding in findings.of(analysis)]),
        lines("When: ", [str(regime["sentence"]) for regime in tables.findings.regimes(analysis)]),
        lines("", wording.pointing.paragraphs(result.stretch, result.component, analysis.series)),
        lines("", result.texts("step", "remark")),
        coefficients,
        lines("Note: ", _notes(result)),
        f"The MFB scales alone give {phrases.p_equals(scales.pvalue, scales.draws)}. "
        + wording.single_tests.summary(rows, analysis),
        terminal.aligned(tables.single_tests.shown(rows, analysis.settings.level)),
    )


def _record(result: Result, rows: list[every_test.Row]) -> dict[str, object]:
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
        "start": start,
        "end": end,
        "pvalue": verdict.pvalue,
        "rejected": verdict.rejected,
        "max_lag": verdict.max_lag,
        "patterns": tables.findings.patterns(analysis.decomposition(), series),
        "parts": tables.findings.parts(analysis),
        "outline": list(told.outline),
        "noise": {"kind": told.noise.kind, "coefficients": told.noise.coefficients},
        "cycles": tables.findings.cycles(analysis),
        "regimes": tables.findings.regimes(analysis),
        "scales_pvalue": analysis.scales_verdict().pvalue,
        "scale": analysis.scales_verdict().scale,
        "warnings": warnings,
        "notes": [*warnings, *result.texts("step"), *_notes(result), *result.texts("remark")],
        "tests": tables.single_tests.records(rows, settings.level),
        "settings": asdict(settings) | {"max_scale": analysis.max_scale, "draws": verdict.draws},
        "version": mfb.__version__,
    }
