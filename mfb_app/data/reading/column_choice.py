"""Which column is most likely the series."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.roles import Role, Roles
from mfb_core.util import Floats, Positions

_RETURNS = vocabulary.RETURN - {"%", "change", "chg"}
_QUOTES = {"bid", "ask", "mid", "size", "shares", "shrout", "cap", "trades", "dividend", "vwap"}
_BESIDE_A_PRICE = vocabulary.ADJUSTED | vocabulary.PRICE | vocabulary.UNIT | {"px", "spot"}
_PRICED = vocabulary.CLOSE | vocabulary.LAST | vocabulary.PRICE
_MONEY = vocabulary.PRICE | vocabulary.words(
    "amount total subtotal sales revenue takings turnover income value umsatz betrag ventes "
    "montant ventas importe"
)
_PARTS = vocabulary.words("tax taxes vat discount shipping fee fees tip refunded lineitem")
_NEUTRAL, _DOUBTFUL, _SECONDARY = 6, 7, 9
_NO_MEASUREMENT = {Role.CODE: 10, Role.ID: 11, Role.TIME: 12}


def is_price_table(columns: Sequence[Column], roles: Roles) -> bool:
    """Whether these numeric columns are a market's, so that their words mean what they do there."""
    priced = [c.words for c in columns if c.words & _PRICED and roles.is_quoted(c)]
    if not priced:
        return False
    closing = vocabulary.CLOSE | vocabulary.LAST
    if roles.are_events or any(w & closing and w <= closing | _BESIDE_A_PRICE for w in priced):
        return True
    names = [column.words for column in columns if roles[column].is_measurement]
    market = _PRICED | vocabulary.SECONDARY | vocabulary.RETURN | _QUOTES
    ranges = sum(bool(words & {"open", "high", "low"}) for words in names)
    return ranges >= 2 or all(words & market for words in names)


def ranks(
    columns: Sequence[Column],
    roles: Roles,
    prices: bool,
    is_mixed: Callable[[Column], bool] = lambda _: False,
) -> dict[Column, float]:
    """Numeric columns, the likeliest first. Those of one rank are equally likely.

    ``is_mixed`` says of an amount that its rows are in different currencies.
    """
    close = _unnamed_close(columns, roles.values)

    def rank(column: Column) -> float:
        if column is close:
            return -1
        if not (role := roles[column]).is_measurement:
            return _NO_MEASUREMENT[role]
        if prices:
            return _rank(column.words)
        if roles.are_events and role is Role.AMOUNT:
            return _rank_in_a_log(column, roles) + (0.5 if is_mixed(column) else 0)
        return _rank_elsewhere(column.words, roles.values(column))

    return dict(sorted(((column, rank(column)) for column in columns), key=lambda pair: pair[1]))


def _rank_in_a_log(column: Column, roles: Roles) -> int:
    """What the events came to, before how many things they were, and before any part of it."""
    if column.words & _PARTS:
        return _NEUTRAL
    if column in roles.products or column.words & _MONEY:
        return 2
    return 3 if column.words & vocabulary.AMOUNT else _NEUTRAL


def _rank_elsewhere(words: set[str], values: Floats) -> int:
    """Any real measurement may be the series."""
    if words & vocabulary.VALUE and words <= vocabulary.VALUE | vocabulary.UNIT | {"obs"}:
        return 4
    # A shop's returns are never negative.
    return 5 if _rank(words) == 5 and (values[:2000] < 0).any() else _NEUTRAL


def rivals(best: Column, ranked: dict[Column, float]) -> list[Column]:
    """The columns that could as well be the series, where no name settles it."""
    worst = _DOUBTFUL if _NEUTRAL <= ranked[best] <= _DOUBTFUL else ranked[best]
    return [c for c, rank in ranked.items() if c is not best and ranked[best] <= rank <= worst]


def _rank(words: set[str]) -> int:
    if words & (vocabulary.SECONDARY | vocabulary.LABEL | {"time"}):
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
