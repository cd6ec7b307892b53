"""One column less another, as actuals less forecasts."""

from dataclasses import replace

import numpy as np

from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.preparing.cleaning import Observations
from mfb_core.util import Floats

HORIZON = (
    "Errors of forecasts made h steps ahead are expected to be correlated up to lag h - 1. If "
    "these were made more than one step ahead, set the horizon."
)


def subtracted(own: Observations, other: Observations, name: str) -> Observations:
    """On the rows that both have or, for two ids of a long table, on the dates."""
    left, right = (np.asarray(side.timeline.rows) for side in (own, other))
    if own.moments is not None and not np.isin(left, right).any():
        left, right = (np.asarray(side.moments) for side in (own, other))
    _, mine, theirs = np.intersect1d(left, right, return_indices=True)
    if not len(mine):
        raise DataError(f"{quoted(name)} has no value where the series has one. Choose another.")
    mine, theirs = np.sort(mine), theirs[np.argsort(mine)]
    notes = [*own.notes, *(n for n in other.notes if n.warning and n not in own.notes)]
    if alone := len(own.values) - len(mine):
        notes.append(Note(f"Left out {counted(alone, 'row')} where {quoted(name)} has no value."))
    timeline = own.timeline[mine]
    timeline = replace(timeline, places=timeline.places - timeline.places[0])
    return replace(
        own, values=_difference(own.values[mine], other.values[theirs]), notes=notes,
        timeline=timeline if own.dates is None else timeline.closed_up(),
        moments=None if own.moments is None else own.moments[mine],
    )  # fmt: skip


def _difference(values: Floats, others: Floats) -> Floats:
    """One that is constant but for the rounding of its two sides is made exactly so."""
    difference = values - others
    rounding = 4 * np.spacing(max(np.abs(values).max(), np.abs(others).max()))
    if np.ptp(difference) > rounding:
        return difference
    return np.full(len(difference), difference[0] if abs(difference[0]) > rounding else 0.0)
