"""Every setting of the pages: its default, its valid values, and where the address carries it.

The names are public: links that people have shared depend on them.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import mfb_core as mfb
from mfb_app.analysis import blocks
from mfb_app.analysis.settings import Settings
from mfb_app.data import EXAMPLES
from mfb_app.data.ticker import INTERVALS
from mfb_app.data.transforms import AFTERWARDS, TRANSFORMS
from mfb_core.hypothesis import TESTS

LESSONS = ("packets", "spectrum", "blind-spot", "false-alarms", "power")
_DEFAULTS = Settings()


@dataclass(frozen=True)
class Preference:
    default: Any
    #: From the address's text to a value. It raises ValueError or KeyError for a bad one.
    parse: Callable[[str], Any]
    options: tuple[Any, ...] = ()
    bounds: tuple[Any, Any] = (None, None)


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else str(value)


def _choice(default: Any, options: Iterable[Any]) -> Preference:
    by_text = {as_text(option): option for option in options}
    return Preference(default, by_text.__getitem__, options=tuple(by_text.values()))


def _number(default: float | None, least: float, most: float) -> Preference:
    def parse(text: str) -> float:
        if not least <= (value := type(least)(text)) <= most:
            raise ValueError(text)
        return value

    return Preference(default, parse, bounds=(least, most))


def _text(default: str | None = None) -> Preference:
    return Preference(default, str)


def _switch() -> Preference:
    return _choice(False, (True, False))


def _names() -> Preference:
    def parse(text: str) -> tuple[str, ...]:
        """A JSON list, since a name may hold any mark; or one bare name."""
        names = json.loads(text) if text.startswith("[") else [text]
        if not all(isinstance(name, str) for name in names):
            raise ValueError(text)
        return tuple(names)

    return Preference((), parse)


def _date() -> Preference:
    return Preference(None, date.fromisoformat)


#: Where the data come from. The address carries these only for an example or a ticker.
SOURCE = {
    "example": _choice("wti", EXAMPLES),
    "ticker": _text(""),
    "from": _date(),
    "to": _date(),
    "interval": _choice("daily", INTERVALS),
    # Stands for data that no address can load again, so that a reload can say what it lost.
    "own_data": _switch(),
}
SELECTION = {
    "column": _text(),
    "transform": _choice(None, TRANSFORMS),
    "afterwards": _choice("none", AFTERWARDS),
    "start": _date(),
    "end": _date(),
    "leave_out_dominant": _switch(),
    "name": _text(""),
}
MODEL = {
    "ar": _number(0, 0, 60),
    "ma": _number(0, 0, 60),
    "ar_lags": _text(""),
    "period": _number(None, 2, 100_000),
    "seasonal_ar": _number(0, 0, 4),
    "seasonal_ma": _number(0, 0, 4),
    "seasonal_difference": _switch(),
    "seasonal_means": _switch(),
    "calendar_means": _names(),
    "trend": _choice(0, range(4)),
    "cycles": _text(""),
    "shifts": _text(""),
    "regressors": _names(),
}
#: What is done after the transform, on every page.
LATER_STEPS = {"residuals": _switch(), "steady": _switch()}
SETTINGS = {
    "level": _choice(_DEFAULTS.level, (0.01, 0.05, 0.1)),
    "wavelet": _choice(_DEFAULTS.wavelet, mfb.WAVELETS),
    "max_scale": _choice(_DEFAULTS.max_scale, range(1, 9)),
    "demean": _choice(_DEFAULTS.demean, (True, False)),
    "bandwidth": _number(None, 0, 500),
    "model_df": _number(_DEFAULTS.model_df, 0, 100),
    "draws": _choice(_DEFAULTS.draws, (199, 499, 999, 4999, 9999)),
    "seed": _number(_DEFAULTS.seed, 0, 2**31 - 1),
}
#: Settings of one page, which only that page's address carries.
BY_PAGE = {
    "bands": {"scale": _choice(None, range(1, 9))},
    "sub_periods": {
        "view": _choice("windows", ("windows", "blocks")),
        "window": _number(None, 16, 10**9),
        "step": _number(None, 1, 10**9),
        "test": _choice("mfb", TESTS),
        "variant": _choice("robust", mfb.VARIANTS),
        "window_scale": _choice(None, range(1, 9)),
        "blocks": _choice(None, blocks.KINDS),
        "breaks": _text(""),
    },
    "screen": {"screen_transform": _choice("auto", ("auto", *TRANSFORMS))},
    "classroom": {
        "lesson": _choice(LESSONS[0], LESSONS),
        "filter": _choice("haar", mfb.WAVELETS),
        "depth": _choice(3, range(1, 6)),
        "ar1": _number(0.4, -0.95, 0.95),
        "ar2": _number(-0.3, -0.95, 0.95),
        "strength": _number(0.8, 0.0, 1.0),
        "null": _choice("N4", mfb.NULL_MODELS),
        "length": _choice(300, (100, 300, 1000)),
        "against": _choice("AR5", ("AR1", "AR5", "A1", "A2", "A3", "A4")),
        "power_length": _choice(100, (100, 300, 1000)),
        "reps": _number(1000, 100, 1_000_000),
        "sample": _number(0, 0, 2**31 - 1),
    },
}
#: Settings that no address carries.
PRIVATE = {
    "source": _text("Example"),
    "pasted": _text(""),
    "screen_source": _choice("table", ("table", "tickers")),
    "screen_symbols": _text(""),
    **{name: _text() for name in ("sheet", "date_column", "date_order", "decimal", "separator")},
    **{name: _text() for name in ("encoding", "layout", "sentinels", "file")},
    "header_row": _number(None, 0, 10**9),
    #: For a series opened from a screen: its table, its column, and what to remind of.
    "screened": _text(),
}
LINKABLE = SOURCE | SELECTION | MODEL | LATER_STEPS | SETTINGS
LINKABLE |= {name: choice for page in BY_PAGE.values() for name, choice in page.items()}
ALL = LINKABLE | PRIVATE
#: Choices that mean nothing for another table.
TABLE_BOUND = (
    *SELECTION,
    *MODEL,
    *LATER_STEPS,
    "scale",
    "window",
    "step",
    "window_scale",
    "blocks",
    "breaks",
)
