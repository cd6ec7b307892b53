"""Text that says what a row's numbers are: their currency, their ticker, or whether they count."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, counted, quoted
from mfb_app.data.reading.columns import Column, as_mask
from mfb_app.data.reading.roles import is_a_path, is_named_as_a_price
from mfb_core.util import Floats, Mask

_CURRENCIES = vocabulary.words(
    "usd eur gbp jpy chf cad aud nzd cny hkd sgd inr krw sek nok dkk pln czk huf brl mxn zar"
)
_NAMED_UNIT = vocabulary.words("currency ccy curr währung devise moneda valuta uom unit einheit")
_NAMED_TICKER = vocabulary.words("ticker symbol sym ric isin instrument security pair")
_CONVERTED = vocabulary.words("converted home base settled settlement reporting")
_NAMED_STATUS = vocabulary.words("status quality flag flags qc valid validity state ok qualität")
_INVALID = {"invalid", "not valid", "ungültig", "invalide", "inválido"}
_FAULTY = _INVALID | {"bad", "error", "fault", "faulty", "missing", "no data", "offline", "fail"}
_UNDONE = {"failed", "cancelled", "canceled", "void", "voided", "declined", "refunded"}
_MOST_STATES = 12


def distinct_texts(column: Column) -> set[str]:
    """Of its sample, in lower case."""
    cells = pc.unique(pc.cast(column.sample.cells, pa.string())).drop_null().to_pylist()
    return {cell.casefold() for cell in cells if cell}


def is_qualifier(column: Column) -> bool:
    """For a column of text: whether it repeats a few values."""
    return 0 < 4 * len(distinct_texts(column)) <= len(column.sample.cells)


def mixed_by(amount: Column, texts: Sequence[Column]) -> Column | None:
    """The column that gives this one's rows different currencies or units, if any."""
    units = [c for c in texts if _names_units(c)]
    if (
        not units
        or amount.words & (_CURRENCIES | {"quantity", "qty", "count"})
        or amount.counts_rows
    ):
        return None
    # "Converted Amount" goes with "Converted Currency", and "Amount" with the plain one.
    own = max(units, key=lambda c: (len(c.words & amount.words), -len(c.words)))
    if amount.words & _CONVERTED and not own.words & _CONVERTED:
        return None
    spellings = {cell.casefold() for cell in pc.unique(own.cells).to_pylist() if cell}
    return own if len(spellings) > 1 else None


def _names_units(column: Column) -> bool:
    if not column.is_text or not is_qualifier(column):
        return False
    is_named = column.words & _NAMED_UNIT and not column.words & {"business", "org", "sales"}
    return bool(is_named or distinct_texts(column) <= _CURRENCIES)


def ticker_column(
    numeric: Sequence[Column], texts: Sequence[Column], values: Callable[[Column], Floats]
) -> Column | None:
    """In a log of trades: the text by which its jumbled prices come apart into paths."""
    for price in [column for column in numeric if is_named_as_a_price(column.words)][:1]:
        prices = values(price)[:2000]
        for column in filter(is_qualifier, texts):
            codes = pc.cast(column.cells[:2000], pa.string()).fill_null("").dictionary_encode()
            if len(codes.dictionary) < 2:
                continue
            if column.words & _NAMED_TICKER:
                return column
            codes = codes.indices.to_numpy()
            own = prices[codes == np.bincount(codes).argmax()]
            # A product's list price is a flat path, and no ticker's.
            if len(np.unique(own)) > _MOST_STATES and is_a_path(own) and not is_a_path(prices):
                return column
    return None


class Marked(NamedTuple):
    rows: Mask
    #: As in: 40 rows that "status" marks as "invalid".
    description: str


def marked_invalid(column: Column, values: Floats, others: Sequence[Column]) -> Marked | None:
    """The readings that a status column disowns."""
    for status in (
        other for other in others if other is not column and _may_qualify(other, column)
    ):
        cells = pc.utf8_lower(pc.cast(status.cells, pa.string()).fill_null(""))
        states = [state for state in pc.unique(cells).to_pylist() if state]
        if not 0 < len(states) <= _MOST_STATES:
            continue
        by_state = {state: as_mask(pc.equal(cells, state)) & ~np.isnan(values) for state in states}
        bad = [
            s for s, rows in by_state.items() if _disowns(status, s, values[rows], values[~rows])
        ]
        rows = np.logical_or.reduce([by_state[state] for state in bad], initial=False)
        if bad and 0 < rows.sum() < np.count_nonzero(~np.isnan(values)):
            marks = " or ".join(map(quoted, bad))
            return Marked(
                rows,
                f"{counted(int(rows.sum()), 'row')} that {quoted(status.name)} marks as {marks}",
            )
    return None


def status_columns(columns: Sequence[Column]) -> list[Column]:
    """By their names, or because they say "invalid"."""
    return [
        column
        for column in columns
        if column.words & (_NAMED_STATUS | {"invalid"})
        or (column.is_text and len(columns) <= 100 and distinct_texts(column) & _INVALID)
    ]


def _may_qualify(status: Column, column: Column) -> bool:
    """ "use_status" is of "use" alone, and a plain "status" of every column."""
    subject = status.words - _NAMED_STATUS - {"is", "data", "code", "invalid", "reading", "value"}
    return not column.words & _NAMED_STATUS and (not subject or subject <= column.words)


def _disowns(status: Column, state: str, own: Floats, rest: Floats) -> bool:
    if status.words & {"valid", "ok"} and state in ("0", "false", "no", "n"):
        return True
    if "invalid" in status.words and state in ("1", "true", "yes", "y"):
        return True
    if state in _INVALID or (state in _FAULTY and bool(status.words & _NAMED_STATUS)):
        return True
    # A code that nobody knows still shows itself by the one filler that all its rows hold.
    is_filler = len(own) >= 3 and not np.ptp(own) and np.mean(rest == own[0]) < 0.01
    return bool(is_filler and status.words & {"flag", "flags", "qc", "quality"})


def undone_events(statuses: Sequence[Column]) -> list[Note]:
    """In a log, whether such rows count is the user's to say."""
    for status in (column for column in statuses if column.is_text):
        cells = pc.utf8_lower(status.cells)
        if states := sorted(_UNDONE & set(pc.unique(cells).to_pylist())):
            count = int(as_mask(pc.is_in(cells, pa.array(states))).sum())
            text = (
                f"This includes {counted(count, 'row')} that {quoted(status.name)} marks as "
                f"{' or '.join(map(quoted, states))}. If they should not count, remove them first."
            )
            return [Note(text, warning=True)]
    return []


def repeats_of_an_order(values: Floats, ids: Sequence[Column]) -> tuple[Mask, Column] | None:
    """The later lines of an order whose total stands on every one of them, and its id column."""
    for column in ids:
        same_order = np.r_[False, as_mask(pc.equal(column.cells[1:], column.cells[:-1]))]
        same_value = np.r_[False, values[1:] == values[:-1]]
        if (
            same_order.sum() >= 8
            and same_value[same_order].all()
            and same_value[~same_order].mean() < 0.2
        ):
            return same_order, column
    return None
