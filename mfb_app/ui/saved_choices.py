"""Between the visitor's settings and the choices of a saved analysis."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from mfb_app.data import DataError, Table
from mfb_app.data.notes import quoted
from mfb_app.data.preparing.selection import SELECTION
from mfb_app.recipe import Result
from mfb_app.recipe.choices import CHOICES, USES
from mfb_app.recipe.saving import SavedChoices
from mfb_app.ui import current, state, stored_recipe
from mfb_app.ui.preferences import ALL, READING, TABLE_BOUND, as_text

#: From a choice's name to that of its setting. A lesson had the name "against" first.
_SETTINGS = {name: name for name in CHOICES | USES if name not in (*READING, "mean_alone")}
_SETTINGS["against"] = "compare_with"
_LOWEST_LEVEL = 0.001


def of_the_page(page: str, result: Result) -> SavedChoices:
    """With the model, also where this page does not apply it."""
    recipe = replace(result.recipe, model=None)
    with suppress(DataError):
        recipe = replace(recipe, model=stored_recipe.model())
    saved = SavedChoices.of(replace(result, recipe=recipe))
    choices = {name: value for name, value in saved.choices.items() if name not in USES}
    choices |= state.changed(name for name in USES if name in _SETTINGS)
    if state.get("residuals") and "mean_alone" in saved.choices:
        choices["mean_alone"] = True
    return replace(saved, choices=choices, page=page)


def restore(saved: SavedChoices, table: Table) -> None:
    """On its own data."""
    take(saved.for_table(table), saved.page)


def take(saved: Mapping[str, Any], page: str) -> None:
    """In place of every choice so far. ``page`` is the one that they were saved from."""
    choices = dict(saved)
    current.keep_settings_to_this_document()
    state.reset(*_SETTINGS.values(), *TABLE_BOUND, "screen_transform")
    if page == "screen":
        state.put(screen_transform=choices.pop("transform", "auto"))
        st.session_state["screen_confirmed"] = True
    if "against" in choices and page != "sub_periods":
        choices.setdefault("view", "compare")
    if choices.pop("mean_alone", False):
        choices["residuals"] = True
    _put(choices)


def hold(detected: Mapping[str, Any], table: Table) -> None:
    """Fix each automatic choice that would now come out otherwise than it did."""
    chosen = state.changed(SELECTION)
    held = SavedChoices(chosen, {n: v for n, v in detected.items() if n not in chosen})
    state.put(**held.for_table(table))


def in_settings() -> dict[str, Any]:
    """Every setting that a saved analysis can hold."""
    return state.chosen(_SETTINGS.values())


def _put(choices: Mapping[str, Any]) -> None:
    for name, value in choices.items():
        if name in READING:
            continue
        if _is_offered(_SETTINGS[name], value):
            state.put(**{_SETTINGS[name]: value})
        else:
            state.notify(
                f"The saved {name} = {quoted(as_text(value))} is beyond what the dashboard offers, "
                "so its default is used. The command line takes it."
            )


def _is_offered(setting: str, value: Any) -> bool:
    """A file may ask no more of the server than a link may."""
    # A flag takes any value of these two, and their controls can show one more.
    if setting == "level":
        return bool(value >= _LOWEST_LEVEL)
    if setting == "draws":
        return bool(value <= max(ALL["draws"].options))
    try:
        ALL[setting].parse(as_text(value))
    except (KeyError, ValueError):
        return False
    return True
