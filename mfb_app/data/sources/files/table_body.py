"""Which of the rows from a table's start on are its data."""

import re

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, counted
from mfb_app.data.sources.files.grids import Cells
from mfb_app.data.sources.files.kinds import Kind, kinds_of, years_among_periods
from mfb_app.data.sources.files.table_start import WIDE_ROW, Start
from mfb_core.util import MIN_LENGTH, Positions


def data_rows(cells: Cells, start: Start, notes: list[Note]) -> Positions:
    """The rows, from 0, without blanks, repeated headers, totals, footers or later tables."""
    key = kinds_of(cells.columns[start.key][start.row :])
    key[years_among_periods(cells.columns[start.key][start.row :])] = Kind.DATE
    dated = bool(np.mean(key[:MIN_LENGTH] == Kind.DATE) > 0.5)
    regular = key >= (Kind.DATE if dated else Kind.NUMBER)
    # Only the rows whose key is not a value need a closer look.
    odd = np.flatnonzero(~regular)
    kinds = np.array([kinds_of(column.take(odd + start.row)) for column in cells.columns]).T
    blank, wordy, header = np.zeros((3, len(key)), dtype=bool)
    blank[odd] = ~kinds.any(axis=1)
    words = (kinds[:, start.valued] == Kind.TEXT).sum(axis=1)
    wordy[odd] = (kinds == Kind.TEXT).any(axis=1) & ~(kinds >= Kind.NUMBER).any(axis=1)
    wordy[odd] &= (words > 0) | ~(kinds == Kind.MISSING).any(axis=1)
    header[odd] = wordy[odd] & ((words > 1) | ((words == 1) & (key[odd] == Kind.EMPTY)))

    def row(at: int) -> list[str]:
        return [column[start.row + at].as_py() for column in cells.columns]

    end, repeated = len(key), np.zeros(len(key), dtype=bool)
    remaining = np.count_nonzero(regular) - np.cumsum(regular)
    after_blank, after_words = np.append(False, blank[:-1]), np.append(False, wordy[:-1])
    for at in np.flatnonzero(wordy)[:10_000].tolist():
        if list(filter(None, row(at))) == list(filter(None, start.header)) and not after_words[at]:
            repeated[at] = True
            continue
        # A header with no title or gap above it is more likely a row of stray words.
        titled = header[at] and (after_blank[at] or after_words[at] or after_blank[at - 1])
        if titled or (after_blank[at] and (remaining[at] < MIN_LENGTH or len(cells.columns) == 1)):
            end = at
            break

    def is_footer(at: int) -> bool:
        if not regular[at] and (dated or blank[at] or wordy[at] or key[at] == Kind.TEXT):
            return True
        if at >= 2 and _is_lone_number(row(at), row(at - 1), row(at - 2)):
            return True
        # A word that the row above has too is a label of the data, not of a total.
        before = row(max(at - 1, 0))
        return any(
            (cell_words := vocabulary.words(cell))
            and cell_words <= vocabulary.TOTAL
            and cell not in before
            for cell in row(at)
        )

    if not blank.all():
        end = min(end, int(np.flatnonzero(~blank)[-1]) + 1)
    while end and is_footer(end - 1):
        end -= 1

    def report(rows: Positions, text: str, warning: bool = False) -> None:
        if len(rows):
            counts = text.format(counted(len(rows), "row"), start.row + rows[0] + 1)
            notes.append(Note(counts, warning))

    below = end + np.flatnonzero(~blank[end:])
    if np.count_nonzero(regular[end:]) > 3:
        text = (
            "Left out {} below the table, from row {}. To read a later table, set the header row."
        )
        report(below, text, warning=int(regular[end:].sum()) > end / 2)
    else:
        report(below, "Left out {} of totals or text below the table, from row {}.")
    overlong = np.array([at - start.row for at in cells.overlong], dtype=np.int64)
    overlong = overlong[(overlong >= 0) & (overlong < end)]
    if len(overlong) > max(2, 0.1 * end):
        raise DataError(
            f"{counted(len(overlong), 'row')} have more cells than the header; the first is row "
            f"{start.row + overlong[0] + 1}. Put quotes around numbers that hold the separator."
        )
    report(overlong, "Dropped {} with more cells than the rest; the first is row {}.", True)
    report(np.flatnonzero(repeated[:end]), "Skipped {} repeating the header; the first is row {}.")
    keep = ~repeated[:end]
    keep[overlong] = False
    # In a single column, an empty row is a missing value, and is counted as one later.
    if len(cells.columns) > 1:
        report(np.flatnonzero(blank[:end]), "Skipped {} with no cell filled; the first is row {}.")
        keep &= ~blank[:end]
    return start.row + np.flatnonzero(keep)


def _is_lone_number(row: list[str], above: list[str], higher: list[str]) -> bool:
    """A number by itself under wide rows that count up by year, such as a code for missing."""
    if len(row) < WIDE_ROW or any(row[1:]) or not re.fullmatch(r"\d{4}", higher[0]):
        return False
    return above[0] == str(int(higher[0]) + 1) and row[0] != str(int(higher[0]) + 2)
