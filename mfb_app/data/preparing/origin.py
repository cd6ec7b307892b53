"""Where a series came from."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from mfb_app.data.notes import DataError
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.reading.table import Table

#: What an origin can prepare again. It is `Series`, which knows of origins and not the reverse.
Prepared = TypeVar("Prepared")
_NO_TABLE = "This series has no table, so there are no other columns to use."


@dataclass(frozen=True, eq=False, kw_only=True)
class Origin(Generic[Prepared]):
    """That of a series without a table. One that was taken from a table has a `TableOrigin`."""

    source: str
    #: The name to use in a sentence.
    title: str
    #: A Python expression, in the names of ``mfb_app.data``, that gives the series.
    code: str
    #: The choices as they were asked for, and with each automatic one settled.
    asked: Selection
    settled: Selection
    table: Table | None = field(default=None, repr=False)
    #: The values as they were read, before the transform.
    as_read: Observations | None = field(default=None, repr=False)
    #: How many places had no value before the transform.
    missing: int = 0
    #: Whether the values as read seem to have a unit root, so that changes would be taken unasked.
    has_unit_root: bool = False

    @property
    def levels(self) -> Prepared | None:
        """The values as they are, if their changes were taken unasked."""
        return None

    @property
    def untransformed(self) -> Prepared | None:
        """The values as they are, if their changes were taken, asked for or not."""
        return None

    def regressor(self, column: str, transform: str = "auto") -> Prepared:
        """Another column over the same dates, to explain this one."""
        raise DataError(_NO_TABLE)

    def counterpart(self, column: str) -> Prepared:
        """Another column, prepared the same way. Where one was subtracted, it takes its place."""
        raise DataError(_NO_TABLE)
