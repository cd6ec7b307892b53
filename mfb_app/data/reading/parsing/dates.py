"""Read a column of text as dates, in one format for the whole column."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column, as_floats, as_mask, matches, normalised, suited_to
from mfb_app.data.vocabulary import MONTH_NUMBERS
from mfb_core.util import Floats, Times

CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
)
_ZONE = r" ?(?:[a-z]{1,4})? ?(?:(?P<sign>[-+])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
_ZONE += r"(?: ?\[[\w/+-]+\]| [a-z]+/[\w/]+)?"
_TAIL = rf"(?:(?:T|,? +|:){CLOCK})?{_ZONE}"
_WEEKDAY = r"(?:[\pL]+\.?,? +)?"
_NAME = rf"(?P<name>{'|'.join(MONTH_NUMBERS)})\.?"
_GAP = r"[-/., ]+"
_Y4, _Y = r"(?P<year>\d{4})", r"'?(?P<year>\d{4}|\d\d)"
_M, _D = r"(?P<month>\d\d?)", r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?"
_WEEK = r"(?:W|KW|CW|wk|week) ?(?P<week>\d\d?)"
_THREE_NUMBERS = rf"{_WEEKDAY}(?P<a>\d\d?)[-/.] ?(?P<b>\d\d?)[-/.] ?{_Y}\.?{_TAIL}"
_FORMATS = {
    "year, month, day": rf"{_WEEKDAY}{_Y4}[-/.年년] ?{_M}[-/.月월] ?{_D}[日일.]?{_TAIL}",
    "three numbers": _THREE_NUMBERS,
    "day, month name, year": rf"{_WEEKDAY}{_D}(?: de |{_GAP})?{_NAME}(?: de |{_GAP})?{_Y}{_TAIL}",
    "month name, day, year": rf"{_WEEKDAY}{_NAME}(?:{_GAP})?{_D}{_GAP}{_Y}{_TAIL}",
    "year, month name, day": rf"{_Y4}{_GAP}{_NAME}(?:{_GAP}{_D})?",
    "month name, year": rf"{_NAME}(?:{_GAP})?{_Y}",
    "year, month": rf"{_Y4}(?:[-/:年]|[- ]?M){_M}月?",
    "month, year": rf"{_M}[-/]{_Y4}",
    "year, quarter": rf"{_Y4}[-:/ ]?[QTK](?P<quarter>[1-4])",
    "quarter, year": rf"[QTK](?P<quarter>[1-4])[-/ ]?{_Y}",
    "quarter number, year": rf"(?P<quarter>[1-4])[QT][-/ ]?{_Y}",
    "year, week": rf"{_Y4}[-/ _]?{_WEEK}",
    "week, year": rf"{_WEEK}[-/, ]+{_Y4}",
    "year, month, day and time": (
        rf"{_Y4}(?P<month>\d\d)(?P<day>\d\d)[T :_-]+(?P<hour>\d\d):?(?P<minute>\d\d)?:?"
        r"(?P<second>\d\d(?:\.\d+)?)?\d{0,3}Z?"
    ),
}
_FREQUENCIES = {
    "monthly": ("year, month", "month name, year", "year, month name, day"),
    "quarterly": ("year, quarter", "quarter, year", "quarter number, year"),
}
_ANY = re.sub(r"\?P<\w+>", "?:", "|".join(_FORMATS.values()))
# The end of an interval, which is dated by its start.
_UNTIL = r"(?: ?\([a-z/]+\))?(?: [-–—~] | to | bis |–)\w.*|/\d{4}-\d\d-.*"
# A season or a fiscal year: 1997-98, 1997/1998, FY 1997/98.
_SPLIT_YEAR = r"(?:FY ?)?(?P<year>(?:1[89]|20)\d\d) ?[-/–] ?(?P<next>\d\d|\d{4})"
_SPLIT_YEAR_FORM = re.sub(r"\?P<\w+>", "?:", _SPLIT_YEAR)
#: Anything that is a date in some format.
DATE = rf"(?:{_ANY})(?:{_UNTIL})?|{_SPLIT_YEAR_FORM}"
#: A month or a quarter, among which a bare year is a date too.
PERIOD = "|".join(_FORMATS[name] for names in _FREQUENCIES.values() for name in names)
PERIOD = re.sub(r"\?P<\w+>", "?:", PERIOD)


@dataclass(frozen=True, eq=False)
class Dates:
    #: As the clock showed where they were recorded. NaT where a cell is not a date.
    local: Times
    notes: tuple[Note, ...] = ()
    #: The same in universal time, where known. It orders the hour that a clock change repeats.
    universal: Times | None = None
    #: How many months before January their own year starts.
    fiscal: int = 0
    #: Where years, quarters or months are mixed, which each row is.
    frequencies: NDArray[np.str_] | None = None


def parse_text_dates(column: Column, order: str | None) -> Dates | None:
    """None if the column does not hold dates."""
    sample = normalised(column.sample.cells)
    filled = sample.filter(pc.not_equal(sample, ""))
    # The usual form needs none of the slow patterns.
    is_plain = len(filled) and matches(filled, r"\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?").all()
    if is_plain and (iso := _iso_dates(column.cells)) is not None:
        return Dates(iso)
    if not matches(filled, r"(?s).*\d.*").any() or (dated := matches(filled, DATE).mean()) < 0.15:
        return None
    if _are_split_years(filled):
        text = f"Dates such as {quoted(filled[0])} span two years, and were dated by the first."
        return Dates(
            from_parts(extract(normalised(column.cells), _SPLIT_YEAR)["year"]), (Note(text),)
        )
    if matches(filled, PERIOD).mean() > 0.15 and (mixed := _mixed_frequencies(column.cells)):
        return mixed
    if dated < 0.5:
        return None
    if (iso := _iso_dates(column.cells)) is not None:
        return Dates(iso)
    cells, notes = normalised(column.cells), []
    if matches(filled, f".*(?:{_UNTIL})").mean() > 0.5:
        cells, filled = (
            pc.replace_substring_regex(c, f"(?i)(?:{_UNTIL})$", "") for c in (cells, filled)
        )
        notes.append(Note("The dates are intervals, and each value was dated by its start."))
    name = max(_FORMATS, key=lambda name: matches(filled, _FORMATS[name]).sum())
    parts = extract(cells, _FORMATS[name])
    if "day" not in parts and "month" in parts and are_weeks(parts["month"]):
        parts["week"], name = parts.pop("month"), name.replace("month", "week")
    example = quoted(cells[int(np.isfinite(parts["year"]).argmax())].as_py())
    if name == "three numbers":
        days = _three_numbers(parts, order, example, notes)
    else:
        days = _calendar_days(parts)
        notes.append(Note(f"Dates such as {example} were read as {name}."))
    if np.nanmax(parts["year"]) < 100 and not np.isnat(days).all():
        years = days[~np.isnat(days)].astype("datetime64[Y]")
        notes.append(Note(f"Two-digit years were read as {years.min()} to {years.max()}."))
    local = days + time_of_day(parts)
    if "zone_hour" not in parts or np.isnan(parts["zone_hour"]).all():
        return Dates(local, tuple(notes))
    minutes = 60 * np.nan_to_num(parts["zone_hour"]) + np.nan_to_num(parts["zone_minute"])
    notes.append(Note("The dates have time-zone offsets. Their local date and time were kept."))
    return Dates(local, tuple(notes), local - seconds(60 * minutes * np.nan_to_num(parts["sign"])))


def _are_split_years(cells: Any) -> bool:
    """Each second number is the next year. One such as 2001-02 alone is a month."""
    if not re.fullmatch(_SPLIT_YEAR, cells[0].as_py(), re.IGNORECASE):
        return False
    parts = extract(cells, _SPLIT_YEAR)
    is_next = (parts["year"] + 1) % 100 == parts["next"] % 100
    years = parts["next"][is_next]
    return bool(is_next.mean() > 0.9 and (len(np.unique(years)) > 1 or (years > 12).all()))


def extract(cells: Any, pattern: str) -> dict[str, Floats]:
    """Each named group of ``pattern`` as numbers, with NaN where it is absent."""
    matches = pc.extract_regex(cells, f"(?i)^(?:{suited_to(cells, pattern)})$")
    meanings = {"name": MONTH_NUMBERS, "half": {"a": 0, "p": 12}, "sign": {"+": 1, "-": -1}}
    parts = {}
    for field, text in zip(matches.type, matches.flatten(), strict=True):
        if field.name in meanings:
            parts[field.name] = looked_up(text, meanings[field.name])
        else:
            text = pc.if_else(pc.equal(text, ""), None, text)
            parts[field.name] = as_floats(pc.replace_substring(text, ",", "."))
    return parts


def looked_up(cells: Any, meanings: dict[str, int]) -> Floats:
    position = pc.index_in(pc.utf8_lower(cells), value_set=pa.array(list(meanings)))
    return as_floats(pa.array(list(meanings.values())).take(position))


def from_parts(year: Floats, month: Floats | float = 1, day: Floats | float = 1) -> Times:
    """Dates from their numbers; NaT for any that no calendar has."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("M8[M]")
    days = months.astype("M8[D]") + np.where(valid, day - 1, 0).astype(np.int64).astype("m8[D]")
    valid &= days.astype("M8[M]") == months
    return np.where(valid, days, np.datetime64("NaT", "D")).astype("M8[us]")


