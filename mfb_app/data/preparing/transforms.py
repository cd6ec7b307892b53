"""From levels to returns or differences, and a guess at which the data need."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.unit_root import has_unit_root, is_rate
from mfb_app.data.reading.columns import Column
from mfb_core.util import Floats

_MARKET_TOO = {"index", "level", "rate", "percent", "pct", "%", "ratio"}
_OF_AN_ECONOMY = {"consumer", "producer", "wholesale", "cpi", "ppi", "deflator"}


def is_market(column: Column, trading_days: bool) -> bool:
    """Whether these are prices or their returns, by the name or else by the calendar."""
    words = column.words
    if words & _OF_AN_ECONOMY:
        return False
    if words & (vocabulary.CLOSE | vocabulary.PRICE) or (words and words <= vocabulary.LAST):
        return True
    return trading_days and not words & (vocabulary.AMOUNT | vocabulary.STATE - _MARKET_TOO)


def suggest(observed: Observations, column: Column, prices: bool, market: bool) -> tuple[str, Note]:
    """``prices`` says that the source knows them to be prices."""
    if not (prices or has_unit_root(observed, column, market)):
        return "none", Note("The values do not wander, so they are tested as they are.")
    if not prices and is_rate(observed.values, column):
        return "difference", Note("The values look like a rate, so their differences are tested.")
    if observed.values.min() > 0:
        if market:
            text = "The values look like prices, so their log returns are tested."
            return "log-return", Note(text)
        return "log-return", Note(
            "The values wander, so their growth is tested: 100 × the change of their logarithm, "
            "which is about the percent change."
        )
    text = f"The values look like levels, but {_not_positive(observed)}, so differences are tested."
    return "difference", Note(text, warning=bool(market and np.mean(observed.values > 0) > 0.9))


def caution(transform: str, unit_root: bool) -> list[Note]:
    """A warning where the chosen transform is likely to cause a rejection by itself."""
    if unit_root == (transform != "none"):
        return []
    if unit_root:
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


def apply(observed: Observations, transform: str, afterwards: str) -> Floats:
    levels = observed.values
    if transform in ("log-return", "simple-return") and levels.min() <= 0:
        raise DataError(
            f"Percent changes need values above zero, but {_not_positive(observed)}. Choose the "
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


def _not_positive(observed: Observations) -> str:
    first = int(np.argmax(observed.values <= 0))
    return f"{observed.where(first)} holds {observed.values[first]:g}"
