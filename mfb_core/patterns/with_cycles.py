"""Findings that are led by the scanned cycles, in place of the terms that stood in for them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from mfb_core.cycles.grouping import folded_frequency
from mfb_core.cycles.search import DatedCycle, find_cycles
from mfb_core.model.unit_root import has_seasonal_means
from mfb_core.patterns.cycle import Cycle, IrregularCycle, ScannedCycle
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.season import Seasonal
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.trend import Trend
from mfb_core.util.progress import part_of
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import unit_variance

_MOST_PATTERNS = 3
_LOW_HARMONICS = 12
# With less of the variance left than this, nothing else is worth describing.
_NEGLIGIBLE = 0.0005


def with_cycles(
    values: Floats,
    patterns: Sequence[Pattern],
    describe: Callable[[Floats], Sequence[Pattern]],
    level: float,
    progress: Progress = None,
) -> tuple[Pattern, ...]:
    """``patterns`` are what ``describe`` gave for the series. It is asked again for the rest."""
    aside = patterns[0].aside if patterns else ()
    whole = patterns[0].described(values) if patterns else values
    remainder = _less(whole, [p for p in patterns if isinstance(p, Trend | Shift)])
    cycles = _scanned(remainder, whole, level, part_of(progress, 0, 0.5))
    seasons = [p for p in patterns if isinstance(p, Seasonal) and _holds(p, cycles, remainder)]
    if seasons:
        remainder = _less(remainder, seasons)
        cycles = _scanned(remainder, whole, level, part_of(progress, 0.5, 1))
        cycles = [
            c
            for c in cycles
            if not any(_is_harmonic(c, one.length, len(values)) for one in seasons)
        ]
    # A weekly shape that drifts is found as a lag of 7, and is no cycle of 3.5 either.
    for lag in (p.length for p in patterns[:1] if isinstance(p, Lag) and p.coefficient > 0):
        cycles = [cycle for cycle in cycles if not _is_overtone(cycle, lag, len(values))]
    for swing in (p for p in patterns if isinstance(p, IrregularCycle)):
        spells = [cycle for cycle in cycles if _is_near(swing, [cycle], 0.3)]
        if spells and _swings_on(whole, spells, swing.length):
            cycles = [cycle for cycle in cycles if cycle not in spells]
    if not cycles:
        return tuple(patterns)

    rest = values - sum(cycle.effect(len(values)) for cycle in cycles)
    left = share_of(rest, values)
    others = [p for p in describe(rest) if not p.tentative] if left > _NEGLIGIBLE else []
    scanned = []
    for cycle in cycles:
        before, remainder = remainder, remainder - cycle.effect(len(values))
        share = max(share_of(before, whole) - share_of(remainder, whole), 1e-9)
        scanned.append(
            ScannedCycle(
                kind="cycle",
                length=cycle.period,
                coefficient=cycle.amplitude,
                share=share,
                aside=aside,
                cycle=cycle,
            )
        )
    others = [replace(p, share=p.share * left) for p in others if not _is_near(p, cycles, 0.03)]
    room = max(1, _MOST_PATTERNS - len(scanned))
    others = [p for p in others if p.share > _NEGLIGIBLE][:room]
    ordered = sorted([*scanned, *others], key=lambda pattern: -pattern.share)
    if not all(cycle.throughout for cycle in cycles):
        # A cycle with dates is news, however small, beside a series' ordinary persistence.
        ordered.sort(key=lambda pattern: not pattern.is_fixed)
    return tuple(ordered)


def _less(values: Floats, patterns: Sequence[Pattern]) -> Floats:
    return np.asarray(values - sum(pattern.effect(values) for pattern in patterns))


def share_of(part: Floats, whole: Floats) -> float:
    """One's variance over the other's, for values of any size."""
    size = unit_variance(whole)[1]
    return float(np.nanvar(part / size))


def _scanned(values: Floats, whole: Floats, level: float, progress: Progress) -> list[DatedCycle]:
    if share_of(values, whole) < 1e-9:
        return []
    return list(find_cycles(values, level=level, missing="keep", progress=progress))


def _holds(season: Seasonal, cycles: Sequence[DatedCycle], values: Floats) -> bool:
    """Whether it is more than the trace of cycles that have dates, or periods of their own."""
    nobs, phases = len(values), season.season.phases
    outside = ~np.isnan(values)
    own = [cycle for cycle in cycles if _is_harmonic(cycle, season.length, nobs)]
    for cycle in own:
        outside[cycle.start : cycle.stop] = False
    y = unit_variance(values)[0]
    if own and np.count_nonzero(outside) >= max(3 * season.length, nobs / 5):
        # Without what each value takes over from the last, the F test holds for a persistent
        # series.
        news = np.append(0, y[1:] - max(float(y[1:] @ y[:-1] / (y @ y)), 0) * y[:-1])
        return has_seasonal_means(news[outside], phases[outside])
    if season.season.name or any(abs(cycle.period / season.length - 1) < 0.03 for cycle in cycles):
        return True
    effect = season.effect(values)
    unexplained = effect - sum(cycle.effect(nobs) for cycle in cycles)
    means = np.bincount(phases, unexplained) / np.bincount(phases).clip(1)
    return share_of(means[phases], effect) > 0.2


def _is_overtone(cycle: DatedCycle, lag: int, nobs: int) -> bool:
    """A cycle whose shape is no sine, and that goes several times into the lag."""
    is_shaped = cycle.throughout and bool(cycle.harmonics) and cycle.period < 0.6 * lag
    return is_shaped and _is_harmonic(cycle, lag, nobs)


def _is_harmonic(cycle: DatedCycle, length: float, nobs: int) -> bool:
    """A season whose shape drifts leaves waves at its harmonics, and near the first few."""
    frequency = 1 / cycle.period
    multiple = max(1, round(frequency * length))
    if multiple > _LOW_HARMONICS:
        return abs(frequency - multiple / length) <= 0.5 / (cycle.stop - cycle.start)
    # Months and holidays make a calendar's turns unequal, and its harmonics fold over at 1/2.
    tolerance = max(1 / (cycle.stop - cycle.start), 1.5 / nobs, 0.01 * multiple / length)
    return any(
        abs(folded_frequency(k / length) - frequency) <= tolerance for k in (multiple, multiple + 1)
    )


def _swings_on(values: Floats, cycles: Sequence[DatedCycle], period: float) -> bool:
    """Whether these are only the regular spells of an irregular cycle, whose peak outlasts them."""
    before, unit = unit_variance(values)
    effect = sum(cycle.effect(len(values)) for cycle in cycles) / unit
    after = np.where(np.isnan(values), 0, before - effect)

    def power(y: Floats, low: float, high: float) -> float:
        first, last = (min(round(len(y) * side / period), len(y) // 2) for side in (low, high))
        return float(np.mean(np.abs(np.fft.rfft(y)[first : last + 1]) ** 2))

    peak, flanks = (
        power(after, 0.75, 1.3),
        (power(after, 0.4, 0.65) * power(after, 1.5, 2.5)) ** 0.5,
    )
    return peak > 2 * flanks and peak > 0.05 * power(before, 0.75, 1.3)


def _is_near(pattern: Pattern, cycles: Sequence[DatedCycle], share: float) -> bool:
    if not isinstance(pattern, Cycle | IrregularCycle | Seasonal):
        return False
    if isinstance(pattern, Seasonal) and pattern.season.name:
        return False
    periods = (period for cycle in cycles for period in (cycle.period, *cycle.harmonics))
    return any(abs(pattern.length / period - 1) <= share for period in periods)
