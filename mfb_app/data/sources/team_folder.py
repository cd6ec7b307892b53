"""The tables and saved analyses in a host's folder, which is only ever read."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from mfb_app.config import team_folder
from mfb_app.data.notes import DataError, quoted
from mfb_app.data.sources.size_limits import check_file_size

_ENDINGS = (
    ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".parquet", ".dta", ".wav", ".mfb",
    ".json", ".jsonl", ".ndjson", ".gz", ".zip", ".lvm",
)  # fmt: skip
_DEEPEST, _MOST_FILES = 3, 1000
# Hidden files, and the lock that Office puts beside an open one.
_UNLISTED = (".", "~$")


@dataclass(frozen=True)
class TeamFile:
    """One version of a file: it differs from the file that replaces it."""

    #: Its path within the folder, as a link has it.
    name: str
    path: Path
    size: int
    stamp: tuple[int, ...]

    def content(self) -> bytes:
        check_file_size(self.size)
        try:
            with self.path.open("rb") as file:
                return file.read(self.size + 1)
        except OSError as error:
            raise DataError(f"It cannot be opened ({error.strerror}). Tell the host.") from None


def listing() -> dict[str, TeamFile]:
    root = team_folder()
    files = islice(_files(root, root, "") if root else (), _MOST_FILES)
    return {file.name: file for file in files}


def listed_file(name: str, files: dict[str, TeamFile]) -> TeamFile:
    """A name is only ever looked up, and never made into a path."""
    if name not in files:
        raise DataError(f"The team's folder has no file {quoted(name, 80)}. Choose another.")
    return files[name]


def _may_be_listed(path: Path, root: Path) -> bool:
    """Of the file that a link leads to, as much as of the link."""
    if not path.is_relative_to(root) or not path.name.lower().endswith(_ENDINGS):
        return False
    return not any(part.startswith(_UNLISTED) for part in path.relative_to(root).parts)


def _files(root: Path, folder: Path, prefix: str) -> Iterator[TeamFile]:
    entries: list[os.DirEntry[str]] = []
    with suppress(OSError), os.scandir(folder) as found:
        entries = sorted(found, key=lambda entry: entry.name.casefold())
    for entry in entries:
        if entry.name.startswith(_UNLISTED) or not entry.name.isprintable():
            continue
        # A file can go while it is being listed.
        with suppress(OSError, RuntimeError):
            if entry.is_dir(follow_symlinks=False) and prefix.count("/") < _DEEPEST:
                yield from _files(root, Path(entry.path), f"{prefix}{entry.name}/")
            elif entry.name.lower().endswith(_ENDINGS) and entry.is_file():
                path, status = Path(entry.path).resolve(), entry.stat()
                if _may_be_listed(path, root):
                    stamp = status.st_ino, status.st_mtime_ns, status.st_ctime_ns
                    yield TeamFile(prefix + entry.name, path, status.st_size, stamp)
