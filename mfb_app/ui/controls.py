"""Widgets that show a stored setting and write changes back to it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any

import streamlit as st

from mfb_app.data.reading.typed_dates import as_day
from mfb_app.ui import current, state
from mfb_app.ui.preferences import ALL


@contextmanager
def drawing(page: str) -> Iterator[None]:
    """Wrap a page's run, to learn which values the browser's widgets are sure to hold.

    After a page switch or an interrupted run, none: a new widget that is not sent its value shows
    its first option, and reports that back as the user's choice.
    """
    last_page, values = st.session_state.pop("last_drawn", (None, {}))
    st.session_state["in_browser"] = values if last_page == page else {}
    drawn: dict[str, Any] = {}
    st.session_state["drawn"] = drawn
    yield
    st.session_state["last_drawn"] = page, drawn


def bound(name: str, displayed: Any, twin: str = "", look: object = None) -> dict[str, Any]:
    """The arguments that tie a widget to the setting ``name``.

    ``twin`` tells a second widget for the same setting from the first. ``look`` is the value's
    label, which is what a browser holds of a choice.
    """
    key = f"widget_{name}{twin}"
    st.session_state["drawn"][key] = displayed, look
    in_browser = st.session_state["in_browser"].get(key) == (displayed, look)
    # Sending it needlessly would undo what the user is typing just now.
    if not in_browser or st.session_state.get(key, ...) != displayed:
        st.session_state[key] = displayed

    def store() -> None:
        value = st.session_state[key]
        # An emptied field goes back to its default.
        if value is None:
            value = ALL[name].default
        current.choose(**{name: tuple(value) if isinstance(value, list) else value})

    return {"key": key, "on_change": store}


def settle(name: str, fits: Callable[[Any], bool], automatic: Any = None) -> Any:
    """The stored value if it suits the data; else the default, or ``automatic`` for none."""
    if state.get(name) is not None and not fits(state.get(name)):
        state.fall_back(name)
    return automatic if state.get(name) is None else state.get(name)


def draw(name: str, widget: str = "", **given: Any) -> Any:
    """The control that a setting's declaration calls for, and its value.

    ``given`` may narrow its ``options`` or ``bounds`` to the data, and name the ``automatic`` value
    that stands for none. ``twin`` tells a second control for the same setting, with its ``label``,
    from the first. The rest goes to Streamlit's function, which ``widget`` may name.
    """
    option, automatic = ALL[name], given.pop("automatic", None)
    choices, (least, most) = (
        given.pop("options", option.options),
        given.pop("bounds", option.bounds),
    )
    twin, tip = given.pop("twin", ""), given.pop("help", option.tip)
    label = given.pop("label", option.label)
    value, usual = state.get(name), "toggle"
    if option.kind is tuple:
        value = list(settle(name, lambda chosen: set(chosen) <= set(choices)))
        usual, given = "multiselect", {"options": choices, "placeholder": "None"}
    elif choices:
        if option.default is None and automatic is None:
            # Left to detection, where a choice that the data no longer offer must stay in sight.
            if not isinstance(choices, Mapping):
                choices = {choice: str(choice) for choice in choices}
            if value is not None and value not in choices:
                choices = {**choices, value: str(value)}
            given = {"index": None, "placeholder": "Automatic"} | given
        value, usual = settle(name, choices.__contains__, automatic), "selectbox"
        labels = choices.__getitem__ if isinstance(choices, Mapping) else str
        given |= {"options": list(choices), "format_func": labels}
        given |= {"required": True} if widget == "segmented_control" else {}
    elif option.kind is str:
        value, usual = value or "", "text_input"
    elif option.kind is date:
        day = as_day(value, is_end=name == "end") if isinstance(value, str | date) else None
        value, usual = min(max(day or automatic, least), most), "date_input"
        given |= {"value": None, "format": "YYYY-MM-DD"}
    elif option.kind is float:
        value, usual, given = round(value, 6), "slider", {"step": 0.05}
    elif option.kind is int:
        value, usual = settle(name, lambda value: value <= most, automatic), "number_input"
        value = value if value is None else min(value, most)
        given = {"value": None, "step": 1, "placeholder": "Automatic"} | given
    given |= {} if least is None or choices else {"min_value": least, "max_value": most}
    look = choices.get(value) if isinstance(choices, Mapping) else None
    getattr(st, widget or usual)(label, help=tip, **given, **bound(name, value, twin, look))
    return value


def number(name: str, label: str = "", placeholder: str = "") -> None:
    """A field for any real number, which may be left empty."""
    option = ALL[name]
    least, most = option.bounds
    st.number_input(
        label or option.label, least, most, None, step=1.0, format="%g", help=option.tip,
        placeholder=placeholder, **bound(name, state.get(name), "number"),
    )  # fmt: skip
