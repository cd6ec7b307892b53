"""Does a series have a unit root, so that its changes are what to test?"""

import hashlib
import re
from dataclasses import dataclass

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.jumps import spikes
from mfb_app.data.preparing.market import is_physical
from mfb_app.data.preparing.spacing import DAY, Spacing, steps_a_year
from mfb_app.data.reading.columns import Column, matches
from mfb_core.decomposition import Calendar, level_wanders
from mfb_core.util import Floats, standardize

_NAMED_PRICE = vocabulary.CLOSE | vocabulary.PRICE
# What has a market's calendar must pass a critical value that is higher by this much.
_DOUBT = 1.5
# A screen prepares each series several times. Only a digest of the values is kept.
_decided: dict[tuple[bytes, bool], bool] = {}
_MOST_DECIDED = 20_000
# FRED's codes for rates, which say nothing in words.
_RATE_CODES = re.compile(
    r"[A-Z0-9]*RATE(?:NSA)?|FEDFUNDS|DFF|EFFR|[DW]?GS\d+(?:MO?)?|DFII\d+|[DW]?TB\d+\w*|T\d+Y\w+|[DW]?(?:AAA|BAA)\w*"
    r"|[DMW]PRIME|MORTGAGE\d+US|ECB\w+R|\w+156[NS]|FPCPITOTLZG\w+"
)


@dataclass(frozen=True, eq=False)
class Measured:
    """A column's values before any transform, and what is known of them."""

    observations: Observations
    column: Column
    spacing: Spacing
    market: bool
    #: Whether its name or source says that it is a price, and not its calendar alone.
    is_named_price: bool


def has_unit_root(measured: Measured) -> bool:
    """By the name, then by persistence, and last by the values' own path.

    Persistent prices and rates are not asked that: their changes are what people ask about.
    """
    values, words = measured.observations.values, measured.column.words
    if _is_named_as_a_change(words):
        return False
    if measured.is_named_price and 0 < values.min() < values.max() and words & _NAMED_PRICE:
        return True
    least = 0.2 if measured.is_named_price else None
    if not _is_persistent(values, least):
        # One price in the wrong unit would hide the walk of all the others.
        far = spikes(values)
        if not (far.any() and _is_persistent(values[~far], least)):
            return False
        values = np.where(far, np.nan, values)
    if measured.is_named_price or is_rate(measured) or _is_running_total(values):
        return True
    timeline, on_grid = measured.observations.timeline.filled(values)
    key = hashlib.sha256(on_grid.tobytes() + timeline.times.tobytes()).digest(), measured.market
    if (wanders := _decided.get(key)) is None:
        calendar, doubt = Calendar(steps_a_year(timeline.dates)), _DOUBT * measured.market
        if len(_decided) >= _MOST_DECIDED:
            _decided.clear()
        wanders = _decided[key] = level_wanders(on_grid, timeline.seasons, calendar, doubt)
    return wanders


def _is_running_total(values: Floats) -> bool:
    """It never falls. Nor may a steep line in noise, but that line's changes tend to reverse."""
    changes = np.diff(values[~np.isnan(values)])
    if changes.min() < 0 or np.ptp(changes) <= 1e-9 * changes.max() or np.median(changes) == 0:
        return False
    centred = standardize(changes, demean=True)
    return bool(centred[1:] @ centred[:-1] > -0.25 * centred @ centred)


def _is_named_as_a_change(words: set[str]) -> bool:
    # A rate comes in percent too, and a total return index is a level.
    if words & (vocabulary.RETURN - {"%"}) and not words & vocabulary.LEVEL:
        return True
    return "%" in words and not words & (vocabulary.RATE | {"rate"})


def _is_persistent(values: Floats, least_if_positive: float | None) -> bool:
    """Whether the lag-1 autocorrelation, by the Durbin-Watson ratio, is near a random walk's."""
    if values.min() == values.max():
        return False
    centred = standardize(values, demean=True)
    persistence = 1 - np.square(np.diff(centred)).sum() / (2 * centred @ centred)
    # A random walk's persistence falls short of 1 by about 5 / T, and seldom by 30 / T.
    if np.mean(values > 0) > 0.9:
        least = least_if_positive or np.clip(1 - 30 / len(values), 0.5, 0.9)
    else:
        least = np.clip(1 - 20 / len(values), 0.8, 0.98)
    return bool(persistence > least)


def is_rate(measured: Measured) -> bool:
    """An interest, inflation or unemployment rate, whose changes are counted in points."""
    values, column = measured.observations.values, measured.column
    words = column.words
    is_within_a_day = measured.spacing.seconds < DAY
    if (
        is_physical(column)
        or is_within_a_day
        or words
        & (vocabulary.CLOSE | vocabulary.PRICE | vocabulary.LEVEL | {"exchange", "fx", "spot"})
    ):
        return False
    if words & vocabulary.RATE or _RATE_CODES.fullmatch(column.name):
        return bool(np.median(np.abs(values)) < 100)
    # An exchange rate is quoted to more decimals, and a policy rate stands still for months.
    coarse = np.abs(values).max() < 30 and np.allclose(values, values.round(2), rtol=0, atol=1e-9)
    in_percent = column.is_text and matches(column.sample.cells, ".*%").mean() > 0.5
    named = bool(words & {"rate", "rates", "taux", "tasa", "percent", "%"})
    return bool(in_percent or (coarse and (named or np.mean(np.diff(values) == 0) > 0.5)))
