"""The overrides for reading a file."""

import streamlit as st

from mfb_app.data import ReadOptions, Table
from mfb_app.data.sources.files.encoding import CODE_PAGES
from mfb_app.ui import controls, state
from mfb_app.ui.preferences import READING

_ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)


def options_for(document: str, last: ReadOptions | None) -> ReadOptions:
    """The controls' values, which are ``last`` again when another document has been shown since."""
    if st.session_state.get("document_shown") != document:
        st.session_state["document_shown"] = document
        state.put(**vars(last or ReadOptions()))
    return ReadOptions(**state.chosen(READING))


def draw(table: Table | None, kind: str | None, sheets: tuple[str, ...]) -> None:
    columns = [column.name for column in table.columns] if table else []
    if len(sheets) > 1:
        # With no sheet chosen, the one that was read is shown.
        controls.draw("sheet", options=sheets, automatic=table.sheet if table else None)
    offered = {"date_column": ["none", *columns], "encoding": _ENCODINGS}
    text = kind in ("text", "zip", "gzip")
    applies = {"sheet": False, "header_row": text or sheets, "separator": text, "encoding": text}
    with st.expander("Reading options"):
        for name, option in READING.items():
            if applies.get(name, True):
                controls.draw(name, options=offered.get(name, option.options))
