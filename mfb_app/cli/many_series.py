"""`mfb screen`."""

import json
from argparse import Namespace
from contextlib import nullcontext

from mfb_app import tables, wording
from mfb_app.analysis import screening
from mfb_app.analysis.offloading import worker_processes
from mfb_app.cli import inputs, terminal
from mfb_app.data import DataError, Selection, Table
from mfb_app.data.sources.ticker_list import TickerList
from mfb_app.recipe import screen
from mfb_core import InputError

# They take half a second to start.
_WORTH_PROCESSES = 100


def run(args: Namespace) -> str:
    recipe = inputs.recipe(args)
    settings = recipe.settings
    if args.tickers is not None:
        with terminal.track("Fetching prices") as progress:
            by_ticker = TickerList().fetch(args.tickers, *inputs.ticker_period(args), progress)
        candidates = [screen.Candidate(symbol, table) for symbol, table in by_ticker.items()]
    else:
        candidates = _from_files(args, recipe.selection)
    with worker_processes() if len(candidates) > _WORTH_PROCESSES else nullcontext():
        rows = screen.screen(candidates, recipe, terminal.track)
    sentence = wording.screening.sentence(rows, settings)
    if args.json:
        records = [tables.screening.record(row, settings) for row in rows]
        text = json.dumps(records, indent=2, allow_nan=False)
    else:
        table = tables.screening.shown(screening.strongest_first(rows), settings)
        text = terminal.paragraphs(sentence, terminal.aligned(table))
    if any(row.verdict for row in rows):
        return text
    # A program that reads the rows' errors still gets them.
    if args.json:
        print(text)
    raise DataError(sentence)


def _from_files(args: Namespace, selection: Selection) -> list[screen.Candidate]:
    if len(args.file) < 2:
        return screen.table_candidates(inputs.table(args, next(iter(args.file), None)), selection)
    tables: dict[str, Table | InputError] = {}
    for file in args.file:
        try:
            tables[file] = inputs.table(args, file)
        except InputError as error:
            tables[file] = error
    return screen.file_candidates(tables, selection)
