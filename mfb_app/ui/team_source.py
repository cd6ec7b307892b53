"""The team's folder as a source. Each version of a file is read once for everyone."""

import streamlit as st

from mfb_app.data import ReadOptions
from mfb_app.data.notes import quoted
from mfb_app.data.sources import team_folder
from mfb_app.data.sources.files.formats import is_saved_analysis
from mfb_app.data.sources.team_folder import TeamFile
from mfb_app.hosting import memory
from mfb_app.hosting.memo import Memo
from mfb_app.ui import contents, controls, current, reading_controls, saved_source, state
from mfb_app.ui.contents import Contents
from mfb_app.ui.display import box
from mfb_app.ui.preferences import ALL, READING
from mfb_core import InputError

SOURCE = "Team"
_READ = Memo(max_entries=32, max_bytes=128 << 20)


def draw() -> None:
    files = team_folder.listing()
    if not files:
        box("The team's folder has no tables or saved analyses yet.")
    name = state.get("data")
    st.selectbox(
        "File", list(files), None, placeholder="Choose a file", help=ALL["data"].tip,
        **controls.bound("data", name if name in files else None),
    )  # fmt: skip
    if name and (found := show(name, files)).kind:
        table = next(iter(found.tables.values()), None)
        reading_controls.draw(table, found.kind, found.sheets)


def show(name: str, files: dict[str, TeamFile], options: ReadOptions | None = None) -> Contents:
    """Make it the current data, or else say why no series is shown."""
    document, kept = f"team {name}", st.session_state.setdefault("team_reading", {})
    if options is not None:
        st.session_state.pop("document_shown", None)
    kept[name] = options = reading_controls.options_for(document, options or kept.get(name))
    query = {"data": name} | state.as_query(READING)
    try:
        file = team_folder.listed_file(name, files)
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
    loaded = current.Loaded(SOURCE, table, query, document, found.tables if found.saved else {})
    is_new = loaded.key not in tables.choices and loaded.key != tables.active.key
    current.use(loaded)
    if found.saved and is_new:
        saved_source.take_choices(found)
    return found


def _read(file: TeamFile, options: ReadOptions) -> Contents:
    with memory.reserved(file.size, lasting=True):
        data = file.content()
    if is_saved_analysis(data, file.name):
        return contents.of_saved(data, file.name, memory.share())
    return contents.of_table(data, file.name, options)
