"""Which column is most likely the series."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.reading.clocks import is_clock
from mfb_app.data.reading.columns import Column
from mfb_core.util import Floats, Positions, Times

_RETURNS = vocabulary.RETURN - {"%", "change", "chg"}
_QUOTES = {"bid", "ask", "mid", "size", "shares", "shrout", "cap", "trades", "dividend", "vwap"}
_BESIDE_A_PRICE = vocabulary.ADJUSTED | vocabulary.PRICE | vocabulary.UNIT | {"px", "spot"}
_NEUTRAL, _DOUBTFUL, _FLAG, _SECONDARY, _CLOCK = 6, 7, 8, 9, 10


def is_price_table(columns: Sequence[Column]) -> bool:
    """Whether these numeric columns are a market's, so that their words mean what they do there."""
    names = [column.words for column in columns if not column.words & vocabulary.LABEL]
    closing = vocabulary.CLOSE | vocabulary.LAST
    priced = [words for words in names if words & (closing | vocabulary.PRICE)]
    if any(words & closing and words <= closing | _BESIDE_A_PRICE for words in priced):
        return True
    market = closing | vocabulary.PRICE | vocabulary.SECONDARY | vocabulary.RETURN | _QUOTES
    ranges = sum(bool(words & {"open", "high", "low"}) for words in names)
    return bool(priced) and (ranges >= 2 or all(words & market for words in names))


def ranks(
    columns: Sequence[Column], values: Callable[[Column], Floats], dates: Times | None, prices: bool
) -> dict[Column, int]:
    """Numeric columns, the likeliest first. Those of one rank are equally likely."""
    close = _unnamed_close(columns, values)

    def rank(column: Column) -> int:
        if len(columns) > 1 and is_clock(column, values(column), dates):
            return _CLOCK
        if column is close:
            return -1
        return _rank(column.words) if prices else _rank_elsewhere(column.words, values(column))

    return dict(sorted(((column, rank(column)) for column in columns), key=lambda pair: pair[1]))


def _rank_elsewhere(words: set[str], values: Floats) -> int:
    """Any real measurement may be the series. A label, a date's part or a yes-or-no is none."""
    sample = values[:2000][~np.isnan(values[:2000])]
    # NO2 is a gas, and "no of visits" a count.
    whole = (sample % 1 == 0).all() or not words & {"no"}
    labels = (
        words & (vocabulary.LABEL - {"obs"}) and whole and not words & (vocabulary.AMOUNT | {"of"})
    )
    if labels or (words and words <= vocabulary.DATE | vocabulary.EVENT | {"number"}):
        return _SECONDARY
    if np.isin(sample, (0, 1)).all():
        return _FLAG
    if words & vocabulary.VALUE and words <= vocabulary.VALUE | vocabulary.UNIT | {"obs"}:
        return 4
    # A shop's returns are never negative.
    return 5 if _rank(words) == 5 and (sample < 0).any() else _NEUTRAL


def rivals(best: Column, ranked: dict[Column, int]) -> list[Column]:
    """The columns that could as well be the series, where no name settles it."""
    worst = _DOUBTFUL if _NEUTRAL <= ranked[best] <= _DOUBTFUL else ranked[best]
    return [c for c, rank in ranked.items() if c is not best and ranked[best] <= rank <= worst]


def _rank(words: set[str]) -> int:
    secondary = vocabulary.SECONDARY | vocabulary.LABEL | {"time"}
    if words & secondary or (words and words <= vocabulary.DATE):
        return _SECONDARY
    if words & vocabulary.QUALIFIER and words & vocabulary.PRICE:
        return _DOUBTFUL
    if words & vocabulary.ADJUSTED and words & (vocabulary.CLOSE | vocabulary.PRICE):
        return 0
    kinds = (vocabulary.CLOSE, vocabulary.LAST, vocabulary.PRICE, vocabulary.VALUE)
    for rank, kind in enumerate(kinds, 1):
        if words & kind and not words & vocabulary.RETURN:
            return rank
    # A long name is about something in particular, such as the returns of bonds.
    plain_return = len(words) <= 3 and not words & (vocabulary.LEVEL | vocabulary.QUALIFIER)
    return 5 if plain_return and words & _RETURNS else _NEUTRAL


def return_beside(
    price: Column,
    columns: Sequence[Column],
    values: Callable[[Column], Floats],
    groups: Iterable[Positions | slice],
) -> Column | None:
    """The return that goes with a price that is negative, or not adjusted for splits or payouts."""
    if not 0 < _rank(price.words) < 5:
        return None
    prices, parts = values(price), list(groups)
    for column in (other for other in columns if other.words & _RETURNS):
        for order, unit in product((1, -1), (1, 100)):
            with np.errstate(all="ignore"):
                levels = [np.abs(prices[part][::order]) for part in parts]
                changes = np.concatenate([level[1:] / level[:-1] - 1 for level in levels])
                given = np.concatenate([values(column)[part][::order][1:] for part in parts]) / unit
                # The return may be simple or in logs.
                gaps = np.minimum(np.abs(changes - given), np.abs(np.log1p(changes) - given))
            if (known := np.isfinite(gaps)).sum() < 8:
                continue
            usual = np.median(gaps[known])
            agree = usual < 0.2 * np.median(np.abs(changes[known]))
            apart = gaps[known].max()
            if agree and (np.nanmin(prices) < 0 or apart > 0.004 + 10 * usual):
                return column
    return None


def is_neutral(column: Column) -> bool:
    """Whether its name says nothing of what it measures."""
    return _rank(column.words) == _NEUTRAL


def _unnamed_close(columns: Sequence[Column], values: Callable[[Column], Floats]) -> Column | None:
    """The last of four unnamed columns that behave as open, high, low and close."""
    if len(columns) < 4 or any(column.named for column in columns[:4]):
        return None
    opening, second, third, closing = (values(column) for column in columns[:4])
    high, low = np.maximum(second, third), np.minimum(second, third)
    inside = (low <= np.minimum(opening, closing)) & (np.maximum(opening, closing) <= high)
    return columns[3] if inside.mean() > 0.9 else None


def is_row_numbers(column: Column, values: Floats) -> bool:
    steps = np.diff(values)
    if column.is_index:
        return True
    if not len(steps) or (values % 1 != 0).any():
        return False
    unnamed = column.words <= {"unnamed", "x", "index", "level", "t", "n", "i", "step"}
    return bool((np.abs(steps) == 1).all() and np.ptp(steps) == 0) or bool(
        unnamed and (steps > 0).all()
    )
