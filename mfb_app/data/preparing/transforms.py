"""From levels to returns or differences, and a guess at which the data need."""

import re

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.jumps import without_spikes
from mfb_app.data.reading.columns import Column, matches
from mfb_core.model import returns_to_mean
from mfb_core.util import Floats, standardize

_PRICE_WORDS = vocabulary.CLOSE | vocabulary.LAST | vocabulary.PRICE
_MARKET_TOO = {"index", "level", "rate", "percent", "pct", "%", "ratio"}
_OF_AN_ECONOMY = {"consumer", "producer", "wholesale", "cpi", "ppi", "deflator"}
# FRED's codes for rates, which say nothing in words.
_RATE_CODES = re.compile(
    r"[A-Z0-9]*RATE(?:NSA)?|FEDFUNDS|DFF|EFFR|[DW]?GS\d+(?:MO?)?|DFII\d+|[DW]?TB\d+\w*|T\d+Y\w+|[DW]?(?:AAA|BAA)\w*"
    r"|[DMW]PRIME|MORTGAGE\d+US|ECB\w+R|\w+156[NS]|FPCPITOTLZG\w+"
)


def looks_like_levels(values: Floats, words: set[str]) -> bool:
    """Whether the values wander as prices do, rather than return to a mean."""
    # A rate comes in percent too, and a total return index is a level.
    if words & (vocabulary.RETURN - {"%"}) and not words & vocabulary.LEVEL:
        return False
    if "%" in words and not words & (vocabulary.RATE | {"rate"}):
        return False
    if words & (vocabulary.CLOSE | vocabulary.PRICE) and 0 < values.min() < values.max():
        return True
    return _wanders(values, words) or _wanders(without_spikes(values), words)


def _wanders(values: Floats, words: set[str]) -> bool:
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


def _is_rate(values: Floats, column: Column) -> bool:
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


def is_market(column: Column, trading_days: bool) -> bool:
    """Whether these are prices or their returns, by the name or else by the calendar."""
    words = column.words
    if words & _OF_AN_ECONOMY:
        return False
    if words & (vocabulary.CLOSE | vocabulary.PRICE) or (words and words <= vocabulary.LAST):
        return True
    return trading_days and not words & (vocabulary.AMOUNT | vocabulary.STATE - _MARKET_TOO)


def wanders(found: Observations, column: Column, market: bool) -> bool:
    """Whether changes are what to test. Prices and rates are not asked if they return to a mean."""
    if not looks_like_levels(found.values, column.words):
        return False
    if market or _is_rate(found.values, column):
        return True
    timeline, values = found.timeline.filled(found.values)
    return not returns_to_mean(values, timeline.seasons)


def suggest(found: Observations, column: Column, prices: bool, market: bool) -> tuple[str, Note]:
    """``prices`` says that the source knows them to be prices."""
    if not (prices or wanders(found, column, market)):
        return "none", Note("The values do not wander, so they are tested as they are.")
    if not prices and _is_rate(found.values, column):
        return "difference", Note("The values look like a rate, so their differences are tested.")
    if found.values.min() > 0:
        if market:
            text = "The values look like prices, so their log returns are tested."
            return "log-return", Note(text)
        return "log-return", Note(
            "The values wander, so their growth is tested: 100 × the change of their logarithm, "
            "which is about the percent change."
        )
    text = f"The values look like levels, but {_not_positive(found)}, so differences are tested."
    return "difference", Note(text, warning=bool(market and np.mean(found.values > 0) > 0.9))


def caution(transform: str, wandering: bool) -> list[Note]:
    """A warning where the chosen transform is likely to cause a rejection by itself."""
    if wandering == (transform != "none"):
        return []
    if wandering:
        text = (
            "These values wander, and such levels are almost never white noise. To ask whether "
            "their changes can be predicted, choose a transform."
        )
    else:
        text = (
            "These values do not wander. Taking changes of them makes autocorrelation, and so a "
            "false rejection, or hides what is there. Consider no transform."
        )
    return [Note(text, warning=True)]


def apply(found: Observations, transform: str, afterwards: str) -> Floats:
    levels = found.values
    if transform in ("log-return", "simple-return") and levels.min() <= 0:
        raise DataError(
            f"Percent changes need values above zero, but {_not_positive(found)}. Choose the "
            "difference transform, or dates that leave it out."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        if transform == "none":
            values, rounding = levels, 0.0
        elif transform == "difference":
            values, rounding = np.diff(levels), 1e-14 * np.abs(levels).max()
        else:
            ratios = levels[1:] / levels[:-1]
            values = 100 * (np.log(ratios) if transform == "log-return" else ratios - 1)
            rounding = 1e-12
        # Steps of a straight line differ by the rounding of the levels, not of the steps.
        if np.ptp(values) <= rounding:
            values = np.full(len(values), values[0])
        if afterwards != "none":
            values = np.square(values) if afterwards == "squared" else np.abs(values)
    if not np.isfinite(values).all():
        raise DataError("The transformed values are too large to hold. Rescale the data.")
    return values


def _not_positive(found: Observations) -> str:
    first = int(np.argmax(found.values <= 0))
    return f"{found.where(first)} holds {found.values[first]:g}"
