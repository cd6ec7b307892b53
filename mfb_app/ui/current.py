"""The table that a visitor is working on. It lives in their session and nowhere else."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import streamlit as st

from mfb_app.data import DataError, Table, fetch_ticker, load_example
from mfb_app.data.notes import quoted
from mfb_app.phrases import listed
from mfb_app.ui import kept_choices, state
from mfb_app.ui.kept_choices import KeptChoices
from mfb_app.ui.preferences import TABLE_BOUND


@dataclass(frozen=True)
class Loaded:
    source: str
    table: Table
    #: The part of an address that loads this table again. None where no address can.
    query: dict[str, str] | None = None
    #: The uploaded or pasted document that it was read from.
    document: str = ""

    @property
    def key(self) -> Hashable:
        """The same for every reading that has the same series, which then keep their choices."""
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
        loaded = example(state.get("example"))
        if state.get("ticker"):
            start, end = state.get("from") or default_start(), state.get("to") or date.today()
            try:
                loaded = ticker(state.get("ticker"), start, end, state.get("interval"))
            except DataError as error:
                state.notify(f"The link's ticker was not loaded, so an example is shown. {error}")
                state.reset(*TABLE_BOUND)
        if state.get("own_data"):
            state.reset("own_data")
            state.notify(
                "This address was for uploaded, pasted or simulated data, which no address holds "
                "and a reload does not keep. An example is shown instead. Load the data again."
            )
        state.put(source=loaded.source)
        st.session_state["loaded_tables"] = LoadedTables(loaded, {loaded.source: loaded})
    stored: LoadedTables = st.session_state["loaded_tables"]
    return stored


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
    tables.active = tables.by_source[loaded.source] = loaded
    state.put(source=loaded.source)


def choose(**changes: Any) -> None:
    """Change these settings. Where that makes it another series, it gets its own choices."""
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
    state.reset("screened")
    for held in ("memo", "prepared", "prepared_for", "screening", "screen_view"):
        st.session_state.pop(held, None)
