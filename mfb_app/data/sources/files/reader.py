"""Read a file of any supported format into a table."""

from dataclasses import replace
from pathlib import Path

from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.reading.columns import Column, matches, unique_names
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.sampling import stated_rate
from mfb_app.data.reading.table import LoadedFile, Table
from mfb_app.data.sources.files.encoding import as_utf8
from mfb_app.data.sources.files.formats import file_format, is_saved_analysis
from mfb_app.data.sources.files.grids import Grid, TextGrid
from mfb_app.data.sources.files.orientation import upright
from mfb_app.data.sources.files.r_output import without_r_layout
from mfb_app.data.sources.files.separator import with_separator
from mfb_app.data.sources.files.table_body import data_rows
from mfb_app.data.sources.files.table_start import find_start, head
from mfb_app.data.sources.files.typed_tables import parquet_memory, typed_columns
from mfb_app.data.sources.files.wav import wav_columns
from mfb_app.data.sources.files.workbook import Workbook, kind_and_size
from mfb_app.data.sources.size_limits import check_file_size, check_shape, check_text_shape
from mfb_core.util import MIN_LENGTH, Positions


def read_table(path: str | Path, options: ReadOptions | None = None) -> Table:
    """Read a file as the dashboard reads an upload.

    Parameters
    ----------
    path : str or Path
        Text, xlsx, xls, ods, Parquet, Stata or WAV, told apart by content.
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
    if is_saved_analysis(data, name):
        raise DataError(
            "The file is a saved analysis, not a table. Open it by itself: with explain, or with "
            "saved_table for its data alone."
        )
    table = _read(data, name, options)
    table.file = LoadedFile(name, data, options)
    return table


def _read(data: bytes, name: str, options: ReadOptions) -> Table:
    notes: list[Note] = []
    kind = file_format(data)
    if kind == "workbook":
        options.refuse(("separator", "encoding"), "a workbook")
        return _read_workbook(Workbook(data), name, options)
    if kind != "text":
        if options.layout == "rows":
            raise DataError("Such a file has a column a series. Leave that option out.")
        called = "WAV" if kind == "wav" else kind.capitalize()
        options.refuse(("sheet", "header_row", "separator", "encoding"), f"a {called} file")
        if kind == "wav":
            channels, rate = wav_columns(data, notes)
            # Clipped samples are values, and channels are never one series written across.
            as_sound = replace(options, sentinels="values", layout="columns", date_column="none")
            table = _table(name, channels, None, notes, as_sound, rate=rate)
            table.code, table.transform = _code(name, options), "none"
            return table
        return _table(name, typed_columns(data, kind, notes), None, notes, options)
    options.refuse(("sheet",), "a text file")
    data = as_utf8(data, options.encoding, notes)
    if not data or data.isspace():
        raise DataError("The file is empty. Export it again, and check that it holds data.")
    check_text_shape(data.count(b"\n"), 1)
    data, printed = without_r_layout(data)
    if printed and options.layout is None:
        notes.append(Note("The lines begin with R's position marks, such as [1]."))
    text = with_separator(data, options.separator, notes)
    listing = "marked" if printed else "spaced" if text.spaced else ""
    return _read_grid(TextGrid(text.data, text.separator), name, notes, options, listing)


def memory_needed(data: bytes) -> int:
    """About the most bytes that reading takes. A number in text becomes several arrays' entries."""
    kind = file_format(data)
    if kind == "workbook":
        return 12 * kind_and_size(data)[1]
    return parquet_memory(data) if kind == "parquet" else (10 if kind == "text" else 20) * len(data)


def sheet_names(data: bytes) -> tuple[str, ...]:
    """The sheets to choose from; none if ``data`` is not a workbook that opens."""
    try:
        return Workbook(data).sheets if file_format(data) == "workbook" else ()
    except DataError:
        return ()


def _read_workbook(book: Workbook, name: str, options: ReadOptions) -> Table:
    if options.sheet is not None and options.sheet not in book.sheets:
        raise DataError(
            f"There is no sheet {quoted(options.sheet)}. Choose one of: "
            f"{', '.join(map(quoted, book.sheets))}."
        )
    visible = [sheet for sheet in book.sheets if sheet not in book.hidden]
    errors = []
    for group in (visible, book.hidden) if options.sheet is None else ([options.sheet],):
        tables = []
        for sheet in group:
            unseen = sheet in book.hidden and options.sheet is None
            kind = "hidden sheet" if unseen else "sheet"
            text = f"Read the {kind} {quoted(sheet)}, one of {len(book.sheets)}."
            notes = [Note(text, warning=unseen)] if len(book.sheets) > 1 else []
            try:
                table = _read_grid(book.grid(sheet, notes), name, notes, options)
            except DataError as error:
                errors.append(DataError(f"Sheet {quoted(sheet)}: {error}"))
                continue
            table.sheet = sheet
            if table.dates:
                return table
            tables.append(table)
        if tables:
            return max(tables, key=lambda table: len(table.rows))
    raise errors[0] if errors else DataError("The workbook has no sheets. Export it again.")


def _read_grid(
    grid: Grid, name: str, notes: list[Note], options: ReadOptions, listing: str = ""
) -> Table:
    if options.header_row is None:
        grid = upright(grid, options.layout, notes)
    start = find_start(grid, options.header_row, spaced=bool(listing))
    notes += start.notes
    cells = grid.cells(len(start.names))
    rows = data_rows(cells, start, notes)
    names = unique_names([given or f"Column {at + 1}" for at, given in enumerate(start.names)])
    columns = []
    for at, text in enumerate(cells.columns):
        exact = cells.exact[at] if cells.exact else None
        column = Column(
            names[at], text, exact, named=bool(start.names[at]), from_1904=grid.from_1904,
            alias=start.aliases[at],
        ).take(rows)  # fmt: skip
        if column.named or not matches(column.cells, "").all():
            columns.append(column)
    if listing == "spaced" and start.row and not start.header:
        listing = "titled"
    rate = stated_rate(head(grid)[: start.row]) if start.row > 1 or not start.header else None
    return _table(name, columns, rows + 1, notes, options, listing, rate)


def _code(name: str, options: ReadOptions) -> str:
    return (
        f"read_table({name!r})"
        if options == ReadOptions()
        else f"read_table({name!r}, {options!r})"
    )


def _table(
    name: str,
    columns: list[Column],
    rows: Positions | None,
    notes: list[Note],
    options: ReadOptions,
    listing: str = "",
    rate: float | None = None,
) -> Table:
    count = len(columns[0].cells) if columns else 0
    check_shape(count, len(columns))
    code = _code(name, options)
    # Few rows can still hold a series that is written across.
    if count > 0 and count * len(columns) >= MIN_LENGTH:
        try:
            table = Table(
                name, columns, code=code, rows=rows, notes=notes, options=options, listing=listing,
                rate=rate,
            )  # fmt: skip
        except DataError:
            if count >= MIN_LENGTH:
                raise
        else:
            if len(table.holder(table.locate(None)[1]).rows) >= MIN_LENGTH:
                return table
    raise DataError(
        f"The table has {counted(count, 'row')} of data, and at least {MIN_LENGTH} values are "
        "needed. Use a longer series or, if it is written across the lines, set the layout."
    )
