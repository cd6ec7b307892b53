"""What a series that is not white noise holds: a few patterns, each named once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from mfb_core.autocorrelation.lag_sums import pair_shares
from mfb_core.patterns import merging, season, slow
from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.patterns.cycle import irregular_cycle
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.outliers import dominant_values
from mfb_core.patterns.pattern import Pattern, bridged
from mfb_core.patterns.refinement import is_chance_swing, reselected
from mfb_core.patterns.selection import CLEAR_EXCESS, select
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.trend import Curve
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import closed, seen_in, spread
from mfb_core.util.least_squares import Projection
from mfb_core.util.types import Floats
from mfb_core.util.validation import unit_variance

_MOST_PATTERNS = 3
_LEAST_REPEATS = 3
_NEGLIGIBLE = 0.0005


def find_patterns(
    values: Floats,
    seasons: Sequence[Season],
    max_lag: int,
    calendar: bool = False,
    refine: bool = False,
) -> tuple[Pattern, ...]:
    """A few huge values would pass for a shift and dwarf the rest, so they are left aside."""
    describe = partial(
        _described, seasons=seasons, max_lag=max_lag, calendar=calendar, refine=refine
    )
    if (dominant := dominant_values(values, missing="keep")) is None:
        return describe(values)
    aside = tuple(dominant.positions.tolist())
    if len(aside) >= _LEAST_REPEATS:
        whole = describe(values)
        if whole and _brings_back(whole[0], values, dominant.positions):
            return whole
    rest = describe(bridged(values, aside))
    return tuple(replace(pattern, aside=aside) for pattern in rest)


def _brings_back(pattern: Pattern, values: Floats, spikes: np.ndarray) -> bool:
    """Whether the spikes are the pattern itself, as a shop's Christmas weeks are."""
    # A lag within the spikes' number could be one episode that lasts a few steps.
    if not isinstance(pattern, season.Seasonal | Lag) or pattern.length <= len(spikes):
        return False
    heights = (values - np.nanmean(values))[spikes]
    return bool(np.abs(heights - pattern.effect(values)[spikes]).sum() < np.abs(heights).sum() / 2)


def _described(
    values: Floats, seasons: Sequence[Season], max_lag: int, calendar: bool, refine: bool
) -> tuple[Pattern, ...]:
    (y, unit), seen = unit_variance(values), seen_in(values)
    search = Search(y, seasons, max_lag, seen, calendar, refine)
    selection = reselected(select(search), search) if refine else select(search)
    fixed = [season.shortest(search, c) for c in selection.chosen if c.pattern.is_fixed]
    fixed = merging.without_harmonics(merging.without_twins(fixed, len(y)), search)
    if refine:
        if any(isinstance(c.pattern, Curve) or not c.pattern.is_fixed for c in selection.chosen):
            fixed = [c for c in fixed if not is_chance_swing(c, fixed, search)]
        fixed.sort(key=lambda candidate: _turn_to_be_taken_out(candidate, search))
    patterns, left = _fixed_patterns(fixed, search, unit)
    moving = [c.pattern for c in selection.chosen if not c.pattern.is_fixed]
    while gradual := [p for p in patterns if isinstance(p, Shift) and p.is_gradual(left, unit)]:
        # Steps that only trace a curve give way to the term that describes one.
        del fixed[patterns.index(gradual[-1])]
        patterns, left = _fixed_patterns(fixed, search, unit)
        moving = moving or [c.pattern for c in slow.candidates(Step(search, left, ()))][:1]
    lags = (term.main_lag(left) if isinstance(term, slow.Slow) else None for term in moving)
    moving = [Lag.of(lag) if lag else term for term, lag in zip(moving, lags, strict=True)]
    moving = merging.without_echoes(sorted(moving, key=lambda p: -_moving([p], left)[0].share))
    moving = [p for p in moving if not any(merging.is_later_turn(p, other) for other in patterns)]
    if swing := irregular_cycle(selection.chosen, left, unit):
        period = swing.length
        # Neighbouring peaks and the lags within a turn or so are the same swing again.
        moving = [p for p in moving if isinstance(p, Lag) and p.length > 1.5 * period]
        same = [p for p in patterns if merging.is_same_swing(p, period)]
        is_named = refine and any(p.season and p.season.name for p in same)
        if is_named or sum(p.share for p in same) > 3 * swing.share:
            moving = []
        else:
            others = [c for c in fixed if not merging.is_part_of_swing(c.pattern, period, len(y))]
            patterns, left = _fixed_patterns(others, search, unit)
            swing = irregular_cycle(selection.chosen, left, unit) or swing
            patterns.append(swing)
            left = left - swing.effect(left)
    patterns += _moving(moving, left)
    strongest = sorted(patterns, key=lambda pattern: -pattern.share)[:_MOST_PATTERNS]
    # A term can be chosen for how it corrects another, and explain nothing by itself.
    unexplained = 1 - strongest[0].share if refine and strongest else 1
    least = max(8 * unexplained / len(search.kept), _NEGLIGIBLE)
    strongest[1:] = [p for p in strongest[1:] if p.share > least]
    return tuple(replace(p, tentative=selection.excess < CLEAR_EXCESS) for p in strongest)


def _turn_to_be_taken_out(candidate: Candidate, search: Search) -> tuple[bool, float]:
    """The largest first; but a week by times of day, which holds the day too, last."""
    alone = Projection.on_constant(len(search.kept)).with_block(candidate.block)
    finer = [given.finer for given in search.seasons if given.finer and given.name == "week"]
    return candidate.pattern.season in finer, float(alone.residuals(search.kept).var())


def _fixed_patterns(
    fixed: list[Candidate], search: Search, unit: float
) -> tuple[list[Pattern], Floats]:
    """Their sizes, fitted together, and what they leave, with NaN in the gaps."""
    y, nobs = search.kept, len(search.y)
    projection, left, shares = Projection.on_constant(len(y)), y, []
    for candidate in fixed:
        projection = projection.with_block(candidate.block)
        before, left = left, projection.residuals(y)
        shares.append(float(before @ before - left @ left) / len(y))
    fitted = zip(fixed, projection.coefficients(y)[1:], shares, strict=True)
    patterns = [replace(c.pattern.sized(w, c.block, unit, nobs), share=s) for c, w, s in fitted]
    patterns = season.unnested(patterns) if search.refine else patterns
    return patterns, spread(left, search.seen, np.nan)


def _moving(terms: list[Pattern], y: Floats) -> list[Pattern]:
    """Each one's own slope, on what the patterns before it have left."""
    sized_terms, seen = [], seen_in(y)
    for term in terms:
        effect = replace(term, coefficient=1.0).effect(y)
        regressor, left = closed(effect, seen), closed(y, seen)
        slope = float(left @ regressor / max(float(regressor @ regressor), 1e-300))
        share = slope * float(left @ regressor) / len(left)
        if seen is not None and isinstance(term, Lag):
            # It explains nothing of a value whose past is missing, but would if that were there.
            pairs = np.ravel(pair_shares(seen, term.length, circular=False))[-1]
            share = min(share / pairs, float(left.var()))
        sized_terms.append(replace(term, coefficient=slope, share=float(share)))
        y = y - slope * effect
    return sized_terms
