"""The sign-ins that this process has admitted or seen end, each known by its cookie."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Mapping

_COOKIE, _MOST = "_streamlit_user", 50_000
_lock = threading.Lock()
#: True for admitted, and False for signed out.
_known: OrderedDict[bytes, bool] = OrderedDict()


def _key(cookies: Mapping[str, str]) -> bytes | None:
    # A long cookie comes in numbered pieces.
    pieces = sorted(
        (name, value.strip('"'))
        for name, value in cookies.items()
        if name.rstrip("_0123456789") == _COOKIE
    )
    return hashlib.sha256(repr(pieces).encode()).digest() if pieces else None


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
