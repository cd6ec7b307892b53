"""Correlation up to some lag and none beyond, as the errors of several-step forecasts have."""

from dataclasses import dataclass, replace

import numpy as np

from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.views import lag_correlation
from mfb_core.util.gaps import closed, seen_in
from mfb_core.util.least_squares import lagged
from mfb_core.util.types import Floats
from mfb_core.util.validation import unit_variance

_HIGHEST_ORDER = 12
_MOST_VALUES = 20_000
_CLEAR_GAIN = 2


@dataclass(frozen=True, eq=False, kw_only=True)
class MovingAverage(Pattern):
    """Its ``length`` is the last correlated lag, and its coefficient lag 1's correlation."""

    length: int
    is_fixed = False

    @property
    def reach(self) -> float:
        return self.length

    def _added(self, centred: Floats) -> Floats:
        past = np.column_stack([lagged(centred, lag) for lag in range(1, 3 * self.length + 1)])
        return np.asarray(past @ np.linalg.lstsq(past.T @ past, past.T @ centred)[0])


def moving_average(values: Floats) -> MovingAverage | None:
    """If one of order 2 or more beats the ARs and ARMAs of its size by BIC.

    They are fitted as Hannan and Rissanen (1982) do. Its share is of the variance of ``values``.
    """
    values = values[:_MOST_VALUES]
    seen = seen_in(values)
    if (highest := min(_HIGHEST_ORDER, len(closed(values, seen)) // 15)) < 2:
        return None
    y, long_order = (
        unit_variance(values)[0],
        max(highest, min(3 * _HIGHEST_ORDER, round(len(values) ** 0.5))),
    )
    rows = np.arange(len(y)) >= highest if seen is None else seen
    past = np.column_stack([lagged(y, lag) for lag in range(1, long_order + 1)])
    shocks = (y - past @ np.linalg.lstsq(past[rows], y[rows])[0]) * (True if seen is None else seen)
    past_shocks = np.column_stack([lagged(shocks, lag) for lag in range(1, highest + 1)])

    def criterion(*blocks: Floats) -> tuple[float, Floats, float]:
        design, count = np.hstack(blocks)[rows], np.count_nonzero(rows)
        weights = np.linalg.lstsq(design.T @ design, design.T @ y[rows])[0]
        left = max(float(np.mean((y[rows] - design @ weights) ** 2)), 1e-12)
        return count * np.log(left) + len(weights) * np.log(count), np.asarray(weights), left

    orders = range(1, highest + 1)
    fits = [criterion(past_shocks[:, :order]) for order in orders]
    correlations = np.array([lag_correlation(values, lag) for lag in range(1, highest + 4)])

    def stops_at(order: int) -> bool:
        """By Bartlett's standard error for the correlations beyond a moving average's order."""
        error = np.sqrt((1 + 2 * np.sum(correlations[:order] ** 2)) / np.count_nonzero(rows))
        is_clear = correlations[:order].min() > error / 2
        return bool(is_clear and np.abs(correlations[order : order + 3]).max() < 3 * error)

    likely = [fit for fit in fits[1:] if fit[1].min() > 0 and stops_at(len(fit[1]))]
    if not likely:
        return None
    score, weights, left = min(likely, key=lambda fit: fit[0])
    # A long AR can mimic any moving average, so only one as simple as it is a rival.
    rivals = [fits[0][0], *(criterion(past[:, :order])[0] for order in range(1, len(weights) + 1))]
    rivals += [criterion(past[:, :order], past_shocks[:, :1])[0] for order in (1, 2)]
    if score > min(rivals) - _CLEAR_GAIN:
        return None
    order, share = len(weights), 1 - left / float(np.mean(y[rows] ** 2))
    return replace(MovingAverage(kind="memory", length=order, coefficient=0, share=0), share=share)
