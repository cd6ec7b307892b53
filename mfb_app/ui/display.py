"""Small pieces of a page. Streamlit's labels render Markdown, so user text goes through these."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import add_script_run_ctx

from mfb_app.charts.style import Chart, config
from mfb_app.data import Series
from mfb_app.data.notes import quoted
from mfb_app.exports import formats
from mfb_app.hosting import memory
from mfb_app.hosting.remembering import Tracker
from mfb_app.ui import state
from mfb_app.ui.sent_figure import SentFigure
from mfb_app.wording.answer import Answer
from mfb_core.util import Progress

_MEDIA_TYPES = {"csv": "text/csv", "tex": "text/x-tex", "html": "text/html"}
_MEDIA_TYPES["mfb"] = "application/octet-stream"
_UPDATE_SECONDS = 0.2
# Quicker work sends nothing. Even an unseen st.spinner makes the browser lay the page out again.
_UNSHOWN_SECONDS = 0.5


def box(text: str, kind: str = "info") -> None:
    st.html(formats.html_box(text, kind))


def answer(page_answer: Answer, reminder: str = "") -> None:
    st.html(formats.html_answer(page_answer, reminder))


def folded(label: str, body: Callable[[], object], at_first_open: bool = False) -> None:
    """A part that is built only while it is open."""
    with (part := st.expander(label, at_first_open, key=f"open {label}", on_change="rerun")):
        if part.open:
            body()


def text(words: str) -> None:
    st.html(formats.html_text(words))


def boxes(texts: Sequence[str], kind: str = "info") -> None:
    """In a container, so that what follows keeps its place however many there are."""
    with st.container():
        for words in texts:
            box(words, kind)


def bullets(items: Sequence[str]) -> None:
    st.html(formats.html_list(items))


def table(frame: pd.DataFrame, muted: Sequence[bool] = ()) -> None:
    st.html(formats.html_table(frame, muted))


def listing(frame: pd.DataFrame) -> None:
    st.html(formats.html_listing(frame))


def chart(
    drawn: Chart,
    title: str,
    series: Series | None = None,
    key: str | None = None,
    on_point: Callable[[Mapping[str, Any]], None] | None = None,
    subtitle: bool = True,
) -> None:
    """``on_point`` gets the point that is clicked, or the box that is dragged if it has drags."""
    spec = drawn.titled(title, series if subtitle else None)
    # The browser fills in the theme. The tests have plotly check every chart, so no visitor waits.
    spec["layout"]["template"] = {"layout": {"hovermode": "closest"}}
    figure, key = SentFigure(spec), key or title
    options: dict[str, Any] = {"config": config(title, series, state.get("picture")), "alt": title}
    if on_point is None:
        st.plotly_chart(figure, key=key, **options)
        return
    drags = drawn.layout["dragmode"] == "select"
    # A new key after each choice leaves no selection behind in the browser.
    key = f"pointable {key} {st.session_state.get('pointings', 0)}"

    def pointed() -> None:
        for selected in st.session_state[key].selection["box" if drags else "points"][:1]:
            st.session_state["pointings"] = st.session_state.get("pointings", 0) + 1
            on_point(selected)

    mode: Literal["box", "points"] = "box" if drags else "points"
    st.plotly_chart(figure, key=key, on_select=pointed, selection_mode=mode, **options)


def downloads(
    name: str,
    exact: Callable[[], pd.DataFrame],
    formatted: Callable[[], pd.DataFrame] | None = None,
) -> None:
    """CSV with every digit, and LaTeX as shown. Each is built on a click, in another thread."""
    with st.container(horizontal=True):
        download(
            "Download CSV", lambda: formats.to_csv(exact()), f"{name}.csv", "With every digit."
        )
        download(
            "Download LaTeX",
            lambda: formats.to_latex((formatted or exact)()),
            f"{name}.tex",
            "To paste into a paper. It needs no package.",
        )


def download(
    label: str, build: Callable[[], str | bytes], file_name: str, tip: str, key: str = ""
) -> None:
    mime = _MEDIA_TYPES[file_name.split(".")[-1]]
    st.download_button(
        label, build, file_name, mime, key=key or file_name, help=tip, on_click="ignore",
        icon=":material/download:",
    )  # fmt: skip


def progress_here(needed: int = 32 << 20, place: DeltaGenerator | None = None) -> Tracker:
    """A place for the progress of work that takes ``needed`` bytes.

    Each update also lets Streamlit stop work that is not wanted.
    """
    slot = place or st.empty()

    @contextmanager
    def track(label: str) -> Iterator[Progress]:
        # Any look into the session lets Streamlit stop, so a run of quick steps stops too.
        st.session_state.get("chosen")
        due, is_visible = time.monotonic() + _UNSHOWN_SECONDS, False

        def show(share: float) -> None:
            nonlocal due, is_visible
            due, is_visible = time.monotonic() + _UPDATE_SECONDS, True
            slot.progress(min(share, 1.0), label)

        def update(share: float) -> None:
            if time.monotonic() > due:
                show(share)

        # For work that does not report how far it is.
        timer = threading.Timer(_UNSHOWN_SECONDS, lambda: None if is_visible else show(0.0))
        add_script_run_ctx(timer).start()
        try:
            with memory.reserved(needed):
                yield update
        finally:
            timer.cancel()
            timer.join()
            if is_visible:
                slot.empty()

    return track


def literal(words: str) -> str:
    """The user's text for a label: as code, in which Markdown does nothing."""
    return "`" + quoted(words, 30)[1:-1].replace("`", "'") + " `"
