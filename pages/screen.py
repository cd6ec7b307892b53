"""Which of many series are not white noise?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mfb_app import wording
from mfb_app.analysis import screening
from mfb_app.analysis.screening import Candidate, Screened
from mfb_app.analysis.settings import Settings
from mfb_app.config import tickers_enabled
from mfb_app.data import Table
from mfb_app.data.sources.ticker import TERMS_OF_USE
from mfb_app.data.sources.ticker_list import TickerList
from mfb_app.ui import (
    controls,
    current,
    display,
    file_source,
    frame,
    screen_results,
    sidebar,
    state,
)
from mfb_app.ui.preferences import TABLE_BOUND
from mfb_app.wording.answer import Answer

# Up to this many values in all, a screening takes about a second and needs no button.
_QUICK_VALUES = 20_000
_QUESTION = "Which series are not white noise?"


def screen() -> None:
    with st.sidebar:
        source = tickers_enabled() and controls.draw(
            "screen_source", "segmented_control", wrap=True
        )
        tickers = source == "tickers"
        if not tickers:
            sidebar.source_controls()
        controls.draw("screen_transform")
        settings = sidebar.settings_controls()
    several = current.active().source == "File" and len(file_source.documents("File")) > 1
    (of_tickers if tickers else of_files if several else of_table)(settings)


def of_files(settings: Settings) -> None:
    files = file_source.uploaded_tables()
    candidates = screening.file_candidates(files)

    def source_of(row: Screened) -> current.Loaded:
        file_source.show_file(next(name for name, table in files.items() if table is row.table))
        return current.Loaded("File", row.table or current.active().table)

    tables = [candidate.table for candidate in candidates if isinstance(candidate.table, Table)]
    quick = len(tables) <= 20 and sum(len(table.rows) for table in tables) <= _QUICK_VALUES
    run((*files, *tables), lambda: candidates, 0 if quick else len(candidates), settings, source_of)


def of_table(settings: Settings) -> None:
    loaded = current.active()
    table, count = loaded.table, len(loaded.table.screened)
    if count == 1:
        text = f"{table.source} holds one series. Load a file with many, or try the example."
        display.answer(Answer("Screen needs several series", text))
        st.button(
            "Screen ten US economic series", type="primary",
            on_click=lambda: state.put(source="Example", example="macro"),
        )  # fmt: skip
        return
    quick = count <= 20 and count * len(table.rows) <= _QUICK_VALUES
    candidates = partial(screening.table_candidates, table)
    run(table, candidates, 0 if quick else count, settings, lambda _: loaded)


def of_tickers(settings: Settings) -> None:
    with st.sidebar:
        symbols = controls.draw("screen_symbols", "text_area", placeholder="AAPL MSFT ^GSPC")
        period = sidebar.ticker_period()
        asked = st.button("Fetch and test", type="primary", help=TERMS_OF_USE)
    if asked:
        kept = st.session_state.setdefault("ticker_list", TickerList())
        with display.progress_here()("Fetching prices") as progress:
            st.session_state["fetched"] = (symbols, period), kept.fetch(symbols, *period, progress)
    request, fetched = st.session_state.get("fetched", (None, {}))
    if request != (symbols, period):
        display.answer(Answer(_QUESTION, "Type symbols in the sidebar, and press Fetch and test."))
        return

    def source_of(row: Screened) -> current.Loaded:
        state.put(ticker=row.name)
        table = row.table or current.active().table
        return current.Loaded("Ticker", table, current.ticker_query(row.name, *period))

    candidates = [Candidate(symbol, table) for symbol, table in fetched.items()]
    run(candidates, lambda: candidates, 0, settings, source_of)


def confirmed(count: int) -> bool:
    with (place := st.empty()).container():
        display.answer(Answer(_QUESTION, "Each gets a verdict, adjusted for how many there are."))
        pressed = st.button(f"Test {count:,} series", type="primary")
    if pressed:
        place.empty()
    return pressed


def run(
    source: object,
    candidates: Callable[[], list[Candidate]],
    slow_count: int,
    settings: Settings,
    source_of: Callable[[Screened], current.Loaded],
) -> None:
    """Where a ``slow_count`` of series would take a while, the work waits for a button."""
    transform = state.get("screen_transform")
    key, rows = st.session_state.get("screening", (None, []))
    if key != (source, settings, transform):
        if slow_count and not confirmed(slow_count):
            return
        # Tickers are screened while an example may be loaded, whose store is everyone's.
        memo = frame.memo() if source is current.active().table else None
        track = display.progress_here(screening.memory_needed(chosen := candidates(), settings))
        rows = screening.screen(chosen, settings, track, memo, transform=transform)
        st.session_state["screening"] = (source, settings, transform), rows
        st.session_state.pop("screen_view", None)

    def open_row(row: Screened) -> None:
        current.use(source_of(row))
        state.reset(*TABLE_BOUND)
        reminder = wording.screening.reminder(row, sum(other.verdict is not None for other in rows))
        state.put(screened=(row.table, row.column, reminder) if len(rows) > 1 else None)
        state.put(column=row.column, transform=None if transform == "auto" else transform)
        frame.go_to("")

    screen_results.show(rows, settings, open_row)


frame.page("screen", screen)
