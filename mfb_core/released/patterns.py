"""A decomposition, seen as the patterns that releases up to 1.3 gave."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mfb_core.decomposition.dependence import Dependence, on_the_past
from mfb_core.decomposition.outliers import dominant_values
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.result import Decomposition
from mfb_core.released.pattern import Pattern
from mfb_core.util.least_squares import waves
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

_MOST_PATTERNS = 3
# A level that moves one way for this share of its whole range counts as a trend.
_ONE_WAY = 0.7


def as_findings(found: Decomposition, values: Floats) -> list[tuple[Pattern, Part | Dependence]]:
    """Each with what it shows, the largest first. A spike is none: dominant ones are left aside."""
    viewed: list[tuple[Pattern, Part | Dependence]] = [
        (pattern, part) for part in found.parts for pattern in _of_part(part)
    ]
    viewed += [(Pattern(one.kind, one.lag, one.slope, one.share), one) for one in found.dependences]
    aside, rest = _left_aside(found, values)
    # A cycle with dates matters, however small, beside a series' ordinary persistence.
    has_dates = any(part.period and not part.throughout for part in found.parts)
    viewed.sort(key=lambda pair: (has_dates and not pair[0].is_fixed, -pair[0].share))
    return [
        (
            replace(one, share=min(one.share / rest, 1), aside=aside, tentative=found.tentative),
            source,
        )
        for one, source in viewed
    ]


def as_patterns(found: Decomposition, values: Floats, refine: bool) -> tuple[Pattern, ...]:
    """With only the kinds that `Diagnosis.patterns` has."""
    patterns: dict[object, Pattern] = {}
    for finding, source in as_findings(found, values):
        for pattern in _plainer(finding, source, values, refine):
            patterns.setdefault((pattern.kind, pattern.length), pattern)
    return tuple(patterns.values())[:_MOST_PATTERNS]


def _left_aside(found: Decomposition, values: Floats) -> tuple[tuple[int, ...], float]:
    """The dominant values that no other part brings back, and the variance's share without them."""
    if (dominant := dominant_values(values, missing="keep")) is None:
        return (), 1.0
    spikes = [part.position for part in found.parts if part.kind == "spike"]
    if not set(dominant.positions.tolist()) <= set(spikes):
        return (), 1.0
    return tuple(dominant.positions.tolist()), max(1 - dominant.share, 1e-300)


def _of_part(part: Part) -> Iterator[Pattern]:
    effect, nobs = part.effect, len(part.effect)
    pattern = Pattern(part.kind, part.position, part.size, part.share, _effect=effect)
    match part.kind:
        case "trend":
            yield replace(pattern, coefficient=part.size / (nobs - 1))
        case "step":
            yield replace(pattern, kind="shift")
        case "episode" | "ramp":
            yield replace(pattern, length=part.start, stop=part.stop)
        case "wave" | "working days":
            yield pattern
        case "bend" if _is_one_way(effect):
            slope = float(effect[-1] - effect[0]) / (nobs - 1)
            yield replace(pattern, kind="trend", length=None, coefficient=slope)
        case "bend":
            ends = sorted({0, *part.turns, nobs - 1})
            whole = np.abs(np.diff(effect[ends])).sum()
            for start, last in pairwise(ends):
                own = effect[np.clip(np.arange(nobs), start, last)]
                change = float(effect[last] - effect[start])
                share = float(part.share * abs(change) / whole)
                yield Pattern("ramp", start, change, share, stop=last + 1, _effect=own)
        case "season" if part.season:
            phases = part.season.phases
            profile = np.bincount(phases, effect) / np.bincount(phases).clip(1)
            yield replace(pattern, length=part.period, season=part.season, profile=profile)
        case "cycle" if part.period:
            weights = (
                None
                if part.irregular
                else np.linalg.lstsq(waves(nobs, part.period), effect)[0].astype(float)
            )
            yield replace(
                pattern, length=part.period, irregular=part.irregular, profile=weights,
                cycle=part.cycle,
            )  # fmt: skip


def _is_one_way(effect: Floats) -> bool:
    return bool(abs(effect[-1] - effect[0]) >= _ONE_WAY * np.ptp(effect))


def _plainer(
    finding: Pattern, source: Part | Dependence, values: Floats, refine: bool
) -> Iterator[Pattern]:
    if finding.kind == "memory":
        yield replace(finding, kind="lag", length=1)
    elif finding.kind == "episode" and not refine:
        shift = replace(finding, kind="shift", share=finding.share / 2, stop=None, _effect=None)
        yield shift
        yield replace(shift, length=finding.stop, coefficient=-finding.coefficient)
    elif isinstance(source, Dependence) or finding.kind not in ("ramp", "wave", "working days"):
        yield finding
    elif finding.kind == "ramp" and _is_one_way(source.effect):
        slope = finding.coefficient / (len(values) - 1)
        yield replace(finding, kind="trend", length=None, coefficient=slope, stop=None)
    elif finding.kind != "working days":
        # A level that comes back has no kind here, and shows as the persistence that it makes.
        y = np.where(np.isnan(values), np.nan, standardize(values, demean=True))
        if slow := on_the_past(y, "slow", min(8, len(y) // 4)):
            yield Pattern("slow", slow.lag, slow.slope, slow.share, tentative=finding.tentative)
