"""Tables whose series run along the rows."""

import re
from itertools import islice, zip_longest

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note
from mfb_app.data.sources.files.grids import Grid, ListGrid
from mfb_app.data.sources.files.kinds import Kind, kinds_of_rows
from mfb_app.data.sources.size_limits import check_text_shape
from mfb_core.util import MIN_LENGTH


def upright(grid: Grid, layout: str | None, notes: list[Note]) -> Grid:
    """Turn a table whose dates run along a row, as statistical offices publish them."""
    top = list(islice(grid.rows(), 12))
    for at, row in enumerate(top):
        # With the months down the side, a few years make a long enough series.
        side = [vocabulary.part_of_year(below[0].strip()) for below in top[at + 1 :] if below]
        least = 2 if len(side) >= 4 and all(side[:4]) else MIN_LENGTH
        if len(row) <= least or len(row) > 20_000:
            continue
        if periods := _decimal_periods(row):
            text = "Dates such as 2001.01 ran along a row, so rows and columns were swapped."
            notes.append(Note(text))
            return _turned_by_periods(grid, at, periods)
        years = sum(bool(re.fullmatch(r"(1[89]|20)\d\d", cell.strip())) for cell in row)
        dates = int((kinds_of_rows([row]) == Kind.DATE).sum())
        if max(years, dates) >= max(least, int(0.7 * len(row))):
            below = kinds_of_rows(top[at + 1 :])
            if (below == Kind.DATE).any() or len(set(row)) < 0.9 * len(row) or _is_data(row):
                break
            notes.append(Note("The dates ran along a row, so rows and columns were swapped."))
            return turned(grid, at, len(row))
    if layout == "rows":
        return turned(grid, _is_numbered(top[0]), len(top[0]))
    return grid if layout else _series_in_rows(grid, top, notes)


def _decimal_periods(row: list[str]) -> list[str] | None:
    """The row with 2001.01 to 2001.12 written as months, or 2001.1 to 2001.4 as quarters."""
    parts = [re.fullmatch(r"((?:1[89]|20)\d\d)[.,](\d\d?)", cell.strip()) for cell in row]
    dated = [part for part in parts if part]
    if len(dated) < max(MIN_LENGTH, 0.7 * len(row)):
        return None
    count = 12 if any(len(part[2]) == 2 for part in dated) else 4

    def number(part: re.Match[str]) -> int:
        # A spreadsheet writes October as 2001.1.
        return int(part[2].ljust(2, "0") if count == 12 else part[2])

    places = np.array([count * int(part[1]) + number(part) for part in dated])
    if max(map(number, dated)) > count or abs(np.diff(places).mean()) != 1:
        return None
    form = "{}-{:02}" if count == 12 else "{} Q{}"
    return [form.format(p[1], number(p)) if p else cell for p, cell in zip(parts, row, strict=True)]


def _turned_by_periods(grid: Grid, at: int, periods: list[str]) -> Grid:
    """Of several labels before the dates, the first names the series if it tells them apart."""
    check_text_shape(grid.height, len(periods))
    rows = [periods, *(row for row in grid.rows(at + 1) if any(row))]
    labels = next(place for place, cell in enumerate(periods) if cell[:4].isdecimal())
    names = [row[0] for row in rows]
    if labels > 1 and len(set(names)) == len(names) and not any(map(str.isdecimal, names)):
        rows = [[row[0], *row[labels:]] for row in rows]
    return ListGrid(list(zip_longest(*rows, fillvalue="")), grid.from_1904)


def _is_data(row: list[str]) -> bool:
    """Whether numbers that could be years are out of order, and so are values."""
    numbers = [int(cell) for cell in row if cell.strip().isdecimal()]
    return numbers not in (sorted(numbers), sorted(numbers, reverse=True))


def turned(grid: Grid, first: int = 0, width: int = 1) -> Grid:
    check_text_shape(grid.height, width)
    source = grid.values[first:] if isinstance(grid, ListGrid) else list(grid.rows(first))
    return ListGrid(list(zip_longest(*source, fillvalue="")), grid.from_1904)


def _is_numbered(row: list[str]) -> bool:
    ends = [re.fullmatch(r"(\D*)(\d+)", cell.strip()) for cell in row[-MIN_LENGTH:]]
    return len({end and (end[1], int(end[2]) - at) for at, end in enumerate(ends)}) == 1 and all(
        ends
    )


def _series_in_rows(grid: Grid, top: list[list[str]], notes: list[Note]) -> Grid:
    """A name and then its values on each line, under numbered headings such as V2, V3 or none."""
    if not top or max(map(len, top)) <= MIN_LENGTH:
        return grid
    headed = _is_numbered(top[0])
    body = [row for row in top[headed:] if any(row)]
    kinds = kinds_of_rows(body)
    if not body or (kinds[:, 0] != Kind.TEXT).any() or (kinds == Kind.DATE).any():
        return grid
    lengths = (kinds == Kind.NUMBER).sum(axis=1)
    if lengths.max() < MIN_LENGTH or len({row[0] for row in body}) < len(body):
        return grid
    if lengths.max() > grid.height or lengths.min() < 0.9 * lengths.max():
        text = "Each row was read as a series. If each column is one, set the layout to columns."
        notes.append(Note(text))
        return turned(grid, headed, kinds.shape[1])
    text = "Each column was read as a series. If each row is one, set the layout to rows."
    notes.append(Note(text, warning=True))
    return grid
