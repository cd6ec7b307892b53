"""What a series that is not white noise holds: a few patterns, each with its size."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mfb_core.candidates import Candidate, Candidates, is_harmonic, past_mean
from mfb_core.lag_sums import autocovariances, power_spectrum
from mfb_core.regression import Projection, lagged, waves
from mfb_core.seasons import Season
from mfb_core.selection import CLEAR_EXCESS, select
from mfb_core.validation import Floats, standardize

_MOST_PATTERNS = 3


@dataclass(frozen=True, eq=False)
class Pattern:
    """One finding. It was chosen by looking, so it is a description and has no p-value.

    ======  =====================  ==========================================================
    kind    length                 coefficient
    ======  =====================  ==========================================================
    lag     the lag                the slope on the value that many steps before
    cycle   the period             the amplitude, in the data's units
    season  the period             the highest phase's mean less the lowest's
    trend   None                   the change from one observation to the next
    shift   the first new value    the new level less the old
    slow    the memory             the slope on the exponential mean of the past
    ======  =====================  ==========================================================
    """

    kind: str
    length: float | None
    coefficient: float
    #: The share of the variance that it explains, beyond the other patterns.
    share: float
    #: For a cycle: its length and height vary from one turn to the next.
    irregular: bool = field(default=False, repr=False)
    #: It fits best, but not clearly enough to rule out other descriptions.
    tentative: bool = field(default=False, repr=False)
    #: For a season: its phases.
    season: Season | None = field(default=None, repr=False)
    #: For a season, each phase's departure from the mean. For a regular cycle, the weights of
    #: its cosine and sine.
    profile: Floats | None = field(default=None, repr=False)

    def __str__(self) -> str:
        length = "" if self.length is None else f" {round(self.length, 2):g}"
        return (
            f"{'irregular ' * self.irregular}{self.kind}{length}: size {self.coefficient:.3g}, "
            f"{self.share:.1%} of the variance"
        )

    def effect(self, y: Floats) -> Floats:
        """What the pattern adds to each value of ``y``, the series that it was found in."""
        centred, length = y - y.mean(), self.length or 0
        if self.profile is not None:
            season = self.season
            effect = self.profile[season.phases] if season else waves(len(y), length) @ self.profile
        elif self.irregular:
            past = np.column_stack([lagged(centred, 1), lagged(centred, 2)])
            effect = past @ np.linalg.lstsq(past, centred)[0]
        elif self.kind == "lag":
            effect = self.coefficient * lagged(centred, int(length))
        elif self.kind == "slow":
            effect = self.coefficient * past_mean(centred, length)
        else:
            time = np.arange(len(y))
            effect = self.coefficient * (time >= length if self.kind == "shift" else time)
        return np.asarray(effect - effect.mean())


def find_patterns(values: Floats, seasons: Sequence[Season], max_lag: int) -> tuple[Pattern, ...]:
    centred = standardize(values, demean=True)
    y = centred / centred.std()
    # By the range, because squares of very large or very small values cannot be held.
    unit = float((values.max() / 2 - values.min() / 2) / (np.ptp(y) / 2))
    candidates = Candidates(y, seasons, max_lag)
    selection = select(candidates)
    fixed = _without_harmonics([c for c in selection.chosen if c.is_fixed], candidates)
    found, left = _fixed_patterns(fixed, y, unit)
    moving = [_plainest(c, left, candidates) for c in selection.chosen if not c.is_fixed]
    moving = _without_echoes(sorted(moving, key=lambda c: -_moving_patterns([c], left)[0].share))
    if swing := _irregular_cycle(selection.chosen, left, unit):
        period = swing.length or 0
        # Neighbouring peaks and the lags within a turn or so are the same swing again.
        moving = [c for c in moving if c.kind == "lag" and (c.length or 0) > 1.5 * period]
        regular = [
            c for c in fixed if c.kind != "cycle" or not 0.8 < (c.length or 0) / period < 1.25
        ]
        found, left = _fixed_patterns(regular, y, unit)
        swing = _irregular_cycle(selection.chosen, left, unit) or swing
        found.append(swing)
        left = left - swing.effect(left)
    found += _moving_patterns(moving, left)
    strongest = sorted(found, key=lambda pattern: -pattern.share)[:_MOST_PATTERNS]
    # A term can be chosen for how it corrects another, and explain nothing by itself.
    strongest[1:] = [pattern for pattern in strongest[1:] if pattern.share * len(y) > 8]
    return tuple(replace(p, tentative=selection.excess < CLEAR_EXCESS) for p in strongest)


def _without_harmonics(fixed: list[Candidate], candidates: Candidates) -> list[Candidate]:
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


def _plainest(term: Candidate, y: Floats, candidates: Candidates) -> Candidate:
    """A slow term as one lag, where that lag makes most of it, as after over-differencing."""
    if term.kind != "slow":
        return term
    memory = int(term.length or 0)
    sums = autocovariances(power_spectrum(y, 3 * memory), 3 * memory)[1:]
    parts = sums * (1 - 1 / memory) ** np.arange(len(sums))
    largest = int(np.abs(parts).argmax())
    return candidates.lag(largest + 1) if 2 * abs(parts[largest]) > abs(parts.sum()) else term


def _without_echoes(moving: list[Candidate]) -> list[Candidate]:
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


def _fixed_patterns(fixed: list[Candidate], y: Floats, unit: float) -> tuple[list[Pattern], Floats]:
    """Their sizes, fitted together, and what they leave."""
    projection, left, shares = Projection.on_constant(len(y)), y, []
    for candidate in fixed:
        projection = projection.with_block(candidate.block)
        before, left = left, projection.residuals(y)
        shares.append(float(before @ before - left @ left) / len(y))
    found = []
    for term, weights, share in zip(fixed, projection.coefficients(y)[1:], shares, strict=True):
        size, profile = unit * weights[0], None
        if term.season:
            profile = unit * (weights - weights[term.season.phases].mean())
            size = np.ptp(profile[term.season.present])
        elif term.kind == "cycle":
            profile = unit * weights
            size = (
                unit * np.std(term.block @ weights) * (2**0.5 if (term.length or 0) > 2.01 else 1)
            )
        elif term.kind == "trend":
            size /= len(y) - 1
        found.append(
            Pattern(term.kind, term.length, float(size), share, season=term.season, profile=profile)
        )
    return found, left


def _moving_patterns(moving: list[Candidate], y: Floats) -> list[Pattern]:
    """Each one's own slope, on what the patterns before it have left."""
    found = []
    for term in moving:
        regressor = Pattern(term.kind, term.length, 1.0, 0.0).effect(y)
        slope = float(y @ regressor / max(float(regressor @ regressor), 1e-300))
        share = slope * float(y @ regressor) / len(y)
        found.append(Pattern(term.kind, term.length, slope, share))
        y = y - slope * regressor
    return found


