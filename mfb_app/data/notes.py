"""What the user is told about their data. All of it is plain text, never markup."""

import re
from typing import NamedTuple

from mfb_core import InputError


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
