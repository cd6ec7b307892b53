"""The time between observations, in the words that a reader would use."""

import math
from dataclasses import dataclass

import numpy as np

from mfb_core.timeline import MONTHS
from mfb_core.util import Floats, Times

DAY = 86400.0
_UNITS = {
    "year": 365.25 * DAY,
    "quarter": 91.3 * DAY,
    "month": 30.44 * DAY,
    "week": 7 * DAY,
    "day": DAY,
    "hour": 3600.0,
    "minute": 60.0,
    "second": 1.0,
}
# Each unit's symbol, its seconds, and the shortest record that is told in it.
_ELAPSED = (
    ("h", 3600, 2 * DAY),
    ("min", 60, 7200),
    ("s", 1, 0.5),
    ("ms", 1e-3, 5e-4),
    ("µs", 1e-6, 0),
)


@dataclass(frozen=True)
class Spacing:
    """One step of the series is ``size`` of ``unit``."""

    unit: str = "observation"
    size: float = 1.0
    #: How many months before January the data's own year starts.
    fiscal: int = 0
    #: Values a second, for a sampled signal.
    rate: float | None = None

    @staticmethod
    def at(rate: float) -> "Spacing":
        usual = spacing_of(1 / rate)
        return Spacing(usual.unit, 1 / rate / _UNITS[usual.unit], rate=rate)

    @property
    def hertz(self) -> float | None:
        """The rate, where it is high enough for people to speak of frequencies."""
        return self.rate if self.rate and self.rate >= 1 else None

    @property
    def seconds(self) -> float:
        return self.size * _UNITS.get(self.unit, DAY)

    @property
    def units(self) -> str:
        return f"{self.unit}s"


def spacing_of(seconds: float) -> Spacing:
    for unit, length in _UNITS.items():
        count = round(seconds / length)
        if count and abs(seconds / length - count) <= (0.04 if length > 7 * DAY else 0.001):
            return Spacing(unit, count)
    return Spacing("second", seconds)


def steps_a_year(dates: Times | None) -> float | None:
    """For the dates of a series on its grid."""
    if dates is None or dates[-1] <= dates[0]:
        return None
    seconds = float((dates[-1] - dates[0]) / np.timedelta64(1, "s"))
    return _UNITS["year"] * (len(dates) - 1) / seconds


def working_days(dates: Times) -> Floats:
    """From Monday to Friday, in each date's month. Holidays are not known."""
    months = dates.astype("M8[M]")
    following = months + np.timedelta64(1, "M")
    return np.asarray(np.busday_count(months.astype("M8[D]"), following.astype("M8[D]")), float)


def spoken_dates(dates: Times, spacing: Spacing) -> list[str]:
    """Dates no finer than the data: 1899 for yearly values, 2008 Q3, or Sep 2008."""
    months = dates.astype("M8[M]").astype(np.int64) + 1970 * 12 + spacing.fiscal
    forms = {
        "year": lambda month: f"{month // 12}",
        "quarter": lambda month: f"{month // 12} Q{month % 12 // 3 + 1}",
        "month": lambda month: f"{MONTHS[month % 12][:3]} {month // 12}",
    }
    form = forms.get(spacing.unit)
    if form:
        return list(map(form, months.tolist()))
    texts = format_dates(dates)
    return [text[:16] for text in texts] if (dates == dates.astype("M8[m]")).all() else texts


def spoken_seconds(seconds: Floats, spacing: Spacing, nobs: int) -> list[str]:
    """To a thousandth of the record's length, and in the unit that suits that length."""
    span = nobs * spacing.seconds
    symbol, size = next((unit for unit in _ELAPSED if span >= unit[2]), _ELAPSED[-1])[:2]
    decimals = max(0, math.ceil(-math.log10(span / size / 1000)))
    texts = (f"{value / size:z,.{decimals}f}" for value in seconds.tolist())
    return [f"{text.rstrip('0').rstrip('.') if decimals else text} {symbol}" for text in texts]


def format_dates(dates: Times) -> list[str]:
    """ISO dates, with the time only if any of them has one."""
    timed = (dates != dates.astype("M8[D]")).any()
    return [text.replace("T", " ") for text in np.datetime_as_string(dates, "s" if timed else "D")]
