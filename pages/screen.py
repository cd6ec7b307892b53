"""Which of many series are not white noise?"""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from mfb_app import wording
from mfb_app.analysis.screening import Screened, series_of
from mfb_app.config import tickers_enabled
from mfb_app.data import Selection, Table
from mfb_app.data.sources.ticker import TERMS_OF_USE
from mfb_app.data.sources.ticker_list import TickerList
from mfb_app.recipe import Recipe
from mfb_app.recipe import screen as screening
from mfb_app.recipe.screen import Candidate
from mfb_app.ui import (
    controls,
    current,
    display,
    file_source,
    frame,
    screen_results,
    sidebar,
    state,
    stored_recipe,
)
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
            table = current.active().table
            if others := list(table.names_beside(sidebar.settle_series(table))):
                controls.draw("minus", options=others, placeholder="Nothing")
        controls.draw("screen_transform")
        sidebar.settings_controls()
    stored = stored_recipe.without_model()
    recipe = Recipe(settings=stored.settings)
    if not tickers:
        recipe = replace(recipe, selection=stored.selection, standardize=stored.standardize)
    selection = replace(recipe.selection, transform=state.get("screen_transform"), name="")
    several = current.active().source == "File" and len(file_source.documents("File")) > 1
    of_source = of_tickers if tickers else of_files if several else of_table
    of_source(replace(recipe, selection=selection))


def of_files(recipe: Recipe) -> None:
    candidates = screening.file_candidates(file_source.uploaded_tables(), recipe.selection)
    tables = [candidate.table for candidate in candidates if isinstance(candidate.table, Table)]
    quick = len(tables) <= 20 and sum(len(table.rows) for table in tables) <= _QUICK_VALUES
    run(candidates, quick, recipe, lambda _, table: file_source.shown_again(table))


def of_table(recipe: Recipe) -> None:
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
    candidates = screening.table_candidates(table, recipe.selection)
    run(candidates, quick, recipe, lambda *_: loaded)


def of_tickers(recipe: Recipe) -> None:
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

    def source_of(symbol: str, table: Table) -> current.Loaded:
        state.put(ticker=symbol)
        return current.Loaded("Ticker", table, current.ticker_query(symbol, *period))

    run([Candidate(symbol, table) for symbol, table in fetched.items()], True, recipe, source_of)


def confirmed(count: int) -> bool:
    with (place := st.empty()).container():
        display.answer(Answer(_QUESTION, "Each gets a verdict, adjusted for how many there are."))
        pressed = st.button(f"Test {count:,} series", type="primary")
    if pressed:
        place.empty()
    return pressed


def run(
    candidates: list[Candidate],
    quick: bool,
    recipe: Recipe,
    source_of: Callable[[str, Table], current.Loaded],
) -> None:
    """Work that is not ``quick`` waits for a button."""
    recipe = replace(recipe, selection=replace(recipe.selection, column=None))
    sources = [
        (one.name, one.table if isinstance(one.table, Table) else None) for one in candidates
    ]
    key, rows = st.session_state.get("screening", (None, []))
    if key != (sources, recipe):
        if not quick and not confirmed(len(candidates)):
            return
        # Tickers are screened while an example may be loaded, whose store is everyone's.
        of_loaded = all(table is current.active().table for _, table in sources)
        track = display.progress_here(screening.memory_needed(candidates, recipe.settings))
        rows = screening.screen(candidates, recipe, track, frame.memo() if of_loaded else None)
        st.session_state["screening"] = (sources, recipe), rows
        st.session_state.pop("screen_view", None)

    def open_row(row: Screened) -> None:
        assert row.table
        current.use(source_of(row.name, row.table))
        screened = replace(recipe.selection, column=row.column)
        current.choose(**opening(screened), steady=recipe.standardize)
        reminder = wording.screening.reminder(row, sum(other.verdict is not None for other in rows))
        state.put(screened=(series_of(row).digest, reminder) if len(rows) > 1 else None)
        frame.go_to("")

    carried = screening.carried_over(
        recipe, stored_recipe.without_model(), stored_recipe.has_model()
    )
    screen_results.show(rows, recipe.settings, carried, open_row)


def opening(screened: Selection) -> dict[str, object]:
    """The choices that show a series as it was screened. What the screen left open stays."""
    choices = {name: value for name, value in vars(screened).items() if name != "name"}
    if screened.transform is None:
        del choices["transform"]
    return choices


frame.page("screen", screen)
