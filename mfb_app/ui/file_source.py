"""Uploaded and pasted data, and the overrides for reading them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from uuid import uuid4

import streamlit as st

from mfb_app.config import limits
from mfb_app.data import DataError, ReadOptions, Table, read_bytes
from mfb_app.data.notes import quoted
from mfb_app.data.sources.files.archives import Archive
from mfb_app.data.sources.files.formats import file_format, is_saved_analysis
from mfb_app.data.sources.files.inspecting import memory_needed, several_files, sheet_names
from mfb_app.data.sources.files.reader import PASTED
from mfb_app.hosting import memory
from mfb_app.ui import contents, controls, current, privacy, reading_controls, saved_source, state
from mfb_app.ui.display import box
from mfb_core import InputError


@dataclass(eq=False)
class Document:
    name: str
    data: bytes = field(repr=False)
    upload_id: str | None = None
    sheets: tuple[str, ...] = ()
    #: From the latest reading that worked.
    table: Table | None = None
    #: The options of the latest attempt, and what went wrong with it.
    tried: ReadOptions | None = None
    error: str | None = None
    refused: bool = False
    #: Tells it from any other, of whatever name.
    token: str = field(default_factory=lambda: uuid4().hex)

    @property
    def kind(self) -> str | None:
        try:
            return file_format(self.data)
        except DataError:
            return None

    @cached_property
    def needed(self) -> int:
        """The bytes that reading takes."""
        try:
            return memory_needed(self.data)
        except InputError:
            return 0

    @property
    def held(self) -> int:
        """The bytes that it and its table keep, or are likely to once it has been read."""
        if self.table:
            return self.table.nbytes
        return len(self.data) if self.tried else contents.likely_held(self.data, self.needed)

    @property
    def not_loaded(self) -> str:
        return (
            "The pasted data were not loaded."
            if self.name == PASTED
            else f"{quoted(self.name)} was not loaded."
        )

    def read(self, options: ReadOptions) -> None:
        if options == self.tried or self.refused:
            return
        try:
            with st.spinner("Reading the data"), memory.reserved(self.needed, lasting=True):
                self.sheets = self.sheets or sheet_names(self.data)
                table = read_bytes(self.data, self.name, options)
        except InputError as error:
            self.error = f"{self.not_loaded} {error}"
            if isinstance(error, memory.BusyError):
                # One that was read before is tried again on the next run.
                return None if self.table else self.refuse(f"{error} Then load the file again.")
        else:
            if _fits(table.nbytes, instead_of=self):
                self.table, self.error = table, None
            elif self.table:
                self.error = f"{self.not_loaded} {memory.past_the_share()}"
            else:
                self.refuse(str(memory.past_the_share()))
        self.tried = options

    def refuse(self, reason: str) -> None:
        """Keep the message alone, or an idle tab would hold what there was no room for."""
        self.error = f"{self.not_loaded} {reason}"
        self.data, self.needed, self.refused = b"", 0, True
        if self.upload_id:
            privacy.forget_upload(self.upload_id)
            # The uploader holds the bytes too, until a run without it.
            st.session_state["stale_uploader"] = True


def documents(source: str) -> dict[str, Document]:
    """By name. The last is the one shown."""
    by_file: dict[str, Document] = st.session_state.setdefault(f"documents_{source}", {})
    return by_file


def uploaded_tables() -> dict[str, Table | InputError]:
    for document in documents("File").values():
        document.read(document.tried or ReadOptions())
    _empty_stale_uploader()
    files = sorted(documents("File").items())
    return {name: file.table or DataError(file.error) for name, file in files}


def upload(beside_a_saved_analysis: bool = False) -> None:
    key, kept = f"upload_{st.session_state.get('uploaders', 0)}", documents("File")
    # Leaving the page empties the uploader too, so only its own callback means a removal.
    files = st.file_uploader(
        "Data files",
        key=key,
        accept_multiple_files=True,
        help="CSV, text, JSON, xlsx, xls, ods, Parquet, Stata or WAV as they were exported, also "
        "in a zip or gz; or a saved analysis.",
        max_upload_size=limits().max_file_mb,
        on_change=_remove_unlisted,
        args=(key,),
    )
    listed, st.session_state["listed"] = (
        st.session_state.get("listed", ()),
        [f.file_id for f in files],
    )
    dropped = [file for file in files if file.file_id not in listed]
    for file in reversed(dropped):
        if is_saved_analysis(file.getvalue(), file.name):
            saved_source.open_upload(file.getvalue(), file.name, memory.share() - _held())
            privacy.forget_upload(file.file_id)
            st.session_state["stale_uploader"] = True
        elif archive := several_files(file.getvalue()):
            _admit_each(archive, file.name, file.file_id)
        else:
            _admit("File", Document(file.name, file.getvalue(), file.file_id))
    if current.active().source == saved_source.SOURCE == state.get("source"):
        _empty_stale_uploader()
    if beside_a_saved_analysis:
        if dropped:
            state.put(source="File")
            st.rerun()
        return
    if len(kept) > 1:
        state.put(file=next(reversed(kept)))
        tip = "The one that the pages show. Screen tests them all together."
        chosen: dict[str, Any] = controls.bound("file", state.get("file")) | {
            "on_change": _show_chosen_file
        }
        st.selectbox("File", sorted(kept), help=tip, **chosen)
    _read("File")
    _empty_stale_uploader()


def paste() -> None:
    text = controls.draw("pasted", "text_area", height=140)
    if st.button("Use these numbers", type="primary"):
        if text.strip():
            # The last that could be read stays, in case this one cannot.
            kept = documents("Paste")
            readable = [document for document in kept.values() if document.table][-1:]
            kept.clear()
            kept.update(zip(["earlier"], readable, strict=False))
            _admit("Paste", Document(PASTED, text.encode(errors="replace")))
        else:
            box("Nothing has been pasted. Put at least 16 numbers in the box.", "error")
            current.failed_to_load("What was pasted")
    _read("Paste")


def _show_chosen_file() -> None:
    _show("File", documents("File")[st.session_state["widget_file"]])


def shown_again(table: Table) -> current.Loaded:
    """Show the uploaded file that has this table."""
    document = next(file for file in documents("File").values() if file.table is table)
    _show("File", document)
    return current.Loaded("File", table, document=document.token)


def _admit(source: str, document: Document) -> None:
    """Within the session's share of the memory. A file of the same name makes way."""
    if (earlier := documents(source).get(document.name)) and earlier.upload_id:
        privacy.forget_upload(earlier.upload_id)
    if not _fits(document.held, instead_of=earlier):
        document.refuse(str(memory.past_the_share()))
    _show(source, document)


