"""Uploaded and pasted data, and the overrides for reading them."""

from dataclasses import dataclass, field, fields

import streamlit as st

from mfb_app.config import limits
from mfb_app.data import DataError, ReadOptions, read_bytes
from mfb_app.data.files.reader import sheet_names
from mfb_app.data.notes import quoted
from mfb_app.data.options import DATE_ORDERS, DECIMALS, SEPARATORS
from mfb_app.ui import controls, current, state
from mfb_app.ui.display import box

_OPTIONS = [option.name for option in fields(ReadOptions)]
_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1254",
    "cp932",
    "gb18030",
    "cp949",
)


@dataclass
class Document:
    name: str
    data: bytes = field(repr=False)
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    #: The options of the latest attempt to read it, and what came of that.
    tried: ReadOptions | None = None
    error: str | None = None
    #: The document that is still loaded, while this one has never been read.
    previous: "Document | None" = None


def upload() -> None:
    file = st.file_uploader(
        "Data file",
        key=f"upload_{st.session_state.get('uploads_dismissed', 0)}",
        help="CSV, TSV, text, xlsx, xls, ods or Parquet, just as it was exported.",
        max_upload_size=limits().max_file_mb,
    )
    if file and file.file_id != st.session_state.get("upload_id"):
        data = file.getvalue()
        with st.spinner("Opening the file"):
            _offer("File", Document(file.name, data, sheet_names(data)))
        st.session_state["upload_id"] = file.file_id
    _read("File")


def paste() -> None:
    tip = "One number a line, or columns copied from a spreadsheet."
    text = controls.text("pasted", "Numbers", tip, widget="text_area", height=140)
    if st.button("Use these numbers", type="primary"):
        if text.strip():
            _offer("Paste", Document("pasted.txt", text.encode(errors="replace")))
        else:
            box("Nothing has been pasted. Put at least 16 numbers in the box.", "error")
    _read("Paste")


def _offer(source: str, document: Document) -> None:
    last = st.session_state.get(f"document_{source}")
    document.previous = last and (last if last.columns else last.previous)
    _show(source, document)


def _show(source: str, document: Document | None) -> None:
    st.session_state[f"document_{source}"] = st.session_state["document_shown"] = document
    state.put(**vars((document and document.tried) or ReadOptions()))


def _dismiss(source: str, document: Document) -> None:
    _show(source, document.previous)
    # A new key is the only way to empty the uploader.
    st.session_state["uploads_dismissed"] = st.session_state.get("uploads_dismissed", 0) + 1


def _read(source: str) -> None:
    document: Document | None = st.session_state.get(f"document_{source}")
    if document is None:
        return
    if st.session_state["document_shown"] is not document:
        _show(source, document)
    options = ReadOptions(**{name: state.get(name) for name in _OPTIONS})
    if options != document.tried:
        try:
            with st.spinner("Reading the data"):
                table = read_bytes(document.data, document.name, options)
        except DataError as error:
            document.error = f"{quoted(document.name)} was not loaded. {error}"
        else:
            same = bool(document.columns) and table.names == current.active().table.names
            current.use(current.Loaded(source, table), keep_choices=same)
            document.columns = tuple(column.name for column in table.columns)
            document.error = document.previous = None
        document.tried = options
    if document.error:
        box(document.error, "error")
        if not document.columns:
            st.button("Dismiss", on_click=_dismiss, args=(source, document))
    _overrides(document)


def _overrides(document: Document) -> None:
    with st.expander("Reading options"):
        if document.sheets:
            controls.optional("sheet", "Sheet", "The sheet that holds the data.", document.sheets)
        controls.number("header_row", "Header row", "Counted from 1. Give 0 for no header.")
        tip = "The column that orders the rows. With none, the file's order is kept."
        controls.optional("date_column", "Date column", tip, ["none", *document.columns])
        controls.optional("date_order", "Date order", "How to read 01/02/2024.", DATE_ORDERS)
        controls.optional("decimal", "Decimal mark", "How to read 1,234 or 1.234.", DECIMALS)
        if not document.sheets:
            tip = "What lies between cells. With none, each line is one value."
            controls.optional("separator", "Separator", tip, list(SEPARATORS))
            controls.optional("encoding", "Encoding", "Set it if names look garbled.", _ENCODINGS)
