"""The table in a JSON or JSON Lines file: its records or its columns, wherever they lie."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.columns import Column, unique_names
from mfb_app.data.sources.files.grids import ListGrid
from mfb_app.data.sources.size_limits import check_shape

_DEEPEST = 6
# Under a key with more entries than this, they are a table's and not further tables.
_MOST_BRANCHES = 200


class _Found(NamedTuple):
    #: The keys that lead to it.
    path: str
    #: Empty where it gives a column no name.
    names: list[str]
    rows: list[Any]


def parsed(data: bytes) -> object:
    """One document, or a list of those on each line."""
    try:
        try:
            return json.loads(data)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        return [
            _line(number, line) for number, line in enumerate(data.split(b"\n"), 1) if line.strip()
        ]
    except json.JSONDecodeError as error:
        raise _invalid(error.msg, error.lineno) from None
    except DataError:
        raise
    except (RecursionError, ValueError):
        raise DataError(
            "The JSON is nested too deeply, or has an endless number. Export it as CSV."
        ) from None


def _line(number: int, line: bytes) -> Any:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise _invalid(error.msg, number) from None


def _invalid(reason: str, line: int) -> DataError:
    return DataError(
        f"The JSON is not valid at line {line:,} ({reason.removesuffix(' at').lower()}). It may "
        "have been cut short. Export it again."
    )


def json_columns(document: Any, notes: list[Note]) -> list[Column]:
    """Of the table with the most rows."""
    found = max(_tables(document, "", 0), key=lambda t: (len(t.rows), len(t.names)), default=None)
    if found is None or not found.names:
        raise DataError(
            "The JSON holds no list of records, and no columns of equal length. Export the table "
            "as CSV, or as a list of records."
        )
    if found.path:
        notes.append(Note(f"Read the table under {quoted(found.path, 80)}."))
    cells = ListGrid([[_cell(value) for value in row] for row in found.rows]).cells(
        len(found.names)
    )
    names = unique_names([_text(name) or f"Column {at + 1}" for at, name in enumerate(found.names)])
    assert cells.exact
    return [
        Column(name, text, exact, named=bool(given))
        for name, given, text, exact in zip(
            names, found.names, cells.columns, cells.exact, strict=True
        )
    ]


def _tables(node: Any, path: str, depth: int) -> Iterator[_Found]:
    if isinstance(node, list) and node:
        yield from _of_a_list(node, path)
    elif isinstance(node, dict) and node:
        yield from _of_a_mapping(node, path)
    else:
        return
    if depth < _DEEPEST and len(node) <= _MOST_BRANCHES:
        for key, branch in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _tables(branch, f"{path}.{_text(str(key))}".lstrip("."), depth + 1)


def _of_a_list(items: list[Any], path: str) -> Iterator[_Found]:
    if all(isinstance(item, dict) for item in items):
        yield _of_records(items, path)
    elif all(isinstance(item, list) and _are_cells(item) for item in items):
        has_names = all(
            isinstance(cell, str) and not re.search(r"^[-+.]?\d", cell) for cell in items[0]
        )
        width = max(map(len, items))
        check_shape(len(items), width)
        names = [*items[0], *[""] * width][:width] if has_names else [""] * width
        yield _Found(path, names, items[has_names:])
    elif _are_cells(items) and any(isinstance(item, int | float) for item in items):
        name = path.rpartition(".")[2]
        yield _Found(path, ["" if name.isdecimal() else name], [[item] for item in items])


def _of_records(records: list[dict[str, Any]], path: str) -> _Found:
    flat = [dict(_flattened(record, "", 0)) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    check_shape(len(flat), len(names))
    return _Found(path, names, [[record.get(name) for name in names] for record in flat])


def _flattened(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            yield from _flattened(value, f"{prefix}{name}.", depth + 1)
        elif not isinstance(value, dict | list):
            yield prefix + name, value


def _of_a_mapping(node: dict[str, Any], path: str) -> Iterator[_Found]:
    values = list(node.values())
    lists = {
        name: value for name, value in node.items() if isinstance(value, list) and _are_cells(value)
    }
    if isinstance(node.get("data"), list) and "columns" in lists:
        # As pandas splits a frame.
        for body in _of_a_list(node["data"], path):
            index = lists.get("index", [])
            if len(index) == len(body.rows):
                rows = [[label, *row] for label, row in zip(index, body.rows, strict=True)]
                yield _Found(path, ["", *map(str, lists["columns"])], rows)
            else:
                yield _Found(path, list(map(str, lists["columns"])), body.rows)
    elif lists:
        longest = max(map(len, lists.values()))
        columns = {name: cells for name, cells in lists.items() if len(cells) == longest}
        check_shape(longest, len(columns))
        yield _Found(path, list(columns), list(zip(*columns.values(), strict=True)))
    if all(isinstance(value, dict) for value in values):
        yield from _of_labelled_rows(node, path)
    elif _are_cells(values) and _are_labels(node):
        yield _Found(path, ["", path.rpartition(".")[2]], list(node.items()))


def _of_labelled_rows(node: dict[str, dict[str, Any]], path: str) -> Iterator[_Found]:
    """Either the outer keys or the inner ones are the rows' dates or numbers."""
    if _are_labels(node):
        records = _of_records(list(node.values()), path)
        rows = [[label, *row] for label, row in zip(node, records.rows, strict=True)]
        yield _Found(path, ["", *records.names], rows)
    elif all(_are_labels(column) and _are_cells(column.values()) for column in node.values()):
        labels = list(dict.fromkeys(label for column in node.values() for label in column))
        check_shape(len(labels), len(node) + 1)
        rows = [[label, *(column.get(label) for column in node.values())] for label in labels]
        yield _Found(path, ["", *node], rows)


def _are_cells(values: Any) -> bool:
    return not any(isinstance(value, dict | list) for value in values)


def _are_labels(keys: dict[str, Any]) -> bool:
    return bool(keys) and all(re.fullmatch(r"[-\d][-\d/.:+ TZQMW]*", key) for key in keys)


def _cell(value: Any) -> object:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, str):
        return _text(value)
    return str(value).lower() if isinstance(value, bool) or abs(value) > 1e308 else value


def _text(text: str) -> str:
    """JSON can spell half a character, which no other text can hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()
