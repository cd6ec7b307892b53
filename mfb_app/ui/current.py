"""The table that a visitor is working on. It lives in their session and nowhere else."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

import streamlit as st

from mfb_app.data import DataError, Table, fetch_ticker, load_example
from mfb_app.ui import state
from mfb_app.ui.preferences import TABLE_BOUND


@dataclass(frozen=True)
class Loaded:
    source: str
    table: Table
    #: The part of an address that loads this table again. None where no address can.
    query: dict[str, str] | None = None


@dataclass
class LoadedTables:
    """The latest table from each source, so that a look at another source loses nothing."""

    active: Loaded
    by_source: dict[str, Loaded] = field(default_factory=dict)
    #: The column, dates and model that were chosen for each, while another source is shown.
    choices: dict[str, dict[str, Any]] = field(default_factory=dict)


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
    found: LoadedTables = st.session_state["loaded_tables"]
    return found


def active() -> Loaded:
    return loaded_tables().active


def use(loaded: Loaded, *, keep_choices: bool = False) -> None:
    tables = loaded_tables()
    if loaded.table is not tables.active.table and not keep_choices:
        tables.choices[tables.active.source] = state.take(*TABLE_BOUND)
        known = tables.by_source.get(loaded.source)
        if known and known.table is loaded.table:
            state.put(**tables.choices.get(loaded.source, {}))
    tables.active = tables.by_source[loaded.source] = loaded
    state.put(source=loaded.source)


def forget(source: str) -> None:
    """Drop a source's table, with all that was computed from it, and go back to the example."""
    tables = loaded_tables()
    if tables.active.source == source:
        use(example(state.get("example")))
        state.put(source=source)
    tables.by_source.pop(source, None)
    tables.choices.pop(source, None)
    state.reset("screened")
    for held in ("memo", "prepared", "prepared_for", "screening", "screen_view"):
        st.session_state.pop(held, None)
