"""The mean of a series, with an interval."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from mfb_core.util.gaps import closed, count_seen, masked, seen_in
from mfb_core.util.types import Floats

_MOST_PERSISTENCE = 0.97


class Estimate(NamedTuple):
    value: float
    error: float
    df: float


def long_run_mean(values: Floats, cosines: int | None = None) -> Estimate:
    """With an error from the slowest cosines (Lazarus, Lewis, Stock and Watson, 2018).

    An AR(1) filter comes first. Its slope is raised by Kendall's (1954) bias, which a short series
    would otherwise pass on to the error.
    """
    seen, count = seen_in(values), count_seen(values)
    mean = float(closed(values, seen).mean())
    y = masked(values - mean, seen)
    df = min(cosines or count, _usual_cosines(count))
    return Estimate(mean, _error(y, count, _corrected_slope(y, count), df), df)


def _corrected_slope(centred: Floats, count: int) -> float:
    slope = float(centred[1:] @ centred[:-1] / max(float(centred @ centred), 1e-300))
    return float(np.clip(slope + (1 + 3 * slope) / count, 0, _MOST_PERSISTENCE))


def _usual_cosines(count: int) -> int:
    return max(4, int(0.4 * count ** (2 / 3)))


def _error(y: Floats, count: int, slope: float, cosines: int) -> float:
    from scipy import fft  # slow to import

    slowest = fft.dct(y[1:] - slope * y[:-1], norm="ortho")[1 : cosines + 1]
    return float(np.sqrt(np.mean(slowest**2) * len(y)) / count / (1 - slope))


def mean_interval(values: Floats, level: float, white: bool) -> tuple[float, float, float]:
    """The mean and the two ends. Unless the series is ``white``, they allow for autocorrelation.

    They then rest on its slowest cosines, as in `long_run_mean`.
    """
    unit = float(np.nanmax(np.abs(values)))
    mean, error, df = _estimate(values / unit, white)
    margin = -stdtrit(df, level / 2) * error
    return unit * mean, unit * float(mean - margin), unit * float(mean + margin)


def _estimate(values: Floats, white: bool) -> Estimate:
    seen = seen_in(values)
    kept = closed(values, seen)
    mean = float(kept.mean())
    if white:
        return Estimate(mean, float(kept.std(ddof=1)) / len(kept) ** 0.5, len(kept) - 1)
    y = masked(values - mean, seen)
    slope = float(np.clip(y[1:] @ y[:-1] / (y @ y), 0, _MOST_PERSISTENCE))
    df = _usual_cosines(len(kept))
    return Estimate(mean, _error(y, len(kept), slope, df), df)
