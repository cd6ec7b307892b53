"""What a workbook reader returns, and how it keeps a far-off cell from costing a vast rectangle."""

from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

#: A row and a column, from 0.
Place = tuple[int, int]
# A rectangle of up to this many cells is read whatever it holds.
_SMALL = 20_000
_FAR_ROWS, _FAR_COLUMNS, _MOST_STRAYS = 1000, 50, 50


class RefusalError(Exception):
    """A message for the user."""


class Book(NamedTuple):
    #: Each sheet's name, and whether it is visible.
    sheets: list[tuple[str, bool]]
    #: Whether serial numbers count from 1904.
    from_1904: bool


class Sheet(NamedTuple):
    #: From the sheet's first row and column, which keeps the spreadsheet's row numbers.
    rows: list[list[object]]
    #: The far-off cells that were left out, as in XFD1048576.
    strays: list[str]


def cell_name(place: Place) -> str:
    letters, column = "", place[1] + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{place[0] + 1}"


def is_compact(rows: int, columns: int, filled: int) -> bool:
    return rows * columns <= max(_SMALL, 4 * filled)


def find_strays(places: Collection[Place], max_cells: int) -> set[Place]:
    """The few cells beyond a wide empty gap. Refuses a sheet that is too large without them."""
    strays: set[Place] = set()
    if not is_compact(*_extent(places), len(places)):
        for axis, far in enumerate((_FAR_ROWS, _FAR_COLUMNS)):
            lines = sorted({place[axis] for place in places})
            for edge in reversed([a for a, b in pairwise(lines) if b - a > far]):
                beyond = {place for place in places if place[axis] > edge}
                if len(beyond) > min(_MOST_STRAYS, len(places) // 3):
                    break
                strays |= beyond
    rest = [place for place in places if place not in strays]
    rows, columns = _extent(rest)
    if rows * columns > min(max_cells, max(2_000_000, 50 * len(rest))):
        farthest = max(rest, key=lambda place: (place[0] + 1) * (place[1] + 1))
        raise RefusalError(
            f"Its cells reach as far as {cell_name(farthest)}, and span {rows * columns:,} cells, "
            "which is over the limit. Delete what lies outside the table, or keep less of it."
        )
    return strays


def from_cells(cells: dict[Place, object], max_cells: int) -> Sheet:
    strays = find_strays(cells, max_cells)
    height, width = _extent([place for place in cells if place not in strays])
    rows: list[list[object]] = [[""] * width for _ in range(height)]
    for (row, column), value in cells.items():
        if (row, column) not in strays:
            rows[row][column] = value
    return Sheet(rows, names_of(strays))


def names_of(places: Iterable[Place]) -> list[str]:
    return [cell_name(place) for place in sorted(places)]


def _extent(places: Collection[Place]) -> tuple[int, int]:
    rows, columns = (max((place[axis] for place in places), default=-1) + 1 for axis in (0, 1))
    return rows, columns
