"""Work out what separates the cells of a text file."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import matches, normalised, trimmed
from mfb_app.data.reading.options import SEPARATORS
from mfb_app.data.reading.parsing.dates import DATE
from mfb_app.data.reading.parsing.numbers import NUMBER
from mfb_app.data.sources.files.header import are_numbered_with_a_hash, is_prose
from mfb_app.data.sources.size_limits import check_shape, check_text_shape
from mfb_app.data.vocabulary import MONTH_NUMBERS, YEAR, words
from mfb_core.util import MIN_LENGTH

# One number with commas or spaces in it: 1,234.5 or 1.234,5 or 1 234,5 or 12,5.
_ONE_NUMBER = (
    r"[^\d,]*(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+(?:\.\d+)?"
    r"|(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|(?:\d*|[1-9]\d{0,2}(?:[ ']\d{3})+)\.\d+)"
    r"(?:e[-+]?\d+)?[^\d,]*"
)

# Quoted text, or a run of spaces that does not precede a time.
_CELL_OR_GAP = rb'"[^"\n]*"| (?!\d\d?:\d\d) *'
_MONTH = "|".join(name for name in MONTH_NUMBERS if name.isascii()).encode()
_NAMED_DATE = rb"(?m:^)(?:\d\d? )?(?i:" + _MONTH + rb")\.? (?:\d\d?,? )?[12]\d{3}(?= )|"


_MONTH_DAY_COMMA = (
    rb'(?i)(?<!["\w])((?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*, ?)?'
    rb"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? "
    rb"\d\d?(?:st|nd|rd|th)?, ?[12]\d{3})\b"
)


class Separated(NamedTuple):
    data: bytes
    separator: str
    #: Whether runs of spaces lay between the cells, and were made tabs.
    spaced: bool = False


def with_separator(data: bytes, chosen: str | None, notes: list[Note]) -> Separated:
    if declared := re.match(rb'"?sep=([,;|\t])', data, re.IGNORECASE):
        return Separated(data, SEPARATORS[chosen] if chosen else declared[1].decode())
    if chosen is None and (column := _row_as_column(data)):
        notes.append(Note("The numbers lay in one line, and were read as one column."))
        return Separated(column, SEPARATORS["none"])
    lines = data[:2_000_000].decode(errors="ignore").split("\n", 500)[:500]
    filled = [line for line in lines if line.strip()]
    name = chosen or _sniff(filled, notes)
    if name == "comma" and _has_commas_in_dates(filled):
        data = re.sub(_MONTH_DAY_COMMA, lambda match: b" ".join(re.split(b", ?", match[1])), data)
    if name != "space":
        return Separated(data, SEPARATORS[name])
    check_text_shape(data.count(b"\n"), len(filled[len(filled) // 2].split()) if filled else 1)
    lines = [line.replace("\t", " ") for line in lines]
    data = re.sub(rb"(?m)^ +| +$", b"", data.replace(b"\t", b" "))
    # Where cells are set apart by two spaces throughout, a single one lies within a cell.
    aligned = not any(re.search(r"\d [-+\d](?!\d?:)", line) for line in lines)
    aligned = (
        aligned and len({len(re.findall(r"\S  +(?=\S)", line)) for line in lines if line}) == 1
    )
    wide = aligned and b"  " in data
    # "Jan 2018" is one cell, unless the header has a name for the year alone.
    heads = (line.split() for line in lines[:20] if not re.search(r"\d", line))
    apart = any(words(name) & YEAR for names in heads if not is_prose(names) for name in names[1:3])
    if wide:
        gaps = rb"  +"
    else:
        gaps = _CELL_OR_GAP if apart else _NAMED_DATE + _CELL_OR_GAP
    return Separated(re.sub(gaps, _tab, data), "\t", spaced=True)


def _has_commas_in_dates(lines: list[str]) -> bool:
    """Jan 19, 2018 without quotes, unless a header names the year as a column of its own."""
    unquoted = [re.sub(r'"[^"]*"', "x", line) for line in lines]
    dated = [bool(re.search(_MONTH_DAY_COMMA, line.encode())) for line in unquoted]
    if np.mean(dated) < 0.5:
        return False
    first = dated.index(True)
    return first == 0 or unquoted[first - 1].count(",") != unquoted[first].count(",")


def _tabs_are_only_spacing(body: list[str], header: str) -> bool:
    """Whether spaces part cells too, as where columns were lined up by hand."""
    body = [line.strip() for line in body]
    counts = Counter(len(line.split()) for line in body)
    width, agreeing = counts.most_common(1)[0]
    if agreeing < 0.9 * len(body):
        return False
    cells = [cell.strip() for line in body for cell in line.split("\t")]
    several = [cell for cell in cells if re.fullmatch(r"[-+\d.:/e]+(?: +[-+\d.e]+)+", cell)]
    one = matches(pa.array(several, pa.string()), f"{_ONE_NUMBER}|{DATE}")
    named_by_spaces = len(header.split()) == width > header.strip().count("\t") + 1
    fewer_names = header.count("\t") < body[len(body) // 2].count("\t")
    return bool((~one).sum() > 0.05 * len(body) or (named_by_spaces and fewer_names))


def _tab(match: re.Match[bytes]) -> bytes:
    return b"\t" if match[0].isspace() else match[0]


def _row_as_column(data: bytes) -> bytes | None:
    line = data.strip()
    if b"\n" in line:
        return None
    check_shape(max(line.count(mark) for mark in (b",", b";", b"\t")), 1)
    line = re.sub(rb"^(?:c\(|\[)|[\])]$", b"", line)
    for separator in (rb";", rb"\t", rb", +", rb" +", rb","):
        cells = re.split(separator, line)
        if len(cells) >= MIN_LENGTH:
            return b"\n".join(cells)
    return None


def _sniff(lines: list[str], notes: list[Note]) -> str:
    def digits_over_letters(line: str) -> bool:
        return sum(map(str.isdigit, line[:300])) > sum(map(str.isalpha, line[:300]))

    has_comments = not are_numbered_with_a_hash(lines)
    body = [line for line in lines if not (has_comments and line.startswith("#"))]
    body = [line for line in body if re.search(r"\d", line)]
    numeric = [line for line in body if digits_over_letters(line)]
    body = numeric if 4 * len(numeric) > len(body) else body
    if not body:
        return "comma"
    unquoted = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in body]

    def share(separator: str) -> float:
        return float(np.mean([separator in line for line in unquoted]))

    above = lines[: lines.index(body[0])]
    if share("\t") > 0.6 and _tabs_are_only_spacing(body, above[-1] if above else ""):
        return "space"
    for name in ("tab", "semicolon", "pipe"):
        if share(SEPARATORS[name]) > 0.6:
            return name
    cells = normalised(trimmed(pa.array(body)))
    single = matches(cells, NUMBER) & matches(cells, _ONE_NUMBER)
    single[~single] = matches(cells.filter(~single), DATE)
    if single.mean() > 0.9:
        mark = "," if share(",") > 0.9 else " " if share(" ") > 0.9 else None
        above = lines[: lines.index(body[int(single.argmax())])]
        if mark is None or not _are_two_columns(body, above, mark, notes):
            return "none"
        return "comma" if mark == "," else "space"
    if share(",") > 0.6 and not all(re.search(r"^[^,]*\d +[-+]?\d+,\d", line) for line in unquoted):
        return "comma"
    return "space" if share(" ") > 0.6 else "none"


def _are_two_columns(body: list[str], above: list[str], mark: str, notes: list[Note]) -> bool:
    """For lines such as 1,234, which are one number or two."""
    if above and mark == ",":
        return "," in re.sub(r'"[^"]*"', "", above[-1])
    firsts = [line.strip().split(mark)[0] for line in body]
    if all(map(str.isdecimal, firsts)):
        steps = np.diff([float(first) for first in firsts])
        if len(steps) and ((steps > 0).all() or (steps < 0).all()):
            return True
    if mark == ",":
        text = (
            f"Lines such as {quoted(body[0])} were read as one number each. If they are two "
            "columns, set the separator to comma."
        )
        notes.append(Note(text, warning=True))
    return False
