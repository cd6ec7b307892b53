"""Widgets that show a stored setting and write changes back to it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

import streamlit as st

from mfb_app.ui import state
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


def bound(name: str, shown: Any, clears: Sequence[str] = ()) -> dict[str, Any]:
    """The arguments that tie a widget to the setting ``name``. A change resets ``clears``."""
    key = f"widget_{name}"
    st.session_state["drawn"][key] = shown
    held = (place.get(key, ...) for place in (st.session_state["in_browser"], st.session_state))
    # Sending it needlessly would undo what the user is typing just now.
    if any(value != shown for value in held):
        st.session_state[key] = shown

    def store() -> None:
        state.reset(name, *clears)
        # An emptied field goes back to its default.
        if (value := st.session_state[key]) is not None:
            state.put(**{name: tuple(value) if isinstance(value, list) else value})

    return {"key": key, "on_change": store}


def settle(name: str, fits: Callable[[Any], bool], automatic: Any = None) -> Any:
    """The stored value if it suits the data; else the default, or ``automatic`` for none."""
    if state.get(name) is not None and not fits(state.get(name)):
        state.fall_back(name)
    return automatic if state.get(name) is None else state.get(name)


def select(
    name: str,
    label: str,
    tip: str,
    options: Sequence[Any] | Mapping[Any, str] | None = None,
    *,
    automatic: Any = None,
    widget: str = "selectbox",
    clears: Sequence[str] = (),
    **more: Any,
) -> Any:
    """``options`` may map each value to its label. ``widget`` names the Streamlit function."""
    choices = ALL[name].options if options is None else options
    value = settle(name, lambda value: value in choices, automatic)
    labels = choices.__getitem__ if isinstance(choices, Mapping) else str
    if widget == "segmented_control":
        more["required"] = True
    getattr(st, widget)(
        label, list(choices), format_func=labels, help=tip, **bound(name, value, clears), **more
    )
    return value


def optional(name: str, label: str, tip: str, options: Sequence[str]) -> Any:
    """A choice that can be left to detection."""
    value = state.get(name)
    choices = list(dict.fromkeys([*options, *([] if value is None else [value])]))
    st.selectbox(label, choices, None, help=tip, placeholder="Automatic", **bound(name, value))
    return value


def number(
    name: str,
    label: str,
    tip: str,
    *,
    most: int | None = None,
    automatic: int | None = None,
    step: int = 1,
) -> Any:
    least, top = ALL[name].bounds[0], ALL[name].bounds[1] if most is None else most
    value = settle(name, lambda value: value <= top, automatic)
    value = value if value is None else min(value, top)
    st.number_input(
        label, least, top, None, step, help=tip, placeholder="Automatic", **bound(name, value)
    )
    return value


def switch(name: str, label: str, tip: str, *, widget: str = "toggle") -> bool:
    value: bool = state.get(name)
    getattr(st, widget)(label, help=tip, **bound(name, value))
    return value


def several(name: str, label: str, tip: str, options: Sequence[str]) -> None:
    value = settle(name, lambda chosen: set(chosen) <= set(options))
    st.multiselect(label, options, help=tip, placeholder="None", **bound(name, list(value)))


def slider(name: str, label: str, tip: str) -> float:
    value: float = round(state.get(name), 6)
    st.slider(label, *ALL[name].bounds, step=0.05, help=tip, **bound(name, value))
    return value


def day(name: str, label: str, tip: str, first: date, last: date, automatic: date) -> date:
    value: date = min(max(state.get(name) or automatic, first), last)
    st.date_input(label, None, first, last, help=tip, format="YYYY-MM-DD", **bound(name, value))
    return value


def text(name: str, label: str, tip: str, *, widget: str = "text_input", **more: Any) -> str:
    value: str = state.get(name) or ""
    getattr(st, widget)(label, help=tip, **bound(name, value), **more)
    return value
