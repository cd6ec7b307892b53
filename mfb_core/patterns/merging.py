"""Several chosen regressors can be one thing seen twice. These rules name it once."""

import numpy as np

from mfb_core.patterns import season
from mfb_core.patterns.candidates import Candidate, Search
from mfb_core.patterns.cycle import Cycle
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.season import Seasonal
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.slow import Slow


def without_twins(fixed: list[Candidate], nobs: int) -> list[Candidate]:
    """Of those that cannot be told apart, the first chosen. The others only correct it."""
    twins = ([c.pattern.is_twin(o.pattern, nobs) for o in fixed[:at]] for at, c in enumerate(fixed))
    return [c for c, earlier in zip(fixed, twins, strict=True) if not any(earlier)]


def without_harmonics(fixed: list[Candidate], search: Search) -> list[Candidate]:
    """A shape that is not a sine has peaks at a half, a third ... of its period. Name it once."""
    nobs, periods = len(search.y), sorted(season.listed(search), key=lambda s: s.pattern.reach)

    def whole(part: Candidate) -> Candidate:
        if not isinstance(part.pattern, Cycle):
            return part
        period = part.pattern.length
        given = next(
            (s for s in periods if season.is_harmonic(period, s.pattern.reach, nobs)), None
        )
        # A day is a cycle in its own right, although seven of them make a week.
        is_period = given is not None and round(given.pattern.reach / period) == 1
        for other in sorted(fixed, key=lambda other: -other.pattern.reach):
            base = other.pattern
            may_hold = isinstance(base, Seasonal) or (isinstance(base, Cycle) and not is_period)
            if may_hold and _shows_as(period, base, nobs):
                return other
        return part if is_period else given or part

    return list(dict.fromkeys(map(whole, fixed)))


def _shows_as(period: float, base: Pattern, nobs: int) -> bool:
    """Whether a harmonic of ``base`` shows at ``period``, also when sampling folds it over."""
    # Holidays blur a calendar's harmonics. Seven weekdays cannot make a cycle of 24 hours.
    least, most = (1, len(base.season.present) // 2 + 1) if base.season else (2, 8)
    folded = np.abs((np.arange(least, most + 1) / base.reach + 0.5) % 1 - 0.5)
    return bool((np.abs(folded - 1 / period) <= max(1 / nobs, 0.01 / base.reach)).any())


def is_later_turn(term: Pattern, fixed: Pattern) -> bool:
    """Whether a lag spans several whole turns of a cycle or season, whose shape it then repeats."""
    if not (isinstance(term, Lag) and isinstance(fixed, Cycle | Seasonal)):
        return False
    lag, period = term.length, fixed.length
    return period >= 4 and lag > 1.5 * period and abs(lag - period * round(lag / period)) < 0.25


def is_same_swing(term: Pattern, period: float) -> bool:
    """Whether a cycle or season is too near the period of an irregular cycle to be another."""
    return isinstance(term, Cycle | Seasonal) and 0.8 < term.length / period < 1.25


def is_part_of_swing(term: Pattern, period: float, nobs: int) -> bool:
    """A cycle of nearly that period is, and so is a step within two turns of an end."""
    if isinstance(term, Shift):
        return not 2 * period < term.length < nobs - 2 * period
    return isinstance(term, Cycle) and is_same_swing(term, period)


def without_echoes(moving: list[Pattern]) -> list[Pattern]:
    """Lags 52, 104 and 156 are one finding, and so are 1, 52 and their sum and difference."""
    lags = {term.length for term in moving if isinstance(term, Lag)}
    kept: list[Pattern] = []
    for term in moving:
        leads = [other.length for other in kept if isinstance(other, Lag)]
        echoes = {a + b for a in leads for b in lags} | {a - b for a in leads for b in leads}
        if isinstance(term, Slow):
            repeated = any(isinstance(other, Slow) for other in kept)
        else:
            repeated = term.length in {*leads, *echoes}
        if not repeated:
            kept.append(term)
    return kept
