"""The `mfb` command."""

import io
import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import pandas as pd

import mfb_core as mfb
from mfb_app.analysis import every_test, screening, wording
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.cli.arguments import parser
from mfb_app.config import MEGABYTE, limits
from mfb_app.data import (
    DataError,
    ReadOptions,
    Table,
    fetch_ticker,
    load_example,
    prepare,
    read_bytes,
    read_table,
)  # fmt: skip
from mfb_app.data.series import as_date
from mfb_app.server import serve
from mfb_core.validation import Progress, whole_number


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        args = parser().parse_args(argv)
        if args.command == "app":
            port = None if args.port is None else whole_number("The port", args.port, 1, 65535)
            serve(args.host, port, browser=not args.no_browser)
        else:
            print((_test if args.command == "test" else _screen)(args), flush=True)
    except mfb.InputError as error:
        print(f"mfb: {' '.join(str(error).split())}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has had enough. Without this, Python complains again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _test(args: Namespace) -> str:
    settings = Settings(**_picked(args, Settings))
    if args.ticker is not None:
        table = fetch_ticker(args.ticker, _ticker_start(args), args.end, args.interval)
    else:
        table = _table(args)
    series = prepare(table, args.column, **_selection(args))
    analysis = Analysis(series, settings, track=_track)
    rows, verdict = every_test.checked_rows(analysis), analysis.verdict()
    if args.report:
        _write_report(analysis, Path(args.report), args.file)
    if not args.json:
        notes = "\n".join(
            [
                *(f"Check: {text}" for text in analysis.warnings()),
                *(f"Note: {text}" for text in analysis.notes()),
            ]
        )
        tests = _aligned(every_test.display(rows, settings.level))
        parts = [
            wording.verdict_sentence(analysis),
            notes,
            every_test.summary(rows, analysis),
            tests,
        ]
        return _printable("\n\n".join(filter(None, parts)))
    dates = (
        [None] * 2
        if series.dates is None
        else [d.replace(" ", "T") for d in series.labels([0, -1])]
    )
    record = {
        "verdict": wording.verdict_sentence(analysis),
        "column": series.column,
        "transform": series.transform,
        "afterwards": series.afterwards,
        "nobs": analysis.nobs,
        "start": dates[0],
        "end": dates[1],
        "pvalue": verdict.pvalue,
        "rejected": analysis.rejected,
        "scale": verdict.scale,
        "notes": analysis.warnings() + analysis.notes(),
        "tests": [row.record() for row in rows],
        "settings": asdict(settings) | {"max_scale": analysis.max_scale, "draws": verdict.draws},
        "version": mfb.__version__,
    }
    return json.dumps(record, indent=2, allow_nan=False)


def _screen(args: Namespace) -> str:
    settings = Settings(**_picked(args, Settings))
    if args.tickers is not None:
        start = _ticker_start(args)
        candidates = screening.ticker_candidates(args.tickers, start, args.end, args.interval)
    else:
        candidates = screening.table_candidates(_table(args))
    rows = screening.screen(candidates, settings, _track, **_selection(args))
    if args.json:
        return json.dumps([row.record() for row in rows], indent=2, allow_nan=False)
    table = _aligned(screening.display(screening.strongest_first(rows), settings.level))
    return _printable(f"{screening.sentence(rows, settings)}\n\n{table}")


def _picked(args: Namespace, kind: type[Settings | ReadOptions]) -> dict[str, Any]:
    return {field.name: getattr(args, field.name) for field in fields(kind)}


def _selection(args: Namespace) -> dict[str, Any]:
    days = {name: as_date(getattr(args, name)) for name in ("start", "end")}
    return {"transform": args.transform, "afterwards": args.afterwards, **days}


def _ticker_start(args: Namespace) -> str:
    if args.start is None:
        raise DataError("A ticker needs a first date. Add, for example, --start 2015-01-01.")
    return str(args.start)


def _table(args: Namespace) -> Table:
    options = ReadOptions(**_picked(args, ReadOptions))
    if args.example:
        return load_example(args.example)
    if args.file == "-":
        data = sys.stdin.buffer.read(limits().max_file_mb * MEGABYTE + 1)
        return read_bytes(data, "input.txt", options)
    return read_table(args.file, options)


def _write_report(analysis: Analysis, path: Path, source: str | None) -> None:
    from mfb_app.report import build_report  # plotly is slow to import

    if source and path.resolve() == Path(source).resolve():
        raise DataError("The report would overwrite the data. Give it another name.")
    try:
        path.write_text(build_report(analysis), encoding="utf-8")
    except OSError as error:
        raise DataError(
            f"The report cannot be written ({error.strerror}). Check its path."
        ) from None


def _aligned(frame: pd.DataFrame) -> str:
    rows = [list(frame.columns), *frame.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _printable(text: str) -> str:
    """Without the control codes that a file's names could hold."""
    return "".join(char for char in text if char.isprintable() or char == "\n")


@contextmanager
def _track(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield lambda share: print(f"\r{label}: {share:4.0%}", end="", file=sys.stderr)
    finally:
        print(f"\r{' ' * (len(label) + 6)}\r", end="", file=sys.stderr)
