"""Numbers that are in the file and must not count: marks, invalid readings, and repeated totals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, Notice, counted, quoted
from mfb_app.data.reading import qualifiers
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.numbers import Numbers
from mfb_app.data.reading.parsing.sentinels import KEEP_THEM, blank_sentinels


@dataclass(frozen=True)
class Marks:
    #: The reading option: "missing", "values" or None.
    sentinels: str | None
    are_events: bool
    statuses: Sequence[Column]
    #: In a log, the columns that may number its orders.
    orders: Sequence[Column]

    def applied(self, column: Column, numbers: Numbers) -> Numbers:
        """With NaN in place of each, and a note. The values are changed in place."""
        is_state = column.words & (vocabulary.STATE - vocabulary.PRICE)
        notes = []
        if self.are_events and not is_state:
            notes += self._of_events(column, numbers)
        else:
            notes += self._of_readings(column, numbers)
        # An order of 999 is an order.
        is_usual = self.sentinels is None and (is_state or not self.are_events)
        if is_usual or self.sentinels == "missing":
            notes += blank_sentinels(numbers.values, self.sentinels == "missing")
        return replace(numbers, notes=(*numbers.notes, *notes))

    def _of_readings(self, column: Column, numbers: Numbers) -> list[Note]:
        if not (marked := qualifiers.marked_invalid(column, numbers.values, self.statuses)):
            return []
        if self.sentinels == "values":
            return [Note(f"The series includes {marked.description}.", warning=True)]
        numbers.values[marked.rows] = np.nan
        return [Note(f"Left out {marked.description}. {KEEP_THEM}", warning=True)]

    def _of_events(self, column: Column, numbers: Numbers) -> list[Note]:
        notes = qualifiers.undone_events(self.statuses)
        is_total = column.words & {"total", "subtotal", "amount", "value"}
        if is_total and (repeats := qualifiers.repeats_of_an_order(numbers.values, self.orders)):
            later_lines, order = repeats
            numbers.values[later_lines] = np.nan
            text = (
                f"Every line of one {quoted(order.name)} has the same {quoted(column.name)}, so it "
                f"counts once. That leaves out {counted(int(later_lines.sum()), 'line')}."
            )
            notes.append(Notice(text))
        return notes
