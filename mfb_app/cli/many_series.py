"""`mfb screen`."""

import json
from argparse import Namespace
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from mfb_app.analysis.settings import Settings
from mfb_app.cli import inputs, terminal
from mfb_app.data import DataError, Note, ReadOptions, Table, read_bytes
from mfb_app.data.preparing.forecast_pairs import every_pair
from mfb_app.data.sources.files.archives import Archive
from mfb_app.data.sources.files.inspecting import several_files
from mfb_app.data.sources.files.reader import file_content
from mfb_app.data.sources.saved import SavedFile
from mfb_app.data.sources.ticker_list import TickerList
from mfb_app.hosting.offloading import worker_processes
from mfb_app.recipe.opening import Opened, from_table
from mfb_app.recipe.saving import as_recipe, saved_screen
from mfb_app.screening import change_words, changes, running
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import table as screen_table
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import Candidate, candidates_of
from mfb_app.screening.first_pass import are_short
from mfb_app.screening.rows import Screened
from mfb_core import InputError

# They take half a second to start.
_WORTH_PROCESSES = 100
Tables = dict[str, Table | InputError]


def run(args: Namespace) -> tuple[str, bool]:
    """What to print, and whether anything has changed since an earlier screen."""
    inputs.check_outputs(args)
    earlier = _earlier_tables(args)
    args.recipe = args.recipe or args.since
    sources, opened = _from_tickers(args) if args.tickers is not None else _from_files(args)
    choices, notes = (opened.choices, opened.notes) if opened else (inputs.given(args), [])
    own, errors = as_recipe(choices), bool(choices.get("screen_errors"))
    recipe, column = running.for_a_screen(own), choices.get("screen_column")
    if own.model and not own.model.is_empty:
        notes.append(Note("The saved model is one series' own, so the screen does not fit it."))

    def candidates_in(tables: Tables) -> list[Candidate]:
        if args.tickers is not None:
            return [Candidate(symbol, table, column) for symbol, table in tables.items()]
        return candidates_of(tables, recipe.selection, errors, column)

    candidates = candidates_in(sources)
    is_much_work = len(candidates) > _WORTH_PROCESSES and not are_short(candidates)
    with worker_processes() if is_much_work else nullcontext():
        rows = running.screen(candidates, recipe, terminal.track)
        if earlier:
            rows = changes.since(candidates_in(earlier), rows, recipe, terminal.track)
    since = Path(args.since).name if earlier else ""
    if args.json:
        noted = (replace(row, notes=(*notes, *row.notes)) for row in rows)
        records = [screen_table.record(row, recipe.settings) for row in noted]
        text = json.dumps(records, indent=2, allow_nan=False)
    else:
        if not screen_rows.has_errors(rows) and _has_forecasts(sources):
            notes.append(Note("To test each forecast's errors, add --errors."))
        text = terminal.paragraphs(_of_changes(rows, since), _text(rows, recipe.settings, notes))
    if not any(row.has_figures for row in rows):
        # A program that reads the rows' errors still gets them.
        if args.json:
            print(text)
        raise DataError(screen_words.sentence(screen_rows.present(rows), recipe.settings))
    if args.report:
        from mfb_app.screening.report import build_screen_report  # plotly is slow to import

        warnings = [note.text for note in notes if note.warning]
        carried = running.carried_over(recipe, recipe, False)
        page = build_screen_report(rows, recipe.settings, carried, warnings, since)
        inputs.write(page.encode(), "report", args)
    if args.save:
        inputs.write(saved_screen(sources, recipe, errors, column), "save", args)
    return text, bool(change_words.changed(rows))


def _earlier_tables(args: Namespace) -> Tables:
    if not args.since:
        if args.exit_code:
            raise DataError("--exit-code tells whether anything changed. Add --since SAVED.mfb.")
        return {}
    return dict(SavedFile(file_content(args.since), args.since).tables())


def _of_changes(rows: list[Screened], since: str) -> str:
    if not since:
        return ""
    answer, table = change_words.answer(rows, since), change_words.table(rows)
    lead = f"{answer.headline}.\n{answer.sentence}"
    return terminal.paragraphs(lead, terminal.aligned(table) if len(table) else "")


def _text(screened: list[Screened], settings: Settings, notes: list[Note]) -> str:
    rows = screen_rows.present(screened)
    answer, pooled = screen_words.answer(rows, settings), screen_table.by_horizon(rows)
    has_a_headline = screen_rows.has_errors(rows)
    return terminal.paragraphs(
        f"{answer.headline}.\n{answer.sentence}" if has_a_headline else answer.sentence,
        "\n".join(f"{'Check' if note.warning else 'Note'}: {note.text}" for note in notes),
        terminal.aligned(pooled) if len(pooled) else "",
        terminal.aligned(screen_table.shown(screen_rows.strongest_first(rows), settings)),
    )


def _has_forecasts(sources: Tables) -> bool:
    return any(isinstance(table, Table) and every_pair(table) for table in sources.values())


def _from_tickers(args: Namespace) -> tuple[Tables, Opened | None]:
    choices = inputs.given(args)
    with terminal.track("Fetching prices") as progress:
        fetched = TickerList().fetch(args.tickers, *inputs.ticker_period(args), progress)
    first = next((table for table in fetched.values() if isinstance(table, Table)), None)
    return fetched, from_table(first, choices, args.recipe) if first else None


def _of_an_archive(archive: Archive, options: ReadOptions) -> Tables:
    sources: Tables = {}
    for name in archive.names:
        try:
            sources[name] = read_bytes(archive.read(name), name, options)
        except InputError as error:
            sources[name] = error
    return sources


def _from_files(args: Namespace) -> tuple[Tables, Opened | None]:
    """With the choices as they apply to the first that could be read."""
    if len(args.file) < 2:
        opened = inputs.opened(args, next(iter(args.file), None))
        if opened.saved and len(opened.saved.names) > 1:
            return dict(opened.saved.tables()), opened
        if (
            (file := opened.table.file)
            and not args.sheet
            and (archive := several_files(file.content))
        ):
            return _of_an_archive(archive, file.options), opened
        return {opened.table.source: opened.table}, opened
    sources: Tables = {}
    first = None
    for file in args.file:
        try:
            opened = inputs.opened(args, file)
        except InputError as error:
            sources[file] = error
        else:
            sources[file], first = opened.table, first or opened
    return sources, first
