"""What is said of a decomposition. Each kind of finding has its words, chart and model term."""

from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.findings.finding import KINDS, Finding
from mfb_app.findings.kinds import memory
from mfb_app.findings.kinds import path as wandering
from mfb_app.findings.rhythm import RhythmFinding
from mfb_core import Decomposition, Part
from mfb_core.decomposition import Dependence

# A dependence that is not the first finding must predict this share of the ordinary variance.
_NEGLIGIBLE = 0.0005


def of_one(source: Part | Dependence, found: Decomposition, series: Series) -> Finding:
    return KINDS[source.kind](series, found, source)


def described(found: Decomposition, series: Series) -> list[Finding]:
    """The largest first."""
    told = [of_one(part, found, series) for part in found.parts]
    path = wandering.of(found, series)
    least = _NEGLIGIBLE * (1 - sum(part.share for part in found.parts if part.kind == "spike"))
    for one in found.dependences:
        # That a level wanders says all that its last few values could.
        is_said = path is not None and (one.kind != "lag" or one.lag == 1)
        if not is_said and (one.share > least or not told):
            told.append(of_one(one, found, series))
    told = memory.told_once(told, found, series) + ([path] if path else [])
    # A cycle with dates matters, however small, beside a series' ordinary persistence.
    has_dates = any(part.period and not part.throughout for part in found.parts)
    return sorted(told, key=lambda one: (has_dates and one.is_dependence, -one.share))


def of_levels(found: Decomposition, levels: Series, of_changes: list[Finding]) -> list[Finding]:
    """Where the level wanders, what its changes lean on is told after it."""
    told = described(found, levels)
    if found.path is None:
        return told
    return [
        *(one for one in told if not one.is_dependence),
        *(one for one in of_changes if one.is_dependence),
    ]


def of_tested(analysis: Analysis) -> list[Finding]:
    return described(analysis.decomposition(), analysis.series)


def of(analysis: Analysis) -> list[Finding]:
    """What the pages tell."""
    if (levels := analysis.told) is analysis:
        return of_tested(analysis)
    return of_levels(levels.decomposition(), levels.series, of_tested(analysis))


def rhythms(analysis: Analysis) -> list[RhythmFinding]:
    """The tested series' seasons and cycles."""
    return [one for one in of_tested(analysis) if isinstance(one, RhythmFinding)]


def cycles(analysis: Analysis) -> list[RhythmFinding]:
    """Those that have a p-value."""
    return [one for one in rhythms(analysis) if one.part.cycle]


def periods(analysis: Analysis) -> dict[str, float]:
    """Of every cycle and season, by a label for a chart."""
    return {finding.label: finding.period for finding in rhythms(analysis)}
