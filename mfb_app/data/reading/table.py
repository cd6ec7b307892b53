"""A table from any source, and its series by name."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa

from mfb_app.data.notes import DataError, Note
from mfb_app.data.reading import across
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.contents import Contents
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.numbers import (
    Numbers,
)
from mfb_core.util import Positions


@dataclass(frozen=True, eq=False)
class LoadedFile:
    name: str
    content: bytes = field(repr=False)
    #: As they were asked for.
    options: ReadOptions


class Table(Contents):
    """A file, ticker or array as it was read. `prepare` takes one series from it.

    Attributes
    ----------
    source : str
        What it was read from, such as a file's name.
    names : tuple of str
        The series that it offers.
    default : str
        The likeliest of them.
    columns : tuple of Column
        The cells as they were read.
    dates : Dates or None
        The time column, parsed.
    notes : list of Note
        What was done in reading it.
    options : ReadOptions
        How it was read.
    """

    def __init__(
        self,
        source: str,
        columns: Sequence[Column],
        *,
        code: str,
        rows: Positions | None = None,
        notes: Sequence[Note] = (),
        options: ReadOptions | None = None,
        transform: str | None = None,
        owner: str = "",
        prices: bool = False,
        listing: str = "",
        rate: float | None = None,
    ) -> None:
        super().__init__(columns, rows, notes, options or ReadOptions(), prices)
        self.source = source
        #: A Python expression, in the names of ``mfb_app.data``, that gives this table.
        self.code = code
        self.source_notes = tuple(notes)
        #: What it was read from, kept so that an analysis can be saved with it.
        self.file: LoadedFile | None = None
        #: The right transform, where the source knows it.
        self.transform = transform
        #: Whose columns these are, such as a ticker's symbol.
        self.owner = owner
        #: Values a second, where the source states it.
        self.rate = rate
        #: The workbook's sheet that it was read from.
        self.sheet: str | None = None
        self._gathered: Sequence[Column] = ()
        self._across: Table | None = None
        self._gather_across(listing)

    @property
    def nbytes(self) -> int:
        """The memory that it keeps, with its file, once every series in it has been read."""
        # A float and two flags for each value. A row also has its number, and its date twice.
        parsed = len(self.rows) * (10 * len(self._numeric) + 24)
        others = (len(self.file.content) if self.file else 0) + getattr(self._across, "nbytes", 0)
        return sum(column.nbytes for column in self.columns) + parsed + others

    def locate(self, name: str | None, earlier: bool = False) -> tuple[str, Location]:
        """A series' own name, and where it lies. None means the default one."""
        if earlier:
            return self._as_first_released().locate(name)
        return self.catalogue.find(self.default if name is None else name)

    def locate_beside(self, name: str, series: str) -> tuple[str, Location]:
        """The same for a column that goes with ``series``, such as its forecast or a regressor.

        In a long table, a measurement's bare name means that of the same id.
        """
        own_id = self.locate(series)[1].id
        if own_id and (measurement := self.catalogue.measurement(name)):
            name = self.catalogue.name_of(own_id, measurement)
        return self.locate(name)

    def names_beside(self, series: str) -> dict[str, str]:
        """Every other series: from the name that `locate_beside` takes to its own name."""
        own_name, own = self.locate(series)
        same_id = {}
        if own.id:
            known = self.catalogue
            same_id = {name: known.name_of(own.id, name) for name in known.measurements}
        claimed = {*same_id, *same_id.values()}
        others = {name: name for name in self.names if name not in claimed}
        return {short: name for short, name in (same_id | others).items() if name != own_name}

    def short_name(self, name: str, series: str) -> str:
        """Of another series, as `names_beside` has it. A name that is not known stays as it is."""
        try:
            own, place = self.locate_beside(name, series)
        except DataError:
            return name
        return place.column.name if place.id and place.id == self.locate(series)[1].id else own

    def holder(self, place: Location) -> "Table":
        """The table that has this series as a column."""
        return self._across if place.across and self._across else self

    def numbers(self, column: Column, earlier: bool = False) -> Numbers:
        return self._as_first_released().numbers(column) if earlier else super().numbers(column)

    def _as_first_released(self) -> "Table":
        # It is a subclass, and so cannot be imported first.
        from mfb_app.data.released.first_reading import TableOfFirstReleases

        return TableOfFirstReleases(self)

    def preview(self, count: int = 6, width: int = 12, tested: str | None = None) -> pd.DataFrame:
        """The first cells as the file has them.

        With a ``tested`` series, it and the dates are marked, and a first row has the roles.
        """
        marks = {self.columns[at]: " ◀ dates" for at in self._date_positions}
        if self.elapsed:
            marks[self.elapsed.column] = " ◀ time"
        if tested is not None:
            place = self.locate(tested)[1]
            marks |= dict.fromkeys(self._gathered if place.across else [place.column], " ◀ tested")
        preview_cells = {
            column.name + ("" if tested is None else marks.get(column, "")): [
                "" if cell is None else str(cell) for cell in column.cells[:count].to_pylist()
            ]
            for at, column in enumerate(self.columns)
            if at < width or column in marks
        }
        frame = pd.DataFrame(preview_cells)
        frame.insert(0, "Row", self.rows[:count].astype(str), allow_duplicates=True)
        if tested is None:
            return frame
        shown = (c for at, c in enumerate(self.columns) if at < width or c in marks)
        roles = ["Role", *(self.role(column).value for column in shown)]
        return pd.concat([pd.DataFrame([roles], columns=frame.columns), frame], ignore_index=True)

    def _gather_across(self, listing: str) -> None:
        """Make a series that is written across the lines the default, if there is one."""
        numeric, layout = self._numeric, self.options.layout
        if layout in ("columns", "rows") or len(numeric) < 2 or self.is_long:
            return
        reshaped = None
        if self.dates:
            cells = numeric, self._values, self.dates.local
            reshaped = across.calendar_grid(*cells) or across.day_grid(*cells)
        if layout == "across" or (not self.dates and len(numeric) >= len(self.columns) - 1):
            reshaped = reshaped or across.wrapped(
                numeric, self._values, listing, layout == "across"
            )
        if reshaped is None:
            self.notes += [] if self.dates else across.doubts(numeric, self._values)
            return
        gathered = Table(
            self.source, reshaped.columns, code=self.code, rows=self.rows[reshaped.rows],
            notes=[reshaped.note], options=ReadOptions(sentinels=self.options.sentinels),
        )  # fmt: skip
        gathered.notes += dict.fromkeys(
            note for column in numeric for note in self.numbers(column).notes
        )
        name = self.catalogue.add(gathered.default, Location(reshaped.columns[-1], across=True))
        self._across = gathered
        self.names, self.screened, self.default = (name, *self.names), (name,), name
        self._gathered, self.guess, self.rivals = reshaped.sources, None, ()


def frame_columns(frame: pd.DataFrame) -> list[Column]:
    """The columns of a frame that holds only dates and floats."""
    arrays = {str(name): pa.array(values) for name, values in frame.items()}
    return [
        Column(name, a.cast(pa.timestamp("us") if pa.types.is_timestamp(a.type) else pa.float64()))
        for name, a in arrays.items()
    ]
