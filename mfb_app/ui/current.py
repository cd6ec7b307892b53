"""The table that a visitor is working on. It lives in their session and nowhere else."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import streamlit as st

from mfb_app.data import ReadOptions, Table, fetch_ticker, load_example
from mfb_app.data.notes import quoted
from mfb_app.data.sources.files.inspecting import sheet_names
from mfb_app.phrases import listed
from mfb_app.recipe import Recipe
from mfb_app.recipe.saving import SavedChoices
from mfb_app.ui import kept_choices, state
from mfb_app.ui.kept_choices import KeptChoices
from mfb_app.ui.preferences import SETTINGS, TABLE_BOUND


@dataclass(frozen=True)
class Loaded:
    source: str
    table: Table
    #: The part of an address that loads this table again. None where no address can.
    query: dict[str, str] | None = None
    #: The uploaded or pasted document that it was read from.
    document: str = ""
    #: For a saved analysis: all its tables by name, which are several for a screen.
    together: Mapping[str, Table] = field(default_factory=dict)
    #: And its choices, as they were saved.
    saved: SavedChoices | None = None
    saved_as: str = ""

    @property
    def is_shared(self) -> bool:
        """Whether every visitor may see these data, and so their results."""
        return self.source in ("Example", "Team")

    @property
    def key(self) -> Hashable:
        """The same for every reading that has the same series, which then keep their choices."""
        if self.source == "Team":
            # Next week's file has more products, and keeps this week's choices.
            return self.document, self.table.sheet
        if self.document:
            return self.document, self.table.sheet, self.table.names
        return self.source, self.table.code


@dataclass
class LoadedTables:
    """The latest table from each source, so that a look at another source loses nothing."""

    active: Loaded
    by_source: dict[str, Loaded] = field(default_factory=dict)
    #: For every table that has been shown, by its key.
    choices: dict[Hashable, KeptChoices] = field(default_factory=dict)
    #: While a link's data are missing, and ``active`` only stands in for them.
    awaited: "Awaited | None" = None
    #: The latest file that was shown; and the one before it, while its choices are on offer.
    last_file: "EarlierFile | None" = None
    offer: "EarlierFile | None" = None
    #: The latest saved screen that was shown, with which a newer export can be compared.
    saved_screen: Loaded | None = None
    #: By document: the test settings that came with saved choices. And the visitor's own.
    own_settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    usual_settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Awaited:
    reason: str
    query: dict[str, str]


@dataclass(frozen=True)
class EarlierFile:
    """Enough to offer its choices for a file like it, and none of its values."""

    name: str
    document: str
    columns: frozenset[str]
    #: As **Save the analysis** would write them.
    saved: SavedChoices

    def is_like(self, table: Table) -> bool:
        """By its columns, or by having the sheet that was chosen."""
        sheet, columns = self.saved.choices.get("sheet"), _column_names(table)
        if sheet and table.file and sheet != table.sheet:
            return sheet in sheet_names(table.file.content)
        return 2 * len(self.columns & columns) > max(len(self.columns), len(columns))


def _column_names(table: Table) -> frozenset[str]:
    return frozenset(column.name for column in table.columns)


def note_in_force(saved: SavedChoices) -> None:
    """The choices of the page that is shown, for the file that comes after this one."""
    tables, loaded = loaded_tables(), active()
    table = loaded.table
    reading = Recipe(reading=table.file.options if table.file else ReadOptions()).as_choices()
    kept().in_force = saved = replace(saved, choices={**saved.choices, **reading})
    if loaded.document:
        tables.last_file = EarlierFile(table.source, loaded.document, _column_names(table), saved)


def keep_settings_to_this_document() -> None:
    """Those of a saved analysis hold for its own data, and not for whatever comes next."""
    tables = loaded_tables()
    if active().document not in tables.own_settings:
        tables.usual_settings = state.chosen(SETTINGS)
        tables.own_settings[active().document] = {}


def _switch_settings(tables: LoadedTables, old: str, new: str) -> None:
    if old in tables.own_settings:
        tables.own_settings[old] = state.chosen(SETTINGS)
        state.put(**tables.usual_settings)
    if new in tables.own_settings:
        tables.usual_settings = state.chosen(SETTINGS)
        state.put(**tables.own_settings[new])


def example(name: str) -> Loaded:
    return Loaded("Example", load_example(name), {"example": name})


def ticker_query(symbol: str, start: date, end: date, interval: str) -> dict[str, str]:
    period = {"from": str(start), "to": str(end), "interval": interval}
    return {"ticker": symbol.strip().upper(), **period}


def ticker(symbol: str, start: date, end: date, interval: str) -> Loaded:
    with st.spinner("Fetching prices"):
        table = fetch_ticker(symbol, start, end, interval)
    return Loaded("Ticker", table, ticker_query(symbol, start, end, interval))


def default_start() -> date:
    return date(date.today().year - 10, 1, 1)


def loaded_tables() -> LoadedTables:
    if "loaded_tables" not in st.session_state:
        st.session_state["loaded_tables"] = LoadedTables(example(state.get("example")))
    stored: LoadedTables = st.session_state["loaded_tables"]
    return stored


def wait_for(source: str, reason: str, query: dict[str, str]) -> None:
    """Show no series until one is loaded. ``query`` stays in the address."""
    loaded_tables().awaited = Awaited(reason, query)
    loaded_tables().by_source.pop(source, None)
    state.put(source=source)


def failed_to_load(what: str) -> None:
    """For this run, so that the earlier answer does not pass for that of the new data."""
    st.session_state["failed"] = what


def take_failure() -> str:
    return str(st.session_state.pop("failed", ""))


def active() -> Loaded:
    return loaded_tables().active


def kept() -> KeptChoices:
    return loaded_tables().choices.setdefault(active().key, KeptChoices())


def use(loaded: Loaded) -> None:
    """Show this table, with the choices that it had when it was last shown."""
    tables = loaded_tables()
    last, is_new = tables.active, loaded.key not in tables.choices
    if loaded.key != last.key:
        before = kept().put_aside = state.chosen(TABLE_BOUND)
        after = tables.choices.setdefault(loaded.key, KeptChoices()).put_aside
        another_sheet = loaded.document and loaded.document == last.document
        if is_new and another_sheet and loaded.table.names == last.table.names:
            after = before | kept_choices.defaults(("name", *kept_choices.MODEL))
        state.reset(*TABLE_BOUND)
        state.put(**after)
        _tell_what_stays(last.table.source, before)
        tables.offer = None
    if loaded.document != last.document:
        _switch_settings(tables, last.document, loaded.document)
        earlier = tables.last_file
        is_next = is_new and loaded.document and earlier and earlier.document != loaded.document
        if is_next and earlier and earlier.is_like(loaded.table):
            tables.offer = earlier
    tables.active = tables.by_source[loaded.source] = loaded
    if loaded.saved and loaded.saved.page == "screen":
        tables.saved_screen = loaded
    tables.awaited = None
    state.put(source=loaded.source)


def choose(**changes: Any) -> None:
    """Change these settings. Where that makes it another series, it gets its own choices."""
    if "scale" in changes:
        # A band's number means another band at another scale.
        state.reset("band")
    if not set(changes) & set(kept_choices.IDENTITY):
        return state.put(**changes)
    table, before = active().table, state.chosen(TABLE_BOUND)
    if changes.get("minus"):
        column = kept_choices.column_name(table, before | changes)
        changes["minus"] = table.short_name(changes["minus"], column)
    state.put(**kept().switched(table, before, changes))
    name = kept_choices.column_name(table, before)
    if before["minus"]:
        name += f" minus {before['minus']}"
    if "per" in changes and changes["per"] != before["per"]:
        name += " as it was" if before["per"] in (None, "none") else f" by {before['per']}"
    _tell_what_stays(name, before, tuple(changes))


def _tell_what_stays(owner: str, before: dict[str, Any], asked: tuple[str, ...] = ()) -> None:
    if names := kept_choices.left_behind(before, state.chosen(TABLE_BOUND), asked):
        text = f"Not carried over, but kept for {quoted(owner, 60)[1:-1]}: {listed(names)}."
        state.notify(text, "info")


def forget(source: str) -> None:
    """Drop a source's table, with all that was computed from it, and go back to the example."""
    tables = loaded_tables()
    if tables.active.source == source:
        use(example(state.get("example")))
        state.put(source=source)
        state.take_notices()
    tables.by_source.pop(source, None)
    if tables.saved_screen and tables.saved_screen.source == source:
        tables.saved_screen = None
    state.reset("screened")
    for held in ("memo", "prepared", "prepared_for", "screening", "screening_since", "screen_view"):
        st.session_state.pop(held, None)
