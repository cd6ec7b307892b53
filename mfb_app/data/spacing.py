"""The time between observations, in the words that a reader would use."""

from dataclasses import dataclass

import numpy as np

from mfb_app.data.notes import Note, counted
from mfb_core.timeline import MONTHS
from mfb_core.util import Times

_DAY = 86400.0
_UNITS = {
    "year": 365.25 * _DAY,
    "quarter": 91.3 * _DAY,
    "month": 30.44 * _DAY,
    "week": 7 * _DAY,
    "day": _DAY,
    "hour": 3600.0,
    "minute": 60.0,
    "second": 1.0,
}


@dataclass(frozen=True)
class Spacing:
    """One step of the series is ``size`` of ``unit``."""

    unit: str = "observation"
    size: float = 1.0

    @property
    def units(self) -> str:
        return f"{self.unit}s"


def find_spacing(dates: Times | None) -> tuple[Spacing, list[Note]]:
    if dates is None:
        return Spacing(), []
    steps = np.diff(dates) / np.timedelta64(1, "s")
    typical = float(np.median(steps))
    if typical <= 0 or np.mean(np.abs(steps - typical) <= 0.12 * typical) < 0.5:
        return Spacing(), [Note("The dates are unevenly spaced, so cycles count observations.")]
    notes = []
    # A fortnight leaves room for weekends and holidays.
    if len(long := np.flatnonzero(steps > max(5 * typical, 14 * _DAY))):
        after = format_dates(dates[long[:1]])[0]
        text = (
            f"The dates have {counted(len(long), 'long gap')}, the first after {after}. The tests "
            "treat the values on either side as neighbours."
        )
        notes.append(Note(text))
    for unit, length in _UNITS.items():
        count = round(typical / length)
        if count and abs(typical / length - count) <= (0.04 if length > 7 * _DAY else 0.001):
            if (unit, count) == ("day", 1) and np.is_busday(dates.astype("M8[D]")).mean() > 0.8:
                return Spacing("trading day"), notes
            return Spacing(unit, count), notes
    return Spacing("second", typical), notes


def spoken_dates(dates: Times, spacing: Spacing) -> list[str]:
    """Dates no finer than the data: 1899 for yearly values, 2008 Q3, or Sep 2008."""
    months = dates.astype("M8[M]").astype(np.int64) + 1970 * 12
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


def format_dates(dates: Times) -> list[str]:
    """ISO dates, with the time only if any of them has one."""
    timed = (dates != dates.astype("M8[D]")).any()
    return [text.replace("T", " ") for text in np.datetime_as_string(dates, "s" if timed else "D")]
