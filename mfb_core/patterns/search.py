"""What a series that is not white noise holds: a few patterns, each named once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfb_core.patterns.candidates import Candidates
from mfb_core.patterns.merging import (
    is_later_turn,
    is_part_of_swing,
    is_same_swing,
    plainest,
    without_echoes,
    without_harmonics,
    without_twins,
)
from mfb_core.patterns.outliers import dominant_values
from mfb_core.patterns.pattern import Pattern, bridged
from mfb_core.patterns.selection import CLEAR_EXCESS, select
from mfb_core.patterns.sizes import fixed_patterns, irregular_cycle, is_gradual, moving_patterns
from mfb_core.timeline.seasons import Season
from mfb_core.util.validation import Floats, standardize

_MOST_PATTERNS = 3
_LEAST_REPEATS = 3
_NEGLIGIBLE = 0.0005


def find_patterns(values: Floats, seasons: Sequence[Season], max_lag: int) -> tuple[Pattern, ...]:
    """A few huge values would pass for a shift and dwarf the rest, so they are left aside."""
    if (dominant := dominant_values(values)) is None:
        return _described(values, seasons, max_lag)
    aside = tuple(dominant.positions.tolist())
    if len(aside) >= _LEAST_REPEATS:
        whole = _described(values, seasons, max_lag)
        if whole and _brings_back(whole[0], values, dominant.positions):
            return whole
    rest = _described(bridged(values, aside), seasons, max_lag)
    return tuple(replace(pattern, aside=aside) for pattern in rest)


def _brings_back(pattern: Pattern, values: Floats, spikes: np.ndarray) -> bool:
    """Whether the spikes are the pattern itself, as a shop's Christmas weeks are."""
    # A lag within the spikes' number could be one episode that lasts a few steps.
    if pattern.kind not in ("season", "lag") or (pattern.length or 0) <= len(spikes):
        return False
    heights = (values - values.mean())[spikes]
    return bool(np.abs(heights - pattern.effect(values)[spikes]).sum() < np.abs(heights).sum() / 2)


def _described(values: Floats, seasons: Sequence[Season], max_lag: int) -> tuple[Pattern, ...]:
    centred = standardize(values, demean=True)
    y = centred / centred.std()
    # By the range, because squares of very large or very small values cannot be held.
    unit = float((values.max() / 2 - values.min() / 2) / (np.ptp(y) / 2))
    candidates = Candidates(y, seasons, max_lag)
    selection = select(candidates)
    fixed = without_twins([candidates.shortest(c) for c in selection.chosen if c.is_fixed], len(y))
    fixed = without_harmonics(fixed, candidates)
    found, left = fixed_patterns(fixed, y, unit)
    moving = [c for c in selection.chosen if not c.is_fixed]
    while gradual := [c for c, p in zip(fixed, found, strict=True) if is_gradual(p, left, unit)]:
        # Steps that only trace a curve give way to the term that describes one.
        fixed.remove(gradual[-1])
        found, left = fixed_patterns(fixed, y, unit)
        moving = moving or candidates.slow[:1]
    moving = [plainest(c, left, candidates) for c in moving]
    moving = without_echoes(sorted(moving, key=lambda c: -moving_patterns([c], left)[0].share))
    moving = [c for c in moving if not any(is_later_turn(c, other) for other in fixed)]
    if swing := irregular_cycle(selection.chosen, left, unit):
        period = swing.length or 0
        # Neighbouring peaks and the lags within a turn or so are the same swing again.
        moving = [c for c in moving if c.kind == "lag" and (c.length or 0) > 1.5 * period]
        regular = sum(p.share for p in found if is_same_swing(p.kind, p.length, period))
        if regular > 3 * swing.share:
            moving = []
        else:
            others = [c for c in fixed if not is_part_of_swing(c, period, len(y))]
            found, left = fixed_patterns(others, y, unit)
            swing = irregular_cycle(selection.chosen, left, unit) or swing
            found.append(swing)
            left = left - swing.effect(left)
    found += moving_patterns(moving, left)
    strongest = sorted(found, key=lambda pattern: -pattern.share)[:_MOST_PATTERNS]
    # A term can be chosen for how it corrects another, and explain nothing by itself.
    strongest[1:] = [p for p in strongest[1:] if p.share > max(8 / len(y), _NEGLIGIBLE)]
    return tuple(replace(p, tentative=selection.excess < CLEAR_EXCESS) for p in strongest)
