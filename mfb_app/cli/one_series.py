"""`mfb test`."""

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

import mfb_core as mfb
from mfb_app import findings, phrases, tables, wording
from mfb_app.analysis import comparing, every_test, later_steps
from mfb_app.analysis.model_terms import parse_model, typed_terms
from mfb_app.analysis.whole_series import Analysis
from mfb_app.cli import inputs, terminal
from mfb_app.data import DataError, Note, Selection, fetch_ticker
from mfb_app.data.preparing.differences import suggested_pairs
from mfb_app.data.preparing.pipeline import select
from mfb_app.exports import formats
from mfb_core import ModelSpec


def run(args: Namespace) -> str:
    analysis = _analysis(args)
    compared = comparing.compared(analysis, args.against) if args.against else None
    rows = every_test.checked_rows(analysis)
    if args.report:
        from mfb_app.report import build_report  # plotly is slow to import

        _write(build_report(analysis, against=args.against).encode(), args.report, args.file)
    if args.residuals:
        fit = later_steps.fitted(analysis.original, analysis.model or ModelSpec())
        frame = tables.model.exact_residuals(fit, analysis.original.series)
        _write(formats.to_csv(frame), args.residuals, args.file)
    if args.json:
        comparison = {"comparison": compared and tables.periods.comparison(compared, analysis)}
        return json.dumps(_record(analysis, rows) | comparison, indent=2, allow_nan=False)
    return _text(
        analysis, rows, wording.comparison.paragraphs(compared, analysis) if compared else []
    )


def _analysis(args: Namespace) -> Analysis:
    settings = inputs.settings(args)
    if args.ticker is not None:
        table = fetch_ticker(args.ticker, *inputs.ticker_period(args))
    else:
        table = inputs.table(args, args.file)
    series = select(table, Selection(**inputs.selection(args)))
    offers = [] if series.minus else suggested_pairs(table, series.column)[:1]
    hints = (
        Note(f"To test the forecast's errors, add --column {a!r} --minus {b!r}.") for a, b in offers
    )
    series = series.noting(*hints)
    model = parse_model(inputs.picked(args, ModelSpec))
    analysis = Analysis(series, settings, track=terminal.track)
    if args.find_model:
        if model != ModelSpec():
            raise DataError("--find-model chooses the terms itself. Leave it out, or the terms.")
        return later_steps.with_steps(analysis, later_steps.searched(analysis)[0][0], args.steady)
    if model.is_empty and (model.period or args.residuals):
        flag = "--period" if model.period else "--residuals"
        raise DataError(f"{flag} needs a model. Add a term, such as --seasonal-means or --ar 1.")
    return later_steps.with_steps(analysis, None if model.is_empty else model, args.steady)


def _text(analysis: Analysis, rows: list[every_test.Row], comparison: list[str]) -> str:
    def lines(label: str, texts: list[str]) -> str:
        return "\n".join(f"{label}{text}" for text in texts)

    fit, scales = analysis.fit, analysis.scales_verdict()
    return terminal.paragraphs(
        wording.verdict.sentence(analysis),
        lines("", comparison),
        lines("Check: ", wording.verdict.warnings(analysis)),
        lines("Found: ", [finding.sentence for finding in findings.of(analysis)]),
        lines("", [*wording.model.steps(analysis), *wording.verdict.remarks(analysis)]),
        terminal.aligned(tables.model.shown_coefficients(fit, analysis.original.series))
        if fit
        else "",
        lines("Note: ", wording.verdict.notes(analysis)),
        f"The MFB scales alone give {phrases.p_equals(scales.pvalue, scales.draws)}. "
        + wording.single_tests.summary(rows, analysis),
        terminal.aligned(tables.single_tests.shown(rows, analysis.settings.level)),
    )


def _record(analysis: Analysis, rows: list[every_test.Row]) -> dict[str, object]:
    series, settings, verdict = analysis.series, analysis.settings, analysis.verdict()
    levels = analysis.original.of_levels
    dated = series.dates is not None
    start, end = series.stamps([0, -1]) if dated else (None, None)
    warnings, model = wording.verdict.warnings(analysis), None
    if analysis.fit and analysis.model:
        estimates = {"coefficients": analysis.fit.coefficients, "errors": analysis.fit.errors}
        notation = wording.model.notation(analysis.model, analysis.original.series)
        model = {"terms": typed_terms(analysis.model), "notation": notation, **estimates}
    return {
        "verdict": wording.verdict.sentence(analysis),
        "column": series.column,
        "transform": series.transform,
        "afterwards": series.afterwards,
        "minus": series.minus,
        "model": model,
        "steady": analysis.is_steadied,
        "nobs": series.count,
        "missing": series.missing,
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
        "patterns": list(map(tables.findings.record, findings.of(analysis))),
        "scales_pvalue": analysis.scales_verdict().pvalue,
        "scale": analysis.scales_verdict().scale,
        "warnings": warnings,
        "notes": [
            *warnings,
            *wording.model.steps(analysis),
            *wording.verdict.notes(analysis),
            *wording.verdict.remarks(analysis),
        ],
        "tests": tables.single_tests.records(rows, settings.level),
        "settings": asdict(settings) | {"max_scale": analysis.max_scale, "draws": verdict.draws},
        "version": mfb.__version__,
    }


def _write(content: bytes, name: str, source: str | None) -> None:
    if source and Path(name).resolve() == Path(source).resolve():
        raise DataError(f"{name} would overwrite the data. Give it another name.")
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise DataError(f"{name} cannot be written ({error.strerror}). Check its path.") from None
