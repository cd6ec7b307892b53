"""A column as the file holds it, before it is read as numbers or dates."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data.vocabulary import words
from mfb_core.util import Floats, Mask, Positions

_SAMPLE = 400


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    #: An Arrow array: trimmed text without nulls, or else floats or timestamps.
    cells: Any
    #: Where a workbook holds true numbers among the text, their values. NaN elsewhere.
    exact: Floats | None = None
    #: False where the file gave no name and one was made up.
    named: bool = True
    #: Whether the file says that it labels the rows.
    is_index: bool = False
    #: Whether a workbook's serial numbers count from 1904.
    from_1904: bool = False
    #: Another name by which it can be chosen.
    alias: str = ""
    #: For periods: how many months before January their own year starts.
    fiscal: int = 0
    #: Whether it was made up, with a 1 for each row of a table that holds no numbers.
    counts_rows: bool = False

    @property
    def is_text(self) -> bool:
        return bool(pa.types.is_string(self.cells.type))

    @property
    def nbytes(self) -> int:
        exact = 0 if self.exact is None else self.exact.nbytes
        return int(self.cells.get_total_buffer_size()) + exact

    @cached_property
    def words(self) -> set[str]:
        return words(self.name) if self.named else set()

    @cached_property
    def sample(self) -> "Column":
        """Cells from all along the column, in order."""
        if len(self.cells) <= _SAMPLE:
            return self
        return self.take(np.linspace(0, len(self.cells) - 1, _SAMPLE).astype(np.int64))

    def take(self, positions: Positions) -> "Column":
        exact = None if self.exact is None else self.exact[positions]
        return replace(self, cells=self.cells.take(positions), exact=exact)


def as_mask(array: Any) -> Mask:
    return np.asarray(array.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def as_floats(array: Any) -> Floats:
    """A writable copy, with NaN for null."""
    return np.array(pc.cast(array, pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def matches(cells: Any, pattern: str) -> Mask:
    """Which cells match the whole of ``pattern``, in any letter case."""
    # Each call compiles its pattern anew, which takes milliseconds.
    if not len(cells):
        return np.zeros(0, dtype=bool)
    return as_mask(pc.match_substring_regex(cells, f"(?i)^(?:{suited_to(cells, pattern)})$"))


def suited_to(cells: Any, pattern: str) -> str:
    """With Latin letters for the class of all letters, which is slow to compile, if those will do.

    A pattern must write that class within brackets.
    """
    if "\\pL" in pattern and pc.all(pc.string_is_ascii(cells)).as_py():
        return pattern.replace("\\pL", "a-zA-Z")
    return pattern


def trimmed(cells: Any) -> Any:
    # A parser leaves the quotes on a cell that follows a space.
    return pc.utf8_trim(cells.fill_null(""), ' \t\n"\u00a0\u202f\u3000\ufeff\u200b\u200e\u200f')


def normalised(cells: Any) -> Any:
    """Full-width digits, special spaces and the like as their plain forms."""
    return cells if as_mask(pc.string_is_ascii(cells)).all() else pc.utf8_normalize(cells, "NFKC")


def unique_names(names: list[str]) -> list[str]:
    """The names, with a number after any that repeats an earlier one."""
    used_names: dict[str, None] = {}
    for name in names:
        candidate, count = name, 1
        while candidate in used_names:
            count += 1
            candidate = f"{name} ({count})"
        used_names[candidate] = None
    return list(used_names)
