"""Every file that we write is complete or untouched, and replaces only one of its own kind."""

import os
import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from mfb_app.data import DataError
from mfb_app.data.notes import quoted
from mfb_app.data.sources.files.formats import starts_as_a_saved_analysis


def _starts_with(pattern: bytes) -> Callable[[bytes], bool]:
    return lambda head: bool(re.match(rb"(?:\xef\xbb\xbf)?\s*" + pattern, head, re.IGNORECASE))


#: What each output is called, and how its first bytes show it.
KINDS = {
    "report": _starts_with(rb"<(?:!doctype html|html)"),
    "saved analysis": starts_as_a_saved_analysis,
    "table of residuals": _starts_with(rb"(?:date|observation),value,fitted,residual"),
    "table of parts": _starts_with(rb"time,value,mean,"),
}


def check_replaceable(path: str | Path, kind: str) -> None:
    target = Path(path)
    try:
        if not target.is_file():
            return
        with target.open("rb") as file:
            head = file.read(200)
    except OSError as error:
        raise _unwritable(path, error) from None
    if head and not KINDS[kind](head):
        raise DataError(
            f"{quoted(path, 200)} exists and is no {kind}, so it was not overwritten. Give the "
            f"{kind} another name, or remove that file first."
        )


def write(content: bytes, path: str | Path, kind: str) -> None:
    check_replaceable(path, kind)
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device cannot be replaced.
            Path(path).write_bytes(content)
        else:
            _replace(Path(path).resolve(), content)
    except OSError as error:
        raise _unwritable(path, error) from None


def _replace(target: Path, content: bytes) -> None:
    """By way of a hidden file beside it, which takes its place only when it is whole."""
    draft = target.with_name(f".{uuid4().hex}.part")
    try:
        if target.exists():
            # A file that is protected against writing stays so.
            target.open("ab").close()
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _unwritable(path: str | Path, error: OSError) -> DataError:
    return DataError(
        f"{quoted(path, 200)} cannot be written ({error.strerror or error}). Check its path, and "
        "the disk's free space."
    )
