"""What makes a column's numbers mislead, whatever is then tested: a stuck sensor, or angles."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.reading.columns import Column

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
