"""A store of recent results, bounded in number and in bytes."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

Result = TypeVar("Result")


class Memo:
    def __init__(self, max_entries: int = 64, max_bytes: int = 32 << 20) -> None:
        self._max_entries, self._max_bytes = max_entries, max_bytes
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        # Downloads are built on another thread.
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                known: Result = self._entries[key][0]
                return known
        result = compute()
        with self._lock:
            self._entries[key] = result, _size(result)
            # The newest stays whatever its size, since the page that asked is still using it.
            while len(self._entries) > 1 and self._overfull():
                self._entries.popitem(last=False)
        return result

    def _overfull(self) -> bool:
        held = sum(size for _, size in self._entries.values())
        return len(self._entries) > self._max_entries or held > self._max_bytes


def _size(value: object) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, list | tuple):
        return sum(map(_size, value))
    return 64 + sum(map(_size, getattr(value, "__dict__", {}).values()))
