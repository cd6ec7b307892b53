"""What averaging buys: the overlapping Allan deviation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtri

from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_series, check_level, whole_number

# A later deviation is clearly lower if its whole interval is under this share of an earlier one.
_CLEARLY_LOWER = 0.85
# A curve has left white noise's slope if its whole interval is this many times too high for it.
_CLEARLY_HIGHER = 1.25


@dataclass(frozen=True, eq=False, repr=False)
class AveragingCurve(Tabular):
    """By how much the means of neighbouring stretches differ. `averaging_curve` makes one.

    Attributes
    ----------
    lengths : ndarray of int
        How many values are averaged.
    deviation : ndarray
        The overlapping Allan deviation, in the data's unit.
    low, high : ndarray
        The ends of its interval, one length at a time.
    """

    lengths: NDArray[np.int64]
    deviation: Floats
    low: Floats
    high: Floats

    @property
    def floor(self) -> int | None:
        """The index of the length at which averaging stops helping. None if it has not yet."""
        for at in np.flatnonzero(np.diff(self.deviation) >= 0):
            here, later = self.deviation[at], slice(at + 1, None)
            if_white = here * np.sqrt(self.lengths[at] / self.lengths[later])
            falls_again = (self.high[later] < _CLEARLY_LOWER * here).any()
            if not falls_again and (self.low[later] >= _CLEARLY_HIGHER * if_white).any():
                return int(at)
        return None

    def _title(self) -> str:
        return "The overlapping Allan deviation"

    def _columns(self) -> Columns:
        ends = {"low": self.low, "high": self.high}
        return {"length": self.lengths, "deviation": self.deviation, **ends}


def averaging_curve(
    y: ArrayLike, lengths: ArrayLike | None = None, *, level: float = 0.05, missing: str = "raise"
) -> AveragingCurve:
    """Give the overlapping Allan deviation against the number of values averaged.

    White noise's falls as one over the root of that number, pink noise's is flat, and a random
    walk's rises. Its square is twice the Haar wavelet variance.

    Parameters
    ----------
    y : array_like
        One series: a sensor's readings, or an oscillator's frequencies.
    lengths : array_like of int, optional
        Up to half the series. By default the powers of two, up to a quarter of it.
    level : float
        How often an interval may miss.
    missing
        As in `diagnose`. A mean is then of the values that are there, and needs half as many as
        usual. A length without two such means side by side is left out.

    Returns
    -------
    AveragingCurve
        With ``lengths``, ``deviation``, ``low`` and ``high``.

    References
    ----------
    .. [1] Howe, Allan and Barnes (1981), Properties of signal sources and measurement methods,
           35th Annual Symposium on Frequency Control.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N1", 20_000)[:, 0]
    >>> mfb.averaging_curve(y, [1, 25]).deviation.round(1)
    array([1. , 0.2])
    """
    values, level = as_series(y, missing=missing), check_level(level)
    nobs, seen = len(values), ~np.isnan(values)
    wanted = 2 ** np.arange((nobs // 4).bit_length()) if lengths is None else np.unique(lengths)
    centred = np.where(seen, values - np.nanmedian(values), 0)
    size = np.abs(centred).max()
    sums = np.cumulative_sum(centred / size, include_initial=True)
    counts = np.cumulative_sum(seen, include_initial=True)
    rows = []
    for length in (whole_number("a length", one, 1, nobs // 2) for one in wanted.tolist()):
        there = counts[length:] - counts[:-length]
        is_enough = 2 * there >= length * counts[-1] / nobs
        means = (sums[length:] - sums[:-length]) / np.where(is_enough, there, np.nan)
        steps = means[length:] - means[:-length]
        if len(steps := steps[~np.isnan(steps)]):
            rows.append((length, np.sqrt(steps @ steps / len(steps) / 2), len(steps)))
    if not rows:
        raise InputError("No two neighbouring stretches have enough values. Close the gaps first.")
    kept, deviation, pairs = (np.array(column) for column in zip(*rows, strict=True))
    degrees = _degrees_of_freedom(kept, deviation, pairs)
    low, high = (np.sqrt(degrees / chdtri(degrees, tail)) for tail in (level / 2, 1 - level / 2))
    deviation = size * deviation
    return AveragingCurve(kept, deviation, low * deviation, high * deviation)


def _degrees_of_freedom(lengths: Floats, deviation: Floats, pairs: Floats) -> Floats:
    """Howe, Allan and Barnes's, for white, pink or walking noise, by the curve's own slope."""
    m, n = lengths.astype(float), np.maximum(pairs + 2.0 * lengths, 4)
    white = (3 * (n - 1) / (2 * m) - 2 * (n - 2) / n) * 4 * m**2 / (4 * m**2 + 5)
    pink = np.where(m == 1, 2 * (n - 2) ** 2 / (2.3 * n - 4.9), 5 * n**2 / (4 * m * (n + 3 * m)))
    walk = (n - 2) / m * ((n - 1) ** 2 - 3 * m * (n - 1) + 4 * m**2) / (n - 3) ** 2
    slope = np.gradient(np.log(deviation + 1e-300), np.log(m)) if len(m) > 1 else np.zeros(1)
    return np.asarray(np.select([slope < -0.25, slope < 0.25], [white, pink], walk).clip(1))
