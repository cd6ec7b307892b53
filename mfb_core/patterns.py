"""What a series that is not white noise holds: a few patterns, each with its size."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from mfb_core.candidates import Candidate, Candidates, past_mean
from mfb_core.dominance import dominant_values
from mfb_core.lag_sums import autocovariances, power_spectrum
from mfb_core.merging import (
    is_later_turn,
    plainest,
    without_echoes,
    without_harmonics,
    without_twins,
)
from mfb_core.regression import Projection, lagged, waves
from mfb_core.seasons import Season
from mfb_core.selection import CLEAR_EXCESS, select
from mfb_core.validation import Floats, standardize

_MOST_PATTERNS = 3
_LEAST_REPEATS = 3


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
    #: The positions of dominant values that its size and share leave aside.
    aside: tuple[int, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        length = "" if self.length is None else f" {round(self.length, 2):g}"
        return (
            f"{'irregular ' * self.irregular}{self.kind}{length}: size {self.coefficient:.3g}, "
            f"{self.share:.1%} of the variance"
        )

    def described(self, y: Floats) -> Floats:
        """``y`` with a line between its neighbours in place of each value that is left aside."""
        return _bridged(y, self.aside)

    def effect(self, y: Floats) -> Floats:
        """What the pattern adds to each value of ``y``, the series that it was found in."""
        y = self.described(y)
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
    """A few huge values would pass for a shift and dwarf the rest, so they are left aside."""
    if (dominant := dominant_values(values)) is None:
        return _described(values, seasons, max_lag)
    aside = tuple(dominant.positions.tolist())
    if len(aside) >= _LEAST_REPEATS:
        whole = _described(values, seasons, max_lag)
        if whole and _brings_back(whole[0], values, dominant.positions):
            return whole
    rest = _described(_bridged(values, aside), seasons, max_lag)
    return tuple(replace(pattern, aside=aside) for pattern in rest)


def _brings_back(pattern: Pattern, values: Floats, spikes: np.ndarray) -> bool:
    """Whether the spikes are the pattern itself, as a shop's Christmas weeks are."""
    # A lag within the spikes' number could be one episode that lasts a few steps.
    if pattern.kind not in ("season", "lag") or (pattern.length or 0) <= len(spikes):
        return False
    heights = (values - values.mean())[spikes]
    return bool(np.abs(heights - pattern.effect(values)[spikes]).sum() < np.abs(heights).sum() / 2)


def _bridged(values: Floats, positions: tuple[int, ...]) -> Floats:
    if not positions:
        return values
    everywhere = np.arange(len(values))
    kept = np.delete(everywhere, positions)
    return np.asarray(np.interp(everywhere, kept, np.asarray(values)[kept]))


def _described(values: Floats, seasons: Sequence[Season], max_lag: int) -> tuple[Pattern, ...]:
    centred = standardize(values, demean=True)
    y = centred / centred.std()
    # By the range, because squares of very large or very small values cannot be held.
    unit = float((values.max() / 2 - values.min() / 2) / (np.ptp(y) / 2))
    candidates = Candidates(y, seasons, max_lag)
    selection = select(candidates)
    fixed = without_twins([candidates.shortest(c) for c in selection.chosen if c.is_fixed])
    fixed = without_harmonics(fixed, candidates)
    found, left = _fixed_patterns(fixed, y, unit)
    moving = [plainest(c, left, candidates) for c in selection.chosen if not c.is_fixed]
    moving = without_echoes(sorted(moving, key=lambda c: -_moving_patterns([c], left)[0].share))
    moving = [c for c in moving if not any(is_later_turn(c, other) for other in fixed)]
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
