"""One visitor's settings. They are kept apart from the widgets, so they outlive a page."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from mfb_app.data.notes import quoted
from mfb_app.recipe import Message
from mfb_app.ui.preferences import ALIASES, ALL, LINKABLE, as_text


def _chosen() -> dict[str, Any]:
    stored: dict[str, Any] = st.session_state.setdefault("chosen", {})
    return stored


def is_new() -> bool:
    return "chosen" not in st.session_state


def get(name: str) -> Any:
    return _chosen().get(name, ALL[name].default)


def chosen(names: Iterable[str]) -> dict[str, Any]:
    return {name: get(name) for name in names}


def put(**values: Any) -> None:
    _chosen().update(values)


def reset(*names: str) -> None:
    for name in names:
        _chosen().pop(name, None)


def take(*names: str) -> dict[str, Any]:
    """Reset these settings, and return those that had been chosen."""
    return {name: _chosen().pop(name) for name in names if name in _chosen()}


def notify(text: str, kind: str = "warning") -> None:
    """Queue a notice for the top of the page."""
    st.session_state.setdefault("notices", []).append(Message(kind, text))


def take_notices() -> list[Message]:
    notices: list[Message] = st.session_state.pop("notices", [])
    return notices


def fall_back(name: str) -> None:
    """Give up a setting that does not suit the data, and say so."""
    notify(f"The setting {name} = {quoted(get(name))} does not fit here, so its default is used.")
    reset(name)


def read_address(page: str) -> None:
    """Take the settings from the link that opened this session."""
    if not is_new():
        return
    stored = _chosen()
    for given, text in st.query_params.items():
        name = ALIASES.get(page, {}).get(given, given)
        try:
            stored[name] = LINKABLE[name].parse(text)
        except (KeyError, ValueError):
            if name in LINKABLE:
                notify(f"The link's {name} = {quoted(text)} is not valid, so its default is used.")
    if "compare_with" in stored:
        stored.setdefault("view", "compare")


def as_query(names: Iterable[str]) -> dict[str, str]:
    return {n: as_text(get(n)) for n in names if get(n) not in (None, ALL[n].default)}


def write_address(query: dict[str, str]) -> None:
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
