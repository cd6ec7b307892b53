"""The calendar periods that a dated series holds, with each value's phase in them."""

from dataclasses import replace

import numpy as np

from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Positions, Times

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
_QUARTERS = ("Q1", "Q2", "Q3", "Q4")
_ENDINGS = {1: "st", 2: "nd", 3: "rd", 21: "st", 22: "nd", 23: "rd", 31: "st"}
_DAYS = tuple(f"the {day}{_ENDINGS.get(day, 'th')}" for day in range(1, 32))
_HOURS = tuple(f"{hour:02}:00" for hour in range(24))
_MINUTES = tuple(f"minute {minute}" for minute in range(60))
#: The lengths in minutes of a finer season's phases, of which there are then at most 336.
_SLOTS = {"day": (5, 10, 15, 20, 30), "week": (30, 60)}


def calendar_seasons(dates: Times, fiscal: int = 0) -> tuple[Season, ...]:
    """The periods from the hour to the year that hold several values and come round twice.

    Quarters are numbered within a year that starts ``fiscal`` months before January.
    """
    minutes = dates.astype("M8[m]").astype(np.int64)
    days = minutes // 1440
    months, day_of_month = _in_months(days)
    # 1970 began on a Thursday.
    counts = [
        ("hour", minutes, _MINUTES),
        ("day", minutes // 60, _HOURS),
        ("week", days + 3, WEEKDAYS),
        ("month", months * len(_DAYS) + day_of_month, _DAYS),
        ("year", months, MONTHS),
    ]
    seasons = []
    for name, count, labels in counts:
        turns = count // len(labels)
        whole = np.diff(np.flatnonzero(np.diff(turns)))
        if not len(whole) or (typical := float(np.median(whole))) < 2:
            continue
        if name == "year" and typical == 4:
            count, labels = (count + fiscal) // 3, _QUARTERS
        # A year is not a whole number of weeks or days.
        length = {52: 52.18, 365: 365.25}.get(int(typical)) if name == "year" else None
        if name == "month":
            # Only data with about a value a day can show a payday.
            if not 15 <= typical <= len(_DAYS):
                continue
            length = round(float(whole[abs(whole - typical) <= 3].mean()), 2)
        phases = (count % len(labels)).astype(np.int8)
        if phases.min() < phases.max():
            whole_season = Season(length or round(typical), phases, name, labels)
            seasons.append(replace(whole_season, finer=_by_the_clock(whole_season, minutes)))
    return tuple(seasons)


def months_of(dates: Times) -> Season:
    """The year by its months, however few years there are."""
    months = dates.astype("M8[M]").astype(np.int64)
    return Season(12 * len(dates) / (int(np.ptp(months)) + 1), months % 12, "year", MONTHS)


def _in_months(days: Positions) -> tuple[Positions, Positions]:
    """Each day's month, and its day in that month from 0."""
    # The conversion is slow, so each run of one day is converted once.
    starts = np.flatnonzero(np.diff(days, prepend=days[:1] - 1))
    months, runs = days[starts].astype("M8[D]").astype("M8[M]"), np.diff(starts, append=len(days))
    firsts = months.astype("M8[D]").astype(np.int64)
    return np.repeat(months.astype(np.int64), runs), days - np.repeat(firsts, runs)


def _by_the_clock(season: Season, minutes: np.ndarray) -> Season | None:
    """A day by parts of an hour, or a week by times of day, where the data are that fine."""
    if season.name not in _SLOTS:
        return None
    step, is_week = np.median(np.diff(minutes[:1000])), season.name == "week"
    if step >= (1440 if is_week else 60):
        return None
    slot = next((slot for slot in _SLOTS[season.name] if slot >= step), 60)
    offset = int(minutes[0] % slot) if slot <= step else 0
    labels = [f"{at // 60:02}:{at % 60:02}" for at in range(offset, 1440, slot)]
    labels = [f"{day} {time}" for day in WEEKDAYS for time in labels] if is_week else labels
    phases = (minutes + 3 * 1440) // slot % len(labels)
    return Season(season.length, phases.astype(np.int16), season.name, tuple(labels))
