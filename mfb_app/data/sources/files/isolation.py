"""Call a native reader so that, whatever it does, the user gets a message."""

from typing import Any

from mfb_app.config import MEGABYTE
from mfb_app.data.notes import DataError
from mfb_app.native.sheets import RefusalError
from mfb_app.native.worker import CrashError, isolated


def read_apart(reader: str, *arguments: object, size: int, spare_mb: int, damaged: str) -> Any:
    """``size`` is the unpacked size, which sets how much memory and time the reader gets."""
    try:
        memory = spare_mb * MEGABYTE + 20 * size
        return isolated(reader, *arguments, memory=memory, seconds=60 + 2 * size / MEGABYTE)
    except RefusalError as refusal:
        raise DataError(str(refusal)) from None
    except CrashError:
        raise DataError(damaged) from None
