"""Saving an analysis, opening one, and offering one file's choices for the next."""

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from mfb_app.data.notes import quoted
from mfb_app.data.sources.saved import plain_file_name
from mfb_app.ui import contents, current, display, saved_choices, state
from mfb_app.ui.preferences import ALL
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
    current.use(current.Loaded(SOURCE, table, document=uuid4().hex, together=found.tables))
    st.session_state["saved_bytes"] = found.nbytes
    take_choices(found)
    return True


def take_choices(found: contents.Contents) -> None:
    """Those of the saved analysis that has just become the current data, and its page."""
    assert found.saved
    current.loaded_tables().offer = None
    saved_choices.restore(found.saved, found.tables[found.shown])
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


def offer_earlier_choices(read_again: Callable[[dict[str, object]], None]) -> None:
    """Where a file has the columns of the one before. ``read_again`` takes its reading options."""
    tables = current.loaded_tables()
    if (earlier := tables.offer) is None or earlier.key not in tables.choices:
        return
    settings = tables.choices[earlier.key].put_aside
    reading = {name: value for name, value in vars(earlier.reading).items() if value is not None}
    made = [name for name, value in settings.items() if value != ALL[name].default]
    if not (reading or made):
        return

    def accept() -> None:
        read_again(reading)
        saved_choices.carry(settings, tables.active.table)
        tables.offer = None

    with st.container(horizontal=True, vertical_alignment="center"):
        display.text(f"This file has the columns of {quoted(earlier.name)}.")
        st.button("Use the same choices", type="primary", on_click=accept)
        st.button("Start afresh", on_click=lambda: setattr(tables, "offer", None))