def are_weeks(numbers: Floats) -> bool:
    """Whether numbers that follow a year go too far to be its months."""
    return bool(np.mean(numbers > 12) > 0.1 and np.nanmax(numbers) <= 53)


def from_weeks(year: Floats, week: Floats) -> Times:
    """Each week's first day, by ISO; or by US health agencies, where only they have its week 53."""

    def starts(year: Floats, week: Floats | int, sunday: bool) -> Times:
        fourth = from_parts(year, 1, 4)
        weekday = (fourth.astype("M8[D]").astype(np.int64) + 3 + sunday) % 7
        return fourth + seconds(np.asarray(86400 * (7 * (week - 1) - weekday), float))

    long = year[week == 53]
    sunday = bool((starts(long, 53, False) == starts(long + 1, 1, False)).any())
    return starts(year, np.where((week >= 0) & (week <= 53), week, np.nan), sunday)


def _mixed_frequencies(cells: Any) -> Dates | None:
    cells = normalised(cells)
    years = extract(cells, _Y4)["year"]
    local, kinds = from_parts(years), np.where(np.isnan(years), "", "annual").astype("U9")
    for frequency, names in _FREQUENCIES.items():
        for name in names:
            days = _calendar_days(extract(cells, _FORMATS[name]))
            local, kinds[~np.isnat(days)] = np.where(np.isnat(days), local, days), frequency
    # One odd cell is a slip, and no frequency.
    names_found = [kind for kind, count in Counter(kinds.tolist()).items() if kind and count > 2]
    if len(names_found) < 2:
        return None
    note = Note(f"The table has {' and '.join(names_found)} rows, which were kept apart.")
    return Dates(local, (note,), frequencies=kinds)


