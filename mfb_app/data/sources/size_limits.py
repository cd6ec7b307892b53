"""Refusals for input past the host's limits."""

from mfb_app.config import MEGABYTE, limits
from mfb_app.data.notes import DataError

#: The memory that reading takes for each byte of decoded text, through its several copies.
BYTES_A_BYTE_OF_TEXT = 4
_SURROUNDING_ROWS = 1000


def check_file_size(size: int) -> None:
    if size > (most := limits().max_file_mb) * MEGABYTE:
        raise DataError(f"The file is over the limit of {most:,} MB. Keep fewer rows or columns.")


def check_unpacked_file(size: int) -> None:
    """A file that came packed has the limits of one that did not."""
    check_unpacked_size(size)
    if size > (most := limits().max_file_mb) * MEGABYTE:
        raise DataError(
            f"The file unpacks to more than the limit of {most:,} MB. Keep fewer rows or columns."
        )


def check_unpacked_size(size: int) -> None:
    if size > (most := limits().max_unpacked_mb) * MEGABYTE:
        raise DataError(
            f"The file unpacks to more than the limit of {most:,} MB. Save the columns that you "
            "need as CSV."
        )


def check_shape(rows: int, columns: int) -> None:
    most = limits()
    for count, limit, what in (
        (rows, most.max_rows, "rows"),
        (columns, most.max_columns, "columns"),
        (rows * columns, most.max_cells, "cells"),
    ):
        if count > limit:
            raise DataError(
                f"The table spans {count:,} {what}, over the limit of {limit:,}. Keep only the "
                "rows and columns that you need."
            )


def check_text_shape(lines: int, columns: int) -> None:
    """Before any cell is parsed, leaving room for titles and footers around a table."""
    most, rows = limits(), lines - _SURROUNDING_ROWS
    # A trailing separator adds an empty column, so the columns alone are checked later.
    if rows > most.max_rows or rows * columns > most.max_cells:
        check_shape(lines, columns)
