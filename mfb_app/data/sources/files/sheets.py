"""Which sheet of a workbook, or file of an archive, holds the series."""

from collections.abc import Callable, Sequence

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError
from mfb_app.data.reading.contents import is_testable
from mfb_app.data.reading.events import earliest
from mfb_app.data.reading.qualifiers import distinct_texts
from mfb_app.data.reading.roles import Role
from mfb_app.data.reading.table import Table
from mfb_core.util import MIN_LENGTH

_FRONT_MATTER = vocabulary.words(
    "contents content toc cover notes readme about metadata meta inhalt sommaire índice legend"
)


def likeliest(
    names: Sequence[str], read: Callable[[str], Table], errors: list[DataError]
) -> Table | None:
    """The first that is plainly a dated series; or else the most plausible. None if none reads."""
    tables: dict[str, Table] = {}
    for name in names:
        try:
            tables[name] = table = read(name)
        except DataError as error:
            errors.append(error)
            continue
        table.sheet = name
        if _is_measured(table) and _is_regular(table) and not _is_a_list_of_names(table):
            break

    def plausibility(name: str) -> tuple[bool, bool, bool, int]:
        table = tables[name]
        is_front_matter = vocabulary.words(name) & _FRONT_MATTER or _describes(table, tables, names)
        is_dated = _count_dates(table) >= MIN_LENGTH
        # Among dated ones the first is meant, and otherwise the longest.
        order = -names.index(name) if is_dated else len(table.rows)
        return not is_front_matter, is_dated, _is_measured(table), order

    return tables[max(tables, key=plausibility)] if tables else None


def _is_measured(table: Table) -> bool:
    """A count of many rows is a measurement too, and one of a few is not."""
    place = table.locate(None)[1]
    holder = table.holder(place)
    if place.column.counts_rows:
        return len(table.rows) > 10 * MIN_LENGTH
    return holder.role(place.column).is_measurement and is_testable(
        holder.numbers(place.column).values
    )


def _dates(table: Table) -> np.ndarray:
    place = table.locate(None)[1]
    if (dates := table.holder(place).dates) is None:
        return np.zeros(0, np.int64)
    return earliest(dates.local if place.positions is None else dates.local[place.positions]).view(
        np.int64
    )


def _count_dates(table: Table) -> int:
    return len(np.unique(_dates(table)))


def _is_regular(table: Table) -> bool:
    steps = np.diff(_dates(table))
    return len(steps) >= MIN_LENGTH - 1 and bool(np.mean(steps > 0) > 0.95)


def _is_a_list_of_names(table: Table) -> bool:
    """Whether each row has a text of its own, as each series has in a list of contents."""
    first = table.columns[0]
    return table.role(first) is Role.TEXT and len(distinct_texts(first)) == len(first.sample.cells)


def _describes(table: Table, tables: dict[str, Table], sheets: Sequence[str]) -> bool:
    """Whether its rows name the other sheets, or their series."""
    others = (other for other in tables.values() if other is not table)
    names = {name for other in others for name in (*other.names, *(c.name for c in other.columns))}
    names = {name.casefold() for name in (*names, *sheets)}
    texts = (distinct_texts(c) for c in table.columns[:20] if table.role(c) is Role.TEXT)
    return any(len(cells & names) >= max(2, len(cells) / 4) for cells in texts)
