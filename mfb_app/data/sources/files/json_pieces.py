"""Every piece of a JSON document that looks like a table: records, rows, or lists of cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

import pandas as pd

from mfb_app.data import vocabulary
from mfb_app.data.sources.files import json_stat
from mfb_app.data.sources.size_limits import check_shape
from mfb_core.util import MIN_LENGTH

_DEEPEST = 8
# Under a key with more entries than this, they are a table's, unless each holds a long list.
_MOST_BRANCHES = 200
_NAMING = vocabulary.IDENTIFIER | vocabulary.words("label title target key instance metric")
_START = vocabulary.words("start begin from first starttime startdate")
_INTERVAL = vocabulary.words("interval step resolution frequency freq period granularity")
_SPAN = re.compile(r"(?i)P?(?P<clock>T)?(?P<count>\d*) ?(?P<unit>[a-z]+)")
_UNITS = {
    "seconds": "s sec secs second seconds", "minutes": "m min mins minute minutes",
    "hours": "h hr hour hours hourly", "days": "d day days daily", "weeks": "w week weeks weekly",
    "months": "mo month months monthly", "years": "y year years yearly annual",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Piece:
    #: Empty where it gives a column no name.
    names: list[str]
    rows: list[Any]
    #: Whether each column was a list of its own, so that others as long may go with it.
    is_of_lists: bool = False
    #: The keys and positions that lead to it.
    path: tuple[str, ...] = ()
    #: The same, with what an entry calls itself in place of its position.
    labels: tuple[str, ...] = ()


def pieces_of(
    node: Any, path: tuple[str, ...] = (), labels: tuple[str, ...] = ()
) -> Iterator[Piece]:
    if not isinstance(node, dict | list) or not node:
        return
    key = "" if not path or path[-1].isdecimal() else path[-1]
    if isinstance(node, dict) and json_stat.is_a_cube(node):
        own, is_whole = [Piece(*json_stat.decoded(node))], True
    else:
        own, is_whole = (
            _of_a_list(node, key) if isinstance(node, list) else _of_a_mapping(node, key)
        )
    yield from (replace(piece, path=path, labels=labels) for piece in own)
    if is_whole or len(path) >= _DEEPEST:
        return
    branches = list(node.items() if isinstance(node, dict) else enumerate(node[:2000]))
    if len(node) > _MOST_BRANCHES and not _holds_a_long_list(branches[0][1]):
        return
    for name, branch in branches:
        # A mapping has already given its lists of cells.
        if isinstance(node, list) or not (isinstance(branch, list) and _are_cells(branch)):
            label = _called(branch) or str(name + 1) if isinstance(name, int) else name
            yield from pieces_of(branch, (*path, str(name)), (*labels, label))


def _holds_a_long_list(node: Any, depth: int = 0) -> bool:
    if isinstance(node, list):
        return len(node) >= MIN_LENGTH
    is_open = isinstance(node, dict) and depth < 2
    return is_open and any(_holds_a_long_list(value, depth + 1) for value in node.values())


def _called(entry: Any) -> str:
    """What an entry of a list calls itself."""
    if not isinstance(entry, dict) or not _holds_a_long_list(entry):
        return ""
    texts = {
        n: v for n, v in _flattened(entry, "", 0) if isinstance(v, str) and not v[:4].isdecimal()
    }
    naming = [text for name, text in texts.items() if vocabulary.words(name) & _NAMING]
    return " ".join((naming or list(texts.values()))[:3])


def _of_a_list(items: list[Any], key: str) -> tuple[list[Piece], bool]:
    """With whether they are all that it holds."""
    if all(isinstance(item, dict) for item in items):
        return [_of_records(items)], False
    if all(isinstance(item, list) and _are_cells(item) for item in items):
        return [_of_rows(items)], True
    if _are_cells(items) and any(isinstance(item, int | float) for item in items):
        return [Piece([key], [[item] for item in items], is_of_lists=True)], True
    return [], False


def _of_rows(items: list[list[Any]]) -> Piece:
    width = max(map(len, items))
    check_shape(*sorted((len(items), width), reverse=True))
    if len(items) < MIN_LENGTH <= min(map(len, items)):
        # A few long lists are each a column.
        return Piece([""] * len(items), list(zip_longest(*items)))
    has_names = all(
        isinstance(cell, str) and not re.search(r"^[-+.]?\d", cell) for cell in items[0]
    )
    names = [*items[0], *[""] * width][:width] if has_names else [""] * width
    return Piece(names, items[has_names:])


def _of_records(records: list[dict[str, Any]]) -> Piece:
    flat = [dict(_flattened(record, "", 0)) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    check_shape(len(flat), len(names))
    return Piece(names, [[record.get(name) for name in names] for record in flat])


def _flattened(record: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            yield from _flattened(value, f"{prefix}{name}.", depth + 1)
        elif not isinstance(value, dict | list):
            yield prefix + name, value


def _of_a_mapping(node: dict[str, Any], key: str) -> tuple[list[Piece], bool]:
    values = list(node.values())
    lists = {n: value for n, value in node.items() if isinstance(value, list) and _are_cells(value)}
    if isinstance(node.get("data"), list) and node["data"] and "columns" in lists:
        return _of_a_split_frame(node["data"], lists), True
    if all(isinstance(value, dict) for value in values):
        labelled = _of_labelled_rows(node)
        return labelled, bool(labelled) and not _holds_a_long_list(values[0])
    if _are_cells(values) and _are_labels(node):
        return [Piece(["", key], list(node.items()))], True
    pieces = []
    for length in dict.fromkeys(map(len, lists.values())):
        columns = {name: cells for name, cells in lists.items() if len(cells) == length}
        check_shape(length, len(columns))
        if not any(vocabulary.words(name) & vocabulary.DATE - {"data"} for name in columns):
            columns = _times_from_a_start(node, length) | columns
        pieces.append(Piece(list(columns), list(zip(*columns.values(), strict=True)), True))
    return pieces, False


def _of_a_split_frame(data: list[Any], lists: dict[str, list[Any]]) -> list[Piece]:
    """As pandas splits one."""
    names, index = list(map(str, lists["columns"])), lists.get("index", [])
    if not all(isinstance(row, list) and _are_cells(row) for row in data):
        return _of_a_list(data, "")[0]
    if len(index) != len(data):
        return [Piece(names, data)]
    return [Piece(["", *names], [[label, *row] for label, row in zip(index, data, strict=True)])]


def _times_from_a_start(node: dict[str, Any], count: int) -> dict[str, list[str]]:
    """A column of times, if the mapping gives a start and an interval."""

    def first_of(words: set[str]) -> tuple[str, Any]:
        named = ((n, v) for n, v in node.items() if vocabulary.words(n) & words)
        return next(((n, v) for n, v in named if type(v) in (str, int, float)), ("", None))

    (_, start), (name, interval) = first_of(_START), first_of(_INTERVAL)
    if start is None or interval is None or count < 2:
        return {}
    try:
        is_epoch = not isinstance(start, str)
        unit = "ms" if is_epoch and abs(start) > 1e11 else "s"
        if is_epoch and abs(start) < 1e8:
            return {}
        first = pd.Timestamp(start, unit=unit) if is_epoch else pd.Timestamp(start)
        if (step := _step(interval, name, unit)) is None:
            return {}
        return {
            "time": [time.isoformat() for time in pd.date_range(first, periods=count, freq=step)]
        }
    except (ValueError, OverflowError):
        return {}


def _step(interval: str | float, name: str, unit_of_start: str) -> Any:
    """From "30m", "PT1H" or "daily"; or from a number, whose name may hold its unit."""
    if not isinstance(interval, str):
        spelled = (u for u, words in _UNITS.items() if vocabulary.words(name) & set(words.split()))
        is_in_ms = unit_of_start == "ms" or "ms" in vocabulary.words(name)
        unit = next(spelled, "milliseconds" if is_in_ms else "seconds")
        return _offset(unit, interval)
    if not (match := _SPAN.fullmatch(interval.strip())):
        return None
    count, written = int(match["count"] or 1), match["unit"]
    # A capital M is a month, unless it follows ISO's T.
    if written == "M" and not match["clock"]:
        written = "month"
    units = [unit for unit, words in _UNITS.items() if written.lower() in words.split()]
    return _offset(units[0], count) if units else None


def _offset(unit: str, count: Any) -> Any:
    return pd.DateOffset(**{unit: count}) if count > 0 else None


def _of_labelled_rows(node: dict[str, dict[str, Any]]) -> list[Piece]:
    """Either the outer keys or the inner ones are the rows' dates or numbers."""
    if _are_labels(node):
        records = _of_records(list(node.values()))
        rows = [[label, *row] for label, row in zip(node, records.rows, strict=True)]
        return [Piece(["", *records.names], rows)]
    if not all(_are_labels(column) and _are_cells(column.values()) for column in node.values()):
        return []
    labels = list(dict.fromkeys(label for column in node.values() for label in column))
    check_shape(len(labels), len(node) + 1)
    rows = [[label, *(column.get(label) for column in node.values())] for label in labels]
    return [Piece(["", *node], rows)]


def _are_cells(values: Any) -> bool:
    return not any(isinstance(value, dict | list) for value in values)


def _are_labels(keys: dict[str, Any]) -> bool:
    return bool(keys) and all(re.fullmatch(r"[-\d][-\d/.:+ TZQMW]*", key) for key in keys)
