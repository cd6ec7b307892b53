"""What a series that is not white noise holds: a file a kind of finding, and their selection."""

from mfb_core.patterns import views
from mfb_core.patterns.cycle import Cycle, IrregularCycle, ScannedCycle
from mfb_core.patterns.episode import Episode
from mfb_core.patterns.findings import Calendar, WorkingDays
from mfb_core.patterns.lag import Lag
from mfb_core.patterns.pattern import Repeating
from mfb_core.patterns.plain import Ramp, Surge
from mfb_core.patterns.season import Seasonal
from mfb_core.patterns.shift import Shift
from mfb_core.patterns.short_memory import MovingAverage
from mfb_core.patterns.slow import Slow
from mfb_core.patterns.trend import Curve, Trend

__all__ = [
    "Calendar", "Curve", "Cycle", "Episode", "IrregularCycle", "Lag", "MovingAverage", "Ramp",
    "Repeating", "ScannedCycle", "Seasonal", "Shift", "Slow", "Surge", "Trend", "WorkingDays",
    "views",
]  # fmt: skip