def _irregular_cycle(chosen: Sequence[Candidate], y: Floats, unit: float) -> Pattern | None:
    """Short lags that together make the series swing, as the sunspots' do."""
    if not {1, 2} <= {c.length for c in chosen if c.kind == "lag"}:
        return None
    power = power_spectrum(y, len(y))
    sums = autocovariances(power, len(y) // 3)
    rho = sums / sums[0]
    falling = np.flatnonzero(rho < 0)
    if not len(falling) or 5 * falling[0] + 2 >= len(rho):
        return None
    # The correlation must go clearly negative half a turn on, and come back after a whole turn.
    trough = int(rho[: 3 * falling[0]].argmin())
    peak = trough + int(rho[trough : min(3 * trough + 1, len(rho) - 1)].argmax())
    clear = max(0.1, 2.5 / len(y) ** 0.5)
    if trough < 2 or rho[trough] > -clear or rho[peak] < max(clear, rho[peak + 1]):
        return None
    size = 2 * (len(power) - 1)
    first, last = int(size / (peak + 0.5) / 1.08), int(size / (peak - 0.5) * 1.08)
    period = size / (first + int(power[first : last + 1].argmax()))
    swing = Pattern("cycle", period, 0.0, 0.0, irregular=True)
    share = float(np.mean(swing.effect(y) ** 2))
    return replace(swing, coefficient=unit * (2 * share) ** 0.5, share=share)
