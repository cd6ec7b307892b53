"""Which columns tell the series of a long table apart."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.column_choice import is_neutral
from mfb_app.data.columns import Column
from mfb_app.data.parsing.numbers import holds_numbers
from mfb_core.util import Positions, Times


def find_groups(
    columns: Sequence[Column], dates: Times | None
) -> tuple[list[Column], dict[str, Positions]]:
    """The id columns of a long table, and each id's rows. Nothing for a wide table."""
    if dates is None:
        for column in columns:
            if column.words and column.words <= vocabulary.IDENTIFIER:
                codes, names = _encoded(column)
                if 1 < len(names) <= len(codes) / 4:
                    return [column], _groups(codes, names)
        return [], {}
    dated = ~np.isnat(dates)
    ticks = dates[dated].astype(np.int64)
    steps = np.diff(ticks)
    if (steps > 0).all() or (steps < 0).all():
        return [], {}
    moments = pd.factorize(ticks)[0]
    repeats = len(moments) - moments.max() - 1
    if repeats < 0.05 * len(moments):
        return [], {}
    candidates = sorted(
        (column for column in columns if _could_be_id(column)),
        key=lambda column: (not column.words & vocabulary.IDENTIFIER, holds_numbers(column)),
    )[:6]
    encoded = {column: _encoded(column) for column in candidates}
    for keys in [*combinations(candidates, 1), *combinations(candidates, 2)]:
        codes, names = encoded[keys[0]]
        if len(keys) == 2:
            more, labels = encoded[keys[1]]
            codes, pairs = pd.factorize(codes * len(labels) + more)
            names = [f"{names[p // len(labels)]} {labels[p % len(labels)]}" for p in pairs]
        left = len(moments) - len(pd.unique(moments * len(names) + codes[dated]))
        if len(names) <= len(codes) / 4 and left <= 0.1 * repeats:
            return list(keys), _groups(codes, names)
    return [], {}


def _could_be_id(column: Column) -> bool:
    if column.words & vocabulary.IDENTIFIER or not holds_numbers(column):
        return True
    # Whole-number codes, unless the name says that they measure something.
    if not is_neutral(column):
        return False
    text = pc.cast(column.sample.cells, pa.string())
    return bool(pc.all(pc.utf8_is_digit(text)).as_py())


def _encoded(column: Column) -> tuple[Any, list[str]]:
    coded = pc.cast(column.cells, pa.string()).fill_null("").dictionary_encode()
    names = [name or "(no id)" for name in coded.dictionary.to_pylist()]
    return coded.indices.to_numpy().astype(np.int64), names


def _groups(codes: Positions, names: list[str]) -> dict[str, Positions]:
    order = np.argsort(codes, kind="stable")
    return dict(zip(names, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True))
