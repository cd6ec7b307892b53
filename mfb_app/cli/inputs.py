"""From parsed flags to a table and a recipe."""

import sys
from argparse import Namespace

from mfb_app.config import MEGABYTE, limits
from mfb_app.data import DataError, Table, load_example, read_bytes, read_table
from mfb_app.recipe.choices import CHOICES, Recipe


def recipe(args: Namespace) -> Recipe:
    return Recipe.of({name: value for name, value in vars(args).items() if name in CHOICES})


def ticker_period(args: Namespace) -> tuple[str, str | None, str]:
    _refuse_reading_flags(args, "a ticker")
    if args.start is None:
        raise DataError("A ticker needs a first date. Add, for example, --start 2015-01-01.")
    return args.start, args.end, args.interval or "daily"


def table(args: Namespace, file: str | None) -> Table:
    if args.interval:
        raise DataError("--interval applies to tickers only. Leave it out.")
    if args.example:
        _refuse_reading_flags(args, "an example")
        return load_example(args.example)
    options = recipe(args).reading
    if file in ("-", None):
        data = sys.stdin.buffer.read(limits().max_file_mb * MEGABYTE + 1)
        return read_bytes(data, "input.txt", options)
    return read_table(str(file), options)


def _refuse_reading_flags(args: Namespace, source: str) -> None:
    for name, value in vars(recipe(args).reading).items():
        if value is not None:
            flag = "--" + name.replace("_", "-")
            raise DataError(f"{flag} applies to files, not to {source}. Leave it out.")
