"""One visitor's settings. They are kept apart from the widgets, so they outlive a page."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from mfb_app.data.notes import quoted
from mfb_app.recipe import Message
from mfb_app.ui.preferences import ALIASES, ALL, LINKABLE, READING, as_text


def _chosen() -> dict[str, Any]:
    stored: dict[str, Any] = st.session_state.setdefault("chosen", {})
    return stored


def get(name: str) -> Any:
    return _chosen().get(name, ALL[name].default)


def chosen(names: Iterable[str]) -> dict[str, Any]:
    # Each look into the session's state takes a lock.
    stored = _chosen()
    return {name: stored.get(name, ALL[name].default) for name in names}


def changed(names: Iterable[str]) -> dict[str, Any]:
    """Those that are not at their default."""
    values = chosen(names).items()
    return {name: value for name, value in values if value not in (None, ALL[name].default)}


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
    value = quoted(as_text(get(name)))
    notify(f"The setting {name} = {value} does not fit here, so its default is used.")
    reset(name)


def of_the_link(page: str) -> dict[str, Any]:
    """The settings in the page's address."""
    known = LINKABLE | READING if "data" in st.query_params else LINKABLE
    link = {}
    for given, text in st.query_params.items():
        name = ALIASES.get(page, {}).get(given, given)
        try:
            link[name] = known[name].parse(text)
        except (KeyError, ValueError):
            if name in known:
                notify(f"The link's {name} = {quoted(text)} is not valid, so its default is used.")
    if "compare_with" in link:
        link.setdefault("view", "compare")
    return link


def as_query(names: Iterable[str]) -> dict[str, str]:
    return {name: as_text(value) for name, value in changed(names).items()}


def write_address(query: dict[str, str]) -> None:
    # Each change is an entry in the browser's history, so a bare address is not spelled out.
    is_bare = not st.query_params and query == {"example": ALL["example"].default}
    if st.query_params.to_dict() != query and not is_bare:
        st.query_params.from_dict(query)
