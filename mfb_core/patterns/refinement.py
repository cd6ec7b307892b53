"""What is plain to the eye, and yet loses a contest of regressors.

The last value can stand in for a trend, and the one a period back for a season. So those two are
asked about directly, by whether they show in every part of the series.
"""

import numpy as np
from scipy.special import fdtrc

from mfb_core.patterns import season, trend
from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.patterns.cycle import Cycle, noise_near
from mfb_core.patterns.selection import Selection, select
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.trend import Curve, Trend
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import spread
from mfb_core.util.least_squares import Projection
from mfb_core.util.types import Floats

_PARTS = 10
# A random walk without drift passes about 3% of the time, and has then risen all along.
_MONOTONE_T = 4
_RECURS_LEVEL = 1e-4
# With the line's leftover cut by this much, a trend is a curve.
_CURVED = 0.7
_LEAST_SHARE = 0.001


def reselected(first: Selection, search: Search) -> Selection:
    """``first``, unless it has missed a trend or one of the given seasons."""
    fixed = [season.shortest(search, c) for c in first.chosen if c.pattern.is_fixed]
    (line,) = trend.candidates(Step(search, search.kept, ()))
    repeating = _repeating(search, fixed, line)
    plain = [*_trend(search, fixed, repeating, line), *repeating]
    return first if all(c in fixed for c in plain) else select(search, plain)


def is_chance_swing(candidate: Candidate, fixed: list[Candidate], search: Search) -> bool:
    """Whether a cycle is no stronger than the background spectrum at periods near its own."""
    period = candidate.pattern.reach
    if not isinstance(candidate.pattern, Cycle):
        return False
    others = [c for c in fixed if c is not candidate and not isinstance(c.pattern, Shift)]
    # What a curve leaves of a random walk looks like a cycle.
    line = search.candidate(Trend.of(None), 0)
    others = [line if isinstance(c.pattern, Curve) else c for c in others]
    without, left = _left(search, others), _left(search, [*others, candidate])
    noise = noise_near(spread(left, search.seen), period)
    return bool(without @ without - left @ left < 2 * search.log * noise)


def _left(search: Search, candidates: list[Candidate]) -> Floats:
    projection = Projection.on_constant(len(search.kept))
    for candidate in candidates:
        projection = projection.with_block(candidate.block)
    return projection.residuals(search.kept)


def _repeating(search: Search, fixed: list[Candidate], line: Candidate) -> list[Candidate]:
    """Each given season as finely as it recurs, or the cycle that already stands for it."""
    nobs, recurring = len(search.y), []
    given = sorted(season.listed(search), key=lambda one: one.pattern.reach)
    cycles = [c for c in fixed if isinstance(c.pattern, Cycle)]
    # A cycle of another length must not pass for a season with which it keeps step for a while.
    apart = [
        c
        for c in cycles
        if not any(season.is_harmonic(c.pattern.reach, s.pattern.reach, nobs) for s in given)
    ]
    for one in given:
        calendar, length = one.pattern.season, one.pattern.reach
        assert calendar
        if sines := [c for c in cycles if abs(nobs / c.pattern.reach - nobs / length) < 0.5]:
            recurring.append(sines[0])
            continue
        finest: list[Candidate] = []
        for shape in filter(None, (calendar, calendar.finer)):
            candidate, left = (
                season.whole(search, shape),
                _left(search, [line, *apart, *recurring, *finest]),
            )
            if candidate in fixed or _recurs(spread(left, search.seen, np.nan), shape):
                finest = [candidate]
        recurring += finest
    return recurring


def _recurs(y: Floats, shape: Season) -> bool:
    """Whether runs of whole turns agree on the shape, by a two-way analysis of variance."""
    known = np.nan_to_num(y)
    if (energy := known @ known) < _LEAST_SHARE * len(y):
        return False
    # Without what each value takes over from the last, the phases' errors are nearly independent.
    news = y[1:] - max(float(known[1:] @ known[:-1] / energy), 0) * y[:-1]
    seen, count = ~np.isnan(news), int(shape.phases.max()) + 1
    groups = min(8, int(len(y) / shape.length + 0.1))
    cells = (np.arange(len(news)) * groups // len(news) * count + shape.phases[1:])[seen]
    sizes, sums = (
        np.bincount(cells, w, groups * count).reshape(groups, -1) for w in (None, news[seen])
    )
    means = (sums / sizes.clip(1))[:, sizes.all(axis=0)]
    if means.shape[1] < 2:
        return False
    means -= means.mean(axis=1, keepdims=True)
    # A shape that grows with the level is the same shape.
    means /= np.linalg.norm(means, axis=1, keepdims=True).clip(1e-12)
    ratio = groups * np.sum(means.mean(axis=0) ** 2) / max(means.var(axis=0, ddof=1).sum(), 1e-12)
    df = means.shape[1] - 1
    # A shape that is only handed on from turn to turn fades, so distant runs share little of it.
    alike = means @ means.T
    lasts = (
        alike[np.triu_indices(groups, (groups + 1) // 2)].mean() > 0.6 * alike.diagonal(1).mean()
    )
    return bool(lasts and ratio > 2 and fdtrc(df, df * (groups - 1), ratio) < _RECURS_LEVEL)


def _trend(
    search: Search, fixed: list[Candidate], repeating: list[Candidate], line: Candidate
) -> list[Candidate]:
    """A line or a curve, if the level moves the same way from each part to the next."""
    y = _left(search, repeating)
    moves = np.diff([part.mean() for part in np.array_split(y, min(_PARTS, len(y) // 2))])
    drifts = abs(moves.mean()) * len(moves) ** 0.5 > _MONOTONE_T * moves.std(ddof=1)
    if y @ y < _LEAST_SHARE * len(y) or not (drifts or abs(np.sign(moves).sum()) == len(moves)):
        return [line] if line in fixed else []
    curve = search.candidate(Curve.of(None), 0)
    shifts = [c for c in fixed if isinstance(c.pattern, Shift)]
    curved, straight, stepped = (
        np.sum(_left(search, [*repeating, *level]) ** 2)
        for level in ([curve], [line], [line, *shifts])
    )
    gain = len(y) * np.log(max(straight, 1e-12) / max(curved, 1e-12))
    is_curved = curved < min(_CURVED * straight, stepped, straight - _LEAST_SHARE * len(y))
    return [curve if is_curved and gain > 5 * search.log else line]
