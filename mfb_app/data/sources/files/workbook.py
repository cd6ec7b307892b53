"""The sheets of an xlsx, xls or ods file."""

import io
import re
import zipfile
from typing import Any

from mfb_app.config import limits
from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.sources.files.formats import refusal
from mfb_app.data.sources.files.grids import ListGrid
from mfb_app.data.sources.files.isolation import read_apart
from mfb_app.data.sources.size_limits import BYTES_A_BYTE_OF_TEXT, check_unpacked_size
from mfb_app.hosting import memory

_DAMAGED = "The workbook is damaged or too large to open. Save it again as xlsx or CSV."


class Workbook:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._kind, self._size = kind_and_size(data)
        book = self._read("book")
        self.hidden = tuple(name for name, visible in book.sheets if not visible)
        #: Visible sheets first.
        self.sheets = (*(name for name, visible in book.sheets if visible), *self.hidden)
        self._from_1904: bool = book.from_1904

    def grid(self, name: str, notes: list[Note]) -> ListGrid:
        sheet = self._read("sheet", name, limits().max_cells)
        # A workbook stores a repeated text once, and the table will hold it for every cell.
        text_size = sum(len(cell) for row in sheet.rows for cell in row if isinstance(cell, str))
        check_unpacked_size(text_size)
        memory.reserve_more(BYTES_A_BYTE_OF_TEXT * max(0, text_size - self._size))
        if sheet.strays:
            text = (
                f"Left out {counted(len(sheet.strays), 'cell')} far from the table, in the sheet "
                f"{quoted(name)}; the first is {sheet.strays[0]}."
            )
            notes.append(Note(text, warning=True))
        return ListGrid(sheet.rows, self._from_1904)

    def _read(self, what: str, *arguments: object) -> Any:
        return read_apart(
            f"{self._kind}.{what}", self._data, *arguments, size=self._size, spare_mb=200,
            damaged=_DAMAGED,
        )  # fmt: skip


def kind_and_size(data: bytes) -> tuple[str, int]:
    """Which reader a workbook needs, and its unpacked size."""
    if not data.startswith(b"PK"):
        return "xls", 2 * len(data)
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise DataError(_DAMAGED) from None
    # A part that is larger than it declares runs into the reader's memory cap.
    check_unpacked_size(size := sum(part.file_size for part in members))
    for kind, pattern in (("xlsx", r"(?i)/?xl[/\\]"), ("ods", r"content\.xml")):
        if any(re.match(pattern, part.filename) for part in members):
            return kind, size
    raise refusal("a document")
