"""xls, through xlrd, which can read one sheet alone and leave its rows ragged."""

import io
from datetime import time
from typing import Any

import xlrd

from mfb_app.native.sheets import Book, RefusalError, Sheet, from_cells


def book(data: bytes) -> Book:
    opened = _opened(data)
    # Visibility is public only on a loaded sheet, and loading them all is what must be avoided.
    visible = [state == 0 for state in opened._sheet_visibility]
    return Book(list(zip(opened.sheet_names(), visible, strict=True)), bool(opened.datemode))


def sheet(data: bytes, name: str, max_cells: int) -> Sheet:
    opened = _opened(data)
    cells: dict[tuple[int, int], object] = {
        (row, column): _value(cell, opened.datemode)
        for row, line in enumerate(opened.sheet_by_name(name).get_rows())
        for column, cell in enumerate(line)
        if cell.value != ""
    }
    return from_cells(cells, max_cells)


def _opened(data: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        # An xlsx with a password comes in the same container as an xls.
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise RefusalError("The workbook has a password. Save a copy without one.") from None
        raise


def _value(cell: Any, datemode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        moment = xlrd.xldate_as_datetime(cell.value, datemode)
        if cell.value < 1:
            return moment.time()
        return moment.date() if moment.time() == time() else moment
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
