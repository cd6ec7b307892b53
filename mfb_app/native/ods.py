"""ods, as a stream. The libraries expand repeated cells, of which a stray one makes billions."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from mfb_app.native.sheets import Book, Place, RefusalError, Sheet, cell_name, from_cells

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
# Of filled cells. A few lines of XML could otherwise fill the memory.
_MOST_REPEATS = 1_000_000


def book(data: bytes) -> Book:
    hidden, sheets, from_1904 = set(), [], False
    for node in _finished_nodes(data):
        if node.tag == f"{_STYLE}style":
            if any(part.get(f"{_TABLE}display") == "false" for part in node):
                hidden.add(node.get(f"{_STYLE}name"))
        elif node.tag == f"{_TABLE}null-date":
            from_1904 = node.get(f"{_TABLE}date-value", "").startswith("1904")
        elif node.tag == f"{_TABLE}table":
            visible = node.get(f"{_TABLE}style-name") not in hidden
            sheets.append((node.get(f"{_TABLE}name", ""), visible))
    return Book(sheets, from_1904)


def sheet(data: bytes, name: str, max_cells: int) -> Sheet:
    row = 0
    runs: list[tuple[range, range, object]] = []
    for node in _finished_nodes(data):
        if node.tag == f"{_TABLE}table-row":
            rows = range(row, row := row + int(node.get(f"{_TABLE}number-rows-repeated", 1)))
            column = 0
            for cell in node:
                count = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if (value := _value(cell)) != "":
                    runs.append((rows, range(column, column + count), value))
                column += count
        elif node.tag == f"{_TABLE}table":
            if node.get(f"{_TABLE}name") == name:
                break
            row, runs = 0, []
    if sum(len(rows) * len(columns) - 1 for rows, columns, _ in runs) > _MOST_REPEATS:
        rows, columns, _ = max(runs, key=lambda run: len(run[0]) * len(run[1]))
        raise RefusalError(
            f"One value is repeated as far as {cell_name((rows[-1], columns[-1]))}. Delete what "
            "lies outside the table."
        )
    cells: dict[Place, object] = {
        place: value for rows, columns, value in runs for place in product(rows, columns)
    }
    return from_cells(cells, max_cells)


def _finished_nodes(data: bytes) -> Iterator[Element]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise RefusalError("The workbook has a password. Save a copy without one.")
        for _, node in iterparse(archive.open("content.xml")):
            yield node
            if node.tag in (f"{_TABLE}table-row", f"{_TABLE}table"):
                node.clear()


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    if kind in ("float", "percentage", "currency") and not re.match("#[A-Z]|Err:", text):
        return float(cell.get(f"{_OFFICE}value", "nan"))
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", "").removesuffix("T00:00:00")
    if clock := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", cell.get(f"{_OFFICE}time-value", "")):
        return ":".join(part.zfill(2) for part in clock.groups())
    return cell.get(f"{_OFFICE}string-value") or text


def _text(node: Element) -> str:
    space = " " if node.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else ""
    return space + (node.text or "") + "".join(_text(part) + (part.tail or "") for part in node)
