"""xlsx, through calamine, which allocates a sheet's whole rectangle and blanks error cells."""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from mfb_app.native.sheets import Book, Place, Sheet, find_strays, is_compact, names_of

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?:[^>]*? )?r="([A-Z]{1,5})(\d{1,12})"[^>/]*>')
_CELL_END = re.compile(rb"</(?:\w+:)?c>")
_ERROR_TYPE = b' t="e"'


def book(data: bytes) -> Book:
    sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)).sheets_metadata
    settings = _part(data, "xl/workbook.xml")
    return Book(
        [(sheet.name, sheet.visible == SheetVisibleEnum.Visible) for sheet in sheets],
        bool(re.search(rb'date1904="(?:1|true)"', settings)),
    )


def sheet(data: bytes, name: str, max_cells: int) -> Sheet:
    path = _sheet_path(data, name)
    xml = _part(data, path)
    strays = _strays(xml, max_cells)
    if strays or _ERROR_TYPE in xml:
        data = _with_part(data, path, _without(xml, strays).replace(_ERROR_TYPE, b' t="str"'))
    del xml
    sheet_data = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
    rows = [] if sheet_data.end is None else sheet_data.to_python(skip_empty_area=False)
    return Sheet(rows, names_of(strays))  # type: ignore[arg-type]


def _strays(xml: bytes, max_cells: int) -> set[Place]:
    letters: set[bytes] = set()
    rows = filled = 0
    # In pieces, since a list of millions of matches would be larger than the sheet.
    for start in range(0, len(xml), 1 << 22):
        cells = _FILLED_CELL.findall(xml, start, start + (1 << 22) + 200)
        letters.update(cell[0] for cell in cells)
        rows, filled = max([rows, *(int(cell[1]) for cell in cells)]), filled + len(cells)
    columns = max(map(_column, letters), default=0) + 1
    if is_compact(rows, columns, filled) and rows * columns <= max_cells:
        return set()
    return find_strays([_place(match) for match in _FILLED_CELL.finditer(xml)], max_cells)


def _column(letters: bytes) -> int:
    return int(sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))) - 1


def _place(match: re.Match[bytes]) -> Place:
    return int(match[2]) - 1, _column(match[1])


def _without(xml: bytes, strays: set[Place]) -> bytes:
    kept, start = [], 0
    for match in _FILLED_CELL.finditer(xml) if strays else ():
        if _place(match) in strays and (end := _CELL_END.search(xml, match.end())):
            kept.append(xml[start : match.start()])
            start = end.end()
    return b"".join([*kept, xml[start:]])


def _sheet_path(data: bytes, name: str) -> str:
    """Empty where the workbook is laid out in some other way, as xlsb is."""
    parts = [_part(data, path) for path in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")]
    if not all(parts):
        return ""
    sheets, links = map(ElementTree.fromstring, parts)
    named = (node for node in sheets.iterfind(".//{*}sheet") if node.get("name") == name)
    ids = {value for node in named for key, value in node.items() if key.endswith("}id")}
    targets = (link.get("Target", "") for link in links if link.get("Id") in ids)
    return posixpath.normpath(posixpath.join("xl", next(targets, ""))).lstrip("/")


def _part(data: bytes, path: str) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.read(path) if path in archive.namelist() else b""


def _with_part(data: bytes, path: str, content: bytes) -> bytes:
    """The workbook with this one of its sheets alone."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        new.writestr(path, content)
        for name in old.namelist():
            if name != path and not name.startswith(("xl/worksheets/", "xl/media/")):
                new.writestr(name, old.read(name))
    return buffer.getvalue()
