"""`mfb test`."""

import json
import sys
from argparse import Namespace
from dataclasses import replace

from mfb_app import findings, phrases, tables, wording
from mfb_app.analysis import every_test
from mfb_app.analysis.whole_series import Analysis
from mfb_app.cli import inputs, terminal
from mfb_app.cli.record import as_record, notes_with_hints
from mfb_app.data import DataError, Note, Table, fetch_ticker
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.recipe.opening import from_table
from mfb_app.recipe.saving import saved


def run(args: Namespace) -> str:
    inputs.check_outputs(args)
    result = _result(args)
    analysis, compared = result.analysis, result.compared
    rows = every_test.checked_rows(analysis)
    if args.report:
        from mfb_app.report import build_report  # plotly is slow to import

        inputs.write(build_report(result).encode(), "report", args)
    if args.save:
        inputs.write(saved(result), "save", args)
    if args.residuals and (fit := result.residuals.fit):
        frame = tables.model.exact_residuals(fit, result.original.series)
        inputs.write(formats.to_csv(frame), "residuals", args)
    if args.parts:
        inputs.write(formats.to_csv(tables.parts.exact(analysis)), "parts", args)
    if args.json:
        comparison = {"comparison": compared and tables.periods.comparison(compared, analysis)}
        return json.dumps(as_record(result, rows) | comparison, indent=2, allow_nan=False)
    return _text(result, rows, sys.stdout.isatty(), args.all_tests)


def _result(args: Namespace) -> Result:
    if args.ticker is not None:
        table = fetch_ticker(args.ticker, *inputs.ticker_period(args))
        opened = from_table(table, inputs.given(args), args.recipe)
    else:
        opened = inputs.opened(args, args.file)
    if args.inputs:
        opened = replace(
            opened, choices={**opened.choices, "inputs": _listed(args.inputs, opened.table)}
        )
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


def _listed(flags: list[str], table: Table) -> tuple[str, ...]:
    """Commas part the names, unless the whole is a column's."""
    known = {*table.names, *table.catalogue.measurements}
    each = ([text] if text in known else text.split(",") for text in flags)
    return tuple(dict.fromkeys(name.strip() for names in each for name in names if name.strip()))


def _of_the_noise(analysis: Analysis) -> list[str]:
    if not findings.of(analysis):
        return []
    return list(filter(None, [wording.noise.worth(analysis), wording.noise.averaging(analysis)]))


def _text(result: Result, rows: list[every_test.Row], on_a_terminal: bool, all_tests: bool) -> str:
    """On a terminal it says each thing once. A script may read any line."""

    def lines(label: str, texts: list[str]) -> str:
        return "\n".join(f"{label}{text}" for text in texts)

    analysis, scales = result.analysis, result.scales
    comparison, coefficients = [], ""
    if result.compared:
        comparison = wording.comparison.paragraphs(result.compared, analysis)
    if against_inputs := result.inputs and wording.inputs.answer(result.inputs):
        comparison.append(f"{against_inputs.headline}. {against_inputs.sentence}")
    if analysis.fit and analysis.model:
        table = tables.model.shown_coefficients(
            analysis.fit, result.original.series, analysis.model
        )
        coefficients = terminal.aligned(table)
    tests = terminal.aligned(tables.single_tests.shown(rows, analysis.settings.level))
    if on_a_terminal and not all_tests:
        tests = terminal.aligned(tables.single_tests.in_brief(rows, analysis))
        tests += f"\nThese are the robust variants. --all-tests lists all {len(rows)} tests."
    headline = wording.verdict.answer(analysis).headline
    dated_by = wording.reading.with_the_others(result.series)
    return terminal.paragraphs(
        f"{headline}.\n{wording.verdict.sentence(analysis)}\n{dated_by}".rstrip(),
        lines("", comparison),
        lines("Check: ", result.texts("warning")),
        terminal.aligned(parts) if len(parts := tables.parts.shown(analysis)) else "",
        lines("Found: ", [] if on_a_terminal else [one.sentence for one in findings.of(analysis)]),
        lines("Noise: ", _of_the_noise(analysis)),
        lines("When: ", [str(regime["sentence"]) for regime in tables.findings.regimes(analysis)]),
        lines("", wording.pointing.paragraphs(result.stretch, result.component, analysis.series)),
        lines("", result.texts("step", "remark")),
        coefficients,
        lines("Note: ", notes_with_hints(result)),
        f"The MFB scales alone give {phrases.p_equals(scales.pvalue, scales.draws)}. "
        + wording.single_tests.summary(rows, analysis),
        tests,
    )
