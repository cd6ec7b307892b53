"""Several chosen regressors can be one thing seen twice. These rules name it once."""

import numpy as np

from mfb_core.candidates import Candidate, Candidates, is_harmonic
from mfb_core.lag_sums import autocovariances, power_spectrum
from mfb_core.validation import Floats


def without_twins(fixed: list[Candidate]) -> list[Candidate]:
    """Of those whose lengths would read alike, the first chosen. The others only correct it."""
    firsts: dict[tuple[str, float], Candidate] = {}
    for candidate in fixed:
        firsts.setdefault((candidate.kind, round(candidate.length or 0, 1)), candidate)
    return list(firsts.values())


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
    sums = autocovariances(power_spectrum(y, 3 * memory), 3 * memory)[1:]
    parts = sums * (1 - 1 / memory) ** np.arange(len(sums))
    largest = int(np.abs(parts).argmax())
    return candidates.lag(largest + 1) if 2 * abs(parts[largest]) > abs(parts.sum()) else term


def is_later_turn(term: Candidate, fixed: Candidate) -> bool:
    """Whether a lag spans several whole turns of a cycle or season, whose shape it then repeats."""
    if term.kind != "lag" or fixed.kind not in ("cycle", "season"):
        return False
    lag, period = term.length or 0, fixed.length or 1
    return period >= 4 and lag > 1.5 * period and abs(lag - period * round(lag / period)) < 0.25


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
