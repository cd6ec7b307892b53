"""The commands, without their flags. It imports no library, so `mfb --help` answers at once."""

import argparse
from typing import Any, NoReturn

from mfb_app import __version__

#: What the menu alone can answer.
QUICK_FLAGS = ("-h", "--help", "--version")
_COMMANDS = {
    "app": "start the dashboard",
    "test": "test one series",
    "screen": "test every column, id or ticker",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(**options, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        from mfb_core import InputError

        raise InputError(f"{message}. See: {self.prog} --help")


def menu() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The main parser, and each command's own."""
    main = _Parser(prog="mfb", description="Multi-frequency-band tests for white noise.")
    main.add_argument("--version", action="version", version=f"mfb-dashboard {__version__}")
    commands = main.add_subparsers(dest="command", required=True)
    return main, {name: commands.add_parser(name, help=text) for name, text in _COMMANDS.items()}
