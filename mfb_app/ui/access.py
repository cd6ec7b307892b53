"""Who may use the dashboard. Any fault in the sign-in configuration keeps everyone out."""

import logging
from collections.abc import Mapping
from pathlib import Path

import streamlit as st

from mfb_app.config import allowed_users
from mfb_app.ui import sign_ins
from mfb_app.ui.display import box

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_log = logging.getLogger(__name__)


def is_allowed(user: Mapping[str, object], allowed: list[str]) -> bool:
    """``allowed`` holds addresses, and domains with or without a leading @."""
    address = user.get("email")
    if not isinstance(address, str) or not address.isascii() or address.count("@") != 1:
        return False
    # Some providers leave the claim out; one that sends it is believed.
    if str(user.get("email_verified", True)).lower() != "true":
        return False
    domain = address.lower().partition("@")[2]
    return not {address.lower(), domain, f"@{domain}"}.isdisjoint(allowed)


def is_open() -> bool:
    """Whether the host has asked for no sign-in at all, not even by halves."""
    try:
        return allowed_users() is None and _auth_section() is None
    except Exception:
        return False


def admit() -> bool:
    """Whether this visitor may go on. If not, the page says why."""
    if is_open():
        return True
    allowed = allowed_users()
    try:
        auth = _auth_section()
    except Exception:
        _log.exception("secrets.toml cannot be read")
        return _closed("secrets.toml cannot be read")
    if not allowed:
        return _closed("MFB_ALLOWED_USERS names nobody")
    if missing := [key for key in _AUTH_KEYS if not (isinstance(auth, Mapping) and auth.get(key))]:
        return _closed(f"[auth] in secrets.toml lacks {', '.join(missing)}")
    # A tab that was open keeps its user after a sign-out in another.
    if sign_ins.has_ended(st.context.cookies):
        box("You have signed out. Reload the page to sign in again.")
        sign_out_button()
        return False
    if not st.user.get("is_logged_in"):
        st.title("Sign in")
        st.write("This dashboard is for invited users.")
        if st.button("Sign in", type="primary"):
            st.login()
        return False
    if not is_allowed(st.user, allowed):
        who = st.user.get("email") or "This account"
        box(
            f"{who} is not on this dashboard's list. Ask its host, or use another account.", "error"
        )
        sign_out_button()
        return False
    sign_ins.record(st.context.cookies, admitted=True)
    return True


def sign_out_button() -> None:
    if st.user.get("is_logged_in") and st.button("Sign out", type="tertiary"):
        sign_ins.record(st.context.cookies, admitted=False)
        st.logout()


def _auth_section() -> object:
    # Streamlit raises the same error for a broken file as for none, so look for the files.
    paths = [Path(path) for path in st.get_option("secrets.files")]
    if any(path.is_dir() and path.suffix == ".toml" for path in paths):
        raise IsADirectoryError("Docker mounts a missing file as a folder")
    present = any(path.exists() or path.is_symlink() for path in paths)
    return st.secrets.get("auth") if present else None


def _closed(reason: str) -> bool:
    _log.error("Sign-in is misconfigured, so nobody is let in: %s", reason)
    box("Sign-in is not set up correctly, so nobody can enter. The server's log says why.", "error")
    return False
