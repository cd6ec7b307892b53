"""Work out what separates the cells of a text file."""

import re

import numpy as np
import pyarrow as pa

from mfb_app.data.columns import matches, normalised, trimmed
from mfb_app.data.notes import Note, quoted
from mfb_app.data.options import SEPARATORS
from mfb_app.data.parsing.dates import DATE
from mfb_app.data.parsing.numbers import NUMBER
from mfb_app.data.size_limits import check_shape
from mfb_core.validation import MIN_LENGTH

# One number with commas or spaces in it: 1,234.5 or 1.234,5 or 1 234,5 or 12,5.
_ONE_NUMBER = (
    r"[^\d,]*(?:[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+(?:\.\d+)?"
    r"|(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|(?:\d*|[1-9]\d{0,2}(?:[ ']\d{3})+)\.\d+)"
    r"(?:e[-+]?\d+)?[^\d,]*"
)

# Quoted text, a date with a month's name, or a run of spaces that does not precede a time.
_CELL_OR_GAP = (
    rb'"[^"\n]*"|(?m:^)(?:\d\d? )?[A-Za-z]{3,9}\.? (?:\d\d?,? )?[12]\d{3}(?= )| (?!\d\d?:\d\d) *'
)


def with_separator(data: bytes, chosen: str | None, notes: list[Note]) -> tuple[bytes, str]:
    """The text, with any runs of spaces between cells made tabs, and its separator."""
    if declared := re.match(rb'"?sep=([,;|\t])', data, re.IGNORECASE):
        return data, SEPARATORS[chosen] if chosen else declared[1].decode()
    if chosen is None and (column := _row_as_column(data)):
        notes.append(Note("The numbers lay in one line, and were read as one column."))
        return column, SEPARATORS["none"]
    lines = data[:2_000_000].decode(errors="ignore").split("\n", 500)[:500]
    name = chosen or _sniff([line for line in lines if line.strip()], notes)
    if name != "space":
        return data, SEPARATORS[name]
    data = re.sub(rb"(?m)^ +| +$", b"", data)
    # Where cells are set apart by two spaces throughout, a single one lies within a cell.
    aligned = not any(re.search(r"\d [-+\d](?!\d?:)", line) for line in lines)
    aligned = (
        aligned and len({len(re.findall(r"\S  +(?=\S)", line)) for line in lines if line}) == 1
    )
    wide = aligned and b"  " in data
    return re.sub(rb"  +" if wide else _CELL_OR_GAP, _tab, data), "\t"


def _tab(found: re.Match[bytes]) -> bytes:
    return b"\t" if found[0].isspace() else found[0]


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

    body = [line for line in lines if not line.startswith("#") and re.search(r"\d", line)]
    numeric = [line for line in body if digits_over_letters(line)]
    body = numeric if 4 * len(numeric) > len(body) else body
    if not body:
        return "comma"
    unquoted = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in body]

    def share(separator: str) -> float:
        return float(np.mean([separator in line for line in unquoted]))

    for name in ("tab", "semicolon", "pipe"):
        if share(SEPARATORS[name]) > 0.6:
            return name
    cells = normalised(trimmed(pa.array(body)))
    single = (matches(cells, NUMBER) & matches(cells, _ONE_NUMBER)) | matches(cells, DATE)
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
