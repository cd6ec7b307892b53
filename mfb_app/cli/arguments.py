"""The flags of the `mfb` command."""

import argparse
from typing import Any, NoReturn

import mfb_core as mfb
from mfb_app.analysis.model_terms import Model
from mfb_app.analysis.settings import Settings
from mfb_app.data import EXAMPLES
from mfb_app.data.options import DATE_ORDERS, DECIMALS, LAYOUTS, SENTINELS, SEPARATORS
from mfb_app.data.ticker import INTERVALS
from mfb_app.data.transforms import AFTERWARDS, TRANSFORMS


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(**options, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise mfb.InputError(f"{message}. See: {self.prog} --help")


def parser() -> argparse.ArgumentParser:
    main = _Parser(prog="mfb", description="Multi-frequency-band tests for white noise.")
    main.add_argument("--version", action="version", version=f"mfb-dashboard {mfb.__version__}")
    commands = main.add_subparsers(dest="command", required=True)

    app = commands.add_parser("app", help="start the dashboard")
    app.add_argument("--port", type=int, help="default: 8501, or the next free one")
    app.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    test = commands.add_parser("test", help="test one series")
    _add_source(test, "--ticker", "a Yahoo Finance symbol")
    test.add_argument("--column", metavar="NAME", help="the column, or the id in a long file")
    test.add_argument("--report", metavar="OUT.html", help="also write an HTML report")
    test.add_argument("--name", help="what to call the series")
    _add_model(test)
    screen = commands.add_parser("screen", help="test every column, id or ticker")
    _add_source(screen, "--tickers", "Yahoo Finance symbols, separated by commas")
    for command in (test, screen):
        command.add_argument("--json", action="store_true", help="print JSON")
        _add_series(command)
        _add_reading(command)
        _add_settings(command)
    return main


def _add_source(command: argparse.ArgumentParser, flag: str, text: str) -> None:
    source = command.add_mutually_exclusive_group(required=True)
    several: dict[str, Any] = (
        {"nargs": "*", "default": []} if flag == "--tickers" else {"nargs": "?"}
    )
    source.add_argument("file", metavar="FILE", help="a table, or - for standard input", **several)
    source.add_argument("--example", choices=EXAMPLES, help="a bundled example")
    source.add_argument(flag, help=f"{text}; needs --start")


def _add_series(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the series").add_argument
    add("--transform", choices=["auto", *TRANSFORMS], default="auto", help="default: auto")
    add("--afterwards", choices=AFTERWARDS, default="none", help="applied after the transform")
    add(
        "--leave-out-dominant", action="store_true",
        help="leave out the few values, if any, that hold much of the variance",
    )  # fmt: skip
    add("--start", metavar="DATE", help="the first date, as 2024-01-31")
    add("--end", metavar="DATE", help="the last date, included")
    add("--interval", choices=INTERVALS, help="for tickers; default: daily")


def _add_model(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("test a model's residuals").add_argument
    add("--ar", type=int, metavar="P", help="the AR order")
    add("--ma", type=int, metavar="Q", help="the MA order")
    add("--ar-lags", metavar="K,K", help="AR terms at single lags")
    add("--period", type=int, metavar="S", help="of the seasonal terms; default: the calendar's")
    add("--seasonal-ar", type=int, metavar="P", help="the seasonal AR order")
    add("--seasonal-ma", type=int, metavar="Q", help="the seasonal MA order")
    add("--seasonal-difference", action="store_true", help="difference at the period")
    add("--seasonal-means", action="store_true", help="a mean for each phase of the period")
    add(
        "--calendar-means", action="append", choices=("hour", "day", "week", "month", "year"),
        help="means through this period, by the dates; may be repeated",
    )  # fmt: skip
    add("--trend", type=int, nargs="?", const=1, metavar="DEGREE", help="1 for a straight line")
    add("--cycles", metavar="N,N", help="periods, in observations")
    add("--shifts", metavar="DATE,DATE", help="where a new level starts")
    add(
        "--regressor", action="append", dest="regressors", metavar="COLUMN",
        help="another column; may be repeated",
    )  # fmt: skip
    add("--residuals", metavar="OUT.csv", help="also write the residuals")
    add("--steady", action="store_true", help="even out volatility, after any transform or model")
    command.set_defaults(**vars(Model()) | {"calendar_means": [], "regressors": []})


def _add_reading(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("reading the file (detected by default)").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet")
    add("--header-row", type=int, metavar="N", help="counted from 1; 0 for no header")
    add("--date-column", metavar="NAME", help='or "none" to keep the order of the rows')
    add("--date-order", choices=DATE_ORDERS, help="for dates such as 01/02/2024")
    add("--decimal", choices=DECIMALS, help="the decimal mark")
    add("--separator", choices=SEPARATORS, help="what lies between cells")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--layout", choices=LAYOUTS, help="one series written across the lines, or one a column")
    add("--sentinels", choices=SENTINELS, help="what a repeated far-off value, such as -200, is")


def _add_settings(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the tests").add_argument
    add("--level", type=float, help="the significance level; default: %(default)s")
    add("--wavelet", choices=mfb.WAVELETS, help="default: %(default)s")
    add("--max-scale", type=int, metavar="M", help="default: %(default)s, or what fits")
    add("--no-demean", dest="demean", action="store_false", help="take the mean to be zero")
    add("--bandwidth", type=int, metavar="B", help="Newey-West lags, for triangle and e")
    add("--model-df", type=int, metavar="K", help="coefficients fitted, for Ljung-Box")
    add("--draws", type=int, metavar="N", help="copies of each kind; default: %(default)s")
    add("--seed", type=int, metavar="N", help="default: %(default)s")
    command.set_defaults(**vars(Settings()))
