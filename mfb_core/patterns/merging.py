"""Several chosen regressors can be one thing seen twice. These rules name it once."""

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_sums
from mfb_core.patterns.candidates import Candidate, Candidates, is_harmonic
from mfb_core.util.validation import Floats


def without_twins(fixed: list[Candidate], nobs: int) -> list[Candidate]:
    """Of those that cannot be told apart, the first chosen. The others only correct it."""

    def are_twins(one: Candidate, other: Candidate) -> bool:
        a, b = one.length or 0, other.length or 0
        unresolved = one.kind == "cycle" and abs(nobs / a - nobs / max(b, 1)) < 1.5
        return one.kind == other.kind and (round(a, 1) == round(b, 1) or unresolved)

    return [c for at, c in enumerate(fixed) if not any(are_twins(c, o) for o in fixed[:at])]


def without_harmonics(fixed: list[Candidate], candidates: Candidates) -> list[Candidate]:
    """A shape that is not a sine has peaks at a half, a third ... of its period. Name it once."""
    nobs = len(candidates.y)

    def whole(part: Candidate) -> Candidate:
        period = part.length or 0
        if part.kind != "cycle":
            return part
        periods = sorted(candidates.seasons, key=lambda season: season.length or 0)
        calendar = next((s for s in periods if is_harmonic(period, s.length or 0, nobs)), None)
        # A day is a cycle in its own right, although seven of them make a week.
        is_period = calendar is not None and round((calendar.length or 0) / period) == 1
        for other in sorted(fixed, key=lambda other: -(other.length or 0)):
            least = {"season": 1, "cycle": None if is_period else 2}.get(other.kind)
            if least and _shows_as(period, other, nobs, least):
                return other
        return part if is_period else calendar or part

    return list(dict.fromkeys(map(whole, fixed)))


def _shows_as(period: float, base: Candidate, nobs: int, least: int) -> bool:
    """Whether a harmonic of ``base`` shows at ``period``, also when sampling folds it over."""
    length = base.length or 0
    # Holidays blur a calendar's harmonics. Seven weekdays cannot make a cycle of 24 hours.
    most = len(base.season.present) // 2 + 1 if base.season else 8
    folded = np.abs((np.arange(least, most + 1) / length + 0.5) % 1 - 0.5)
    return bool((np.abs(folded - 1 / period) <= max(1 / nobs, 0.01 / length)).any())


def plainest(term: Candidate, y: Floats, candidates: Candidates) -> Candidate:
    """A slow term as one lag, where that lag makes most of it, as after over-differencing."""
    if term.kind != "slow":
        return term
    memory = int(term.length or 0)
    sums = fourier_sums(y, 3 * memory)[1:]
    parts = sums * (1 - 1 / memory) ** np.arange(len(sums))
    largest = int(np.abs(parts).argmax())
    return candidates.lag(largest + 1) if 2 * abs(parts[largest]) > abs(parts.sum()) else term


def is_later_turn(term: Candidate, fixed: Candidate) -> bool:
    """Whether a lag spans several whole turns of a cycle or season, whose shape it then repeats."""
    if term.kind != "lag" or fixed.kind not in ("cycle", "season"):
        return False
    lag, period = term.length or 0, fixed.length or 1
    return period >= 4 and lag > 1.5 * period and abs(lag - period * round(lag / period)) < 0.25


def is_same_swing(kind: str, length: float | None, period: float) -> bool:
    """Whether a cycle or season is too near the period of an irregular cycle to be another."""
    return kind in ("cycle", "season") and 0.8 < (length or 0) / period < 1.25


def is_part_of_swing(term: Candidate, period: float, nobs: int) -> bool:
    """A cycle of nearly that period is, and so is a step within two turns of an end."""
    if term.kind == "shift":
        return not 2 * period < (term.length or 0) < nobs - 2 * period
    return term.kind == "cycle" and is_same_swing(term.kind, term.length, period)


def without_echoes(moving: list[Candidate]) -> list[Candidate]:
    """Lags 52, 104 and 156 are one finding, and so are 1, 52 and their sum and difference."""
    lags = {c.length for c in moving if c.kind == "lag" and c.length}
    kept: list[Candidate] = []
    for candidate in moving:
        leads = [c.length or 0 for c in kept if c.kind == "lag"]
        echoes = {a + b for a in leads for b in lags} | {a - b for a in leads for b in leads}
        if candidate.kind == "slow":
            repeated = any(c.kind == "slow" for c in kept)
        else:
            repeated = candidate.length in {*leads, *echoes}
        if not repeated:
            kept.append(candidate)
    return kept
