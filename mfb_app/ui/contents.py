"""What a saved analysis or a team's file holds, read within the server's memory."""

from dataclasses import dataclass, field

from mfb_app.data import ReadOptions, Table, read_bytes
from mfb_app.data.sources.files.formats import file_format
from mfb_app.data.sources.files.inspecting import memory_needed, sheet_names
from mfb_app.data.sources.saved import SavedFile
from mfb_app.hosting import memory
from mfb_app.recipe.saving import SavedChoices
from mfb_core import InputError


@dataclass(frozen=True)
class Contents:
    #: Empty after an ``error``.
    tables: dict[str, Table] = field(default_factory=dict)
    shown: str = ""
    saved: SavedChoices | None = None
    error: str = ""
    #: About what it keeps in memory.
    nbytes: int = 0
    #: For the options of reading.
    kind: str | None = None
    sheets: tuple[str, ...] = ()


def likely_held(data: bytes, needed: int) -> int:
    """The bytes that a file and its table will keep, at a low guess from those that reading takes.

    It spares the reading of a file that cannot fit. What counts afterwards is ``Table.nbytes``.
    """
    return len(data) + needed // 5


def of_saved(data: bytes, name: str, room: int) -> Contents:
    """``room`` is the most bytes that it may keep."""
    saved, tables, held = SavedFile(data, name), {}, 0
    choices = SavedChoices.read(saved)
    for part in saved.names:
        _check_room(saved.size, room)
        with memory.reserved(saved.size, lasting=True):
            content = saved.content(part)
        needed = memory_needed(content)
        _check_room(held + likely_held(content, needed), room)
        with memory.reserved(needed, lasting=True):
            tables[part] = saved.table(part)
        _check_room(held := held + tables[part].nbytes, room)
    return Contents(tables, saved.shown, choices, nbytes=held)


def of_table(data: bytes, name: str, options: ReadOptions) -> Contents:
    """With the error, where other options might read it."""
    needed, kind = memory_needed(data), file_format(data)
    _check_room(likely_held(data, needed), memory.share())
    with memory.reserved(needed, lasting=True):
        sheets = sheet_names(data)
        try:
            table = read_bytes(data, name, options)
        except memory.BusyError:
            raise
        except InputError as error:
            return Contents(error=str(error), kind=kind, sheets=sheets)
    _check_room(table.nbytes, memory.share())
    return Contents({name: table}, name, nbytes=table.nbytes, kind=kind, sheets=sheets)


def _check_room(size: int, room: int) -> None:
    if size > room:
        raise memory.past_the_share()
