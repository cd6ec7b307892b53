"""Which columns tell the series of a long table apart."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.column_choice import is_neutral
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.dates import Dates
from mfb_app.data.reading.parsing.numbers import holds_numbers
from mfb_core.util import MIN_LENGTH, Positions

#: Each row's number among the names.
Coded = tuple[Positions, list[str]]
_CODES = {"id", "code", "permno", "store", "shop", "station", "sensor", "site", "sku", "series"}


class Groups(NamedTuple):
    """The id columns of a long table, and each id's rows. Empty for a wide table."""

    columns: list[Column]
    rows: dict[str, Positions]
    notes: list[Note]


def find_groups(
    columns: Sequence[Column], dates: Dates | None, horizons: Column | None = None
) -> Groups:
    """``horizons`` tell a table of forecasts apart, beside whatever else does."""
    notes: list[Note] = []
    keys = _undated_keys(columns) if dates is None else _dated_keys(columns, dates, horizons)
    keys += [horizons] if horizons else []
    parts = [_encoded(key, notes) for key in keys]
    if dates and dates.frequencies is not None:
        kinds, codes = np.unique(dates.frequencies, return_inverse=True)
        rows = _groups(*reduce(_paired, [*parts, (codes, [kind or "undated" for kind in kinds])]))
        # The fuller frequency first.
        order = sorted(rows, key=lambda name: (-len(rows[name]), name.endswith("annual")))
        return Groups(keys, {name: rows[name] for name in order}, notes)
    return Groups(keys, _groups(*reduce(_paired, parts)) if parts else {}, notes)


def groups_by(qualifier: Column) -> Groups:
    """A log's rows by their ticker or currency, the commonest first."""
    notes: list[Note] = []
    rows = _groups(*_encoded(qualifier, notes))
    order = sorted(rows, key=lambda name: (-len(rows[name]), name))
    return Groups([qualifier], {name: rows[name] for name in order}, notes)


def _undated_keys(columns: Sequence[Column]) -> list[Column]:
    for column in columns:
        if _is_named_as_id(column) and 1 < len(_encoded(column)[1]) <= len(column.cells) / 4:
            return [column]
    return []


def _is_named_as_id(column: Column) -> bool:
    # A stock, a state or an area may be measured too.
    named = column.words and column.words <= vocabulary.IDENTIFIER
    return bool(named and (not holds_numbers(column) or column.words & _CODES))


def _dated_keys(columns: Sequence[Column], dates: Dates, horizons: Column | None) -> list[Column]:
    dated = ~np.isnat(dates.local)
    ticks = (dates.local if dates.universal is None else dates.universal)[dated].astype(np.int64)
    steps = np.diff(ticks)
    in_order = (steps > 0).all() or (steps < 0).all()
    moments = np.arange(len(ticks)) if in_order else pd.factorize(ticks)[0]
    if dates.frequencies is not None:
        moments = pd.factorize(4 * moments + pd.factorize(dates.frequencies[dated])[0])[0]
    if horizons:
        codes, names = _encoded(horizons)
        moments = pd.factorize(len(names) * moments + codes[dated])[0]
    repeats = len(moments) - moments.max(initial=-1) - 1
    if repeats >= 0.05 * len(moments):
        candidates = sorted(
            (column for column in columns if _could_be_id(column)),
            key=lambda column: (
                not column.words & vocabulary.IDENTIFIER,
                bool(column.words & vocabulary.DATE),
                holds_numbers(column),
            ),
        )[:6]
        encoded = {column: _encoded(column) for column in candidates}
        for keys in [*combinations(candidates, 1), *combinations(candidates, 2)]:
            codes, names = reduce(_paired, (encoded[key] for key in keys))
            left = len(moments) - len(pd.unique(moments * len(names) + codes[dated]))
            # The products or customers of a log seldom meet on one day either, but are no series.
            filled = len(moments) > 0.3 * len(names) * (moments.max() + 1)
            are_series = filled or _are_regular(ticks, codes[dated], moments)
            if len(names) <= len(codes) / 4 and left <= 0.1 * repeats and are_series:
                return list(keys)
    if horizons:
        return []
    # Ids that follow each other, take turns, or share dates that are too coarse to order them.
    for column in filter(_is_named_as_id, columns):
        codes, names = _encoded(column)
        if 1 < len(names) <= len(codes) / MIN_LENGTH and _are_regular(ticks, codes[dated], moments):
            return [column]
    return []


def _are_regular(ticks: Positions, codes: Positions, moments: Positions) -> bool:
    """Whether each id has its rows at even steps, and as many at each of its dates."""
    order = np.lexsort((ticks, codes))
    steps = np.diff(ticks[order])[np.diff(codes[order]) == 0]
    if not (steps > 0).any():
        return False
    usual, sizes = (
        np.median(steps[steps > 0]),
        np.bincount(pd.factorize(codes + moments * len(codes))[0]),
    )
    even = np.mean(np.abs(steps[steps > 0] - usual) <= 0.12 * usual) > 0.7
    # The first and last date of coarse ones are cut short.
    return bool(even and np.mean(sizes == np.median(sizes)) >= (0.9 if sizes.max() < 4 else 0.5))


def _could_be_id(column: Column) -> bool:
    if column.words & vocabulary.IDENTIFIER or not holds_numbers(column):
        return True
    # Whole-number codes, unless the name says that they measure something.
    if not is_neutral(column):
        return False
    text = pc.cast(column.sample.cells, pa.string())
    return bool(pc.all(pc.utf8_is_digit(text)).as_py())


def _encoded(column: Column, notes: list[Note] | None = None) -> Coded:
    """Ids that differ only in case or spaces are one, under their first spelling."""
    coded = pc.cast(column.cells, pa.string()).fill_null("").dictionary_encode()
    spellings = coded.dictionary.to_pylist()
    plain = pd.factorize(np.array(["".join(name.casefold().split()) for name in spellings]))[0]
    names = [spellings[at] or "(no id)" for at in np.unique(plain, return_index=True)[1]]
    if notes is not None and len(names) < len(spellings):
        other = next(at for at, name in enumerate(spellings) if name and name != names[plain[at]])
        pair = f"{quoted(spellings[other])} and {quoted(names[plain[other]])}"
        notes.append(Note(f"Ids that differ only in case or spaces are one, as {pair} are."))
    return plain[coded.indices.to_numpy()].astype(np.int64), names


def _paired(first: Coded, second: Coded) -> Coded:
    (codes, names), (more, labels) = first, second
    codes, pairs = pd.factorize(codes * len(labels) + more)
    return codes, [f"{names[pair // len(labels)]} {labels[pair % len(labels)]}" for pair in pairs]


def _groups(codes: Positions, names: list[str]) -> dict[str, Positions]:
    order = np.argsort(codes, kind="stable")
    return dict(zip(names, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=True))
