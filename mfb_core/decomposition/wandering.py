"""Does the level wander, so that its changes are what to test?"""

from collections.abc import Sequence

import numpy as np

from mfb_core.decomposition.decomposing import decompose
from mfb_core.decomposition.sample import Calendar
from mfb_core.decomposition.views import lag_correlation
from mfb_core.model.unit_root import is_stationary
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

# A longer series is judged by so many block means, in which a walk is still a walk.
_MOST_VALUES = 3000
# A walk's variance ratios are near 1. Noise about any fixed shape makes them fall as 1 / horizon.
_HORIZONS, _RATIOS = (2, 4, 16), (0.65, 1.6)
# From d = 0.5 on, long memory has no mean to return to.
_NONSTATIONARY_D = 0.5
# What the parts leave is as good as a walk if its lag-1 correlation is this near 1.
_PERSISTENT, _NEAR_A_WALK = 0.75, 60
# So little of the variance beside a step, a wave or a season is no reason to take changes.
_SLIGHT = 0.05


def level_wanders(
    values: Floats, seasons: Sequence[Season], calendar: Calendar, doubt: float = 0
) -> bool:
    """Two cheap checks settle the clear cases, and the decomposition's noise the others.

    ``doubt`` makes it harder to pass as stationary, where a unit root is expected.
    """
    if is_stationary(values, seasons, doubt):
        return False
    if _is_a_plain_walk(values):
        return True
    if (size := -(-len(values) // _MOST_VALUES)) > 1:
        values, seasons = _block_means(values, size), ()
        calendar = Calendar(calendar.year and calendar.year / size)
    found = decompose(values, periods=seasons, missing="keep", calendar=calendar)
    if found.remainder_share < 1e-6:
        # Growth without noise is still growth.
        return found.in_logs
    if not any(part.kind != "spike" for part in found.parts):
        return True
    keeps_going = any(part.kind in ("trend", "bend", "ramp") for part in found.parts)
    if found.remainder_share < _SLIGHT and not (keeps_going or doubt):
        return False
    if found.noise.kind == "wandering" or found.noise.d >= _NONSTATIONARY_D:
        return True
    # A line with a bend or two can follow a walk closely enough to leave it short memory.
    bar = _PERSISTENT if keeps_going else max(_PERSISTENT, 1 - _NEAR_A_WALK / len(values))
    return lag_correlation(found.remainder, 1) > bar


def _is_a_plain_walk(values: Floats) -> bool:
    path = standardize(values[~np.isnan(values)], demean=True)
    changes = np.diff(path)
    squares = (changes - changes.mean()) ** 2
    # A few large steps make the ratios 1 as well.
    if len(path) < 5 * _HORIZONS[-1] or np.sort(squares)[-3:].sum() >= squares.sum() / 4:
        return False
    ratios = ((path[lag:] - path[:-lag]).var() / lag / squares.mean() for lag in _HORIZONS)
    return all(_RATIOS[0] < ratio < _RATIOS[1] for ratio in ratios)


def _block_means(values: Floats, size: int) -> Floats:
    blocks = values[: len(values) // size * size].reshape(-1, size)
    counts = np.count_nonzero(~np.isnan(blocks), axis=1)
    return np.asarray(np.nansum(blocks / size, axis=1) * size / np.where(counts, counts, np.nan))
