"""How release 1.1.0 took a series from a table, which the Python in its reports still asks for."""

import warnings
from dataclasses import replace

import numpy as np

from mfb_app.data.notes import DataError
from mfb_app.data.preparing.pipeline import select
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.series import Series
from mfb_app.data.reading import across
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.column_choice import ranks
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.contents import is_testable
from mfb_app.data.reading.parsing.numbers import Numbers
from mfb_app.data.reading.table import Table


class TableOfFirstReleases(Table):
    """The same cells, with the names and the missing values that they had then."""

    def __init__(self, table: Table) -> None:
        vars(self).update(vars(table))
        self._today, self._numbers = table, {}
        self.options = replace(table.options, sentinels=table.options.sentinels or "missing")
        self._marks = replace(
            table._marks, sentinels=self.options.sentinels, statuses=(), orders=()
        )
        self._across = table._across and TableOfFirstReleases(table._across)

    def locate(self, name: str | None, earlier: bool = False) -> tuple[str, Location]:
        values = self._today._values
        if name and name in self.catalogue.measurements:
            return name, Location(next(column for column in self._numeric if column.name == name))
        if name == "All values" and name not in self.names:
            wrapped = across.wrapped(self._numeric, values, "", forced=True)
            assert wrapped
            gathered = Table(self.source, wrapped.columns, code=self.code, rows=wrapped.rows + 1)
            self._across = TableOfFirstReleases(gathered)
            return name, Location(wrapped.columns[-1], across=True)
        if name in self.catalogue.ids and not self.of_prices:
            ranked = ranks(self._numeric, self._roles, prices=True)
            best = next((c for c in ranked if is_testable(values(c))), self._numeric[0])
            name = self.catalogue.name_of(name, best.name)
        return self._today.locate(name)

    def _with_missing_marked(self, column: Column, numbers: Numbers) -> Numbers:
        # A cell such as "<0.5" was missing.
        if numbers.limits is not None:
            numbers.values[numbers.limits] = np.nan
        return super()._with_missing_marked(column, numbers)


def select_as_first_releases(table: Table, selection: Selection) -> Series:
    """With a warning wherever the same choices give another series today."""
    explicit = replace(selection, gaps="close", per="none")
    series = select(TableOfFirstReleases(table), explicit)
    if not _gives(table, selection, series):
        advice = 'Add gaps="keep" for the series that the dashboard tests.'
        if _gives(table, explicit, series):
            advice += ' To keep this one without the warning, add gaps="close", per="none".'
        else:
            advice += " It also reads this column's name or missing values otherwise."
        warnings.warn(
            "prepare() was given the column, transform and afterwards alone, as in a report of "
            "release 1.1.0. So it took the series as that release did, with any gaps closed up "
            f"and no totals by period, which makes a difference here. {advice}",
            stacklevel=3,
        )
    return series


def _gives(table: Table, selection: Selection, wanted: Series) -> bool:
    try:
        values = select(table, selection).on_grid().values
    except DataError:
        return False
    return np.array_equal(values, wanted.values)
