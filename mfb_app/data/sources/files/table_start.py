"""Where a table starts."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, counted
from mfb_app.data.sources.files import header as naming
from mfb_app.data.sources.files.grids import Grid
from mfb_app.data.sources.files.kinds import Kind, Kinds, kinds_of_rows, years_among_periods
from mfb_app.data.sources.size_limits import check_shape
from mfb_core.util import MIN_LENGTH, Mask

#: Beside rows of this many cells, one of a cell or two is not of their kind.
WIDE_ROW = 6
_HEAD_ROWS = 500
_FAR_LONGER, _PREAMBLE_ROWS, _VERY_WIDE_ROW = 4, 3, 20
_HEAD_CELLS = 100_000


@dataclass(frozen=True)
class Start:
    #: The first row of data, from 0.
    row: int
    #: Empty where the file gives a column no name.
    names: list[str]
    #: The header's own cells, to know it when it comes again.
    header: list[str]
    #: A column that every row of data fills: the dates if there are any.
    key: int
    #: Which columns hold numbers or dates.
    valued: Mask
    notes: list[Note]
    #: Each column's name in the header's own row, which stacked rows may have lengthened.
    aliases: list[str]


def head(grid: Grid, first: int = 0) -> list[list[str]]:
    rows: list[list[str]] = []
    widest = checked = 0
    for row in grid.rows(first):
        rows.append([" ".join(cell.split()) for cell in row])
        # A trailing separator adds an empty cell.
        if (width := len(row) - (row[-1:] == [""])) > checked:
            check_shape(1, checked := width)
        widest = max(widest, len(row))
        if len(rows) >= _HEAD_ROWS or len(rows) * widest > _HEAD_CELLS:
            break
    return rows


def find_start(grid: Grid, header_row: int | None, spaced: bool = False) -> Start:
    offset = (header_row or 1) - 1
    rows = head(grid, offset)
    kinds = kinds_of_rows(rows)
    if header_row:
        if not kinds[:1].any():
            raise DataError(f"Row {header_row} is empty. Set the header row to the row of names.")
        kinds[:1] = np.minimum(kinds[:1], Kind.TEXT)
    comments = [
        at for at, row in enumerate(rows) if naming.is_comment(row) and (at or not header_row)
    ]
    if naming.are_numbered_with_a_hash([row[0] for row in rows if row]):
        comments = [at for at in comments if not naming.are_numbered_with_a_hash(rows[at][:1])]
    as_written = kinds.copy()
    kinds[comments] = Kind.EMPTY
    run = _main_run(kinds)
    typical = _typical_kinds(kinds[run[len(run) // 3 :]])
    valued = typical >= Kind.NUMBER
    key = int(np.argmax(typical == Kind.DATE) if Kind.DATE in typical else np.argmax(valued))
    first = _first_data_row(rows, kinds, run, typical, key)
    width = Counter(len(rows[at]) for at in run).most_common(1)[0][0]
    # A count or a span of years above a wide listing is a title, though it is all numbers.
    if spaced and header_row is None and not kinds[:first].any():
        first += width >= WIDE_ROW and len(rows[first]) <= 2

    block = naming.header_block(kinds[:first], valued) if header_row != 0 else []
    section = naming.last_section(rows, block)
    has_settings, block = section != block, section
    # A line on the site, with its name and position, is too short to be the names.
    if block and all(Kind.NUMBER in kinds[at] and len(rows[at]) < width - 1 for at in block):
        block = []
    if header_row:
        block = [0]
    elif header_row is None and not block:
        block = _comment_as_header(rows, [at for at in comments if at < first], width, spaced)
        kinds[block] = Kind.TEXT
    elif spaced and block and _is_title(rows, block, width):
        block = []  # the words of a title, which only the spaces have made cells
    elif spaced:
        # So are those of a sentence above the header.
        prose = max((at for at in block if _is_sentence(rows[at], width)), default=-1)
        block = [at for at in block if at > prose] or block
    notes = []
    if block:
        chosen = max(block, key=lambda at: naming.header_score(rows[at], kinds[at], typical, at))
        header = rows[chosen]
        names = aliases = naming.column_names(
            rows, block, chosen, kinds[run], width, rows[first][0] == "1"
        )
        names = naming.stacked_names(rows, block, kinds, valued, len(names)) or names
    else:
        chosen, header, names, aliases = -1, [], [""] * width, [""] * width
        notes.append(Note("The table has no header, so its columns are numbered."))
        if header_row is None and rows[0] == ["0"] and all("." in "".join(r) for r in rows[1:4]):
            text = "The first 0 was read as a value. If it is a name, set the header row to 1."
            notes.append(Note(text, warning=True))
    if skipped := offset + sum(bool(as_written[at].any()) for at in range(first) if at != chosen):
        where = f" The header is row {offset + chosen + 1}." if block else ""
        like_data = int((kinds[:first, key] >= Kind.NUMBER).sum()) > 3 and not has_settings
        notes.append(Note(f"Skipped {counted(skipped, 'row')} above the data.{where}", like_data))
    valued = np.pad(valued, (0, len(names)))[: len(names)]
    return Start(offset + first, names, header, min(key, len(names) - 1), valued, notes, aliases)


def _is_sentence(row: list[str], width: int) -> bool:
    return len(row) > width + 1 or naming.is_prose(row) or bool(re.search(r"[a-z]{3}\.$", row[-1]))


def _is_title(rows: list[list[str]], block: list[int], width: int) -> bool:
    """Whether no row above the data can be their names. R leaves out that of the first column."""
    return all(len(rows[at]) < width - 1 or naming.is_prose(rows[at]) for at in block)


def _comment_as_header(
    rows: list[list[str]], comments: list[int], width: int, spaced: bool
) -> list[int]:
    """The last comment with words in it, if it has a name for each column. It loses a bare mark."""
    for at in [at for at in comments if re.search(r"\w", "".join(rows[at]))][-1:]:
        names = rows[at][1:] if spaced and not rows[at][0].strip("#%/") else rows[at]
        if naming.lines_up(names, width):
            rows[at] = names
            return [at]
    return []


def _main_run(kinds: Kinds) -> list[int]:
    """The first long run of rows with values in them, unless another is far longer."""
    runs: list[list[int]] = [[]]
    for at, row in enumerate(kinds):
        if (row >= Kind.NUMBER).any():
            runs[-1].append(at)
        elif (row == Kind.TEXT).any():
            runs.append([])
    if not any(runs):
        raise DataError(
            "No rows of numbers were found. Check that there are data, and check the header row "
            "and the separator."
        )

    def tabular(run: list[int]) -> bool:
        # Lines of "label, value" above a table can be many, but hold fewer values a row.
        return len(run) >= MIN_LENGTH and (kinds[run] >= Kind.NUMBER).sum(axis=1).mean() >= most / 2

    longest = max(runs, key=len)
    most = (kinds[longest] >= Kind.NUMBER).sum(axis=1).mean()
    first = next(filter(tabular, runs), longest)
    # A summary can stand above the data, and a long table is seldom followed by a far longer one.
    return longest if len(longest) > _FAR_LONGER * len(first) else first


def _typical_kinds(kinds: Kinds) -> Kinds:
    counts = np.array([(kinds == kind).sum(axis=0) for kind in Kind])
    counts[[Kind.EMPTY, Kind.MISSING]] = 0
    # On a tie a value wins over a word.
    typical = len(Kind) - 1 - counts[::-1].argmax(axis=0)
    return np.where(counts.any(axis=0), typical, Kind.EMPTY).astype(np.int8)


def _first_data_row(
    rows: list[list[str]], kinds: Kinds, run: list[int], typical: Kinds, key: int
) -> int:
    valued = typical >= Kind.NUMBER
    words = (kinds[:, valued] == Kind.TEXT).sum(axis=1)
    values = (kinds[:, valued] >= Kind.NUMBER).sum(axis=1)
    fits = kinds[:, key] == typical[key]
    if typical[key] == Kind.DATE:
        keys = pa.array([row[key] if key < len(row) else "" for row in rows])
        fits |= years_among_periods(keys) & (words == 0) & (values > 1)
    else:
        fits |= (kinds[:, key] == Kind.MISSING) & (words == 0)
        # Nor is a short line with words among its numbers, such as a site's position, a row of
        # data.
        fits &= (words == 0) | ((kinds != Kind.EMPTY).sum(axis=1) >= np.count_nonzero(typical) - 1)
        # A first row with a hole in it, unless it is pandas' header of column numbers.
        counting = np.array([row[1:3] in (["0"], ["0", "1"]) for row in rows])
        fits |= (words == 0) & (values > 0) & ~counting & (kinds[:, key] == Kind.EMPTY)
    # Where each line begins with its record type, those of the preamble hold numbers and dates too.
    if (width := np.count_nonzero(typical)) >= _VERY_WIDE_ROW:
        fits &= (words == 0) | (2 * (kinds != Kind.EMPTY).sum(axis=1) > width)
    are_names = [at for at in run[:_PREAMBLE_ROWS] if words[at] > max(values[at], 1)]
    fits[: max(are_names, default=0)] = False
    first = next((at for at in run if fits[at]), run[0])
    # Data above a stray word, or a row of missing marks, belong to the table too.
    above = [at for at in range(first) if kinds[at].any()]
    while above:
        if fits[above[-1]]:
            first = above.pop()
        elif len(above) > 1 and fits[above[-2]] and _is_stray(rows, above, first, words, values):
            above.pop()
        else:
            break
    return first


def _is_stray(
    rows: list[list[str]], above: list[int], first: int, words: np.ndarray, values: np.ndarray
) -> bool:
    """Whether the row above the data is a flaw among data, and not a header under a title."""
    candidate, before = above[-1], above[-2]
    if vocabulary.words(" ".join(rows[candidate])) & naming.HEADER_WORDS or words[candidate] > 1:
        return False
    return bool(first - before == 2 and 2 * values[before] > values[first])
