"""Which of many series are not white noise, and which forecasts are off?"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from mfb_app.config import tickers_enabled
from mfb_app.data import Selection, Table
from mfb_app.data.preparing.forecast_pairs import every_pair, is_forecast
from mfb_app.data.sources.ticker import TERMS_OF_USE
from mfb_app.data.sources.ticker_list import TickerList
from mfb_app.recipe import Recipe
from mfb_app.recipe.saving import SavedChoices, saved_screen
from mfb_app.screening import running
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import Candidate, Tables, candidates_of
from mfb_app.screening.rows import Screened, series_of
from mfb_app.ui import (
    controls,
    current,
    display,
    file_source,
    frame,
    saved_source,
    screen_results,
    screen_run,
    sidebar,
    state,
    stored_recipe,
)
from mfb_app.wording.answer import Answer


def screen() -> None:
    with st.sidebar:
        source = tickers_enabled() and controls.draw(
            "screen_source", "segmented_control", wrap=True
        )
    if source == "tickers":
        of_tickers()
    elif frame.has_data():
        of_loaded_data()


def recipe_controls(own: Recipe) -> Recipe:
    with st.sidebar:
        transform = controls.draw("screen_transform")
        sidebar.settings_controls()
    own = replace(own, selection=replace(own.selection, transform=transform))
    return running.for_a_screen(own)


def of_loaded_data() -> None:
    loaded = current.active()
    tables: Tables = loaded.together or {loaded.table.source: loaded.table}
    if loaded.source == "File" and len(file_source.documents("File")) > 1:
        tables = file_source.uploaded_tables()
    forecasts = sum(len(every_pair(t)) for t in tables.values() if isinstance(t, Table))
    with st.sidebar:
        others = list(loaded.table.names_beside(sidebar.settle_series(loaded.table)))
        errors = bool(forecasts and controls.draw("screen_errors"))
        column = actuals_control(loaded.table) if errors else state.get("screen_column")
        if others and not errors:
            controls.draw("minus", options=others, placeholder="Nothing")
        if errors or state.get("minus") or state.get("horizon"):
            controls.draw("horizon")
    recipe = recipe_controls(stored_recipe.without_model())
    if errors:
        recipe = replace(recipe, selection=replace(recipe.selection, minus=None))
    elif len(tables) == 1 and len(loaded.table.screened) == 1:
        text = f"{loaded.table.source} holds one series. Load a file with many, or try the example."
        display.answer(Answer("Screen needs several series", text))
        st.button(
            "Screen ten US economic series", type="primary",
            on_click=lambda: state.put(source="Example", example="macro"),
        )  # fmt: skip
        return
    frame.note_choices(SavedChoices.of_a_screen(recipe, errors, column))
    saved_source.save_button(
        partial(saved_screen, tables, recipe, errors, column), loaded.table.source
    )

    def source_of(_: str, table: Table) -> current.Loaded:
        if loaded.source == "File":
            return file_source.shown_again(table)
        return replace(loaded, table=table)

    on_offer = 0 if errors or recipe.selection.minus else forecasts
    candidates = candidates_of(tables, recipe.selection, errors, column)
    if (rows := screen_run.rows(candidates, recipe, loaded.is_shared, on_offer)) is None:
        return
    since = ""
    if earlier := screen_run.earlier_screen():
        before = candidates_of(earlier.together, recipe.selection, errors, column)
        rows, since = screen_run.with_changes(before, rows, recipe), earlier.saved_as
    show(rows, recipe, source_of, on_offer, errors, since)


def actuals_control(table: Table) -> str | None:
    """The user's own choice, if any."""
    known = table.catalogue.measurements
    offered = [name for name in (known if len(known) > 1 else table.names) if not is_forecast(name)]
    if len(offered) > 1:
        controls.draw("screen_column", options=offered, placeholder="Each forecast's own")
    chosen: str | None = state.get("screen_column")
    return chosen


def of_tickers() -> None:
    recipe = recipe_controls(Recipe(settings=stored_recipe.without_model().settings))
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
        text = "Type symbols in the sidebar, and press Fetch and test."
        display.answer(Answer(screen_run.QUESTION, text))
        return
    if any(isinstance(table, Table) for table in fetched.values()):
        saved_source.save_button(partial(saved_screen, fetched, recipe, False), "tickers")

    def source_of(symbol: str, table: Table) -> current.Loaded:
        state.put(ticker=symbol)
        return current.Loaded("Ticker", table, current.ticker_query(symbol, *period))

    screen_run.confirm()
    candidates = [Candidate(symbol, table) for symbol, table in fetched.items()]
    if (rows := screen_run.rows(candidates, recipe, is_shared=False)) is not None:
        show(rows, recipe, source_of)


def show(
    rows: list[Screened],
    recipe: Recipe,
    source_of: Callable[[str, Table], current.Loaded],
    forecasts_on_offer: int = 0,
    errors: bool = False,
    since: str = "",
) -> None:
    def open_row(row: Screened) -> None:
        assert row.table
        current.use(source_of(row.name, row.table))
        screened = replace(recipe.selection, column=row.column, minus=row.minus)
        current.choose(**opening(screened), steady=recipe.standardize)
        reminder = screen_words.reminder(row, sum(other.verdict is not None for other in rows))
        state.put(screened=(series_of(row).digest, reminder) if len(rows) > 1 else None)
        frame.go_to("")

    own = stored_recipe.without_model()
    if errors:
        own = replace(own, selection=replace(own.selection, minus=None))
    carried = running.carried_over(recipe, own, stored_recipe.has_model())
    screen_results.show(rows, recipe, carried, open_row, forecasts_on_offer, since)


def opening(screened: Selection) -> dict[str, object]:
    """The choices that show a series as it was screened. What the screen left open stays."""
    choices = {name: value for name, value in vars(screened).items() if name != "name"}
    if screened.transform is None:
        del choices["transform"]
    return choices


frame.page("screen", screen)
