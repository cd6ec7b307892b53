"""What a person sees in the plot, and the contest of regressors can miss or misname.

A ramp loses that contest to two steps, and a wave or a summer to the last value. So these shapes
are fitted directly, and compared by BIC with AR(1) errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from mfb_core.model import shapes
from mfb_core.patterns.cycle import Cycle
from mfb_core.patterns.episode import Episode
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.season import Seasonal
from mfb_core.patterns.shift import Shift, margin
from mfb_core.patterns.trend import Trend
from mfb_core.timeline.seasons import Season
from mfb_core.util.least_squares import Block, Projection, waves
from mfb_core.util.types import Floats, Positions
from mfb_core.util.validation import unit_variance

# A shape is plain if it is nearly all of the variance; or a good part, and gains this much in BIC.
_NEARLY_ALL, _GOOD_PART, _CLEAR_GAIN = 0.9, 0.2, 12
# A date or a width that was searched for costs this many coefficients.
_SEARCHED = 1.5
_YEARLY_HARMONICS = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Ramp(Pattern):
    """A level that is flat up to ``length``, and then rises or falls up to ``stop``."""

    length: int
    stop: int
    #: 2 where it gathers pace.
    power: int = field(default=1, repr=False)

    def regressors(self, centred: Floats) -> Block:
        time = np.arange(len(centred), dtype=float)
        return shapes.ramp(time, self.length, self.stop - 1, self.power)[:, None]


@dataclass(frozen=True, eq=False, kw_only=True)
class Surge(Pattern):
    """A single wave, which peaks at ``length``."""

    length: int
    #: The standard deviations of the Gaussian curves before the peak and after it.
    widths: tuple[float, float] = field(repr=False)

    def regressors(self, centred: Floats) -> Block:
        return shapes.wave(np.arange(len(centred), dtype=float), self.length, *self.widths)[:, None]


@dataclass(frozen=True, eq=False)
class _Rival:
    #: None for a description that is only there to be beaten.
    pattern: Pattern | None
    #: With a row for each value that was seen.
    columns: Sequence[Floats]
    parameters: float


def plain_shape(
    values: Floats, patterns: Sequence[Pattern], seasons: Sequence[Season], year: float | None
) -> Pattern | None:
    """The shape that should lead, sized, unless the ``patterns`` already have it or a better."""
    rhythms = [
        p for p in patterns if isinstance(p, Seasonal | Cycle) and not _may_be_yearly(p, year)
    ]
    rest = values - sum(pattern.effect(values) for pattern in rhythms)
    whole_unit = unit_variance(values)[1]
    if np.nanstd(rest / whole_unit) < 0.1:
        return None
    (everywhere, unit), seen = unit_variance(rest), np.flatnonzero(~np.isnan(values))
    y, levels = everywhere[seen], [p for p in patterns if p.is_fixed and p not in rhythms]
    has_year = year and any(abs(p.length / year - 1) < 0.03 for p in rhythms)
    rivals = [
        *_levels(everywhere, seen),
        *_yearly(everywhere, seen, seasons, None if has_year else year),
    ]
    if levels:
        columns = [pattern.effect(rest)[seen] / unit for pattern in levels]
        rivals.insert(0, _Rival(None, columns, sum(map(_parameters, levels))))
    scores = [_criterion(y, rival) for rival in rivals]
    best = rivals[int(np.argmin(scores))]
    if best.pattern is None or any(_is_same(best.pattern, p) for p in patterns[:1]):
        return None
    # With three turns or more, a yearly sine is the search for cycles' to find and to date.
    is_known = len(values) >= 3 * best.pattern.reach and any(isinstance(p, Cycle) for p in levels)
    if isinstance(best.pattern, Cycle) and is_known:
        return None
    share = 1 - float(shapes.residuals(y, *best.columns).var())
    gain = _criterion(y, _Rival(None, [], 0)) - min(scores)
    if not (share >= _NEARLY_ALL or (share >= _GOOD_PART and gain >= _CLEAR_GAIN)):
        return None
    block = best.pattern.regressors(everywhere)[seen]
    projection = Projection.on_constant(len(y)).with_block(block)
    sized = best.pattern.sized(projection.coefficients(y)[1], block, unit, len(values))
    share = 1 - float(projection.residuals(y).var())
    if share < _GOOD_PART:
        return None
    return replace(sized, share=share * (unit / whole_unit) ** 2)


def _may_be_yearly(pattern: Pattern, year: float | None) -> bool:
    """A long period that no calendar gave may be a poor estimate of the year, or a part of it."""
    is_named = bool(pattern.season and pattern.season.name)
    return bool(year and year >= 8 and not is_named and year / 7 < pattern.reach < 1.2 * year)


def _parameters(pattern: Pattern) -> float:
    coefficients = 1 if pattern.profile is None else len(pattern.profile)
    searched = len(pattern.steps) if isinstance(pattern, Shift) else bool(pattern.reach)
    return coefficients + _SEARCHED * searched


def _is_same(shape: Pattern, pattern: Pattern) -> bool:
    return isinstance(shape, Trend | Shift) and type(shape) is type(pattern)


def _criterion(y: Floats, rival: _Rival) -> float:
    left = shapes.residuals(y, *rival.columns)
    slope = float(np.clip(left[1:] @ left[:-1] / max(float(left @ left), 1e-300), 0, 1))
    squares = max(float(np.mean((left[1:] - slope * left[:-1]) ** 2)), 1e-12)
    return float(len(y) * np.log(squares) + rival.parameters * np.log(len(y)))


def _levels(everywhere: Floats, seen: Positions) -> Iterator[_Rival]:
    y, time, nobs = everywhere[seen], seen.astype(float), len(everywhere)

    def rival(pattern: Pattern, searched: int) -> _Rival:
        return _Rival(pattern, pattern.regressors(everywhere)[seen].T, 1 + _SEARCHED * searched)

    yield rival(Trend.of(None), 0)
    if margin(len(y)) <= (step := shapes.best_step(y)) <= len(y) - margin(len(y)):
        yield rival(Shift.of(int(seen[step])), 1)
    binned = shapes.Binned.of(time, y)
    for power in (1, 2):
        start, stop = binned.best_ramp(power)
        start, stop = (0 if start < 0.03 * nobs else round(start)), round(stop) + 1
        stop = nobs if stop > 0.93 * nobs else stop
        ramp = Ramp(kind="ramp", length=start, stop=stop, coefficient=0, share=0, power=power)
        # With no flat part to speak of it is a trend, and with no slope to speak of a step.
        if 4 <= stop - start <= 0.85 * nobs:
            yield rival(ramp, (start > 0) + (stop < nobs))
    bend = shapes.ramp(time, binned.best_bend(), time[-1])
    yield _Rival(None, [time / nobs, bend], 3 + _SEARCHED)
    peak, rise, fall = binned.best_wave()
    surge = Surge(kind="wave", length=round(peak), coefficient=0, share=0, widths=(rise, fall))
    heights = surge.regressors(everywhere)[seen, 0]
    if max(heights[0], heights[-1]) < 0.3 and np.count_nonzero(heights > 0.5) >= 4:
        yield rival(surge, 3)
        above = seen[heights > 0.5]
        box = replace(Episode.of(int(above[0])), stop=int(above[-1]) + 1)
        yield replace(rival(box, 2), pattern=None)


def _yearly(
    everywhere: Floats, seen: Positions, seasons: Sequence[Season], year: float | None
) -> Iterator[_Rival]:
    nobs = len(everywhere)
    if not year or year < 8 or nobs < 0.97 * year:
        return
    sine = list(waves(nobs, year)[seen].T)
    yield _Rival(Cycle.of(year), sine, 2)
    yield _Rival(Cycle.of(year), [*sine, seen / nobs], 3)
    for season in (s for s in seasons if s.name == "year" and nobs >= 1.9 * year):
        if _agree(everywhere[seen], season.phases[seen], (seen // year).astype(int)):
            pattern, phases = Seasonal.of(season.length, season), season.phases[seen]
            dummies = [(phases == phase) * 1.0 for phase in np.unique(phases)[1:]]
            yield _Rival(pattern, dummies, len(dummies))
            # A summer that does not keep to the months' ends is better followed by sines.
            counts = range(1, min(_YEARLY_HARMONICS, int(year) // 3) + 1)
            sines = [column for k in counts for column in waves(nobs, year / k)[seen].T]
            yield _Rival(pattern, sines, len(sines))


def _agree(y: Floats, phases: np.ndarray, years: np.ndarray) -> bool:
    """Whether every two years have much the same shape, over the phases that both have."""
    count = int(phases.max()) + 1
    cells, size = years * count + phases, (int(years.max()) + 1) * count
    sizes, sums = (np.bincount(cells, w, size).reshape(-1, count) for w in (None, y))
    means, correlations = sums / np.maximum(sizes, 1), []
    for first, second in combinations(range(len(means))[:12], 2):
        both = (sizes[first] > 0) & (sizes[second] > 0)
        if both.sum() >= 0.75 * count and np.ptp(means[[first, second]][:, both], axis=1).all():
            correlations.append(np.corrcoef(means[first, both], means[second, both])[0, 1])
    return bool(correlations) and min(correlations) > 0.4 and float(np.mean(correlations)) > 0.6
