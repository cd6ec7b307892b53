"""The sign-ins that this process has admitted or seen end, each known by its content."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Mapping

from streamlit.web.server.starlette.starlette_websocket import _get_signed_cookie_with_chunks

_COOKIE, _MOST = "_streamlit_user", 50_000
_lock = threading.Lock()
#: True for admitted, and False for signed out.
_known: OrderedDict[bytes, bool] = OrderedDict()


def _key(cookies: Mapping[str, str]) -> bytes | None:
    """One sign-in's cookie has many spellings, and one verified content, with its own nonce."""
    content = _get_signed_cookie_with_chunks(dict(cookies), _COOKIE)
    return hashlib.sha256(content).digest() if content else None


def record(cookies: Mapping[str, str], admitted: bool) -> None:
    if key := _key(cookies):
        with _lock:
            _known[key] = admitted and _known.get(key, True)
            _known.move_to_end(key)
            if len(_known) > _MOST:
                _known.popitem(last=False)


def is_admitted(cookies: Mapping[str, str]) -> bool:
    return _known.get(_key(cookies) or b"", False)


def has_ended(cookies: Mapping[str, str]) -> bool:
    return not _known.get(_key(cookies) or b"", True)
