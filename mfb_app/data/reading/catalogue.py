"""The names under which a table's series can be asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.numbers import holds_numbers
from mfb_core.util import Positions


@dataclass(frozen=True, eq=False)
class Location:
    """Where one series lies: a column, and for a long table the rows of one id."""

    column: Column
    positions: Positions | None = None
    #: Whether it is written across the lines, and was gathered into a table of its own.
    across: bool = False
    #: In a long table: its id, and what a sentence calls it.
    id: str = ""
    title: str = ""


class Catalogue:
    def __init__(self) -> None:
        #: A long table's two choices.
        self.ids: tuple[str, ...] = ()
        self.measurements: tuple[str, ...] = ()
        #: The name of the column that holds the ids.
        self.id_title = ""
        self._offered: dict[str, Location] = {}
        self._aliases: dict[str, tuple[str, Location]] = {}
        self._pairs: dict[tuple[str, str], str] = {}

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._offered)

    def add(self, wanted: str, place: Location) -> str:
        """Offer a series, with a number after its name if that is taken."""
        name, count = wanted, 1
        while name in self._offered:
            count += 1
            name = f"{wanted} ({count})"
        self._offered[name] = place
        return name

    def add_alias(self, alias: str, meaning: str | Location) -> None:
        target = (meaning, self._offered[meaning]) if isinstance(meaning, str) else (alias, meaning)
        self._aliases.setdefault(alias, target)

    def add_wide(self, columns: Sequence[Column]) -> None:
        for column in columns:
            self.add(column.name, Location(column))
            self.add_alias(column.alias or column.name, Location(column))

    def add_long(
        self,
        keys: Sequence[Column],
        groups: dict[str, Positions],
        best: Column,
        columns: Sequence[Column],
        guessed: bool,
    ) -> list[Note]:
        """An id alone means the ``best`` column, and is its name unless that was a guess."""
        self.ids, self.measurements = tuple(groups), tuple(column.name for column in columns)
        self.id_title = ", ".join(key.name for key in keys if key.named)
        # "Shop 1" says more than "1".
        kind = f"{keys[0].name} " if len(keys) == 1 and holds_numbers(keys[0]) else ""
        for column in (best, *(other for other in columns if other is not best)):
            telling = len(columns) > 1 or (column.named and not column.words <= vocabulary.VALUE)
            for id, rows in groups.items():
                full = f"{id}: {column.name}"
                title = f"{column.name} of {kind}{id}" if telling else f"{kind}{id}"
                wanted = id if column is best and not guessed else full
                if not keys:
                    # Only the frequency tells them apart.
                    wanted = title = column.name if id == self.ids[0] else f"{column.name}, {id}"
                name = self.add(wanted, Location(column, rows, id=id, title=title))
                self._pairs[id, column.name] = name
                self.add_alias(full, name)
                self.add_alias(id, name)
        named = " and ".join(quoted(column.name) for column in keys)
        note = Note(f"The table is in long format, with {len(groups):,} series by {named}.")
        return [note] if keys else []

    def name_of(self, id: str, measurement: str) -> str:
        return self._pairs[id, measurement]

    def measurement(self, name: str) -> str | None:
        """The long table's measurement of that name, in any letter case if that settles it."""
        if name in self.measurements:
            return name
        alike = [own for own in self.measurements if own.casefold() == name.strip().casefold()]
        return alike[0] if len(alike) == 1 and name not in self._offered else None

    def find(self, name: str) -> tuple[str, Location]:
        """By its name or an alias, in any letter case if that settles it."""
        if name in self._offered:
            return name, self._offered[name]
        known = self._aliases | {own: (own, place) for own, place in self._offered.items()}
        alike = [other for other in known if other.casefold() == name.strip().casefold()]
        if name not in known and len(alike) != 1:
            listed = ", ".join(map(quoted, self.names[:12])) + (
                ", ..." if len(self.names) > 12 else ""
            )
            raise DataError(f"There is no series {quoted(name)}. Choose from: {listed}")
        return known[name if name in known else alike[0]]
