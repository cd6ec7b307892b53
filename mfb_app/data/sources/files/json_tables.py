"""The table in a JSON file, put together from the pieces that belong to one another."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.columns import Column, unique_names
from mfb_app.data.sources.files.grids import ListGrid
from mfb_app.data.sources.files.json_pieces import Piece, pieces_of
from mfb_app.data.sources.size_limits import check_shape

# A shorter piece is a detail, such as the lines of one order.
_FEWEST_ROWS = 12
_MOST_NAMED = 5


def json_columns(document: Any, notes: list[Note]) -> list[Column]:
    """Of the table with the most rows. A note names any other."""
    pieces = [piece for piece in pieces_of(document) if piece.names and piece.rows]
    long = [piece for piece in pieces if len(piece.rows) >= _FEWEST_ROWS]
    tables = _stacked(_joined(long)) or pieces
    if not tables:
        raise DataError(
            "The JSON holds no list of records, and no columns of equal length. Export the table "
            "as CSV, or as a list of records."
        )
    found = max(tables, key=lambda one: (_has_numbers(one), len(one.rows), len(one.names)))
    if found.path:
        notes.append(Note(f"Read the table under {_where(found)}."))
    others = [one for one in tables if long and one is not found and _has_numbers(one)]
    # The list whose entries hold the series is no table beside them.
    others = [one for one in others if one.is_of_lists or one.path != found.path[: len(one.path)]]
    if others:
        named = [f"{_where(one)} ({len(one.rows):,} rows)" for one in others[:_MOST_NAMED]]
        more = f" and {len(others) - _MOST_NAMED:,} more" if len(others) > _MOST_NAMED else ""
        text = (
            f"The JSON also holds {', '.join(named)}{more}, which do not fit that table and were "
            "left out. To test one, save it by itself."
        )
        notes.append(Note(text, warning=True))
    return _columns(found)


def _where(piece: Piece) -> str:
    lists = piece.names[-1:] if piece.is_of_lists and len(piece.names) == 1 else []
    return quoted(_text(".".join(dict.fromkeys([*piece.path, *lists])) or "the top"), 80)


def _joined(pieces: list[Piece]) -> list[Piece]:
    """Lists of values go beside the nearest list of times that is as long, or each other."""
    dated = [piece for piece in pieces if piece.is_of_lists and _has_times(piece)]
    members = {piece: [piece] for piece in pieces if piece in dated or not piece.is_of_lists}
    leaders: dict[int, Piece] = {}
    for piece in (piece for piece in pieces if piece not in members):
        as_long = [one for one in dated if len(one.rows) == len(piece.rows)]
        nearest = max(as_long, key=lambda one: len(_common(one.path, piece.path)), default=None)
        members.setdefault(nearest or leaders.setdefault(len(piece.rows), piece), []).append(piece)
    return [_side_by_side(group) for group in members.values()]


def _side_by_side(group: list[Piece]) -> Piece:
    if len(group) == 1:
        return group[0]
    counts = Counter(name for piece in group for name in piece.names)
    repeated = [piece for piece in group if any(counts[name] > 1 for name in piece.names)]
    labels = dict(zip(repeated, _telling_labels(repeated), strict=True))
    names = [
        name
        if piece not in labels
        else labels[piece]
        if len(piece.names) == 1
        else f"{labels[piece]} {name}"
        for piece in group
        for name in piece.names
    ]
    check_shape(len(group[0].rows), len(names))
    lines = zip(*(piece.rows for piece in group), strict=True)
    return replace(
        group[0], names=names, rows=[[c for part in line for c in part] for line in lines]
    )


def _stacked(pieces: list[Piece]) -> list[Piece]:
    """Pieces with the same columns become one long table, with a name for each."""
    groups: dict[tuple[str, ...], list[Piece]] = {}
    for piece in pieces:
        groups.setdefault(tuple(piece.names), []).append(piece)
    return [group[0] if len(group) == 1 else _one_under_another(group) for group in groups.values()]


def _one_under_another(group: list[Piece]) -> Piece:
    names, path = group[0].names, _common(*(piece.path for piece in group))
    check_shape(sum(len(piece.rows) for piece in group), len(names) + 1)
    labels = _telling_labels(group)
    if _are_pages(group):
        return Piece(names, [row for piece in group for row in piece.rows], path=path)
    width = len(names)
    rows = [
        [*row[:width], *[None] * (width - len(row)), label]
        for piece, label in zip(group, labels, strict=True)
        for row in piece.rows
    ]
    return Piece([*names, "series"], rows, path=path)


def _are_pages(group: list[Piece]) -> bool:
    """Whether each goes on where another stops, with no name but its number or date."""
    are_unnamed = all(label[:1].isdecimal() for label in _telling_labels(group))
    firsts = {str(piece.rows[0][at]) for piece in group for at in _time_columns(piece)[:1]}
    return are_unnamed and len(firsts) == len(group)


def _telling_labels(group: Sequence[Piece]) -> list[str]:
    """Of the labels on the way to each, those in which they differ."""
    shared = set.intersection(*(set(piece.labels) for piece in group)) if group else set()
    own = [[label for label in piece.labels if label not in shared] for piece in group]
    # What every series has, such as its history, need not be said beside what only some have.
    heads = {labels[0] for labels in own if labels}
    counts = Counter(label for labels in own for label in labels[1:])
    usual = [label for label, count in counts.items() if count == len(heads) > 1]
    unsaid = usual if len(usual) == 1 else []
    texts = [" ".join(label for label in labels if label not in unsaid) for labels in own]
    return unique_names([text or "first" for text in texts])


def _common(*paths: tuple[str, ...]) -> tuple[str, ...]:
    differing = (at for at, steps in enumerate(zip(*paths, strict=False)) if len(set(steps)) > 1)
    return paths[0][: next(differing, min(map(len, paths)))]


def _time_columns(piece: Piece) -> list[int]:
    def is_time(name: str, cell: Any) -> bool:
        if isinstance(cell, str) and re.match(r"\d{4}[-/]|\d\d?[-/.]\d\d?[-/.]\d", cell):
            return True
        is_epoch = name in ("", "t", "x") and type(cell) in (int, float) and cell > 1e8
        return is_epoch or bool(
            vocabulary.words(name) & (vocabulary.DATE | {"timestamps", "times"}) - {"data"}
        )

    return [
        at
        for at, pair in enumerate(zip(piece.names, piece.rows[0], strict=False))
        if is_time(*pair)
    ]


def _has_times(piece: Piece) -> bool:
    return bool(_time_columns(piece))


def _has_numbers(piece: Piece) -> bool:
    cells = (cell for row in piece.rows[:50] for cell in row)
    return any(
        type(c) in (int, float) or (isinstance(c, str) and re.match(r"[-+$.]?\d", c)) for c in cells
    )


def _columns(found: Piece) -> list[Column]:
    grid = ListGrid([[_cell(value) for value in row] for row in found.rows])
    cells = grid.cells(len(found.names))
    names = unique_names([_text(name) or f"Column {at + 1}" for at, name in enumerate(found.names)])
    assert cells.exact
    return [
        Column(name, text, exact, named=bool(given))
        for name, given, text, exact in zip(
            names, found.names, cells.columns, cells.exact, strict=True
        )
    ]


def _cell(value: Any) -> object:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, str | dict | list):
        return _text(str(value))
    return str(value).lower() if isinstance(value, bool) or abs(value) > 1e308 else value


def _text(text: str) -> str:
    """JSON can spell half a character, which no other text can hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()
