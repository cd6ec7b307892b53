"""What makes a column's numbers mislead, in any test: its role, a stuck sensor, or angles."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.roles import Role
from mfb_app.data.reading.table import Table

_SHORTEST_RUN = 12
# A run is named if chance would give one so long this seldom, and no other is near its length.
_UNLIKELY, _TIMES_THE_NEXT = 1e-6, 3
_MOST_NAMED = 3


def doubts(observations: Observations, column: Column) -> list[Note]:
    notes = _stuck(observations)
    if is_angle(observations, column):
        text = (
            "These are angles, which wrap around at 360: 359 and 1 are neighbours, and the tests "
            "take them to be far apart. Test their sine and cosine instead."
        )
        notes.append(Note(text, warning=True))
    return notes


def of_its_role(table: Table, column: Column) -> list[Note]:
    name = quoted(column.name)
    if table.role(column) is Role.ID:
        return [Note(f"{name} looks like an id or a counter, and not a measurement.", warning=True)]
    if units := table.mixed_by(column):
        text = (
            f"{name} mixes the currencies or units of {quoted(units.name)}, so its values cannot "
            "be added up or compared. Choose a converted column, or keep the rows of one."
        )
        return [Note(text, warning=True)]
    return []


def of_the_others(column: str, others: list[str]) -> Note:
    """Where the default is one of several measurements."""
    more = f" and {len(others) - 6:,} more" if len(others) > 6 else ""
    named = ", ".join(map(quoted, others[:6]))
    return Note(f"The column {quoted(column)} was tested. The table also has {named}{more}.")


def is_angle(observations: Observations, column: Column) -> bool:
    """Named as a direction, and reaching both sides of north."""
    low, high = observations.values.min(), observations.values.max()
    goes_round = (0 <= low < 45 and 315 < high <= 360) or (-180 <= low < -135 and 135 < high <= 180)
    return bool(goes_round and column.words & vocabulary.ANGLE)


def _stuck(observations: Observations) -> list[Note]:
    values = observations.values
    starts = np.flatnonzero(np.r_[True, values[1:] != values[:-1]])
    lengths = np.diff(starts, append=len(values))
    if lengths.max() < _SHORTEST_RUN or len(starts) < _SHORTEST_RUN:
        return []
    order = np.argsort(-lengths, kind="stable")
    usual = lengths[order[_MOST_NAMED]]
    odd = [
        at
        for at in order[:_MOST_NAMED]
        if lengths[at] >= max(_SHORTEST_RUN, _TIMES_THE_NEXT * usual)
    ]
    notes = []
    for at in sorted(odd):
        # How often a run of this value goes on, elsewhere in the series.
        alike = np.delete(lengths, odd)[np.delete(values[starts], odd) == values[starts[at]]]
        others = np.delete(lengths, odd)
        goes_on = max(1 - len(runs) / (runs.sum() + 1) for runs in (others, alike) if len(runs))
        if len(values) * goes_on ** (lengths[at] - 1.0) < _UNLIKELY:
            first, last = (observations.where(int(starts[at] + n)) for n in (0, lengths[at] - 1))
            text = (
                f"The value is stuck at {values[starts[at]]:g} for {lengths[at]:,} readings, from "
                f"{first} to {last}. If that is a fault, choose a range that leaves it out."
            )
            notes.append(Note(text, warning=True))
    return notes
