"""One column less another, as actuals less forecasts."""

import re
from dataclasses import replace

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, Notice, counted, quoted
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.reading.table import Table

HORIZON = (
    "Errors of forecasts made h steps ahead are expected to be correlated up to lag h - 1. Only "
    "one-step errors should be white noise."
)
_BOUNDS = vocabulary.words("lower upper lo hi low high min max error errors")


def is_forecast(name: str) -> bool:
    words = vocabulary.words(name)
    return bool(words & vocabulary.FORECAST) and not words & _BOUNDS


def suggested_pairs(table: Table, column: str) -> list[tuple[str, str]]:
    """Actuals with each of their forecasts, as far as the names tell."""
    known = table.catalogue
    names = list(table.names)
    if len(known.measurements) > 1:
        names = [known.name_of(table.locate(column)[1].id, name) for name in known.measurements]
    forecasts = [name for name in names if is_forecast(name)]
    others = [name for name in names if name not in forecasts]
    named = [name for name in others if vocabulary.words(name) & vocabulary.ACTUAL]
    likely = [column] if column in named or (not named and column in others) else named or others
    return [(actual, forecast) for actual in likely[:1] for forecast in forecasts]


def every_pair(table: Table) -> list[tuple[str, str]]:
    """Each forecast in the table, after the actuals that it is of."""
    known = table.catalogue
    if len(known.measurements) > 1 and any(map(is_forecast, known.measurements)):
        firsts = (known.name_of(id, table.locate(None)[1].column.name) for id in known.ids)
        return [pair for first in firsts for pair in suggested_pairs(table, first)]
    if not (forecasts := [name for name in table.screened if is_forecast(name)]):
        return []
    others = {_subject(name): name for name in table.screened if not is_forecast(name)}
    own = [(others[_subject(name)], name) for name in forecasts if _subject(name) in others]
    return own if len({actual for actual, _ in own}) > 1 else suggested_pairs(table, table.default)


def _subject(name: str) -> frozenset[str]:
    """What "Tea actual" and "Forecast: Tea" have in common."""
    marks = vocabulary.FORECAST | vocabulary.ACTUAL - {"y"}
    parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z\d])(?=[A-Z][a-z])", " ", name))
    return frozenset(part.casefold() for part in parts if not vocabulary.words(part) & marks)


def actuals_for(table: Table, forecast: str) -> str | None:
    """The column that this one forecasts, as far as the names tell."""
    name = table.locate_beside(forecast, table.default)[0]
    beside = name if table.is_long else table.default
    return next((actual for actual, other in suggested_pairs(table, beside) if other == name), None)


def subtracted(own: Observations, other: Observations, name: str) -> Observations:
    """On the rows that both have or, for two ids of a long table, on the dates."""
    left, right = (np.asarray(side.timeline.rows) for side in (own, other))
    if own.moments is not None and not np.isin(left, right).any():
        left, right = (np.asarray(side.moments) for side in (own, other))
    _, mine, theirs = np.intersect1d(left, right, return_indices=True)
    if not len(mine):
        raise DataError(f"{quoted(name)} has no value where the series has one. Choose another.")
    mine, theirs = np.sort(mine), theirs[np.argsort(mine)]
    notes = [
        *own.notes,
        *(n for n in other.notes if n.warning and n not in own.notes),
        Notice(HORIZON),
    ]
    if alone := len(own.values) - len(mine):
        notes.append(Note(f"Left out {counted(alone, 'row')} where {quoted(name)} has no value."))
    timeline = own.timeline[mine]
    timeline = replace(timeline, places=timeline.places - timeline.places[0])
    return replace(
        own, values=own.values[mine] - other.values[theirs], notes=notes,
        timeline=timeline if own.dates is None else timeline.closed_up(),
        moments=None if own.moments is None else own.moments[mine],
    )  # fmt: skip
