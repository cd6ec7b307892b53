"""Running a screen once, and only when it is wanted."""

from dataclasses import replace
from typing import Literal

import streamlit as st

from mfb_app.data import Table
from mfb_app.data.notes import counted
from mfb_app.recipe import Recipe
from mfb_app.screening import changes, running
from mfb_app.screening.candidates import Candidate
from mfb_app.screening.rows import Screened
from mfb_app.ui import current, display, frame, state
from mfb_app.wording.answer import Answer

QUESTION = "Which series are not white noise?"
# Up to so many, a screen takes about a second and needs no button.
_QUICK_SERIES, _QUICK_VALUES = 20, 20_000


def confirm() -> None:
    """The next screen runs without asking."""
    st.session_state["screen_confirmed"] = True


def offer_errors(count: int, kind: Literal["primary", "secondary"] = "secondary") -> None:
    def accept() -> None:
        state.put(screen_errors=True)
        confirm()

    st.button(
        f"Test the errors of {counted(count, 'forecast')}", on_click=accept, type=kind,
        help="Which forecasts are off, and by how much?",
    )  # fmt: skip


def rows(
    candidates: list[Candidate], recipe: Recipe, is_shared: bool, forecasts_on_offer: int = 0
) -> list[Screened] | None:
    """None while the page waits for its button."""
    recipe = replace(recipe, selection=replace(recipe.selection, column=None))
    tables = [one.table if isinstance(one.table, Table) else None for one in candidates]
    sources = (
        (c.name, table, c.column, c.minus) for c, table in zip(candidates, tables, strict=True)
    )
    key, is_confirmed = (tuple(sources), recipe), st.session_state.pop("screen_confirmed", False)
    last_key, screened = st.session_state.get("screening", (None, []))
    if key == last_key:
        return list(screened)
    # Tickers are screened while an example may be loaded, whose store is everyone's.
    memo = frame.memo() if is_shared or all(t is current.active().table for t in tables) else None
    is_known = is_shared and memo is not None and key in memo
    if not (
        is_confirmed or is_known or _is_quick(tables) or _asked(len(tables), forecasts_on_offer)
    ):
        return None

    def run() -> list[Screened]:
        track = display.progress_here(running.memory_needed(candidates, recipe.settings))
        return running.screen(candidates, recipe, track, memo)

    screened = memo.get(key, run) if is_shared and memo is not None else run()
    st.session_state["screening"] = key, screened
    st.session_state.pop("screen_view", None)
    return list(screened)


def earlier_screen() -> current.Loaded | None:
    """The saved screen whose choices were taken for the current data."""
    earlier = current.loaded_tables().saved_screen
    return earlier if earlier and earlier.document == current.kept().since else None


def with_changes(earlier: list[Candidate], rows: list[Screened], recipe: Recipe) -> list[Screened]:
    key = st.session_state["screening"][0], current.kept().since
    last_key, compared = st.session_state.get("screening_since", (None, []))
    if key != last_key:
        track = display.progress_here(running.memory_needed(earlier, recipe.settings))
        compared = changes.since(earlier, rows, recipe, track)
        st.session_state["screening_since"] = key, compared
        st.session_state.pop("screen_view", None)
    return list(compared)


def _is_quick(tables: list[Table | None]) -> bool:
    values = sum(len(table.rows) for table in tables if table)
    return len(tables) <= _QUICK_SERIES and values <= _QUICK_VALUES


def _asked(count: int, forecasts: int) -> bool:
    with (place := st.empty()).container():
        display.answer(Answer(QUESTION, "Each gets a verdict, adjusted for how many there are."))
        with st.container(horizontal=True):
            if forecasts:
                offer_errors(forecasts, "primary")
            pressed = st.button(
                f"Test {count:,} series", type="secondary" if forecasts else "primary"
            )
    if pressed:
        place.empty()
    return pressed
