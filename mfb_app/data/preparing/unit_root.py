"""Does a series have a unit root, so that its changes are what to test?"""

import re

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.jumps import without_spikes
from mfb_app.data.reading.columns import Column, matches
from mfb_core.model import is_stationary
from mfb_core.util import Floats, standardize

_PRICE_WORDS = vocabulary.CLOSE | vocabulary.LAST | vocabulary.PRICE
# FRED's codes for rates, which say nothing in words.
_RATE_CODES = re.compile(
    r"[A-Z0-9]*RATE(?:NSA)?|FEDFUNDS|DFF|EFFR|[DW]?GS\d+(?:MO?)?|DFII\d+|[DW]?TB\d+\w*|T\d+Y\w+|[DW]?(?:AAA|BAA)\w*"
    r"|[DMW]PRIME|MORTGAGE\d+US|ECB\w+R|\w+156[NS]|FPCPITOTLZG\w+"
)


def has_unit_root(observed: Observations, column: Column, market: bool) -> bool:
    """By the name, then by persistence, and last by the augmented Dickey-Fuller test.

    Persistent prices and rates are not put to that test: their changes are what people ask about.
    """
    values, words = observed.values, column.words
    if _is_named_as_a_change(words):
        return False
    named_as_price = words & (vocabulary.CLOSE | vocabulary.PRICE)
    if not (named_as_price and 0 < values.min() < values.max()) and not (
        _is_persistent(values, words) or _is_persistent(without_spikes(values), words)
    ):
        return False
    if market or is_rate(values, column):
        return True
    timeline, on_grid = observed.timeline.filled(values)
    return not is_stationary(on_grid, timeline.seasons)


def _is_named_as_a_change(words: set[str]) -> bool:
    # A rate comes in percent too, and a total return index is a level.
    if words & (vocabulary.RETURN - {"%"}) and not words & vocabulary.LEVEL:
        return True
    return "%" in words and not words & (vocabulary.RATE | {"rate"})


def _is_persistent(values: Floats, words: set[str]) -> bool:
    """Whether the lag-1 autocorrelation, by the Durbin-Watson ratio, is near a random walk's."""
    if values.min() == values.max():
        return False
    centred = standardize(values, demean=True)
    persistence = 1 - np.square(np.diff(centred)).sum() / (2 * centred @ centred)
    # A random walk's persistence falls short of 1 by about 5 / T, and seldom by 30 / T.
    if np.mean(values > 0) > 0.9:
        least = 0.2 if words & _PRICE_WORDS else np.clip(1 - 30 / len(values), 0.5, 0.9)
    else:
        least = np.clip(1 - 20 / len(values), 0.8, 0.98)
    return bool(persistence > least)


def is_rate(values: Floats, column: Column) -> bool:
    """An interest, inflation or unemployment rate, whose changes are counted in points."""
    words = column.words
    if words & (
        vocabulary.CLOSE | vocabulary.PRICE | vocabulary.LEVEL | {"exchange", "fx", "spot"}
    ):
        return False
    if words & vocabulary.RATE or _RATE_CODES.fullmatch(column.name):
        return bool(np.median(np.abs(values)) < 100)
    # An exchange rate is quoted to more decimals, and a policy rate stands still for months.
    coarse = np.abs(values).max() < 30 and np.allclose(values, values.round(2), rtol=0, atol=1e-9)
    in_percent = column.is_text and matches(column.sample.cells, ".*%").mean() > 0.5
    named = bool(words & {"rate", "rates", "taux", "tasa", "percent", "%"})
    return bool(in_percent or (coarse and (named or np.mean(np.diff(values) == 0) > 0.5)))
