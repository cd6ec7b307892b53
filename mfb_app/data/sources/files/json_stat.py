"""JSON-stat, in which statistics offices publish a cube as one flat list."""

import math
from typing import Any

import numpy as np

from mfb_app.data.notes import DataError
from mfb_app.data.sources.size_limits import check_shape

_DAMAGED = "The JSON-stat's values do not fit its dimensions. Download it again."


def is_a_cube(node: dict[str, Any]) -> bool:
    dimensions = node.get("dimension")
    if not isinstance(dimensions, dict) or not isinstance(node.get("value"), dict | list):
        return False
    # The first version has these among the dimensions.
    return any({"id", "size"} <= part.keys() for part in (node, dimensions))


def decoded(cube: dict[str, Any]) -> tuple[list[str], list[Any]]:
    """The names and rows of a long table: the time, each combination's name, and the value."""
    try:
        return _decoded(cube)
    except DataError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise DataError(_DAMAGED) from None


def _decoded(cube: dict[str, Any]) -> tuple[list[str], list[Any]]:
    layout = cube if "size" in cube else cube["dimension"]
    ids, sizes, values = list(layout["id"]), list(map(int, layout["size"])), cube["value"]
    cells = enumerate(values) if isinstance(values, list) else values.items()
    known = {int(at): value for at, value in cells if value is not None}
    check_shape(len(known), 3)
    if not known or (isinstance(values, list) and len(values) != math.prod(sizes)):
        raise DataError(_DAMAGED)
    time = _time_dimension(ids, layout)
    varying = [at for at, size in enumerate(sizes) if size > 1 and at != time]
    categories = [_categories(cube["dimension"][id], at == time) for at, id in enumerate(ids)]
    positions = sorted(known)
    places = np.column_stack(np.unravel_index(positions, sizes)).tolist()
    has_column = {"time": time is not None, "series": bool(varying), "value": True}
    names = [name for name, is_there in has_column.items() if is_there]
    rows = []
    for position, place in zip(positions, places, strict=True):
        row = [] if time is None else [categories[time][place[time]]]
        if varying:
            row.append(", ".join(categories[at][place[at]] for at in varying))
        rows.append([*row, known[position]])
    return names, rows


def _time_dimension(ids: list[str], layout: dict[str, Any]) -> int | None:
    named = (layout.get("role") or {}).get("time") or [
        id
        for id in ids
        if id.casefold() in ("time", "time_period", "tid", "year", "period", "date")
    ]
    return ids.index(named[0]) if named else None


def _categories(dimension: dict[str, Any], is_time: bool) -> list[str]:
    """In their order. Labels say more than codes, unless they are alike or the codes are dates."""
    category = dimension["category"]
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = list(map(str, index if isinstance(index, list) else sorted(index, key=index.get)))
    texts = [str(labels.get(code, code)) for code in codes]
    if is_time:
        return texts if all(code.isdecimal() for code in codes) else codes
    return texts if len(set(texts)) == len(texts) else codes
