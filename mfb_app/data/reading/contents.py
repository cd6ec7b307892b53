"""What some columns hold: which are the dates, the ids and the series."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.reading import qualifiers
from mfb_app.data.reading.catalogue import Catalogue, Location
from mfb_app.data.reading.clocks import is_uneven, is_unread_time
from mfb_app.data.reading.column_choice import (
    is_price_table,
    is_row_numbers,
    ranks,
    return_beside,
    rivals,
)
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.events import are_events, earliest
from mfb_app.data.reading.horizons import steps_ahead
from mfb_app.data.reading.long_tables import Groups, find_groups, groups_by
from mfb_app.data.reading.marks import Marks
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.parsing.dates import Dates
from mfb_app.data.reading.parsing.numbers import (
    Numbers,
    decimal_evidence,
    holds_numbers,
    parse_numbers,
)
from mfb_app.data.reading.parsing.time_columns import read_dates
from mfb_app.data.reading.roles import Role, Roles
from mfb_app.data.reading.sampling import Elapsed, find_elapsed, fine_stamps
from mfb_app.data.reading.time_and_ids import choose_time
from mfb_core.util import MIN_LENGTH, Floats, Positions

_ORDERS = vocabulary.words("order ordernumber orderid invoice receipt name id number")
_LEADING = 4


class Contents:
    def __init__(
        self,
        columns: Sequence[Column],
        rows: Positions | None,
        notes: Sequence[Note],
        options: ReadOptions,
        prices: bool,
    ) -> None:
        self.columns = tuple(columns)
        #: Each row's number in the file, counted from 1.
        self.rows = np.arange(1, len(columns[0].cells) + 1) if rows is None else rows
        self.notes = list(notes)
        self.options = options
        #: Whether the source knows every column to be a price.
        self.prices = prices
        #: The column of elapsed time, in a table without dates.
        self.elapsed: Elapsed | None = None
        self._numbers: dict[Column, Numbers] = {}
        chosen = choose_time(columns, self.options)
        self.dates, self._date_positions, self._horizons = (
            chosen.dates,
            chosen.used,
            chosen.horizons,
        )
        #: The names of other columns that could date the rows.
        self.other_times = chosen.others
        #: The warning for a default series that is in real doubt, unless it is chosen.
        self.guess: Note | None = None
        #: The other series that it could as well have been.
        self.rivals: tuple[str, ...] = ()
        if fine := self.options.date_column is None and fine_stamps(columns[: len(columns) - 1]):
            self.elapsed, self.dates = fine, None
            self._date_positions = [self.columns.index(fine.column)]
        self._check_dates()
        self._locate_series()

    @property
    def time_names(self) -> tuple[str, ...]:
        """Of the columns that give the rows their times, the main one first."""
        if self.elapsed:
            return (self.elapsed.column.name,)
        return tuple(self.columns[at].name for at in self._date_positions)

    @property
    def has_horizons(self) -> bool:
        """Whether it holds forecasts from many origins, with a series for each horizon."""
        return self._horizons is not None

    def horizon_of(self, place: Location) -> tuple[int, int] | None:
        """As the table counts it, and in the steps of that series."""
        if not (self._horizons and self.dates) or place.positions is None:
            return None
        if np.isnan(horizon := self._horizons.steps[place.positions[0]]):
            return None
        return int(horizon), steps_ahead(horizon, self.dates.local, place.positions)

    def numbers(self, column: Column) -> Numbers:
        if column not in self._numbers:
            parsed = parse_numbers(column, self.options.decimal, lambda: self._decimal_evidence)
            self._numbers[column] = self._with_missing_marked(column, parsed)
        return self._numbers[column]

    def _with_missing_marked(self, column: Column, numbers: Numbers) -> Numbers:
        return numbers if column.counts_rows else self._marks.applied(column, numbers)

    def role(self, column: Column) -> Role:
        """What a column is, from its values and its name."""
        is_elapsed = self.elapsed and column is self.elapsed.column
        is_time = any(column is self.columns[at] for at in self._date_positions)
        if is_elapsed or is_time or (column.name in self.other_times and column not in self._keys):
            return Role.TIME
        if column in self._keys:
            return Role.QUALIFIER
        if column in self._numeric:
            return self._roles[column]
        if holds_numbers(column):
            return Role.ID
        return Role.QUALIFIER if qualifiers.is_qualifier(column) else Role.TEXT

    def is_quoted(self, column: Column) -> bool:
        """Whether it is one thing's price through time."""
        return column in self._numeric and self._roles.is_quoted(column)

    def mixed_by(self, column: Column) -> Column | None:
        """The column that gives its rows different currencies or units, within one series."""
        return qualifiers.mixed_by(column, [c for c in self._texts if c not in self._keys])

    def dates_of(self, column: Column) -> Dates | None:
        """The table's dates, or a column's own where several dated blocks lie side by side."""
        if self.dates and self.options.date_column is None and not column.counts_rows:
            first = self._date_positions[0]
            for other in reversed(self.columns[first + 1 : self.columns.index(column)]):
                if other.words and other.words == self.columns[first].words:
                    return read_dates(other, self.options) or self.dates
        return self.dates

    @cached_property
    def _decimal_evidence(self) -> str | None:
        return decimal_evidence(self._numeric[:50])

    def _check_dates(self) -> None:
        if self.elapsed:
            return
        if self.dates is None:
            unread = [c for c in self.columns if is_unread_time(c)]
            if unread and self.options.date_column is None:
                text = (
                    f"{quoted(unread[0].name)} could not be read as dates, so the rows are taken "
                    "in the file's order. Check that the oldest comes first."
                )
                self.notes.append(Note(text, warning=True))
            return
        column = self.columns[self._date_positions[0]]
        failed = np.flatnonzero(np.isnat(self.dates.local))
        failed = failed[[bool(cell) for cell in column.cells.take(failed).to_pylist()]]
        if len(failed) > max(2, 0.1 * len(self.rows)):
            raise DataError(
                f"{counted(len(failed), 'date')} in {quoted(column.name)} do not fit the format "
                f"of the rest; the first is {quoted(column.cells[failed[0]])} in row "
                f"{self.rows[failed[0]]}. Use one format, or set the date order or date column."
            )

    def _locate_series(self) -> None:
        of_time = [*self._date_positions, *(self._horizons.used if self._horizons else ())]
        rest = [c for at, c in enumerate(self.columns) if at not in of_time]
        found = find_groups(rest, self.dates, self._horizons.names if self._horizons else None)
        self._keys = found.columns
        self._numeric = [c for c in rest if c not in self._keys and holds_numbers(c)]
        numeric = set(self._numeric)
        self._texts = [c for c in rest if c not in numeric]
        names = set().union(*(column.words for column in self.columns))
        #: Whether the names suggest that a row is an event.
        self.lists_events = bool(names & (vocabulary.EVENT | vocabulary.AMOUNT | vocabulary.PRICE))
        are_events = self._are_events(found)
        orders = [c for c in rest if c.words & _ORDERS and not c.words & vocabulary.AMOUNT]
        self._marks = Marks(
            self.options.sentinels, are_events, qualifiers.status_columns(rest), orders
        )
        self._set_clocks_aside()
        if not found.rows and self.dates and self._are_events(found, is_named_so=True):
            ticker = qualifiers.ticker_column(self._numeric, self._texts, self._values)
            found = groups_by(ticker) if ticker else found
        best, others = self._with_roles(found, are_events)
        self._check_numeric_times()
        if not found.rows and (units := self.mixed_by(best)):
            found = groups_by(units)
        ids, groups, self._keys = found.columns, found.rows, found.columns
        self.notes += found.notes
        self.is_long, self.catalogue = bool(groups), Catalogue()
        if groups:
            is_named_in_full = bool(others) or (are_events and len(self._numeric) > 1)
            self.notes += self.catalogue.add_long(
                ids, groups, best, self._numeric, is_named_in_full
            )
        else:
            self.catalogue.add_wide(self._numeric)
        # What is not offered, such as a month's number, can still be asked for by name.
        for column in filter(holds_numbers, (c for c in self.columns if c not in self._numeric)):
            self.catalogue.add_alias(column.name, Location(column))
        self.names = self.catalogue.names
        #: What a screening covers: every numeric column, or every id.
        self.screened = self.names[: len(groups)] if groups else self.names
        self.default, self.rivals = best.name, tuple(column.name for column in others)
        if groups:
            usable_id = _first_usable(groups, self._values(best))
            self.default = self.catalogue.name_of(usable_id, best.name)
            self.rivals = tuple(self.catalogue.name_of(usable_id, name) for name in self.rivals)
            for column in self._numeric:
                self.catalogue.add_alias(
                    column.name, self.catalogue.name_of(usable_id, column.name)
                )

    def _check_numeric_times(self) -> None:
        """Numbers that give no dates cannot place the rows, which matters if they are uneven."""
        if self.dates or self.elapsed or self._keys or self.options.date_column:
            return
        for column in self._numeric[:_LEADING]:
            if self._roles[column] is Role.TIME and is_uneven(self._values(column)):
                text = (
                    f"The times in {quoted(column.name)} are uneven, and the rows were taken as "
                    "evenly spaced, which can hide a cycle. Give them as dates, and then take "
                    "means by period."
                )
                self.notes.append(Note(text, warning=True))
                return

    def _are_events(self, groups: Groups, is_named_so: bool = False) -> bool:
        if self.dates is None:
            return False
        rows = next(iter(groups.rows.values()), slice(None))
        return are_events(earliest(self.dates.local[rows]), is_named_so or self.lists_events)

    def _set_clocks_aside(self) -> None:
        """A column of elapsed time, and leading ones that only number the rows."""
        if self.dates is None and self.options.date_column is None and len(self._numeric) > 1:
            self.elapsed = self.elapsed or find_elapsed(self._numeric, self._values)
        if self.elapsed and self.elapsed.column in self._numeric:
            self._numeric.remove(self.elapsed.column)
        while len(self._numeric) > 1:
            first = self._numeric[0]
            is_leading = first.is_index or first is self.columns[0]
            if not (is_leading and is_row_numbers(first, self._values(first))):
                break
            self._numeric.remove(first)
            self.notes.append(Note("The first column numbers the rows, and is not data."))

    def _with_roles(self, groups: Groups, are_events: bool) -> tuple[Column, list[Column]]:
        """Give the numeric columns their roles, and then choose among them."""
        dates = self.dates.local if self.dates else None
        one_series = next(iter(groups.rows.values()), None)
        may_count = self.dates is not None and self._may_count()
        self._roles = Roles(
            tuple(self._numeric), self._values, dates, are_events, one_series, self.prices
        )
        as_events = replace(self._roles, are_events=True, _known={})
        if may_count and not any(as_events[column].is_measurement for column in self._numeric):
            ones = Column("Rows", pa.array(np.ones(len(self.rows))), counts_rows=True)
            self._numeric.insert(0, ones)
        if not self._numeric:
            raise DataError(
                "No column of numbers was found. Check the header row, the separator and the "
                "date column."
            )
        #: Whether the columns are a market's.
        self.of_prices = self.prices or is_price_table(self._numeric, self._roles)
        return self._likeliest(list(groups.rows.values()))

    def _may_count(self) -> bool:
        """Whether rows without a measurement are events, not a series whose numbers were missed."""
        assert self.dates
        steps = np.diff(earliest(self.dates.local)).view(np.int64)
        if len(steps) < MIN_LENGTH:
            return False
        return bool(np.mean(steps == 0) > 0.05 or np.mean(steps == np.median(steps)) < 0.3)

    def _likeliest(self, groups: list[Positions]) -> tuple[Column, list[Column]]:
        """The default column, and those that could as well be."""
        if self._numeric[0].counts_rows:
            return self._numeric[0], []
        ranked = ranks(self._numeric, self._roles, self.of_prices, lambda c: bool(self.mixed_by(c)))
        testable = [column for column in ranked if is_testable(self._values(column))]
        best = next(iter(testable or ranked))
        if returns := return_beside(best, testable, self._values, groups or [slice(None)]):
            text = (
                f"{quoted(best.name)} is negative or not adjusted for splits and payouts, so "
                f"{quoted(returns.name)} is the default."
            )
            self.notes.append(Note(text))
            return returns, []
        others = [column for column in rivals(best, ranked) if column in testable]
        # Among named measurements the first is as good as any, and the answer names it.
        if others and not (best.named and self._roles[best].is_measurement):
            more = f" and {len(others) - 6:,} more" if len(others) > 6 else ""
            text = (
                f"The column {quoted(best.name)} was a guess. The series could also be "
                f"{', '.join(quoted(other.name) for other in others[:6])}{more}. Choose the column "
                "to settle it."
            )
            self.guess = Note(text, warning=True)
        return best, others

    def _values(self, column: Column) -> Floats:
        return self.numbers(column).values


def _first_usable(groups: dict[str, Positions], values: Floats) -> str:
    """The first id that is not too short, by itself or beside the others."""
    longest = max(map(len, groups.values()))
    enough = min(2 * MIN_LENGTH, 0.75 * longest)
    usable = [(id, rows) for id, rows in groups.items() if len(rows) >= MIN_LENGTH]
    for least in (enough, 0):
        for id, rows in usable:
            if len(rows) >= least and is_testable(values[rows]):
                return id
    return next(iter(groups))


def is_testable(values: Floats) -> bool:
    known = values[~np.isnan(values)]
    return len(known) >= MIN_LENGTH and bool(known.min() < known.max())
