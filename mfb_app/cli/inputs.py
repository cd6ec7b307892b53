"""From parsed flags to a table and its choices, and from results to files."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from mfb_app.config import MEGABYTE, limits
from mfb_app.data import DataError, load_example
from mfb_app.data.sources.files.reader import file_content
from mfb_app.exports import files as exports
from mfb_app.recipe.carrying import READING
from mfb_app.recipe.choices import CHOICES, USES
from mfb_app.recipe.opening import Opened, from_file, from_table
from mfb_app.recipe.saving import as_recipe

#: By its flag, the kind of each output.
_OUTPUTS = {
    "report": "report",
    "save": "saved analysis",
    "residuals": "table of residuals",
    "parts": "table of parts",
}


def given(args: Namespace) -> dict[str, Any]:
    """The choices that flags made. A bad one is refused before any file is read."""
    # --residuals names a file, where the choice of that name is a switch. --inputs needs the table.
    names = {*CHOICES, *USES} - {"residuals", "inputs"}
    choices = {name: value for name, value in vars(args).items() if name in names}
    choices = {name: value for name, value in choices.items() if value is not None}
    as_recipe(choices)
    return choices


def ticker_period(args: Namespace) -> tuple[str, str | None, str]:
    _refuse_reading_flags(args, "a ticker")
    if args.start is None:
        raise DataError("A ticker needs a first date. Add, for example, --start 2015-01-01.")
    return args.start, args.end, args.interval or "daily"


def opened(args: Namespace, file: str | None) -> Opened:
    choices = given(args)
    if args.interval:
        raise DataError("--interval applies to tickers only. Leave it out.")
    if args.example:
        _refuse_reading_flags(args, "an example")
        return from_table(load_example(args.example), choices, args.recipe)
    if file is None or file == "-":
        content = sys.stdin.buffer.read(limits().max_file_mb * MEGABYTE + 1)
        return from_file(content, "input.txt", choices, args.recipe)
    return from_file(file_content(file), file, choices, args.recipe)


def _refuse_reading_flags(args: Namespace, source: str) -> None:
    for name in given(args).keys() & READING:
        flag = "--" + name.replace("_", "-")
        raise DataError(f"{flag} applies to files, not to {source}. Leave it out.")


def check_outputs(args: Namespace) -> None:
    """Before any work is done, so that a forgotten name costs nothing."""
    files = args.file if isinstance(args.file, list) else [args.file]
    taken: dict[Path, str] = {}
    for flag, kind in _OUTPUTS.items():
        if not (name := getattr(args, flag, None)):
            continue
        path = Path(name).resolve()
        # A saved analysis may take the place of the one that its choices came from.
        kept = files if flag == "save" else [*files, args.recipe, getattr(args, "since", None)]
        if any(file and path == Path(file).resolve() for file in kept):
            raise DataError(f"{name} would overwrite the data. Give it another name.")
        if (other := taken.setdefault(path, flag)) != flag:
            raise DataError(
                f"--{other} and --{flag} both name {name}. Give each a name of its own."
            )
        exports.check_replaceable(name, kind)


def write(content: bytes, flag: str, args: Namespace) -> None:
    exports.write(content, getattr(args, flag), _OUTPUTS[flag])
