"""From parsed flags to a table, a selection and settings."""

import sys
from argparse import Namespace
from dataclasses import fields
from datetime import date
from typing import Any

from mfb_app.analysis.settings import Settings
from mfb_app.config import MEGABYTE, limits
from mfb_app.data import DataError, ReadOptions, Table, load_example, read_bytes, read_table
from mfb_app.data.notes import as_date
from mfb_app.data.preparing.selection import SELECTION


def picked(args: Namespace, kind: Any) -> dict[str, Any]:
    return {field.name: getattr(args, field.name) for field in fields(kind)}


def settings(args: Namespace) -> Settings:
    return Settings(**picked(args, Settings))


def selection(args: Namespace) -> dict[str, Any]:
    given = {name: value for name in SELECTION if (value := getattr(args, name, None)) is not None}
    return {n: as_date(v) if SELECTION[n].kind is date else v for n, v in given.items()}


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
    options = ReadOptions(**picked(args, ReadOptions))
    if file in ("-", None):
        data = sys.stdin.buffer.read(limits().max_file_mb * MEGABYTE + 1)
        return read_bytes(data, "input.txt", options)
    return read_table(str(file), options)


def _refuse_reading_flags(args: Namespace, source: str) -> None:
    for name, value in picked(args, ReadOptions).items():
        if value is not None:
            flag = "--" + name.replace("_", "-")
            raise DataError(f"{flag} applies to files, not to {source}. Leave it out.")
