"""The one parser of a date that a user types. It knows what the file reader knows."""

import re
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
import pyarrow as pa

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, quoted
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.time_columns import read_dates

#: A day; other text that names a time; or a number of seconds, of observations or of a year.
Moment = date | str | float | None
_SECONDS_IN = {"s": 1, "ms": 1e-3, "µs": 1e-6, "min": 60, "h": 3600}
_NUMBER = re.compile(
    r"(?:observation )?(-?(?:\d{1,3}(?:,\d{3})+|\d*)\.?\d*(?:e-?\d{1,2})?) ?(s|ms|µs|min|h)?"
)
_LONGEST = 60
_DAY = 86_400_000_000


@dataclass(frozen=True)
class Period:
    """What a typed date covers: a year, a quarter, a month, a week, a day or an instant."""

    first: np.datetime64
    #: "Y", "Q", "M", "W", "D", or "us" for an instant.
    unit: str

    def start(self, fiscal: int = 0) -> np.datetime64:
        """For data whose own year begins ``fiscal`` months before January."""
        if self.unit in "YQ":
            return np.datetime64(self.first.astype("M8[M]") - np.timedelta64(fiscal, "M"), "us")
        return self.first

    def stop(self, fiscal: int = 0) -> np.datetime64:
        """The first instant after it."""
        if self.unit in "YQM":
            months = np.timedelta64({"Y": 12, "Q": 3, "M": 1}[self.unit], "M")
            return np.datetime64(self.start(fiscal).astype("M8[M]") + months, "us")
        microseconds = {"W": 7 * _DAY, "D": _DAY, "us": 1}[self.unit]
        return self.first + np.timedelta64(microseconds, "us")


def period_of(typed: date | str | float) -> Period:
    """It raises DataError for what is no date, or could be either of two."""
    text = f"{typed:.12g}" if isinstance(typed, float) else " ".join(str(typed).split())
    if re.fullmatch(r"[12]\d{3}", text):
        return Period(np.datetime64(text, "us"), "Y")
    try:
        # A bare number is no date, whatever a spreadsheet would make of it, unless it is YYYYMMDD.
        if re.fullmatch(r"\d{8}|\d{4}-\d\d-\d\d(?:[ T].+)?", text):
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
            return Period(np.datetime64(moment, "us"), "us" if len(text) > 10 else "D")
    except ValueError:
        pass
    dates = None
    if len(text) <= _LONGEST and as_number(text) is None:
        dates = read_dates(Column("Date", pa.array([text])), ReadOptions(), forced=True)
    if dates is None or np.isnat(dates.local[0]):
        raise DataError(
            f"{quoted(text)} is not a date. Write it as 2024-01-31, Jan 2024 or 2024 Q1."
        )
    if any(note.warning for note in dates.notes):
        raise DataError(
            f"{quoted(text)} could have the day or the month first. Write it as 2024-01-31."
        )
    return Period(dates.local[0].astype("M8[us]"), _unit_of(text))


def _unit_of(text: str) -> str:
    if ":" in text:
        return "us"
    if match := re.search(r"(?<![a-z])(q|w)\D{0,4}\d", text, re.IGNORECASE):
        return match[1].upper()
    has_month_name = any(
        word in vocabulary.MONTH_NUMBERS for word in re.findall(r"[^\W\d]+", text.casefold())
    )
    return "M" if len(re.findall(r"\d+", text)) + has_month_name <= 2 else "D"


def as_number(text: str) -> float | None:
    """A count or a number of seconds, as a sentence prints it."""
    match = _NUMBER.fullmatch(text.strip())
    if not match or not re.match(r"-?\.?\d", match[1]):
        return None
    return float(match[1].replace(",", "")) * _SECONDS_IN[match[2] or "s"]


def as_moment(value: Moment) -> Moment:
    """In the one form that each kind has. An object gives its day alone, as a Timestamp does."""
    if value is None:
        return None
    if isinstance(value, int | float | np.number):
        value = f"{float(value):.15f}"
    text = " ".join(value.split()) if isinstance(value, str) else str(value)[:10]
    if not re.fullmatch(r"\d{8}", text) and (number := as_number(text)) is not None:
        return number
    period = period_of(text)
    if period.unit == "D":
        return date.fromisoformat(str(period.first)[:10])
    return str(period.first).removesuffix(".000000") if period.unit == "us" else text


def as_day(value: Moment, is_end: bool = False) -> date | None:
    """The first day of what is named, or its last."""
    if (moment := as_moment(value)) is None:
        return None
    period = period_of(moment)
    instant = period.stop() - np.timedelta64(1, "us") if is_end else period.start()
    return date.fromisoformat(str(instant)[:10])


def looks_like_a_time(text: str) -> bool:
    """Whether it was meant as one, and not as a column's name."""
    names = re.findall(r"[^\W\d]{2,}", text.casefold())
    has_only_months = all(name in vocabulary.MONTH_NUMBERS for name in names)
    is_written_so = re.fullmatch(r"[\d\s:./T-]+", text) or (names and re.search(r"\d{4}", text))
    return _is_time(text) or bool(is_written_so and has_only_months)


def _is_time(text: str) -> bool:
    try:
        as_moment(text)
    except DataError:
        return False
    return True


def date_items(text: str) -> list[str]:
    """A typed list of dates. They may hold spaces, and a comma before the year."""
    pieces = re.split(
        r";|,(?! ?\d{4}\b(?![-/. ]\w))|(?<![a-z.] \d)(?<![a-z.] \d\d),", text, flags=re.IGNORECASE
    )
    items = []
    for piece in filter(None, map(str.strip, pieces)):
        items += (
            [piece] if _is_time(piece) or not all(map(_is_time, piece.split())) else piece.split()
        )
    return items


def range_ends(text: str) -> tuple[str, str] | None:
    """The two ends of "Jan 2008 to Jun 2009", or of 2008-2009. None for text of another form."""
    text = " ".join(text.split())
    match = re.fullmatch(r"(?:from )?(.+?) (?:to|–|-) (.+)", text, re.IGNORECASE)
    match = match or re.fullmatch(r"(\d{4}) ?[-–/] ?(\d{4})", text)
    return (match[1], match[2]) if match and all(map(looks_like_a_time, match.groups())) else None