def _admit_each(archive: Archive, name: str, upload_id: str) -> None:
    """Its first file is shown, as the first of several uploads is."""
    if archive.size + _held() > memory.share():
        privacy.forget_upload(upload_id)
        state.notify(f"{quoted(name)} was not loaded. {memory.past_the_share()}", "error")
        return
    for member in reversed(archive.names):
        try:
            _admit("File", Document(member, archive.read(member), upload_id))
        except DataError as error:
            state.notify(f"{quoted(member)} was not loaded. {error}", "error")


def _fits(size: int, instead_of: Document | None) -> bool:
    return size + _held(but=instead_of) + saved_source.held() <= memory.share()


def _held(but: Document | None = None) -> int:
    kept = (*documents("File").values(), *documents("Paste").values())
    return sum(document.held for document in kept if document is not but)


def read_again(options: ReadOptions) -> Table:
    """Show the current document with these options, or raise DataError."""
    source = current.active().source
    document = next(reversed(documents(source).values()))
    before = document.tried or ReadOptions()
    document.read(options)
    if error := document.error:
        document.read(before)
    st.session_state.pop("document_shown", None)
    if error or not document.table:
        raise DataError(error)
    current.use(current.Loaded(source, document.table, document=document.token))
    return document.table


def _empty_stale_uploader() -> None:
    if st.session_state.pop("stale_uploader", False):
        st.session_state["uploaders"] = st.session_state.get("uploaders", 0) + 1
        st.rerun()


def _show(source: str, document: Document) -> None:
    documents(source).pop(document.name, None)
    documents(source)[document.name] = document


def _remove_unlisted(key: str) -> None:
    gone = set(st.session_state.get("listed", ())) - {f.file_id for f in st.session_state[key]}
    for document in [d for d in documents("File").values() if d.upload_id in gone]:
        _remove("File", document)


def _remove(source: str, document: Document, empty_uploader: bool = False) -> None:
    kept = documents(source)
    del kept[next(name for name, other in kept.items() if other is document)]
    st.session_state.pop("document_shown", None)
    loaded = current.loaded_tables().by_source.get(source)
    if loaded and loaded.table is document.table:
        current.forget(source)
    if document.upload_id:
        privacy.forget_upload(document.upload_id)
    # A new key is the only way to empty the uploader.
    st.session_state["uploaders"] = st.session_state.get("uploaders", 0) + empty_uploader


def _read(source: str) -> None:
    if not documents(source):
        return
    document = next(reversed(documents(source).values()))
    document.read(reading_controls.options_for(document.token, document.tried))
    table, sheet = document.table, state.get("sheet")
    if table and document.error and sheet not in (None, table.sheet):
        # The answer for the last sheet would pass for this one's.
        current.wait_for(source, document.error, {"own_data": "true"})
    else:
        if table:
            current.use(current.Loaded(source, table, document=document.token))
        if document.error:
            box(document.error, "error")
            what = "What was pasted" if source == "Paste" else quoted(document.name, 60)
            current.failed_to_load(f"With these reading options, {what}" if table else what)
    if not document.refused:
        reading_controls.draw(document.table, document.kind, document.sheets)
    label = "Remove this data" if document.table else "Dismiss"
    st.button(label, type="tertiary", on_click=_remove, args=(source, document, True))