def seconds(count: Floats) -> NDArray[np.timedelta64]:
    return np.round(count * 1e6).astype("m8[us]")


def time_of_day(parts: dict[str, Floats]) -> NDArray[np.timedelta64]:
    hour, minute, second = (np.nan_to_num(parts.get(n, 0.0)) for n in ("hour", "minute", "second"))
    if "half" in parts:
        hour = np.where(np.isnan(parts["half"]), hour, hour % 12 + parts["half"])
    return seconds(np.asarray(3600 * hour + 60 * minute + second))


def _iso_dates(cells: Any) -> Times | None:
    """The quick way, for 2024-01-31 with or without a time."""
    try:
        filled = pc.if_else(as_mask(pc.equal(cells, "")), None, cells)
        # A failing cast is slow, so a few cells go first.
        pc.cast(filled[:100], pa.timestamp("us"))
        return np.asarray(pc.cast(filled, pa.timestamp("us")).to_numpy(zero_copy_only=False))
    except pa.ArrowInvalid:
        return None


def _calendar_days(parts: dict[str, Floats]) -> Times:
    year = full_years(parts["year"])
    if "week" in parts:
        return from_weeks(year, parts["week"])
    if "quarter" in parts:
        return from_parts(year, 3 * parts["quarter"] - 2)
    day = np.nan_to_num(parts["day"], nan=1) if "day" in parts else 1
    return from_parts(year, parts["name" if "name" in parts else "month"], day)


def full_years(year: Floats) -> Floats:
    """Two-digit years as the latest that are at most ten years ahead, keeping a run in order."""
    short = year < 100
    if not short.any():
        return year
    latest = date.today().year + 10
    run = np.unwrap(year[short], period=100)
    steps = np.diff(run)
    in_order = (steps >= 0).all() or (steps <= 0).all()
    full = year.copy()
    full[short] = run + 100 * ((latest - (run.max() if in_order else run)) // 100)
    return full


def _three_numbers(
    parts: dict[str, Floats], order: str | None, example: str, notes: list[Note]
) -> Times:
    a, b, c = parts["a"], parts["b"], parts["year"]
    year = full_years(c)
    readings = {"day-first": from_parts(year, b, a), "month-first": from_parts(year, a, b)}
    if order is None:
        if np.nanmax(c) < 100:
            readings["year-first"] = from_parts(full_years(a), b, c)
        clock = time_of_day(parts)
        scores = {name: _irregularity(days + clock) for name, days in readings.items()}
        order = min(scores, key=lambda name: scores[name])
        both_fit = scores["day-first"][0] == scores["month-first"][0] == scores[order][0]
        # Stamps that follow each other across midnight leave no doubt.
        longest = sorted(scores[name][2] for name in ("day-first", "month-first"))
        run_on = np.ptp(clock) > np.timedelta64(0, "s") and longest[0] < 1.5 and longest[1] > 100
        if both_fit and not run_on and not np.array_equal(a, b, equal_nan=True):
            text = (
                f"The dates are ambiguous: {example} could be day first or month first. They "
                f"were read {order.replace('-', ' ')}, which spaces them at least as evenly. If "
                "that is wrong, set the date order."
            )
            notes.append(Note(text, warning=True))
            return readings[order]
    notes.append(Note(f"Dates such as {example} were read {order.replace('-', ' ')}."))
    return readings[order]


def _irregularity(days: Times) -> tuple[int, int, float]:
    """Dates that do not exist, then steps against the flow, then the longest gap."""
    ticks = days[~np.isnat(days)].astype(np.int64)
    steps = np.diff(ticks)
    gaps = np.abs(steps[steps != 0])
    against = min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0))
    longest = float(gaps.max() / np.median(gaps)) if len(gaps) else 0.0
    return len(days) - len(ticks), int(against), longest
