"""What a table's columns are called."""

import re
from itertools import accumulate, takewhile

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, counted
from mfb_app.data.reading.parsing.numbers import ERROR
from mfb_app.data.sources.files.kinds import Kind, Kinds
from mfb_core.util import Mask

HEADER_WORDS = (
    vocabulary.DATE | vocabulary.CLOSE | vocabulary.LAST | vocabulary.VALUE | vocabulary.RETURN
) - {"%"}


# In brackets; only marks; or a physical unit, such as Deg C, W/m^2 or kPa.
_UNIT = re.compile(
    r"[(\[].*[)\]]|\W+|(?i:deg(?:rees?)?\b.*|°.*|volts?|meters?|hpa|kpa|mbar|mv|kwh?|ppm)"
    r"|\S*(?:\^-?\d|/(?:s|h|m|m2|m3|kg|l|L))(?:/\S+)?"
)
_PROSE_WORDS = {"of", "the", "and", "each", "every", "from", "with", "for", "was", "are", "this"}


def is_comment(row: list[str]) -> bool:
    """#N/A and #DIV/0! are cells."""
    first = row[0] if row else ""
    return bool(re.match(r"#|//|%(?: |$)", first)) and not re.fullmatch(
        f"#N/[AVD].*|{ERROR}", first
    )


def are_numbered_with_a_hash(firsts: list[str]) -> bool:
    """Whether lines that begin so are orders such as #3001, and no comments."""
    numbered = sum(bool(re.match(r'"?#[A-Za-z-]{0,6}\d+"?(?:[,;\t|]|$)', cell)) for cell in firsts)
    return numbered > 0.7 * len(firsts)


def last_section(rows: list[list[str]], block: list[int]) -> list[int]:
    """The rows below a line such as [Data] or ***End_of_Header***, which ends the settings."""
    marks = [
        at
        for at in block[:-1]
        if not any(rows[at][1:]) and re.match(r"\*{2}|={2}|\[.*\]$|(?i:end.of.header)", rows[at][0])
    ]
    below = [at for at in block if marks and at > marks[-1]]
    return below if any(any(rows[at][1:]) for at in below) else block


def is_prose(row: list[str]) -> bool:
    marked = any(re.fullmatch(r"[=:-]|.*\w[,:;]", cell) for cell in row)
    return marked or not _PROSE_WORDS.isdisjoint(cell.casefold() for cell in row)


def lines_up(names: list[str], width: int) -> bool:
    if width == 1:
        return len(" ".join(names).strip("#%/ ").split()) == 1
    return width in (len(names), len(names) - (names[-1:] == [""])) and not is_prose(names)


def stacked_names(
    rows: list[list[str]], block: list[int], kinds: Kinds, valued: Mask, width: int
) -> list[str] | None:
    """Names whose words run down three rows or more, each column using as many as it needs."""
    stack = [at for at in block if Kind.TEXT in kinds[at, 1:]]
    if len(stack) < 3 or not kinds[stack[-1], valued].all():
        return None
    filled = kinds[stack][:, valued][:, 1:] != Kind.EMPTY
    # Details such as units fill whole rows, and a merged cell leaves its neighbours empty.
    heights = np.cumprod(filled[::-1], axis=0).sum(axis=0)
    if (
        heights.min() == heights.max()
        or heights.max() < 3
        or any(rows[at][0] for at in stack[-3:-1])
    ):
        return None
    upwards = [_padded(rows[at], width) for at in reversed(stack)]
    return [" ".join([*takewhile(bool, cells)][::-1]) for cells in zip(*upwards, strict=True)]


def header_block(kinds: Kinds, valued: Mask) -> list[int]:
    """The rows just above the data that name, or describe, its columns."""
    filled = [at for at in range(len(kinds)) if kinds[at].any()]
    # Rows of bare values between the names and the data belong to some other table.
    wordy = [at for at in filled if Kind.TEXT in kinds[at]]
    if wordy and filled[-1] - wordy[-1] > 3:
        filled = wordy
    block: list[int] = []
    for at in reversed(filled[-12:]):
        if block and at < block[0] - 1:
            break
        block.insert(0, at)
    # A title fills one cell; a header fills most of those that have values below.
    needed = max(1, valued.sum() // 2)
    full = [
        at
        for at in block
        if np.count_nonzero(kinds[at, valued]) >= needed
        and (kinds[at, 1:].any() or valued.sum() == 1)
    ]
    return block if full else []


def header_score(row: list[str], kinds: Kinds, typical: Kinds, at: int) -> tuple[object, ...]:
    """Higher for the likelier row of names, among titles, units and other details."""
    names = [
        cell
        for cell, kind, below in zip(row, kinds, typical, strict=False)
        if kind == Kind.TEXT and below and not _is_unit(cell)
    ]
    beyond_first = any(row[1:]) or np.count_nonzero(typical) == 1
    # "Release date, 2024-01-31" is a detail, for all that it has the word date in it.
    detail = Kind.DATE in kinds
    known = sum(bool(vocabulary.words(cell) & HEADER_WORDS) for cell in names)
    # Central banks stack details under the names, whose row has one of these in its corner.
    corner = row[0].casefold() in ("", "title", "series id")
    distinct = len({*names} - {row[0]})
    return beyond_first, not detail, min(known, 2), distinct, corner, at


def _is_unit(cell: str) -> bool:
    words = vocabulary.words(cell)
    return bool(_UNIT.fullmatch(cell) or (words and words <= vocabulary.UNIT))


def column_names(
    rows: list[list[str]], block: list[int], chosen: int, data: Kinds, width: int, counts_rows: bool
) -> list[str]:
    """``counts_rows`` says that the first column numbers the rows."""
    header = rows[chosen]
    filled = int(np.flatnonzero((data != Kind.EMPTY).mean(axis=0) > 0.5).max(initial=0)) + 1
    # Words after the last value are a remark or a unit, and need no name.
    last = int(np.flatnonzero((data >= Kind.NUMBER).any(axis=0)).max(initial=0)) + 1
    if len(header) >= last and (data[:, 0] >= Kind.NUMBER).all() and not counts_rows:
        filled = last
    if len(header) < filled:
        if len(header) + 1 < filled or vocabulary.words(header[0]) & vocabulary.DATE:
            raise DataError(
                f"The header names {counted(len(header), 'column')}, but the rows have {filled}. "
                "Put quotes around numbers that hold the separator, or set the header row."
            )
        # R leaves the column of row names out of the header.
        header = ["", *header]
    names = _padded(
        header, width if len(header) <= width or not any(header[width:]) else len(header)
    )
    others = [_padded(rows[at], len(names)) for at in block if at != chosen]
    for row in others:
        # yfinance names the dates in a row of their own.
        if row[0] and not any(row[1:]) and vocabulary.words(row[0]) <= vocabulary.DATE:
            names[0] = row[0]
    for row in reversed(others):
        given = [name for name in names[1:] if name]
        if len(set(given)) < len(given) and len(set(row[1:]) - {""}) > 1:
            # A merged cell holds its text in its first column only.
            groups = accumulate(row[1:], _or_previous)
            names[1:] = [
                f"{name} {group}".strip() if name and not _is_date_name(name) else name
                for name, group in zip(names[1:], groups, strict=True)
            ]
    return names


def _or_previous(previous: str, cell: str) -> str:
    return cell or previous


def _is_date_name(name: str) -> bool:
    return bool((words := vocabulary.words(name)) and words <= vocabulary.DATE)


def _padded(row: list[str], width: int) -> list[str]:
    return [*row, *[""] * width][:width]
