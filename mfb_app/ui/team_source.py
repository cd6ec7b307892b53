"""The team's folder as a source. Each version of a file is read once for everyone."""

import streamlit as st

from mfb_app.data import DataError, ReadOptions, Table
from mfb_app.data.notes import quoted
from mfb_app.data.sources import team_folder
from mfb_app.data.sources.files.formats import is_saved_analysis
from mfb_app.data.sources.team_folder import TeamFile
from mfb_app.hosting import memory
from mfb_app.hosting.memo import Memo
from mfb_app.ui import (
    contents,
    controls,
    current,
    reading_controls,
    saved_choices,
    saved_source,
    state,
)
from mfb_app.ui.contents import Contents
from mfb_app.ui.display import box
from mfb_app.ui.preferences import ALL, READING
from mfb_core import InputError

SOURCE = "Team"
_READ = Memo(max_entries=32, max_bytes=128 << 20)


def draw() -> None:
    try:
        files = team_folder.listing()
    except InputError as error:
        current.wait_for(SOURCE, f"The team's folder is out of reach. {error}", {})
        return
    if not files:
        box("The team's folder has no tables or saved analyses yet.")
    name = state.get("data")
    st.selectbox(
        "File", list(files), None, placeholder="Choose a file", help=ALL["data"].tip,
        **controls.bound("data", name if name in files else None),
    )  # fmt: skip
    if name and (found := show(name)).kind:
        table = next(iter(found.tables.values()), None)
        reading_controls.draw(table, found.kind, found.sheets)


def show(name: str, options: ReadOptions | None = None) -> Contents:
    """Make it the current data, or else say why no series is shown."""
    document, kept = f"team {name}", st.session_state.setdefault("team_reading", {})
    if options is not None:
        st.session_state.pop("document_shown", None)
    kept[name] = options = reading_controls.options_for(document, options or kept.get(name))
    query = {"data": name} | state.as_query(READING)
    try:
        file = team_folder.listed_file(name, team_folder.listing())
        with st.spinner("Reading the data"):
            found = _READ.get((file, options), lambda: _read(file, options))
    except InputError as error:
        found = Contents(error=str(error))
    if found.error:
        current.wait_for(SOURCE, f"{quoted(name, 80)} was not loaded. {found.error}", query)
        return found
    tables, table = current.loaded_tables(), found.tables[found.shown]
    if found.saved:
        query["own_choices"] = "true"
        # A saved screen's other file may have been opened from it.
        if tables.active.document == document and tables.active.together is found.tables:
            table = tables.active.table
    together = found.tables if found.saved else {}
    current.use(current.Loaded(SOURCE, table, query, document, together, found.saved, name))
    own = current.kept()
    if own.version != file and found.saved:
        saved_source.take_choices(found)
        own.as_saved = None
    elif own.version != file and own.in_force:
        saved_choices.hold(own.in_force.detected, table)
    own.version = file
    return found


def read_again(options: ReadOptions) -> Table:
    """Show the current file with these options, or raise DataError."""
    name = state.get("data")
    before = st.session_state["team_reading"].get(name)
    if error := show(name, options).error:
        show(name, before)
        raise DataError(error)
    return current.active().table


def in_an_address(source: dict[str, str], choices: dict[str, str]) -> dict[str, str]:
    """With all that it needs to mean the same once the file has been replaced."""
    own = current.kept()
    if current.active().saved:
        # The saved choices are then whatever the file holds when the link is opened.
        is_as_saved = own.as_saved in (None, saved_choices.in_settings())
        return {"data": source["data"]} if is_as_saved else source | choices
    detected = dict(own.in_force.detected) if own.in_force else {}
    # These two follow from the rest of the link.
    if detected.get("per") == "none":
        del detected["per"]
    if "minus" in choices:
        detected.pop("transform", None)
    return (
        source | choices | {f"auto_{n}": value for n, value in detected.items() if n not in choices}
    )


def _read(file: TeamFile, options: ReadOptions) -> Contents:
    with memory.reserved(file.size, lasting=True):
        data = file.content()
    if is_saved_analysis(data, file.name):
        return contents.of_saved(data, file.name, memory.share())
    return contents.of_table(data, file.name, options)
