"""`mfb screen`."""

import json
from argparse import Namespace
from contextlib import nullcontext

from mfb_app import tables, wording
from mfb_app.analysis import screening
from mfb_app.analysis.offloading import worker_processes
from mfb_app.cli import inputs, terminal
from mfb_app.data import DataError, Table
from mfb_app.data.sources.ticker_list import TickerList
from mfb_core import InputError

# They take half a second to start.
_WORTH_PROCESSES = 100


def run(args: Namespace) -> str:
    settings, selection = inputs.settings(args), inputs.selection(args)
    if args.tickers is not None:
        with terminal.track("Fetching prices") as progress:
            found = TickerList().fetch(args.tickers, *inputs.ticker_period(args), progress)
        candidates = [screening.Candidate(symbol, table) for symbol, table in found.items()]
    else:
        candidates = _from_files(args)
    with worker_processes() if len(candidates) > _WORTH_PROCESSES else nullcontext():
        rows = screening.screen(candidates, settings, terminal.track, **selection)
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


def _from_files(args: Namespace) -> list[screening.Candidate]:
    if len(args.file) < 2:
        return screening.table_candidates(inputs.table(args, next(iter(args.file), None)))
    found: dict[str, Table | InputError] = {}
    for file in args.file:
        try:
            found[file] = inputs.table(args, file)
        except InputError as error:
            found[file] = error
    return screening.file_candidates(found)
