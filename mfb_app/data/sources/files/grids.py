"""A file's cells as text, in the file's own rows, before any table is recognised."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from itertools import islice
from typing import Any, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.csv

from mfb_app.data.notes import DataError
from mfb_app.data.reading.columns import trimmed
from mfb_app.data.sources.size_limits import check_shape, check_text_shape
from mfb_core.util import Floats

_OPEN_QUOTE = (
    "A quotation mark in the file is never closed, so its rows run together. Find the lone mark "
    "and remove it."
)


@dataclass
class Cells:
    #: An Arrow array of text for each column, with an entry for every row of the file.
    columns: list[Any]
    #: For a workbook, each column's true numbers, with NaN elsewhere.
    exact: list[Floats] | None = None
    #: Rows, from 0, with more cells than were asked for.
    overlong: list[int] = field(default_factory=list)


class Grid(Protocol):
    from_1904: bool
    #: At most this many rows.
    height: int

    def rows(self, first: int = 0) -> Iterator[list[str]]:
        """The rows from ``first`` on, each as long as the file has it."""

    def cells(self, width: int) -> Cells:
        """The first ``width`` columns."""


class TextGrid:
    def __init__(self, data: bytes, separator: str) -> None:
        self._data = data if data.endswith(b"\n") else data + b"\n"
        self._separator = separator
        self.from_1904, self.height = False, self._data.count(b"\n")

    def rows(self, first: int = 0) -> Iterator[list[str]]:
        return islice(self._split(io.TextIOWrapper(io.BytesIO(self._data), "utf-8")), first, None)

    def cells(self, width: int) -> Cells:
        check_text_shape(self.height, width)
        ragged: dict[int, str] = {}

        def keep(row: Any) -> str:
            ragged[row.number - 1] = row.text
            return "skip"

        names = [str(at) for at in range(width)]
        try:
            table = pyarrow.csv.read_csv(
                pa.py_buffer(self._data),
                # Row numbers are known only without threads.
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
                pyarrow.csv.ParseOptions(
                    delimiter=self._separator,
                    newlines_in_values=True,
                    ignore_empty_lines=False,
                    invalid_row_handler=keep,
                ),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
            )
        except pa.ArrowInvalid:
            raise DataError(_OPEN_QUOTE) from None
        count = table.num_rows + len(ragged)
        if self._data.count(b'"') % 2 and count < self.height:
            raise DataError(_OPEN_QUOTE)
        columns = [column.combine_chunks() for column in table.columns]
        rows = {at: next(self._split([text]), []) for at, text in ragged.items()}
        if rows:
            regular = np.delete(np.arange(count), list(rows))
            order = np.argsort(np.concatenate([regular, list(rows)]), kind="stable")
            for at, column in enumerate(columns):
                extra = pa.array([row[at] if at < len(row) else "" for row in rows.values()])
                columns[at] = pa.concat_arrays([column, extra]).take(order)
        overlong = [at for at, row in rows.items() if _is_overlong(row, width)]
        return Cells([trimmed(column) for column in columns], overlong=overlong)

    def _split(self, lines: Iterable[str]) -> Iterator[list[str]]:
        try:
            yield from csv.reader(lines, delimiter=self._separator, skipinitialspace=True)
        except csv.Error:
            raise DataError(
                "A cell is too long to be data. Check the separator, and look for a quotation "
                "mark that is never closed."
            ) from None


class ListGrid:
    """Rows of Python values, as a workbook gives them."""

    def __init__(self, rows: Sequence[Sequence[object]], from_1904: bool = False) -> None:
        check_shape(len(rows), max(map(len, rows), default=0))
        self.values, self.from_1904, self.height = rows, from_1904, len(rows)

    def rows(self, first: int = 0) -> Iterator[list[str]]:
        return ([_as_text(cell) for cell in row] for row in islice(self.values, first, None))

    def cells(self, width: int) -> Cells:
        columns, exact = [], []
        for at in range(width):
            cells = [row[at] if at < len(row) else "" for row in self.values]
            columns.append(trimmed(pa.array([_as_text(cell) for cell in cells], pa.string())))
            exact.append(np.array([c if type(c) in (int, float) else np.nan for c in cells], float))
        return Cells(columns, exact)


def _is_overlong(row: list[str], width: int) -> bool:
    """A remark after a row's last number, such as "Provisional", is no further cell."""
    extra = "".join(row[width:]).strip()
    is_remark = not re.search(r"\d", extra) and not re.search(
        r"[^\W\d]", "".join(row[width - 1 : width])
    )
    return bool(extra) and not is_remark


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return cell.isoformat() if isinstance(cell, datetime | date | time) else str(cell)
