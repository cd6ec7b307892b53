"""Following an address: the one that opens a session, or one that Back or Forward leads to."""

from datetime import date
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mfb_app.config import has_team_folder, tickers_enabled
from mfb_app.data import DataError, ReadOptions
from mfb_app.recipe.saving import DETECTED
from mfb_app.ui import current, saved_choices, saved_source, state, team_source
from mfb_app.ui.preferences import (
    ALL,
    BY_PAGE,
    FIRST_LESSON,
    LOOKS,
    READING,
    SERIES,
    SETTINGS,
    SOURCE,
)

_OWN_DATA = (
    "This address is for uploaded, pasted or simulated data, which no address holds and a reload "
    "does not keep. Drop the file, or the saved analysis, into the sidebar."
)


def follow(page: str) -> None:
    context, is_first = get_script_run_ctx(), "followed" not in st.session_state
    if not (is_first or (context and context.is_history_navigation)):
        return
    link, own = state.of_the_link(page), tuple(BY_PAGE.get(page, ()))
    if page == "classroom" and not is_first:
        # A button that leaves a lesson first writes the next page's query on the lesson's address.
        if link.keys() - LOOKS.keys() and not link.keys() & set(own):
            return
        carried: tuple[str, ...] = own
    elif link.get("own_data"):
        carried = tuple(SETTINGS)
        _own_data()
    else:
        carried = (*SERIES, *SETTINGS, *own) if _load(link) else ()
    # What the address would carry and does not is at its default.
    state.reset(*carried, *LOOKS)
    # The lesson's default is the one that released links leave unnamed, and not the first.
    if (is_first or page == "classroom") and not link.keys() & BY_PAGE["classroom"].keys():
        state.put(lesson=FIRST_LESSON)
    state.put(**{name: value for name, value in link.items() if name not in SOURCE})
    if link.get("data") and not current.loaded_tables().awaited:
        _of_a_teams_file(link)
    st.session_state.pop("page_to_open", None)
    st.session_state["followed"] = True


def _of_a_teams_file(link: dict[str, Any]) -> None:
    if current.active().saved:
        has_changes = link.keys() - {"data", *LOOKS}
        current.kept().as_saved = {} if has_changes else None
    elif detected := {n: link[f"auto_{n}"] for n in DETECTED if f"auto_{n}" in link}:
        saved_choices.hold(detected, current.active().table)


def _own_data() -> None:
    tables = current.loaded_tables()
    own = [loaded for loaded in tables.by_source.values() if loaded.query is None]
    if not own:
        current.wait_for("File", _OWN_DATA, {"own_data": "true"})
    elif tables.active not in own or tables.awaited:
        current.use(own[-1])


def _load(link: dict[str, Any]) -> bool:
    """Whether the link holds every choice, and not only changes to a saved analysis."""
    state.put(**{name: link[name] for name in SOURCE if name in link})
    if name := link.get("data"):
        if not has_team_folder():
            reason = "This address is for a file in a team's folder, and this server has none."
            current.wait_for("File", f"{reason} Drop the file into the sidebar.", {"data": name})
            return True
        reading = ReadOptions(**{option: link.get(option) for option in READING})
        found = team_source.show(name, reading)
        if found.saved and not link.get("own_choices"):
            saved_source.take_choices(found)
            return False
    elif symbol := link.get("ticker"):
        _ticker(symbol, link)
    else:
        state.put(example=link.get("example", ALL["example"].default))
        current.use(current.example(state.get("example")))
    return True


def _ticker(symbol: str, link: dict[str, Any]) -> None:
    start, end = link.get("from", current.default_start()), link.get("to", date.today())
    period = start, end, link.get("interval", ALL["interval"].default)
    query, last = current.ticker_query(symbol, *period), current.loaded_tables().by_source
    try:
        is_loaded = "Ticker" in last and last["Ticker"].query == query
        current.use(last["Ticker"] if is_loaded else current.ticker(symbol, *period))
    except DataError as error:
        source = "Ticker" if tickers_enabled() else "File"
        current.wait_for(source, f"The link's ticker was not loaded. {error}", query)
