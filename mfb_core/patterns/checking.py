"""The one check of a finding against the data, before it is said.

A regression's coefficient depends on what else was chosen. So each finding's figure is worked out
again as a user would, on the series less the other findings that follow the clock. A finding that
does not show there is dropped, or becomes the one that does.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import singledispatch

import numpy as np

from mfb_core.patterns.episode import Episode
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.season import Seasonal
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.short_memory import MovingAverage
from mfb_core.patterns.slow import Slow
from mfb_core.patterns.trend import Curve, Trend
from mfb_core.patterns.views import apart_from_others, lag_correlation, trailing_means
from mfb_core.util.types import Floats
from mfb_core.util.validation import unit_variance

# In standard errors under white noise.
_SHOWS = 1.5
# A later finding of the level that explains less than this is a wiggle of the first.
_LEAST_SHARE = 0.005
_VALUES_A_PHASE = 2


def checked(patterns: Sequence[Pattern], values: Floats) -> tuple[Pattern, ...]:
    kept = [p for p in patterns if not isinstance(p, Shift) or p.share >= _LEAST_SHARE] or [
        *patterns
    ]
    for _ in patterns:
        seen = [as_seen(p, apart_from_others(values, p, tuple(kept))) for p in kept]
        if None not in seen:
            break
        # The others' figures were taken without it, so they are taken again.
        del kept[len(seen) - 1 - seen[::-1].index(None)]
    else:
        seen = [as_seen(p, apart_from_others(values, p, tuple(kept))) for p in kept]
    by_name = {(p.kind, p.length): p for p in reversed(seen) if p}
    return tuple(reversed(by_name.values()))


@singledispatch
def as_seen(pattern: Pattern, y: Floats) -> Pattern | None:
    """With the figure that ``y`` itself gives; or None. Most kinds are fitted to ``y`` alone."""
    return pattern


def _regression(later: Floats, earlier: Floats) -> tuple[float, float, int]:
    """The slope and the correlation, over the pairs that exist; and their number."""
    pairs = ~np.isnan(later + earlier)
    if pairs.sum() < 4 or not np.ptp(earlier[pairs]) or not np.ptp(later[pairs]):
        return 0.0, 0.0, 0
    size = np.abs(later[pairs]).max()
    (variance, covariance), (_, own) = np.cov(earlier[pairs] / size, later[pairs] / size)
    return covariance / variance, covariance / (variance * own) ** 0.5, int(pairs.sum())


def _if_it_shows(pattern: Pattern, slope: float, correlation: float, count: int) -> Pattern | None:
    shows = np.sign(pattern.coefficient) * correlation * count**0.5 > _SHOWS
    return replace(pattern, coefficient=float(slope)) if shows else None


@as_seen.register
def _lag(pattern: Lag, y: Floats) -> Pattern | None:
    return _if_it_shows(pattern, *_regression(y[pattern.length :], y[: -pattern.length]))


@as_seen.register
def _slow(pattern: Slow, y: Floats) -> Pattern | None:
    on_the_mean, on_the_last = (
        _regression(y, trailing_means(y, pattern.length)),
        _regression(y[1:], y[:-1]),
    )
    # With many gaps, the last value loses the contest only because it is so often missing.
    if pattern.coefficient > 0 and on_the_last[1] > max(on_the_mean[1], 0.5) and np.isnan(y).any():
        lag = replace(Lag.of(1), coefficient=1.0, share=pattern.share, aside=pattern.aside)
        return _if_it_shows(lag, *on_the_last)
    return _if_it_shows(pattern, *on_the_mean)


@as_seen.register
def _moving_average(pattern: MovingAverage, y: Floats) -> Pattern | None:
    return replace(pattern, coefficient=lag_correlation(y, 1))


def _level_difference(
    pattern: Shift, y: Floats, is_inside: Callable[[np.ndarray], np.ndarray]
) -> float:
    inside = is_inside(np.arange(len(y)))
    return float(np.nanmean(y[inside]) - np.nanmean(y[~inside]))


@as_seen.register
def _shift(pattern: Shift, y: Floats) -> Pattern | None:
    size = _level_difference(pattern, y, lambda time: time >= pattern.length)
    is_sudden = size * pattern.coefficient > 0 and _jump(y, pattern.length, size) / size > 0.4
    return replace(pattern, coefficient=size) if is_sudden else None


@as_seen.register
def _episode(pattern: Episode, y: Floats) -> Pattern | None:
    size = _level_difference(
        pattern, y, lambda time: (time >= pattern.length) & (time < pattern.stop)
    )
    return replace(pattern, coefficient=size) if size * pattern.coefficient > 0 else None


def _jump(y: Floats, position: int, size: float) -> float:
    """Between the values on either side: as few as measure a jump of this size to a fifth."""
    before, after = (side[~np.isnan(side)] for side in (y[:position], y[position:]))
    noise = np.median(np.abs(np.diff(np.r_[before, after]))) / size
    near = int(np.clip(55 * noise**2, 2, len(y)))
    return float(after[:near].mean() - before[-near:].mean())


@as_seen.register
def _trend(pattern: Trend, y: Floats) -> Pattern | None:
    if isinstance(pattern, Curve):
        return pattern
    (scaled, unit), seen = unit_variance(y), np.flatnonzero(~np.isnan(y))
    slope = unit * float(np.polyfit(seen, scaled[seen], 1)[0])
    return replace(pattern, coefficient=slope) if slope * pattern.coefficient > 0 else None


@as_seen.register
def _season(pattern: Seasonal, y: Floats) -> Pattern | None:
    seen, phases = ~np.isnan(y), pattern.season.phases
    counts = np.bincount(phases[seen], minlength=len(pattern.profile))
    if np.median(counts[counts > 0]) < _VALUES_A_PHASE:
        return None
    sums = np.bincount(phases[seen], y[seen] - y[seen].mean(), len(counts))
    profile = np.asarray(sums / np.maximum(counts, 1), dtype=float)
    return replace(pattern, profile=profile, coefficient=float(np.ptp(profile[counts > 0])))
