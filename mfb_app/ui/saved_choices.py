"""Between the visitor's settings and the choices of a saved analysis."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from mfb_app.data import DataError, Table
from mfb_app.data.notes import quoted
from mfb_app.recipe import Result
from mfb_app.recipe.carrying import carried_to
from mfb_app.recipe.choices import CHOICES, USES
from mfb_app.recipe.saving import SavedChoices
from mfb_app.ui import state, stored_recipe
from mfb_app.ui.preferences import ALL, READING, TABLE_BOUND, as_text

#: From a choice's name to that of its setting. A lesson had the name "against" first.
_SETTINGS = {name: name for name in CHOICES | USES if name not in READING}
_SETTINGS["against"] = "compare_with"
_LOWEST_LEVEL = 0.001


def of_the_page(page: str, result: Result) -> SavedChoices:
    """With the model, also where this page does not apply it."""
    recipe = replace(result.recipe, model=None)
    with suppress(DataError):
        recipe = replace(recipe, model=stored_recipe.model())
    saved = SavedChoices.of(replace(result, recipe=recipe))
    choices = {name: value for name, value in saved.choices.items() if name != "residuals"}
    return replace(saved, choices=choices | state.changed(USES), page=page)


def restore(saved: SavedChoices, table: Table) -> None:
    """In place of every choice so far."""
    choices = saved.for_table(table)
    state.reset(*_SETTINGS.values(), *TABLE_BOUND, "screen_transform")
    if saved.page == "screen":
        state.put(screen_transform=choices.pop("transform", "auto"))
        st.session_state["screen_confirmed"] = True
    if "against" in choices and saved.page != "sub_periods":
        choices.setdefault("view", "compare")
    _put(choices)


def carry(settings: Mapping[str, Any], table: Table) -> None:
    """Another table's settings, as far as they fit this one."""
    names = {setting: name for name, setting in _SETTINGS.items()}
    made = (name for name in settings if name in names and settings[name] != ALL[name].default)
    choices, notes = carried_to(table, {names[name]: settings[name] for name in made}, {})
    state.reset(*TABLE_BOUND)
    _put(choices)
    st.session_state["screen_confirmed"] = bool(state.get("screen_errors"))
    for note in notes:
        state.notify(note.text, "warning" if note.warning else "info")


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
