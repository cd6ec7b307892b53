"""Is a series stationary, or does it have a unit root?"""

import math
from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.special import fdtrc

from mfb_core.timeline.seasons import Season, as_seasons
from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import as_series, standardize

# Rows times lags: the cost of the regression, which bounds the lags of a very long series.
_MOST_CELLS = 10_000_000
_ROWS_AT_ONCE = 8192
_CRITICAL = 2.6
# A fitted line makes a random walk look stationary, so it raises the critical value. MacKinnon's
# tables have 0.55; the rest allows for testing twice, with the line and without.
_LINE = 0.7
_LONG, _FAR = 500, 1.5


def is_stationary(y: ArrayLike, periods: Iterable[float | Season] = (), doubt: float = 0) -> bool:
    """Whether it clearly returns to its mean, or to a line.

    By the augmented Dickey-Fuller test, after any seasonal means that show in the differences. The
    critical values grow slowly with the length, so that a long random walk hardly ever passes, and
    by ``doubt`` where one is expected. Gaps are closed up.
    """
    values = as_series(y, missing="keep")
    seen = seen_in(values)
    left = standardize(closed(values, seen), demean=True)
    time = closed(np.linspace(0, 1, len(values)), seen)
    for season in as_seasons(periods, len(values)):
        if 3 * season.length <= len(values) + 1:
            phases = season.phases if seen is None else season.phases[seen]
            # Means that are only noise would make a short walk seem stationary.
            if has_seasonal_means(np.diff(left), phases[1:]):
                # A line takes a little of a season, and gives it back in the next round.
                for _ in range(3):
                    left = left - _phase_means(_about_a_line(left, time), phases)
    # What is only a season has nothing left that could have a unit root.
    if np.ptp(left) <= 1e-9 * np.ptp(standardize(values, demean=True)):
        return True
    growth = max(1, 0.5 * math.log(len(left)) / _CRITICAL)
    critical = growth * _CRITICAL + doubt
    if dickey_fuller(left) < -critical:
        return True
    remainder = _about_a_line(left, time)
    # A straight line without noise is what it is.
    return remainder.std() <= 1e-9 * left.std() or _is_below(remainder, -critical - growth * _LINE)


def _about_a_line(y: Floats, time: Floats) -> Floats:
    time = time - time.mean()
    return np.asarray(y - y.mean() - time * (time @ y) / (time @ time))


def _is_below(y: Floats, critical: float) -> bool:
    """Choosing the lags is the slow part, so a long series is first tried with a few fixed ones."""
    is_far = len(y) > _LONG and all(dickey_fuller(y, lags) > critical + _FAR for lags in (0, 3))
    return not is_far and dickey_fuller(y) < critical


def _phase_means(y: Floats, phases: np.ndarray) -> Floats:
    return np.asarray((np.bincount(phases, y) / np.bincount(phases).clip(1))[phases])


def has_seasonal_means(y: Floats, phases: np.ndarray) -> bool:
    """By an F test at the 1% level."""
    count, left = len(np.unique(phases)), y - _phase_means(y, phases)
    between = (y - left).var() / max(count - 1, 1)
    within = left.var() / (len(left) - count or 1)
    return bool(fdtrc(count - 1, len(left) - count, between / max(within, 1e-300)) < 0.01)


def dickey_fuller(y: Floats, lags: int | None = None) -> float:
    """The augmented t statistic with a constant, by default with the lags that BIC chooses."""
    y = (y - y.mean()) / y.std()
    if lags is None:
        lags = _lags_by_bic(y)
    triangle = _triangle(y, lags)
    inverse = np.linalg.pinv(triangle[:-1, :-1], 1e-10)
    variance = triangle[-1, -1] ** 2 / (len(y) - 3 - 2 * lags)
    # A path without noise, such as a straight line, gives no evidence of stationarity.
    if variance < 1e-20:
        return 0.0
    return float(inverse[1] @ triangle[:-1, -1] / np.sqrt(variance * inverse[1] @ inverse[1]))


def _lags_by_bic(y: Floats) -> int:
    """Up to Schwert's (1989) bound."""
    most = min(math.ceil(12 * (len(y) / 100) ** 0.25), len(y) // 2 - 2, _MOST_CELLS // len(y))
    # All orders are compared on the same rows. The triangle's last column has each one's gain.
    gains, rows = _triangle(y, most)[:, -1] ** 2, len(y) - 1 - most
    unexplained = np.maximum(np.cumsum(gains[::-1])[::-1][2:], 1e-20)
    return int(np.argmin(rows * np.log(unexplained) + np.arange(len(unexplained)) * np.log(rows)))


def _triangle(y: Floats, lags: int) -> Floats:
    """R of the QR of the constant, the last level, so many past changes, and the change."""
    changes, levels = sliding_window_view(np.diff(y), lags + 1), y[lags:-1]
    triangle = np.zeros((lags + 3, lags + 3))
    for start in range(0, len(levels), _ROWS_AT_ONCE):
        part, level = changes[start : start + _ROWS_AT_ONCE], levels[start : start + _ROWS_AT_ONCE]
        block = np.column_stack([np.ones(len(level)), level, part[:, -2::-1], part[:, -1]])
        triangle = np.asarray(np.linalg.qr(np.vstack([triangle, block]), mode="r"))
    return triangle
