"""Read a file of any supported format into a table."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.table import LoadedFile, Table
from mfb_app.data.sources.files.archives import Archive, gunzipped
from mfb_app.data.sources.files.cells_to_table import read_grid, reading_code, table_of_columns
from mfb_app.data.sources.files.encoding import as_utf8
from mfb_app.data.sources.files.formats import file_format, is_json, is_saved_analysis
from mfb_app.data.sources.files.grids import TextGrid
from mfb_app.data.sources.files.inspecting import PACKED, check_depth
from mfb_app.data.sources.files.json_documents import parsed
from mfb_app.data.sources.files.json_tables import json_columns
from mfb_app.data.sources.files.r_output import without_r_layout
from mfb_app.data.sources.files.separator import with_separator
from mfb_app.data.sources.files.sheets import likeliest
from mfb_app.data.sources.files.typed_tables import typed_columns
from mfb_app.data.sources.files.wav import wav_columns
from mfb_app.data.sources.files.workbook import Workbook
from mfb_app.data.sources.size_limits import check_file_size, check_text_shape

#: The file that pasted text stands for, in a report's Python and a saved analysis.
PASTED = "pasted.txt"


def read_table(path: str | Path, options: ReadOptions | None = None) -> Table:
    """Read a file as the dashboard reads an upload.

    Parameters
    ----------
    path : str or Path
        Text, JSON, xlsx, xls, ods, Parquet, Stata or WAV, or a zip or gzip file of one. They are
        told apart by content.
    options : ReadOptions, optional
        Overrides for what is otherwise detected.

    Returns
    -------
    Table
        Its ``names`` lists the series.

    Examples
    --------
    >>> from importlib.resources import files
    >>> from mfb_app.data import read_table
    >>> read_table(str(files("mfb_app.data.sources") / "bundled" / "nile.csv")).names
    ('Nile flow',)
    """
    return read_content(file_content(path), path, options)


def file_content(path: str | Path) -> bytes:
    try:
        check_file_size(Path(path).stat().st_size)
        return Path(path).read_bytes()
    except OSError as error:
        raise DataError(
            f"{quoted(path, 200)} cannot be opened ({error.strerror}). Check the path."
        ) from None


def read_content(data: bytes, path: str | Path, options: ReadOptions | None = None) -> Table:
    """Of the file at this path."""
    # A name in bytes that the locale cannot decode must still print.
    name = Path(path).name.encode(errors="surrogateescape").decode(errors="replace")
    table = read_bytes(data, name, options)
    # A report's Python then runs where this call did.
    table.code = table.code.replace(repr(name), repr(str(Path(path))), 1)
    return table


def read_bytes(data: bytes, name: str, options: ReadOptions | None = None) -> Table:
    """Read a file's content.

    Parameters
    ----------
    data : bytes
        The content, in any format that `read_table` takes.
    name : str
        What the file is called.
    options : ReadOptions, optional
        By default, everything is worked out from the content.

    Returns
    -------
    Table
        Its ``names`` lists the series.

    Examples
    --------
    >>> from mfb_app.data import read_bytes
    >>> read_bytes(b"a;b\\n" + b"1,5;2\\n2,5;7\\n" * 10, "mine.csv").names
    ('a', 'b')
    """
    options = options or ReadOptions()
    check_file_size(len(data))
    table = _read(data, name, options)
    table.file = LoadedFile(name, data, options)
    if name == PASTED:
        table.source = "Pasted data"
    return table


def _read(data: bytes, name: str, options: ReadOptions, depth: int = 0) -> Table:
    if is_saved_analysis(data, name):
        raise DataError(
            "The file is a saved analysis, not a table. Open it by itself: with explain, or with "
            "saved_table for its data alone."
        )
    notes: list[Note] = []
    kind = file_format(data)
    if kind in PACKED:
        check_depth(depth)
        if kind == "gzip":
            return _read(gunzipped(data), name, options, depth + 1)
        return _read_archive(Archive(data), name, options, depth + 1)
    if kind == "workbook":
        options.refuse(("separator", "encoding"), "a workbook")
        return _read_workbook(Workbook(data), name, options)
    if kind not in ("text", "json"):
        if options.layout == "rows":
            raise DataError("Such a file has a column a series. Leave that option out.")
        called = "WAV" if kind == "wav" else kind.capitalize()
        options.refuse(("sheet", "header_row", "separator", "encoding"), f"a {called} file")
        if kind == "wav":
            channels, rate = wav_columns(data, notes)
            # Clipped samples are values, and channels are never one series written across.
            as_sound = replace(options, sentinels="values", layout="columns", date_column="none")
            table = table_of_columns(name, channels, None, notes, as_sound, rate=rate)
            table.code, table.transform = reading_code(name, options), "none"
            return table
        return table_of_columns(name, typed_columns(data, kind, notes), None, notes, options)
    options.refuse(("sheet",), "a text file")
    data = as_utf8(data, options.encoding, notes)
    if not data or data.isspace():
        raise DataError("The file is empty. Export it again, and check that it holds data.")
    if (document := _as_json(data)) is not None:
        options.refuse(("header_row", "separator"), "JSON")
        table = table_of_columns(
            name, json_columns(document, notes), None, notes, replace(options, layout="columns")
        )
        table.code = reading_code(name, options)
        return table
    check_text_shape(data.count(b"\n"), 1)
    data, printed = without_r_layout(data)
    if printed and options.layout is None:
        notes.append(Note("The lines begin with R's position marks, such as [1]."))
    text = with_separator(data, options.separator, notes)
    listing = "marked" if printed else "spaced" if text.spaced else ""
    return read_grid(TextGrid(text.data, text.separator), name, notes, options, listing)


def _as_json(data: bytes) -> object | None:
    if is_json(data):
        return parsed(data)
    # One line of numbers in brackets is read as text, and so is R's "[1] 0.5".
    if re.match(rb'\s*\[\s*(?:\[|\n|")', data[:1000]):
        with suppress(DataError):
            return parsed(data)
    return None


def _read_archive(archive: Archive, name: str, options: ReadOptions, depth: int) -> Table:
    """Its files are chosen as a workbook's sheets are."""
    if len(archive.names) == 1:
        return _read(archive.read(archive.names[0]), name, options, depth)
    _check_sheet(options.sheet, archive.names, "file")

    def read(member: str) -> Table:
        try:
            table = _read(archive.read(member), name, replace(options, sheet=None), depth)
        except DataError as error:
            raise DataError(f"{quoted(member, 80)}: {error}") from None
        text = f"Read {quoted(member, 80)}, one of the archive's {len(archive.names):,} files."
        table.notes.insert(0, Note(f"{text} Choose another as the sheet."))
        table.code = reading_code(name, replace(options, sheet=member))
        return table

    errors: list[DataError] = []
    if table := likeliest([options.sheet] if options.sheet else archive.names, read, errors):
        return table
    raise errors[0]


