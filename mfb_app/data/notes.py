"""What the user is told about their data. All of it is plain text, never markup."""

import re
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from mfb_core import InputError

#: A day; a date with its time, in ISO text; or a number of seconds or of observations.
Moment = date | str | float | None
_SECONDS = r"\s*(-?\d*\.?\d+(?:e-?\d{1,2})?)\s*s?"


class DataError(InputError):
    """Data that cannot be read or used. The message names the cause and the remedy."""


class Note(NamedTuple):
    """A sentence on what was done to the data.

    Attributes
    ----------
    text : str
        Plain text, never markup.
    warning : bool
        Whether the result may be wrong unless the user checks this.
    """

    text: str
    warning: bool = False


class Notice(Note):
    """A note on a step that shapes the tested series, and so stands beside the answer."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: object, longest: int = 40) -> str:
    """The user's text on one short line, in quotation marks."""
    line = "".join(filter(str.isprintable, " ".join(str(text).split())))
    return f'"{line if len(line) <= longest else line[: longest - 3] + "..."}"'


def items(text: str) -> list[str]:
    """A list as it is typed: with commas, semicolons or spaces."""
    return re.findall(r"[^\s,;]+", text)


def as_date(value: date | str | None) -> date | None:
    """The day alone, so that a Timestamp selects, and is recorded, as its date does."""
    if value is None:
        return None
    try:
        return date.fromisoformat(value if isinstance(value, str) else str(value)[:10])
    except ValueError:
        raise DataError(f"{quoted(value)} is not a date. Write it as 2024-01-31.") from None


def as_moment(value: Moment) -> Moment:
    """In the one form that each kind has. Only text can name a time of day."""
    if isinstance(value, int | float | np.number):
        value = f"{float(value):.15f}"
    if not isinstance(value, str):
        return as_date(value)
    if not re.fullmatch(r"\d{8}", value) and (number := re.fullmatch(_SECONDS, value)):
        return float(number[1])
    if ":" in value:
        with suppress(ValueError):
            return datetime.fromisoformat(value).replace(tzinfo=None).isoformat()
    return as_date(value)
