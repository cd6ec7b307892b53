"""The sampling rate of a signal, and each value's place at that rate."""

from dataclasses import dataclass

import numpy as np

from mfb_app.data.notes import Note
from mfb_app.data.reading.table import Table
from mfb_core.util import Floats, Positions, Times

# A longer record is easier to follow by the clock than in seconds.
_LONGEST_IN_SECONDS = 3600
_SPARSEST = 10


@dataclass(frozen=True, eq=False)
class Sampled:
    """An entry for each of a series' rows."""

    #: Values a second.
    rate: float
    places: Positions
    seconds: Floats
    notes: list[Note]


def sampled(table: Table, rows: Positions, rate: float | None) -> Sampled | None:
    """For rows without dates. ``rate`` is the user's own, and 0 asks for none."""
    places = np.arange(len(rows))
    if rate == 0:
        return None
    if rate is None and table.elapsed:
        seconds = table.elapsed.seconds[rows]
        known = ~np.isnan(seconds)
        if known.sum() > 1:
            seconds = np.interp(places, places[known], seconds[known])
            if (np.diff(seconds) >= 0).all() and seconds[-1] > seconds[0]:
                return _by_the_clock(seconds, [table.elapsed.note])
        text = "The time does not always rise, so the rows are taken as neighbours, with no rate."
        return Sampled(0, places, seconds, [Note(text, warning=True)])
    if rate := rate or table.rate:
        return Sampled(rate, places, places / rate, [])
    return None


def _by_the_clock(seconds: Floats, notes: list[Note]) -> Sampled:
    places = _places(seconds)
    if places is None:
        places = np.arange(len(seconds))
        text = "The times are unevenly spaced. The mean rate is used, so frequencies are rough."
        notes = [*notes, Note(text, warning=True)]
    return Sampled(rate_of(seconds, places), places, seconds, notes)


def _places(seconds: Floats) -> Positions | None:
    """Neighbours, if the times only jitter or are rounded; with gaps, if samples were dropped."""
    count, steps = len(seconds), np.diff(seconds)
    mean = (seconds[-1] - seconds[0]) / (count - 1)
    strays = np.ptp(seconds - mean * np.arange(count))
    if strays <= max(0.9 * mean, 1.1 * steps[steps > 0].min() if (steps == 0).any() else 0):
        return np.arange(count)
    if (usual := float(np.median(steps))) <= 0:
        return None
    counts = steps / steps[np.abs(steps / usual - 1) < 0.5].mean()
    whole = np.maximum(counts.round(), 1)
    if np.mean(np.abs(counts - whole) <= 0.3) < 0.9 or whole.sum() > _SPARSEST * count:
        return None
    return np.append(0, whole.cumsum()).astype(np.int64)


def rate_of(seconds: Floats, places: Positions) -> float:
    """To no more digits than the rounding of the times can tell."""
    span = float(seconds[-1] - seconds[0])
    rate = float(places[-1] - places[0]) / span
    doubt = max(float(np.ptp(seconds - places / rate)) / span, 1e-12)
    roundings = (float(f"{rate:.{digits}g}") for digits in range(1, 13))
    return next((one for one in roundings if abs(one / rate - 1) <= min(doubt, 1e-3)), rate)


def seconds_of(dates: Times) -> Floats | None:
    """Since the first stamp, where a short record has several values a second."""
    known = dates[~np.isnat(dates)]
    if len(known) < 2 or (known[:1000] == known[:1000].astype("M8[s]")).all():
        return None
    span = (known.max() - known.min()) / np.timedelta64(1, "s")
    if not 0 < span < min(len(known) - 1, _LONGEST_IN_SECONDS):
        return None
    return np.asarray((dates - known.min()) / np.timedelta64(1, "s"))


def rate_of_stamps(moments: Times, places: Positions | None) -> float | None:
    """Where they are under a second apart, and evenly so. ``places`` are on their grid, if any."""
    span = (moments[-1] - moments[0]) / np.timedelta64(1, "s")
    if not 0 < span < 0.999 * (len(moments) - 1 if places is None else places[-1]):
        return None
    seconds = (moments - moments[0]) / np.timedelta64(1, "s")
    places = _places(seconds) if places is None else places
    return None if places is None else rate_of(seconds, places)
