"""What each column is: from its values first, and its name second.

The default column, the totals, the transform and the warnings all follow from these roles.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import combinations

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.reading.clocks import is_clock
from mfb_app.data.reading.columns import Column, matches
from mfb_core.util import Floats, Positions, Times

# Enough to tell, and cheap in a table of thousands of columns.
_ROWS = 2000
_MOST_CODES = 12
# As in ORDERNUMBER or customerid, which have no gap between their words.
_GLUED_LABEL = re.compile(r"(.+?)(?:id|no|nr|num|number|nummer|code|key)")
_NUMBER_OF = vocabulary.words("number num nummer key")
_LABELLED = vocabulary.EVENT | vocabulary.IDENTIFIER | vocabulary.words(
    "record serial sequence line account user client item receipt phone weather post kunden"
)  # fmt: skip
_CATEGORY = vocabulary.words("code type class category status kind group flag season mode weekday")
_SUM = vocabulary.words("total subtotal amount paid sum extended revenue gesamt summe betrag")
_OF_ONE_UNIT = vocabulary.words("unit each item lineitem list per einzelpreis")
_QUANTITY = vocabulary.words("quantity qty units menge anzahl quantityordered")


class Role(Enum):
    TIME = "time"
    ID = "id or counter"
    CODE = "category code"
    #: Text that says what a row's numbers are: a currency, a ticker, a status.
    QUALIFIER = "qualifier"
    PRICE = "price"
    #: What adds up over a period, and is 0 when nothing happens.
    AMOUNT = "amount"
    #: What shows at a moment, and so is averaged.
    READING = "reading"
    TEXT = "text"

    @property
    def is_measurement(self) -> bool:
        return self in (Role.PRICE, Role.AMOUNT, Role.READING)


@dataclass(eq=False)
class Roles:
    """Those of a table's numeric columns."""

    columns: Sequence[Column]
    values: Callable[[Column], Floats]
    dates: Times | None
    #: Whether each row is an event.
    are_events: bool
    #: In a long table, the rows of one series.
    one_series: Positions | None = None
    #: Whether the source knows every column to be a price.
    are_prices: bool = False
    _known: dict[Column, Role] = field(default_factory=dict)

    def __getitem__(self, column: Column) -> Role:
        if column not in self._known:
            self._known[column] = self._label(column) or self._measurement(column)
        return self._known[column]

    def is_quoted(self, column: Column) -> bool:
        """Whether it is one thing's price through time, and not each event's own."""
        return self[column] is Role.PRICE and (not self.are_events or self._is_a_path(column))

    def _head(self, column: Column) -> Floats:
        values = self.values(column)[:_ROWS]
        return values[~np.isnan(values)]

    def _label(self, column: Column) -> Role | None:
        """Where it tells rows apart, and measures nothing."""
        values, words = self._head(column), column.words
        if column.counts_rows or self.are_prices or len(values) < 4:
            return None
        is_whole = bool((values % 1 == 0).all())
        # The only numbers of a series are the series, whatever they look like.
        if len(self.columns) == 1 and not self.are_events:
            return None
        if is_whole and self._is_an_id(column, values):
            return Role.ID
        if is_clock(column, self.values(column), self.dates):
            return Role.TIME
        # "Data" is a date in Italian, and over other numbers it is English.
        if words - {"data"} and words <= vocabulary.DATE:
            return Role.TIME
        if _is_named_as_a_label(words, is_whole):
            is_category = words & _CATEGORY or len(np.unique(values)) <= _MOST_CODES
            return Role.CODE if is_category else Role.ID
        is_measured = words & (vocabulary.AMOUNT | vocabulary.STATE | vocabulary.PRICE)
        if len(self.columns) > 1 and _are_codes(values, is_whole, words, bool(is_measured)):
            return Role.CODE
        return None

    def _is_an_id(self, column: Column, values: Floats) -> bool:
        steps = np.diff(values)
        if np.mean(steps == 1) > 0.95 or np.mean(steps == -1) > 0.95:
            return not (values.min() >= 1500 and values.max() <= 2200 and self.dates is None)
        if column.is_text and matches(column.cells[:200], r"0\d{3,}").mean() > 0.5:
            return True
        if not self.are_events or column.words & (vocabulary.AMOUNT | vocabulary.PRICE):
            return False
        # In a log, a number that only grows, or of which each is used once, was handed out.
        distinct = len(np.unique(values))
        is_ordered = ((steps >= 0).all() or (steps <= 0).all()) and distinct > _MOST_CODES
        return bool(
            is_ordered
            or (distinct == len(values) and np.ptp(values) < 3 * len(self.values(column)))
        )

    def _measurement(self, column: Column) -> Role:
        words = column.words
        if column.counts_rows:
            return Role.AMOUNT
        if self.are_prices:
            return Role.PRICE
        if is_named_as_a_price(words):
            if words & _SUM and not words & vocabulary.RETURN:
                return Role.AMOUNT
            is_of_one_unit = words & _OF_ONE_UNIT or any(c.words & _QUANTITY for c in self.columns)
            if not self.are_events or is_of_one_unit or self._is_a_path(column):
                return Role.PRICE
            return Role.AMOUNT
        if words & vocabulary.AMOUNT or (self.are_events and not words & vocabulary.STATE):
            return Role.AMOUNT
        return Role.READING

    def _is_a_path(self, column: Column) -> bool:
        rows = np.arange(len(column.cells)) if self.one_series is None else self.one_series
        rows = rows[:_ROWS]
        if self.dates is not None:
            rows = rows[np.argsort(self.dates[rows], kind="stable")]
        return is_a_path(self.values(column)[rows])

    @cached_property
    def products(self) -> list[Column]:
        """In a log: the columns that are two others multiplied, as a line's value is."""
        heads = {column: self.values(column)[:200] for column in self.columns[:_MOST_CODES]}
        heads = {
            c: head for c, head in heads.items() if self[c].is_measurement and np.any(head > 1)
        }
        with np.errstate(all="ignore"):
            return [
                column
                for column, head in heads.items()
                for a, b in combinations([other for other in heads if other is not column], 2)
                if np.isclose(head, heads[a] * heads[b], rtol=0.005).mean() > 0.9
            ]


