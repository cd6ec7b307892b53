"""One value a period: a total, a mean, a count or the last."""

from dataclasses import replace

import numpy as np

from mfb_app.data.notes import DataError, Note, Notice, counted
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.gaps import too_sparse
from mfb_app.data.preparing.selection import PERIODS
from mfb_app.data.preparing.spacing import Spacing, format_dates, working_days
from mfb_app.data.reading.roles import Role
from mfb_core.timeline import Timeline
from mfb_core.util import MIN_LENGTH, Mask, Positions, Times

#: Each period as so many of numpy's units, and its offset: weeks start on Monday.
_PERIODS = {
    "hour": ("h", 1, 0), "day": ("D", 1, 0), "week": ("D", 7, 3), "month": ("M", 1, 0),
    "quarter": ("M", 3, 0), "year": ("Y", 1, 0),
}  # fmt: skip
#: For a sentence: "daily total".
ADJECTIVES = {unit: "daily" if unit == "day" else f"{unit}ly" for unit in _PERIODS}
NOUNS = {"sum": "total", "mean": "mean", "count": "count", "last": "last value"}
_DONE = {"sum": "totalled", "mean": "averaged", "count": "counted", "last": "cut to the last"}


def _numbers(dates: Times, per: str) -> Positions:
    unit, size, offset = _PERIODS[per]
    return (dates.astype(f"M8[{unit}]").astype(np.int64) + offset) // size


def _starts(numbers: Positions, per: str) -> Times:
    unit, size, offset = _PERIODS[per]
    return (numbers * size - offset).astype(f"M8[{unit}]").astype("M8[us]")


def suitable_period(dates: Times) -> str | None:
    """Days where they are enough and not mostly empty, else the nearest period that is."""
    first, last = np.quantile(dates.astype(np.int64), [0.001, 0.999]).astype(np.int64)
    spans = {
        per: np.ptp(_numbers(np.array([first, last], dates.dtype), per)) + 1 for per in _PERIODS
    }
    fine = [per for per in _PERIODS if not (_starts(_numbers(dates, per), per) == dates).all()]
    # Dates that all fall on the first of a month cannot be totalled by day.
    finest = max((at for at, per in enumerate(_PERIODS) if per not in fine), default=0)
    usable = [per for per in list(_PERIODS)[finest:] if spans[per] >= MIN_LENGTH + 2]
    full = (per for per in usable if per != "hour" and len(dates) >= spans[per])
    return next(full, usable[-1] if usable else None)


def period_for_means(dates: Times) -> str:
    """For uneven times: the longest that is within their usual step, and so keeps quick cycles."""
    step = np.median(np.diff(dates) / np.timedelta64(1, "s"))
    return next((per for per in reversed(PERIODS) if Spacing(per).seconds <= step), PERIODS[0])


def suitable_value(observations: Observations, role: Role, market: bool, log: bool) -> str:
    if market:
        return "mean" if log else "last"
    if log and role is Role.ID:
        return "count"
    is_complete = not observations.timeline.holes and observations.holidays is None
    return "sum" if role is Role.AMOUNT and is_complete else "mean"


def by_period(
    observations: Observations, spacing: Spacing, per: str, how: str, log: bool
) -> Observations:
    """In a ``log``, a period without a row had no event. Elsewhere it is missing."""
    if observations.dates is None:
        raise DataError("The series has no dates, so it cannot be taken by period. Leave that out.")
    if not log and spacing.unit != "observation" and spacing.seconds > 1.1 * Spacing(per).seconds:
        raise DataError(f"The dates are further apart than one {per}. Choose a longer period.")
    numbers = _numbers(observations.dates, per)
    at, size = numbers - numbers.min(), int(np.ptp(numbers)) + 1
    if problem := too_sparse(observations, at, size, len(at)):
        raise DataError(f"{problem} Or choose a longer period.")
    counts = np.bincount(at)
    lasts = (counts.cumsum() - 1).clip(0)
    totals = np.bincount(at, observations.values)
    values = {"sum": totals, "mean": totals / counts.clip(1), "count": counts * 1.0}
    starts = _starts(numbers.min() + np.arange(size + 1), per)
    empty_is_zero = how == "count" or (log and how == "sum")
    known = (counts > 0) | empty_is_zero
    text = f"{'Each row is an event, so the' if log else 'The'} rows were {_DONE[how]} by {per}."
    if empty_is_zero and (empty := int((counts == 0).sum())):
        text += f" {counted(empty, per)} without a row {'is' if empty == 1 else 'are'} 0."
    notes: list[Note] = [Notice(text)]
    if how == "sum" and observations.timeline.holes:
        timeline, filled = observations.timeline.filled(observations.values)
        short = _numbers(np.asarray(timeline.dates)[np.isnan(filled)], per) - numbers.min()
        known[short] = False
        text = "A total with a missing value would be too low, so it is missing too."
        notes.append(
            Notice(f"{text} To use what there is, take the mean, or set the gaps to zero.")
        )
    whole = (
        known & (counts > 0)
        if log or not observations.timeline.holes
        else counts >= np.median(counts)
    )
    leads = observations.dates[(lasts - counts + 1).clip(max=len(at) - 1)] - starts[:-1]
    for end, idle in ((0, leads), (-1, starts[1:] - observations.dates[lasts])):
        if (end or how != "last") and _is_unfinished(idle, end, whole, starts, log):
            known[end], start = False, format_dates(starts[:-1][[end]])[0]
            which = f"The {'last' if end else 'first'} {per}, from {start},"
            notes.append(Notice(f"{which} is not whole, and was left out."))
    if how == "sum" and observations.holidays is not None:
        notes += _short_periods(observations.holidays, starts, known, per)
    places = np.flatnonzero(known)
    timeline = Timeline(places - places[:1].sum(), starts[places], np.zeros_like(places))
    kept = values.get(how, observations.values[lasts])[places]
    return replace(
        observations, values=kept, timeline=timeline, notes=[*observations.notes, *notes]
    )


def per_working_day(observations: Observations, spacing: Spacing) -> Observations:
    if observations.dates is None or (spacing.unit, spacing.size) != ("month", 1):
        raise DataError(
            "Only monthly values can be taken per working day. Total them by month, or leave that "
            "out."
        )
    note = Notice("Each month's value was divided by its number of days from Monday to Friday.")
    values = observations.values / working_days(observations.dates)
    return replace(observations, values=values, notes=[*observations.notes, note])


def _short_periods(holidays: Times, starts: Times, known: Mask, per: str) -> list[Note]:
    short = np.unique(np.searchsorted(starts, holidays, "right") - 1)
    if not len(short := short[known[short]]):
        return []
    text = (
        f"{counted(len(short), per)} {'lacks' if len(short) == 1 else 'lack'} an open day, the "
        f"first from {format_dates(starts[short[:1]])[0]}, so those totals are short. To allow for "
        "that, take the mean."
    )
    return [Notice(text, warning=True)]


def _is_unfinished(idle: np.ndarray, end: int, used: Mask, starts: Times, log: bool) -> bool:
    """Whether a period at one end has no row for longer than the periods within do."""
    inner, length = idle[1:-1][used[1:-1]] / np.timedelta64(1, "s"), np.diff(starts)[end]
    if not len(inner):
        return False
    usual = inner.max()
    # Events leave idle time by chance, and a clock a little by jitter.
    slack = length / np.timedelta64(1, "s") * (0.05 if log else 0.005)
    return bool(idle[end] / np.timedelta64(1, "s") > usual + slack)
