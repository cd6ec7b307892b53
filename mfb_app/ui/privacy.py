"""What no setting of Streamlit's does for users' data.

This rests on its internals. Tests hold the behaviour, and pyproject.toml bounds
the versions.
"""

import threading
import time
from collections.abc import Callable
from functools import partial

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mfb_app.hosting import memory
from mfb_app.ui import downloads

#: Each session, and when its tab was last known to be open.
_last_seen: dict[str, float] = {}
_first_visitor = threading.Lock()


def keep_data_on_this_machine() -> None:
    # An upload of over 1 MB would pass through a temporary file. 0 means never.
    _replace(MultiPartParser, "spool_max_size", 0)
    # A connection from an unknown origin would make it ask other hosts for its own address.
    for lookup in ("get_external_ip", "get_internal_ip"):
        _replace(net_util, lookup, lambda: None)


def _replace(owner: object, name: str, value: object) -> None:
    if not hasattr(owner, name):
        raise RuntimeError(
            f"{owner} has no {name} any more. Install the versions in requirements.txt."
        )
    setattr(owner, name, value)


def forget_upload(file_id: str) -> None:
    if (context := get_script_run_ctx()) and Runtime.exists():
        Runtime.instance().uploaded_file_mgr.remove_file(context.session_id, file_id)  # type: ignore[attr-defined]


def uploaded_bytes(session: str) -> int:
    files = Runtime.instance().uploaded_file_mgr.file_storage.get(session, {})  # type: ignore[attr-defined]
    return sum(len(file.data) for file in list(files.values()))


def open_tab_check() -> Callable[[], bool]:
    """Tells any thread whether this page's tab is still open."""
    if (context := get_script_run_ctx()) and Runtime.exists():
        return partial(Runtime.instance().is_active_session, context.session_id)
    return lambda: False


def remove_when_closed() -> None:
    """Streamlit drops a closed tab's session only when other visitors come, so a timer does it."""
    if (
        (context := get_script_run_ctx())
        and Runtime.exists()
        and type(Runtime.instance()) is Runtime
    ):
        _last_seen[context.session_id] = time.monotonic()
        if _first_visitor.acquire(blocking=False):
            _start_timer()


def _start_timer() -> None:
    # A session must be closed while Streamlit still lists it, which is for this long.
    downloads.hold_until_fetched(Runtime.instance().media_file_mgr)
    listed = float(st.get_option("server.disconnectedSessionTTL"))
    threading.Thread(target=_sweep, args=(Runtime.instance(), 0.75 * listed), daemon=True).start()


def _sweep(runtime: Runtime, keep: float) -> None:
    loop, closed = runtime.stopped.get_loop(), 0  # type: ignore[attr-defined]
    while not loop.is_closed():
        time.sleep(max(keep / 10, 0.05))
        closed = 2 if downloads.release_old(runtime.media_file_mgr, keep) else closed
        if closed:
            # A download goes at the second asking.
            runtime.media_file_mgr.remove_orphaned_files()
            memory.give_back()
            closed -= 1
        for session, seen in list(_last_seen.items()):
            if runtime.is_active_session(session):
                _last_seen[session] = time.monotonic()
            elif time.monotonic() - seen > keep and not loop.is_closed():
                loop.call_soon_threadsafe(runtime.close_session, session)
                _last_seen.pop(session, None)
                closed = 2
