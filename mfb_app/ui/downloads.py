"""Keep a download's file until the browser has had time to fetch it.

Streamlit builds the file on a click, and gives it to no session. Any two runs of other visitors
then sweep it away, on a busy server before the browser asks. This rests on its internals.
"""

import time
from typing import Any

_MOST_SECONDS = 60
#: For each file that is held: the name that stands in for a session, and since when.
_held: dict[str, float] = {}


def hold_until_fetched(files: Any) -> None:
    """``files`` is Streamlit's manager of media files."""
    store = files._storage.load_and_get_id

    def stored_and_held(content: Any, mime: str, kind: Any, name: str | None = None) -> str:
        file_id: str = store(content, mime, kind, name)
        # The manager's lock is held here, so no sweep comes in between.
        holder = f"download {file_id}"
        files._files_by_session_and_coord[holder][holder] = file_id
        _held[holder] = time.monotonic()
        return file_id

    files._storage.load_and_get_id = stored_and_held


def release_old(files: Any, seconds: float) -> bool:
    """Whether any was let go. None outlasts a closed tab's data, which stay for ``seconds``."""
    oldest = time.monotonic() - min(seconds, _MOST_SECONDS)
    old = [holder for holder, since in list(_held.items()) if since < oldest]
    for holder in old:
        del _held[holder]
        files.clear_session_refs(holder)
    return bool(old)