def is_named_as_a_price(words: set[str]) -> bool:
    is_last = words & vocabulary.LAST and words <= vocabulary.LAST | {"trade", "traded"}
    return bool(is_last or words & (vocabulary.CLOSE | vocabulary.PRICE))


def is_a_path(values: Floats) -> bool:
    """Whether each value lies near the one before, as one thing's prices do."""
    values = values[~np.isnan(values)]
    if len(values) < 3 or not (size := np.abs(values).max()):
        return False
    values = values / size
    return bool(np.diff(values).var() < values.var() or values.std() < 0.01)


def _is_named_as_a_label(words: set[str], is_whole: bool) -> bool:
    # NO2 is a gas, and "no of visits" a count.
    if words & (vocabulary.AMOUNT | {"of"}) or (words & {"no"} and not is_whole):
        return False
    glued = (_GLUED_LABEL.fullmatch(word) for word in words)
    return bool(
        words & (vocabulary.LABEL - {"obs"})
        or (words and words <= vocabulary.EVENT | {"number"})
        or (is_whole and words & _NUMBER_OF and words & _LABELLED)
        or (is_whole and any(match and match[1] in _LABELLED for match in glued))
    )


def _are_codes(values: Floats, is_whole: bool, words: set[str], is_measured: bool) -> bool:
    """A few whole numbers, unless they thin out toward the top as counts do."""
    if not is_whole:
        return False
    kinds, counts = np.unique(values, return_counts=True)
    if len(kinds) == 1 or set(kinds) == {0, 1}:
        return True
    if is_measured or 5 * len(kinds) > len(values):
        return False
    if words & _CATEGORY:
        return True
    is_small = len(kinds) <= _MOST_CODES and kinds[0] in (0, 1) and kinds[-1] <= _MOST_CODES
    thin_out = counts[-1] < 0.1 * len(values) and values.var() > 0.6 * values.mean()
    return bool(is_small and not thin_out)
