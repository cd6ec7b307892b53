"""The mean of a series, with an interval."""

import numpy as np
from scipy.special import stdtrit

from mfb_core.util.gaps import closed, masked, seen_in
from mfb_core.util.types import Floats

_MOST_PERSISTENCE = 0.97


def mean_interval(values: Floats, level: float, white: bool) -> tuple[float, float, float]:
    """The mean and the two ends. Unless the series is ``white``, they allow for autocorrelation.

    They then rest on its slowest cosines (Lazarus, Lewis, Stock and Watson, 2018).
    """
    seen, unit = seen_in(values), float(np.nanmax(np.abs(values)))
    kept = closed(values, seen) / unit
    mean, df, error = kept.mean(), len(kept) - 1, kept.std(ddof=1) / len(kept) ** 0.5
    if not white:
        from scipy import fft

        y = masked(values / unit - mean, seen)
        slope = np.clip(y[1:] @ y[:-1] / (y @ y), 0, _MOST_PERSISTENCE)
        df = max(4, int(0.4 * len(kept) ** (2 / 3)))
        slowest = fft.dct(y[1:] - slope * y[:-1], norm="ortho")[1 : df + 1]
        error = np.sqrt(np.mean(slowest**2) * len(y)) / len(kept) / (1 - slope)
    margin = -stdtrit(df, level / 2) * error
    return unit * float(mean), unit * float(mean - margin), unit * float(mean + margin)
