"""From the cells of any format to a table."""

from mfb_app.data.notes import DataError, Note, counted
from mfb_app.data.reading.columns import Column, matches, unique_names
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.sampling import stated_rate
from mfb_app.data.reading.table import Table
from mfb_app.data.sources.files.grids import Grid
from mfb_app.data.sources.files.orientation import upright
from mfb_app.data.sources.files.table_body import data_rows
from mfb_app.data.sources.files.table_start import find_start, head
from mfb_app.data.sources.size_limits import check_shape
from mfb_core.util import MIN_LENGTH, Positions


def read_grid(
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
    return table_of_columns(name, columns, rows + 1, notes, options, listing, rate)


def reading_code(name: str, options: ReadOptions) -> str:
    return (
        f"read_table({name!r})"
        if options == ReadOptions()
        else f"read_table({name!r}, {options!r})"
    )


def table_of_columns(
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
    code = reading_code(name, options)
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