def _check_sheet(sheet: str | None, sheets: tuple[str, ...], noun: str) -> None:
    if sheet is not None and sheet not in sheets:
        raise DataError(
            f"There is no {noun} {quoted(sheet)}. Choose one of: "
            f"{', '.join(quoted(name, 80) for name in sheets[:40])}."
        )


def _read_workbook(book: Workbook, name: str, options: ReadOptions) -> Table:
    _check_sheet(options.sheet, book.sheets, "sheet")

    def read(sheet: str) -> Table:
        unseen = sheet in book.hidden and options.sheet is None
        text = (
            f"Read the {'hidden ' if unseen else ''}sheet {quoted(sheet)}, one of "
            f"{len(book.sheets)}."
        )
        notes = [Note(text, warning=unseen)] if len(book.sheets) > 1 else []
        try:
            return read_grid(book.grid(sheet, notes), name, notes, options)
        except DataError as error:
            raise DataError(f"Sheet {quoted(sheet)}: {error}") from None

    visible = [sheet for sheet in book.sheets if sheet not in book.hidden]
    errors: list[DataError] = []
    for group in (visible, book.hidden) if options.sheet is None else ([options.sheet],):
        if table := likeliest(group, read, errors):
            return table
    raise errors[0] if errors else DataError("The workbook has no sheets. Export it again.")
