"""What each cell looks like, whatever its exact format."""

from enum import IntEnum
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mfb_app.data.reading.columns import as_mask, matches, normalised, trimmed
from mfb_app.data.reading.parsing.dates import CLOCK, DATE, PERIOD
from mfb_app.data.reading.parsing.numbers import MISSING, NUMBER
from mfb_core.util import Mask

Kinds = NDArray[np.int8]


class Kind(IntEnum):
    EMPTY = 0
    MISSING = 1
    TEXT = 2
    NUMBER = 3
    DATE = 4


def kinds_of(cells: Any) -> Kinds:
    kinds = np.full(len(cells), Kind.TEXT, dtype=np.int8)
    kinds[as_mask(pc.equal(cells, ""))] = Kind.EMPTY
    # The commonest forms first: the full patterns take longer to build and to run.
    unsettled = kinds == Kind.TEXT
    for pattern, kind in (
        (r"-?\d+(?:\.\d+)?|[-+]?inf(?:inity)?", Kind.NUMBER),
        (r"\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?", Kind.DATE),
        (MISSING, Kind.MISSING),
        (r"\D*", Kind.TEXT),
        (f"{DATE}|{CLOCK}", Kind.DATE),
        (NUMBER, Kind.NUMBER),
    ):
        if unsettled.any():
            found = unsettled.copy()
            found[unsettled] = matches(normalised(cells.filter(unsettled)), pattern)
            kinds[found] = kind
            unsettled &= ~found
    return kinds


def kinds_of_rows(rows: list[list[str]]) -> Kinds:
    """A row for each row, padded to the longest."""
    width = max(map(len, rows), default=0)
    flat = [cell for row in rows for cell in (*row, *[""] * (width - len(row)))]
    return kinds_of(trimmed(pa.array(flat, pa.string()))).reshape(len(rows), width)


def years_among_periods(cells: Any) -> Mask:
    """Which cells are annual rows in a column of quarters or months."""
    may_have_years = pc.any(pc.equal(pc.utf8_length(cells), 4)).as_py()
    if not may_have_years or matches(cells[:: len(cells) // 400 + 1], PERIOD).mean() < 0.3:
        return np.zeros(len(cells), dtype=bool)
    return matches(cells, r"(?:1[89]|20)\d\d")
