"""Every setting of the pages: its default, its valid values, and where the address carries it.

The names are public: links that people have shared depend on them.
"""

from dataclasses import replace
from datetime import date
from functools import partial

import mfb_core as mfb
from mfb_app.analysis.model_terms import TERMS
from mfb_app.analysis.settings import Settings
from mfb_app.data import EXAMPLES, ReadOptions
from mfb_app.data.preparing.selection import SELECTION, TRANSFORM_LABELS
from mfb_app.data.reading.typed_dates import as_day
from mfb_app.data.sources.ticker import INTERVALS
from mfb_app.options import Option, options_of
from mfb_app.options import as_text as as_text
from mfb_app.recipe.choices import CHOICES, FIND_MODEL, OF_A_SCREEN, STEADY, USES
from mfb_app.recipe.saving import DETECTED

_LENGTHS, _MOST = (100, 300, 1000), 2**31 - 1
_LESSONS = {
    "noise": "1 · What is white noise?",
    "guess": "2 · Guess",
    "packets": "3 · Wavelets",
    "spectrum": "4 · Spectra",
    "blind-spot": "5 · The blind spot",
    "false-alarms": "6 · False alarms",
    "power": "7 · Power",
}
FIRST_LESSON = next(iter(_LESSONS))
_PROCESSES = {
    "noise": "White noise",
    "ar": "Autoregression (AR)",
    "cycle": "A cycle",
    "walk": "A random walk",
    "clustered": "Clustered volatility",
    "pink": "Pink noise",
    "blue": "Blue noise",
}
_BELOW = {
    "spectrum": "Spectrum",
    "correlograms": "Correlograms",
    "averaging": "Averaging curve",
    "octaves": "Octaves",
}
_PATTERNS = {f"AR{lag}": f"AR({lag}): a pattern at lag {lag}" for lag in (1, 5)}
_PATTERNS |= {name: f"{name}: {mfb.ALTERNATIVES[name]}" for name in ("A1", "A2", "A3", "A4")}

