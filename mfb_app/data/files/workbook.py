"""The sheets of an xlsx, xls or ods file."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from mfb_app.data.files.formats import refusal
from mfb_app.data.files.grids import ListGrid
from mfb_app.data.notes import DataError
from mfb_app.data.size_limits import check_shape, check_unpacked_size

_FILLED_CELL = re.compile(rb'[<:]c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _readable():
            if data.startswith(b"PK"):
                _check_archive(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = sorted(
            self._book.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible
        )
        #: Visible sheets first.
        self.sheets = tuple(sheet.name for sheet in sheets)

    def grid(self, name: str) -> ListGrid:
        with _readable():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is None:
                return ListGrid([])
            check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
            # Keeping the empty margin keeps the spreadsheet's row numbers.
            return ListGrid(sheet.to_python(skip_empty_area=False))


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise DataError("The workbook has a password. Save a copy without one.") from None
    except BaseException as error:
        damage = (CalamineError, zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError)
        # A panic in calamine's Rust code is not an Exception, and its class cannot be imported.
        if not isinstance(error, damage) and type(error).__name__ != "PanicException":
            raise
        raise DataError(
            "The workbook is damaged or too large to open. Save it again as xlsx or CSV."
        ) from None


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not any(re.match(r"(?i)/?xl[/\\]|content\.xml", part.filename) for part in members):
            raise refusal("a zip archive or a document")
        check_unpacked_size(sum(part.file_size for part in members))
        for part in members:
            # Reading each part through also proves the size that it declares.
            with archive.open(part) as stream:
                _check_extent(stream)


def _check_extent(stream: IO[bytes]) -> None:
    """calamine fills the whole rectangle, so one far-off cell could exhaust the memory."""
    rows = columns = 0
    tail = b""
    while chunk := stream.read(1 << 22):
        if cells := _FILLED_CELL.findall(tail + chunk):
            letters = max({cell[0] for cell in cells}, key=lambda name: (len(name), name))
            index = sum((letter - 64) * 26**place for place, letter in enumerate(letters[:5][::-1]))
            rows, columns = max(rows, *(int(cell[1][:12]) for cell in cells)), max(columns, index)
            check_shape(rows, columns)
        tail = chunk[-200:]
