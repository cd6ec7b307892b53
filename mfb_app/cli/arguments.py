"""The flags of the `mfb` command."""

import argparse
from collections.abc import Mapping
from datetime import date
from typing import Any

from mfb_app.analysis.model_terms import TERMS
from mfb_app.analysis.settings import Settings
from mfb_app.cli.menu import menu
from mfb_app.data import EXAMPLES, ReadOptions
from mfb_app.data.preparing.selection import SELECTION
from mfb_app.data.sources.ticker import INTERVALS
from mfb_app.options import Option, options_of
from mfb_app.recipe.choices import AGAINST, FIND_MODEL, INPUTS, OF_A_SCREEN, STEADY, USES

_OF_ANY_SERIES = {name: SELECTION[name] for name in SELECTION if name not in ("column", "name")}


def parser() -> argparse.ArgumentParser:
    main, commands = menu()
    app, test, screen = commands["app"], commands["test"], commands["screen"]
    app.add_argument("--port", type=int, help="default: 8501, or the next free one")
    app.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    _add_source(test, "--ticker", "a Yahoo Finance symbol")
    test.add_argument("--residuals", metavar="OUT.csv", help="also write a model's residuals")
    test.add_argument("--parts", metavar="OUT.csv", help="also write the parts, which add up")
    test.add_argument(
        "--all-tests", action="store_true", help="list every test on a terminal, as a pipe does"
    )
    _add_options(
        test, "test a model's residuals", {"find_model": FIND_MODEL, **TERMS, "steady": STEADY}
    )
    _add_options(test, "against other periods or columns", {"against": AGAINST, "inputs": INPUTS})
    _add_source(screen, "--tickers", "Yahoo Finance symbols, separated by commas")
    _add_options(screen, "forecasts", {name: USES[name] for name in OF_A_SCREEN})
    screen.add_argument(
        "--since", metavar="SAVED.mfb", help="apply a saved screen's choices, and say what changed"
    )
    screen.add_argument(
        "--exit-code", action="store_true", help="with --since: exit with 1 if anything changed"
    )
    for command in (test, screen):
        command.add_argument("--json", action="store_true", help="print JSON")
        command.add_argument("--report", metavar="OUT.html", help="also write an HTML report")
        command.add_argument(
            "--save", metavar="OUT.mfb", help="also save the analysis, with the whole of its data"
        )
        command.add_argument(
            "--recipe", metavar="SAVED.mfb", help="apply a saved analysis' choices to these data"
        )
        _add_options(command, "the series", SELECTION if command is test else _OF_ANY_SERIES)
        _add_options(command, "reading the file (detected by default)", options_of(ReadOptions))
        _add_options(command, "the tests", options_of(Settings))
    return main


def _add_source(command: argparse.ArgumentParser, flag: str, text: str) -> None:
    source = command.add_mutually_exclusive_group(required=True)
    several: dict[str, Any] = (
        {"nargs": "*", "default": []} if flag == "--tickers" else {"nargs": "?"}
    )
    source.add_argument(
        "file", metavar="FILE", help="a table, a saved analysis, or - for standard input", **several
    )
    source.add_argument("--example", choices=EXAMPLES, help="a bundled example")
    source.add_argument(flag, help=f"{text}; needs --start")
    command.add_argument("--interval", choices=INTERVALS, help="for tickers; default: daily")


def _add_options(
    command: argparse.ArgumentParser, title: str, options: Mapping[str, Option]
) -> None:
    group = command.add_argument_group(title)
    for name, option in options.items():
        # None stands for a flag that was not given, which leaves a saved choice as it is.
        description = f"{option.label}. {option.tip}"
        how: dict[str, Any] = {"dest": name, "default": None, "help": description}
        if option.kind is bool:
            how["action"] = "store_false" if option.default else "store_true"
        elif option.kind is tuple:
            how |= {"action": "append", "help": f"{description} May be repeated."}
        else:
            # A flag takes any number, where a control offers a few.
            choices = [*option.options] if option.kind is str else None
            how |= {"type": str if option.kind is date else option.kind, "choices": choices or None}
            if option.default:
                how["help"] += f" Default: {option.default}."
        how |= option.flag
        flag = ("--no-" if option.default is True else "--") + name.replace("_", "-")
        group.add_argument(how.pop("name", flag), **how)
