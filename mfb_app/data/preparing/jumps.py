"""Jumps that are more likely a change of unit, or a split, than a move."""

import numpy as np

from mfb_app.data.notes import Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_core.util import Floats, Mask

# Three for two is left out: real crashes are of that size.
_SPLITS = np.log([2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50])
_UNITS = np.log([100, 1000])
_MOST_NAMED = 4


def jumps(observations: Observations, market: bool) -> list[Note]:
    if observations.values.min() <= 0:
        return []
    moves = np.diff(np.log(observations.values))
    sizes = np.abs(moves)
    usual = float(np.median(sizes[sizes > 0])) if sizes.any() else 0.0
    large = np.flatnonzero(sizes > max(0.35, 12 * usual))
    # An ordinary day's move comes on top.
    split = (np.abs(sizes[large, None] - _SPLITS) < 0.03 + 2 * usual).any(axis=1)
    unit = (np.abs(sizes[large, None] - _UNITS) < 0.1 + 4 * usual).any(axis=1)
    causes = {"a misplaced decimal mark": unit}
    if market:
        causes = {
            "a change of unit, such as pence for pounds": unit,
            "a split that the prices are not adjusted for": split,
        }
    notes = []
    for cause, suspect in causes.items():
        which = large[suspect]
        if len(which):
            named = ", ".join(
                f"{'rises' if moves[at] > 0 else 'falls'} {np.exp(sizes[at]):.3g}-fold in "
                f"{observations.where(at + 1)}"
                for at in which[:_MOST_NAMED]
            )
            more = (
                f", and jumps {len(which) - _MOST_NAMED} more times"
                if len(which) > _MOST_NAMED
                else ""
            )
            what = "price" if market else "series"
            text = f"The {what} {named}{more}. That looks like {cause}. Check the data there."
            notes.append(Note(text, warning=True))
    return notes


def spikes(values: Floats) -> Mask:
    """Among positive values, the very few that are many times off their neighbours."""
    if values.min() <= 0:
        return np.zeros(len(values), bool)
    near = np.lib.stride_tricks.sliding_window_view(np.pad(values, 2, mode="reflect"), 5)
    far = np.abs(np.log(values) - np.log(np.median(near, axis=1))) > np.log(5)
    return far if far.sum() <= max(2, len(values) // 100) else np.zeros(len(values), bool)
