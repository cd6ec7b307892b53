"""A store of recent results, bounded in number and in bytes, that computes each only once."""

import hashlib
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, cast

import numpy as np

Result = TypeVar("Result")
# A page needs a series' surrogates and its model at once, and either may be large.
_LARGE_ENTRIES = 2


class Memo:
    """Holds ``max_bytes`` of ordinary results, and the two latest that are over half that size."""

    def __init__(self, max_entries: int = 64, max_bytes: int = 32 << 20) -> None:
        self._max_entries, self._max_bytes = max_entries, max_bytes
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()
        self._computing: weakref.WeakValueDictionary[Hashable, Any] = weakref.WeakValueDictionary()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        with self._lock:
            turn = self._computing.setdefault(key, threading.RLock())
        # If the thread that computes is stopped, the next in line takes over.
        with turn:
            with self._lock:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    known: Result = self._entries[key][0]
                    return known
            result = compute()
            with self._lock:
                self._entries[key] = result, _size(result, set())
                self._evict()
            return result

    def _evict(self) -> None:
        sizes = {key: size for key, (_, size) in self._entries.items()}
        large = [key for key, size in sizes.items() if 2 * size > self._max_bytes]
        for key in large[:-_LARGE_ENTRIES]:
            del self._entries[key]
        for key in large:
            del sizes[key]
        while len(sizes) > self._max_entries or sum(sizes.values()) > self._max_bytes:
            oldest = next(iter(sizes))
            del sizes[oldest], self._entries[oldest]


def _size(value: object, seen: set[int]) -> int:
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(size := getattr(value, "nbytes", None), int):
        return size
    if isinstance(value, list | tuple):
        return sum(_size(item, seen) for item in value)
    parts = value if isinstance(value, dict) else getattr(value, "__dict__", {})
    return 64 + sum(_size(item, seen) for item in parts.values())


def fingerprint(value: Any) -> Hashable:
    """A key that is equal for equal contents."""
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).digest()
    if is_dataclass(value):
        return fingerprint([type(value).__name__, *(getattr(value, f.name) for f in fields(value))])
    if isinstance(value, dict | list | tuple):
        return tuple(map(fingerprint, value.items() if isinstance(value, dict) else value))
    return cast(Hashable, value)
