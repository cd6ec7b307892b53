"""What can be told of a file before it is read: its sheets, and the memory that it needs."""

from contextlib import suppress

from mfb_app.data.notes import DataError
from mfb_app.data.sources.files.archives import Archive, gunzipped
from mfb_app.data.sources.files.formats import file_format
from mfb_app.data.sources.files.typed_tables import typed_memory
from mfb_app.data.sources.files.workbook import Workbook, kind_and_size

PACKED = ("zip", "gzip")
# Each a byte of the file. A number becomes several arrays' entries, and in JSON an object first.
_BYTES_TO_READ = {"text": 10, "json": 40, "wav": 20}


def check_depth(depth: int) -> None:
    if depth > 1:
        raise DataError("The file is an archive within archives. Unpack it, and load the table.")


def memory_needed(data: bytes, depth: int = 0) -> int:
    """About the most bytes that reading takes."""
    kind = file_format(data)
    if kind in PACKED:
        check_depth(depth)
        if kind == "gzip":
            return len(inner := gunzipped(data)) + memory_needed(inner, depth + 1)
        archive = Archive(data)
        return archive.size + sum(_member_memory(archive, name, depth) for name in archive.names)
    if kind == "workbook":
        return 12 * kind_and_size(data)[1]
    if kind == "text" and data[:100].lstrip().startswith(b"["):
        kind = "json"
    return _BYTES_TO_READ[kind] * len(data) if kind in _BYTES_TO_READ else typed_memory(data, kind)


def _member_memory(archive: Archive, name: str, depth: int) -> int:
    try:
        return memory_needed(archive.read(name), depth + 1)
    except DataError:
        return 0


def sheet_names(data: bytes) -> tuple[str, ...]:
    """A workbook's sheets, or the files of an archive that has several. None of anything else."""
    with suppress(DataError):
        if (kind := file_format(data)) == "zip" and len((archive := Archive(data)).names) > 1:
            return archive.names
        if kind in PACKED:
            data = gunzipped(data) if kind == "gzip" else archive.read(archive.names[0])
        return Workbook(data).sheets if file_format(data) == "workbook" else ()
    return ()


def several_files(data: bytes) -> Archive | None:
    """If it is a zip of more than one table."""
    with suppress(DataError):
        if file_format(data) == "zip" and len((archive := Archive(data)).names) > 1:
            return archive
    return None
