"""From chosen regressors to patterns with a size and a share. The series has unit variance."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfb_core.autocorrelation.lag_sums import autocovariances, power_spectrum
from mfb_core.patterns.candidates import Candidate
from mfb_core.patterns.pattern import Pattern
from mfb_core.util.least_squares import Projection
from mfb_core.util.validation import Floats


def fixed_patterns(fixed: list[Candidate], y: Floats, unit: float) -> tuple[list[Pattern], Floats]:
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


def is_gradual(pattern: Pattern, left: Floats, unit: float) -> bool:
    """Whether the values near a shift's date show less than half of it."""
    if pattern.kind != "shift":
        return False
    at, size = int(pattern.length or 0), pattern.coefficient / unit
    # Enough values on each side to measure the jump to a quarter of its size.
    near = int(np.clip(32 * left.var() / max(size**2, 1e-12), len(left) // 20 + 1, len(left)))
    jump = size + left[at : at + near].mean() - left[max(at - near, 0) : at].mean()
    return bool(jump * size < size**2 / 2)


def moving_patterns(moving: list[Candidate], y: Floats) -> list[Pattern]:
    """Each one's own slope, on what the patterns before it have left."""
    found = []
    for term in moving:
        regressor = Pattern(term.kind, term.length, 1.0, 0.0).effect(y)
        slope = float(y @ regressor / max(float(regressor @ regressor), 1e-300))
        share = slope * float(y @ regressor) / len(y)
        found.append(Pattern(term.kind, term.length, slope, share))
        y = y - slope * regressor
    return found


def irregular_cycle(chosen: Sequence[Candidate], y: Floats, unit: float) -> Pattern | None:
    """Lags that together make the series swing, as the sunspots' do."""
    if not (lags := {c.length for c in chosen if c.kind == "lag"}):
        return None
    clear = max(0.1, 2.5 / len(y) ** 0.5)
    if not {1, 2} <= lags:
        # One lag of half a turn can stand in for both, but only for a strong and smooth swing.
        if y[1:] @ y[:-1] <= 0.5 * (y @ y):
            return None
        clear = max(clear, 0.5)
    power = power_spectrum(y, len(y))
    sums = autocovariances(power, len(y) // 3)
    rho = sums / sums[0]
    falling = np.flatnonzero(rho < 0)
    if not len(falling) or 5 * falling[0] + 2 >= len(rho):
        return None
    # The correlation must go clearly negative half a turn on, and come back after a whole turn.
    trough = int(rho[: 3 * falling[0]].argmin())
    peak = trough + int(rho[trough : min(3 * trough + 1, len(rho) - 1)].argmax())
    if trough < 2 or rho[trough] > -clear or rho[peak] < max(clear, rho[peak + 1]):
        return None
    size = 2 * (len(power) - 1)
    first, last = int(size / (peak + 0.5) / 1.08), int(size / (peak - 0.5) * 1.08)
    period = size / (first + int(power[first : last + 1].argmax()))
    swing = Pattern("cycle", period, 0.0, 0.0, irregular=True)
    share = float(np.mean(swing.effect(y) ** 2))
    return replace(swing, coefficient=unit * (2 * share) ** 0.5, share=share)
