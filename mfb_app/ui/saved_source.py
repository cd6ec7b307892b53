"""Saving an analysis, opening one, and offering one file's choices for the next."""

from collections.abc import Callable
from functools import partial
from uuid import uuid4

import streamlit as st

from mfb_app.data import ReadOptions, Table
from mfb_app.data.notes import quoted
from mfb_app.data.sources.saved import plain_file_name
from mfb_app.recipe import opening
from mfb_app.ui import contents, current, display, saved_choices, state
from mfb_core import InputError

SOURCE = "Saved"


def save_button(build: Callable[[], bytes], source: str) -> None:
    name = plain_file_name(source.rpartition(".")[0] or source)
    tip = "One .mfb file. Drop it in under File to come back to it, or send it to a colleague."
    with st.sidebar:
        display.download("Save the analysis", build, f"{name}.mfb", tip)
        st.caption("It holds your choices and the whole file, with every column and row.")


def open_upload(data: bytes, name: str, room: int) -> bool:
    """Whether it could be opened. If not, the visitor keeps what they had."""
    try:
        with st.spinner("Opening the analysis"):
            found = contents.of_saved(data, name, room)
    except InputError as error:
        state.notify(f"{quoted(name)} was not opened. {error}", "error")
        return False
    assert found.saved
    table = found.tables[found.shown]
    current.use(current.Loaded(SOURCE, table, None, uuid4().hex, found.tables, found.saved, name))
    st.session_state["saved_bytes"] = found.nbytes
    take_choices(found)
    return True


def take_choices(found: contents.Contents) -> None:
    """Those of the saved analysis that has just become the current data, and its page."""
    assert found.saved
    current.loaded_tables().offer = None
    saved_choices.restore(found.saved, found.tables[found.shown])
    current.note_in_force(found.saved)
    st.session_state["page_to_open"] = found.saved.page


def held() -> int:
    """The bytes of the visitor's share that an opened analysis takes."""
    is_open = SOURCE in current.loaded_tables().by_source
    return int(st.session_state.get("saved_bytes", 0)) if is_open else 0


def controls() -> None:
    st.button("Remove this data", type="tertiary", on_click=_remove)


def _remove() -> None:
    current.forget(SOURCE)
    state.put(source="File")


def offer_earlier_choices(read_again: Callable[[ReadOptions], Table]) -> None:
    """Where a file is like the one before. ``read_again`` reads it with other options."""
    tables = current.loaded_tables()
    if (earlier := tables.offer) is None:
        return
    saved = earlier.saved
    if not saved.choices and saved.page != "screen":
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        display.text(f"This file has the columns of {quoted(earlier.name)}.")
        accept = partial(_accept, earlier, read_again)
        st.button("Use the same choices", type="primary", on_click=accept)
        st.button("Start afresh", on_click=lambda: setattr(tables, "offer", None))


def _accept(earlier: current.EarlierFile, read_again: Callable[[ReadOptions], Table]) -> None:
    """Apply its choices as `--since` does for a saved screen, and `--recipe` otherwise."""
    saved = earlier.saved
    try:
        opened = opening.applied(saved, read_again, {})
    except InputError as error:
        state.notify(f"The earlier choices were not applied. {error}", "error")
        return
    saved_choices.take(opened.choices, saved.page)
    current.loaded_tables().offer, current.kept().since = None, earlier.document
    for note in opened.notes:
        state.notify(note.text, "warning" if note.warning else "info")
