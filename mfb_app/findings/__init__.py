"""Each kind of finding in one place: its words, its chart and the model term that takes it in."""

from collections.abc import Sequence

from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.findings import cycle, level, memory, season
from mfb_app.findings.finding import Finding
from mfb_core import Pattern
from mfb_core.patterns import (
    Curve,
    Cycle,
    Episode,
    IrregularCycle,
    Lag,
    MovingAverage,
    Ramp,
    ScannedCycle,
    Seasonal,
    Shift,
    Slow,
    Surge,
    Trend,
    WorkingDays,
)

_KINDS: dict[type[Pattern], type[Finding]] = {
    Lag: memory.LagFinding,
    MovingAverage: memory.MovingAverageFinding,
    Ramp: level.RampFinding,
    Surge: level.SurgeFinding,
    WorkingDays: level.WorkingDaysFinding,
    Slow: memory.SlowFinding,
    Trend: level.TrendFinding,
    Curve: level.CurveFinding,
    Shift: level.ShiftFinding,
    Episode: level.EpisodeFinding,
    Seasonal: season.SeasonFinding,
    Cycle: cycle.CycleFinding,
    ScannedCycle: cycle.ScannedCycleFinding,
    IrregularCycle: cycle.IrregularCycleFinding,
}


def described(patterns: Sequence[Pattern], series: Series) -> list[Finding]:
    return [_KINDS[type(pattern)](pattern, series, tuple(patterns)) for pattern in patterns]


def of(analysis: Analysis) -> list[Finding]:
    return described(analysis.patterns(), analysis.series)


def cycles(analysis: Analysis) -> list[cycle.ScannedCycleFinding]:
    """Those that have dates and a p-value."""
    return [one for one in of(analysis) if isinstance(one, cycle.ScannedCycleFinding)]


def periods(analysis: Analysis) -> dict[str, float]:
    """Of every cycle and season, by a label for a chart."""
    labels = {}
    for finding in of(analysis):
        if isinstance(finding, cycle.CycleFinding | season.SeasonFinding):
            labels[finding.label] = finding.pattern.length
    return labels