# fmt: off
#: Where the data come from. The address carries these for an example, a ticker or a team's file.
SOURCE = {
    "example": Option("wti", "Example", "Public data.", {n: e.title for n, e in EXAMPLES.items()}),
    "ticker": Option("", "Symbol", "As Yahoo Finance writes it, such as AAPL, ^GSPC or EURUSD=X."),
    "from": Option(None, "First date", "The first day to fetch.", kind=date, reader=as_day),
    "to": Option(None, "Last date", "This day is included.", kind=date,
                 reader=partial(as_day, is_end=True)),
    "interval": Option("daily", "Interval", "The time from one price to the next.", (*INTERVALS,)),
    # Stands for data that no address can load again, so that a reload can say what it lost.
    "own_data": Option(False),
    "data": Option("", "File", "A table or a saved analysis in the team's folder."),
    # With a saved analysis: the link's choices are all that hold, and not changes to the saved
    # ones.
    "own_choices": Option(False),
    # With a table: what its automatic choices came to, which hold for the file that replaces it.
    **{f"auto_{name}": SELECTION[name] for name in DETECTED},
}
#: Which series is tested, and after which steps. They mean nothing for another table.
SERIES = {
    **SELECTION,
    **TERMS,
    "residuals": USES["residuals"],
    "find_model": FIND_MODEL,
    "steady": STEADY,
    "inputs": CHOICES["inputs"],
}
SETTINGS = options_of(Settings)
#: Any page's address carries these.
LOOKS = {
    "picture": Option("png", "Save charts as", "For the camera in a chart's toolbar. SVG stays "
                      "sharp in print.", {"png": "PNG", "svg": "SVG"}),
}
#: Settings of one page, which only that page's address carries.
BY_PAGE = {
    "": {name: CHOICES[name] for name in ("scale", "band", "part", "stretch")},
    "bands": {
        **{name: CHOICES[name] for name in ("scale", "band")},
        "below": Option("spectrum", "Other views", "The same series, seen in other ways.", _BELOW),
    },
    "p_values": {"shown_variant": CHOICES["shown_variant"]},
    "sub_periods": {
        "view": CHOICES["view"],
        "compare_with": CHOICES["against"],
        **{name: CHOICES[name] for name in
           ("window", "step", "test", "variant", "window_scale", "blocks", "breaks", "stretch")},
    },
    "screen": {
        "screen_transform": Option("auto", "Transform", "Automatic decides for each series.",
                                   {"auto": "Automatic", **TRANSFORM_LABELS}),
        **{name: USES[name] for name in OF_A_SCREEN},
    },
    "classroom": {
        "lesson": Option("packets", "Lesson", "The address holds the lesson and its settings, so "
                         "you can hand it out.", _LESSONS),
        "process": Option("noise", "Series", "Each is built from the same noise.", _PROCESSES),
        "game": Option(None, "Class number", "Everyone with the same number gets the same series. "
                       "Without one, each gets their own.", bounds=(0, _MOST)),
        # So that a reload goes on with the same game: a student's own number, and their guesses.
        "own_game": Option(None, bounds=(0, _MOST)),
        "guesses": Option(""),
        "mystery": Option(1, bounds=(1, _MOST)),
        "filter": replace(SETTINGS["wavelet"], tip="Longer filters leak less between bands."),
        "depth": Option(3, "Scale", "The number of splits.", range(1, 6)),
        **{f"ar{lag}": Option(start, f"Coefficient $a_{lag}$", f"The weight on lag {lag}.",
                              bounds=(-0.95, 0.95)) for lag, start in ((1, 0.4), (2, -0.3))},
        "strength": Option(0.8, "Strength", "At 0 the series is plain white noise.",
                           bounds=(0.0, 1.0)),
        "null": Option("N4", "Model", "In a GARCH or EGARCH model, a large move makes the next "
                       "ones larger.", {n: f"{n}: {text}" for n, text in mfb.NULL_MODELS.items()}),
        "length": Option(300, "Length", "Values a sample.", _LENGTHS),
        "against": Option("AR5", "Pattern", "A1 to A4 have two coefficients, β1 and β2, one for "
                          "each of their lags.", _PATTERNS),
        "power_length": Option(100, "Length", "Values a sample.", _LENGTHS),
        "reps": Option(1000, "Replications", "The number of simulated series. More give steadier "
                       "rates, and take longer.", bounds=(100, 1_000_000)),
        "sample": Option(0, bounds=(0, _MOST)),
    },
}
#: The address carries these for a team's table.
READING = options_of(ReadOptions)
#: Settings that no address carries.
PRIVATE = {
    "source": Option("Example", "Data", "The series on the page stays until another has loaded."),
    "file": Option(None),
    "pasted": Option("", "Numbers", "One number a line, or columns copied from a spreadsheet."),
    "screen_source": Option("table", "Series to test", "Every numeric column or id of the table in "
                            "the sidebar, or symbols that you type.",
                            {"table": "The loaded table", "tickers": "A list of tickers"}),
    "screen_symbols": Option("", "Symbols", "Yahoo Finance symbols, separated by spaces, commas or "
                             "lines."),
    #: The terms that a search, or clearing the model, replaced.
    "earlier_model": Option(None),
    #: The terms that searches have offered, which are no model of the user's own.
    "found_models": Option(()),
    #: For a series opened from a screen: its values' digest, and what to remind of.
    "screened": Option(None),
}
# fmt: on
LINKABLE = SOURCE | SERIES | SETTINGS | LOOKS
LINKABLE |= {name: choice for page in BY_PAGE.values() for name, choice in page.items()}
#: By page: parameters that stand for another setting there, since a lesson had the name first.
ALIASES = {"sub_periods": {"against": "compare_with"}}
ALL = LINKABLE | READING | PRIVATE
TABLE_BOUND = (
    *SERIES,
    "scale",
    "band",
    "part",
    "stretch",
    "window",
    "step",
    "window_scale",
    "blocks",
    "breaks",
    "compare_with",
    "screen_column",
    "earlier_model",
)
