"""Each series of a table keeps its own choices, and the rest carry over from the last one.

A series is a column, less any that is subtracted, by some period.
"""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from mfb_app.analysis.model_terms import TERMS
from mfb_app.data import DataError, Selection, Table
from mfb_app.data.preparing.pipeline import column_of
from mfb_app.recipe.saving import SavedChoices
from mfb_app.ui.preferences import ALL

Choices = dict[str, Any]

#: A change of one of these makes it another series.
IDENTITY = ("column", "minus", "per")
MODEL = (*TERMS, "residuals", "earlier_model")
_OF_A_COLUMN = ("minus", "per", "start", "end", "gaps", "afterwards", "steady", "horizon")
_OF_A_SERIES = ("transform", "how", "leave_out_dominant", "name", "inputs", *MODEL)
#: What does not carry over to another id, measurement, subtraction and period.
_STAYS_WITH_AN_ID = ("name", *MODEL)
_STAYS_WITH_A_MEASUREMENT = ("minus", "horizon", *_OF_A_SERIES)
_STAYS_WITH_A_SUBTRACTION = ("transform", "name", *MODEL)
_STAYS_WITH_A_PERIOD = ("how", *MODEL)


@dataclass
class KeptChoices:
    """Those of one table."""

    #: Its choices, while another table is shown.
    put_aside: Choices = field(default_factory=dict)
    #: With what the automatic ones came to, when it was last shown.
    in_force: SavedChoices | None = None
    #: The document of the saved screen that it is compared with.
    since: str = ""
    #: For a team's file: the version that was shown, and the settings that a saved one gave.
    version: Hashable = None
    as_saved: Choices | None = None
    #: By column: the period that it gets when none is chosen.
    automatic_period: dict[str, str] = field(default_factory=dict)
    #: What was chosen while a column, or a series, was the one shown.
    _own: dict[Hashable, Choices] = field(default_factory=dict)
    _on_arrival: Choices = field(default_factory=dict)

    def switched(self, table: Table, chosen: Choices, changes: Choices) -> Choices:
        """The choices after ``changes``, which may lead to another series."""
        column, before = column_name(table, chosen), self._series(table, chosen)
        self._remember(column, _OF_A_COLUMN, chosen, self._on_arrival)
        self._remember(before, _OF_A_SERIES, chosen, self._on_arrival)

        carried = dict(chosen)
        new_column = column_name(table, chosen | changes) if "column" in changes else column
        if new_column != column:
            carried |= defaults(_staying(table, column, new_column, chosen["minus"]))
            carried |= self._own.get(new_column, {})
        # The column must not follow what is subtracted, as it does when a link names none.
        if chosen["column"] or chosen["minus"] or changes.get("minus"):
            changes = {"column": new_column, **changes}
        after = self._series(table, carried | changes)
        if after[1] != before[1]:
            carried |= defaults(_STAYS_WITH_A_SUBTRACTION)
        if after[2] != before[2] and new_column == column:
            carried |= defaults(_STAYS_WITH_A_PERIOD)
        if after != before:
            carried |= self._own.get(after, {})

        self._on_arrival = carried | changes
        self._remember(new_column, _OF_A_COLUMN, self._on_arrival, carried)
        self._remember(after, _OF_A_SERIES, self._on_arrival, carried)
        return self._on_arrival

    def _series(self, table: Table, chosen: Choices) -> tuple[str, str | None, str | None]:
        column = column_name(table, chosen)
        per = chosen["per"]
        return column, chosen["minus"], None if per == self.automatic_period.get(column) else per

    def _remember(self, key: Hashable, names: Sequence[str], now: Choices, then: Choices) -> None:
        changed = (name for name in names if now[name] != then.get(name, ALL[name].default))
        self._own.setdefault(key, {}).update({name: now[name] for name in changed})


def defaults(names: Sequence[str]) -> Choices:
    return {name: ALL[name].default for name in names}


def column_name(table: Table, chosen: Mapping[str, Any]) -> str:
    """The table's own name for the column that these choices lead to."""
    with suppress(DataError):
        selection = Selection(column=chosen["column"], minus=chosen["minus"])
        return table.locate(column_of(table, selection))[0]
    return table.default


def _staying(table: Table, column: str, new_column: str, minus: str | None) -> Sequence[str]:
    if table.locate(column)[1].column is not table.locate(new_column)[1].column:
        return _STAYS_WITH_A_MEASUREMENT
    return ("minus", *_STAYS_WITH_AN_ID) if minus == new_column else _STAYS_WITH_AN_ID


def left_behind(before: Choices, after: Choices, asked: Sequence[str] = ()) -> list[str]:
    """What to call the choices that had been made, and no longer hold."""
    made = (name for name in (*_OF_A_COLUMN, *_OF_A_SERIES) if before[name] != ALL[name].default)
    gone = [name for name in made if after[name] != before[name] and name not in asked]
    names = [f'"{ALL[name].label}"' for name in gone if name not in MODEL]
    return [*names, "the model"] if set(gone) & set(TERMS) else names
