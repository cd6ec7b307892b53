"""From the contest of regressors to the findings that the pages tell."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfb_core.model.shapes import residuals
from mfb_core.patterns.checking import checked
from mfb_core.patterns.cycle import ScannedCycle
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Pattern
from mfb_core.patterns.plain import plain_shape
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.short_memory import moving_average
from mfb_core.patterns.slow import Slow
from mfb_core.patterns.trend import Trend
from mfb_core.patterns.with_cycles import share_of, with_cycles
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import unit_variance

Describe = Callable[[Floats], Sequence[Pattern]]
_MOST_PATTERNS = 3
# The t statistic from which the working days count as a finding.
_CLEAR_T = 4
# Beside a plain shape, less of the variance than this is the shape's own misfit.
_LEAST_SHARE = 0.005


@dataclass(frozen=True, eq=False)
class Calendar:
    """What a series' dates tell, beyond its seasons."""

    #: In observations.
    year: float | None = None
    #: For monthly totals: each month's number of working days, or its change where those are
    #: tested.
    working_days: Floats | None = None


class WorkingDays(Pattern):
    """Its coefficient is what one more working day adds."""

    kind = "working days"
    #: The working days about their mean.
    profile: Floats

    def _added(self, centred: Floats) -> Floats:
        return self.coefficient * self.profile


def findings(
    values: Floats,
    describe: Describe,
    seasons: Sequence[Season],
    calendar: Calendar,
    level: float,
    progress: Progress,
) -> tuple[Pattern, ...]:
    """For a series that is not white noise. ``describe`` runs the contest on it, or on a rest."""
    lead: list[Pattern] = []
    rest, patterns = values, describe(values)

    def take_out(pattern: Pattern, replaced: tuple[type, ...] = ()) -> None:
        nonlocal rest, patterns
        lead.append(replace(pattern, share=pattern.share * share_of(rest, values)))
        rest = rest - pattern.effect(rest)
        patterns = _beside_a_lead(describe, replaced)(rest) if share_of(rest, values) > 1e-6 else []

    if calendar.working_days is not None and (days := _working_days(values, calendar.working_days)):
        take_out(days)
    is_shaped = False
    if shape := plain_shape(rest, patterns, seasons, calendar.year):
        # A level's shape stands for the steps and slopes that traced it.
        is_shaped = not shape.reach
        take_out(shape, (Trend, Shift) if is_shaped else ())
    if (left := share_of(rest, values)) > 1e-6:
        again = _beside_a_lead(describe, (Trend, Shift) if is_shaped else ()) if lead else describe
        patterns = _with_short_memory(with_cycles(rest, patterns, again, level, progress), rest)
    others = [replace(p, share=p.share * left) for p in patterns] if lead else list(patterns)
    if lead:
        others = [p for p in others if p.share > _LEAST_SHARE or isinstance(p, ScannedCycle)][
            : _MOST_PATTERNS - 1
        ]
        # A larger season comes first. The persistence that a shape leaves does not.
        larger = [p for p in others if p.is_fixed and p.share > lead[0].share]
        others = [*larger, *lead, *(p for p in others if p not in larger)]
    return checked(others, values)


def _beside_a_lead(describe: Describe, replaced: tuple[type, ...]) -> Describe:
    return lambda rest: [p for p in describe(rest) if not (p.tentative or isinstance(p, replaced))]


def _working_days(values: Floats, days: Floats) -> Pattern | None:
    """By a regression of changes on changes, in which a trend or a drift counts for little."""
    y, unit = unit_variance(values)
    pairs = ~np.isnan(values[1:] + values[:-1])
    if pairs.sum() < 12:
        return None
    # Every March is long, so only what differs from year to year tells working days from a season.
    months = np.arange(1, len(y))[pairs] % 12
    dummies = [(months == month) * 1.0 for month in range(1, 12)] if pairs.sum() >= 23 else []
    changes, steps = (residuals(np.diff(x)[pairs], *dummies) for x in (y, days))
    slope = float(changes @ steps / max(float(steps @ steps), 1e-9))
    noise = np.sum((changes - slope * steps) ** 2) / (len(steps) - len(dummies) - 2)
    # Differencing white noise makes the usual error too small by a fifth.
    if slope * float(steps @ steps) ** 0.5 <= 1.2 * _CLEAR_T * noise**0.5:
        return None
    seen, profile = ~np.isnan(values), days - days.mean()
    share = slope**2 * float(profile[seen].var())
    return replace(
        WorkingDays.of(None), coefficient=unit * slope, share=min(share, 1), profile=profile
    )


def _with_short_memory(patterns: Sequence[Pattern], values: Floats) -> list[Pattern]:
    """With one moving average in place of the lags that stand in for it."""
    moving = [p for p in patterns if not p.is_fixed]
    if not (moving and isinstance(moving[0], Lag | Slow) and moving[0].coefficient > 0):
        return list(patterns)
    rest = moving[0].described(values) - sum(p.effect(values) for p in patterns if p.is_fixed)
    if (memory := moving_average(rest)) is None:
        return list(patterns)
    memory = replace(memory, share=memory.share * share_of(rest, values), aside=moving[0].aside)
    beyond = [p for p in moving[1:] if isinstance(p, Lag) and p.length > 3 * memory.length + 3]
    return [
        memory if p is moving[0] else p for p in patterns if p.is_fixed or p in (moving[0], *beyond)
    ]
