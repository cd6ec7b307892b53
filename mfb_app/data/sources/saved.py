"""The .mfb file: a zip of the data as they were loaded, and of the choices as JSON.

It holds data only. docs/files.md describes the format. What the choices mean is `recipe/`'s affair.
"""

import io
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa

import mfb_core as mfb
from mfb_app.data.notes import DataError, quoted
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.table import Table
from mfb_app.data.sources import stored_cells
from mfb_app.data.sources.files.archives import Zip, gunzipped
from mfb_app.data.sources.files.formats import SAVED_RECIPE, saved_within
from mfb_app.data.sources.files.reader import file_content, read_bytes
from mfb_app.data.sources.size_limits import check_file_size, check_unpacked_size

#: Raise it with any change that an earlier release would misread, and migrate in `SavedFile`.
VERSION = 1
DAMAGED = "The saved analysis is damaged, or is not one. Save it again from the data."
_FORMAT = "mfb-dashboard analysis"
_LONGEST_RECIPE = 4 << 20


def packed(tables: Mapping[str, Table], shown: str, choices: Mapping[str, Any]) -> bytes:
    """``choices`` go into the JSON as they are. The same analysis always gives the same bytes."""
    members, parts = {}, []
    for number, (name, table) in enumerate(tables.items(), 1):
        options = table.file.options if table.file else table.options
        reading = {option: value for option, value in vars(options).items() if value is not None}
        part: dict[str, Any] = {"name": name, "reading": reading}
        if table.file:
            content, file_name = table.file.content, table.file.name
            part["file"] = file_name
        else:
            content, part["cells"] = stored_cells.stored(table)
            file_name = f"{name}.csv"
        folder = "data" if len(tables) == 1 else f"data/{number}"
        part["path"] = f"{folder}/{plain_file_name(file_name)}"
        members[part["path"]] = content
        parts.append(part)
    record = {
        "format": _FORMAT,
        "version": VERSION,
        "written_by": f"mfb-dashboard {mfb.__version__}",
    }
    record |= {**choices, "shown": shown, "data": parts}
    recipe = json.dumps(record, indent=2, ensure_ascii=False).encode(errors="replace")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        # The recipe comes first, so that even a file that was cut short is known for what it is.
        for path, content in ({SAVED_RECIPE: recipe} | members).items():
            member = zipfile.ZipInfo(path)
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return stream.getvalue()


def plain_file_name(name: str) -> str:
    """One that every system can hold, and that names no folder."""
    return re.sub(r"[^\w.-]+", "_", name).strip("._")[-80:] or "data"


@contextmanager
def faults_as_damage(field: str) -> Iterator[None]:
    """Around any use of a field of the JSON, which can hold anything."""
    try:
        yield
    except mfb.InputError as error:
        raise DataError(f"The saved analysis' {quoted(field)} cannot be used. {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        raise _faulty_field(field) from None
    except (RecursionError, pa.ArrowException):
        raise _faulty_field(field) from None


def _faulty_field(field: str) -> DataError:
    return _damaged(f"{quoted(field)} in its {SAVED_RECIPE} is missing or not valid")


def _damaged(fault: str) -> DataError:
    return DataError(f"The saved analysis is damaged: {fault}. Correct that, or save it again.")


class SavedFile:
    """Opening it reads the JSON alone."""

    def __init__(self, content: bytes, path: str) -> None:
        check_file_size(len(content))
        self._path, (self._zip, recipe) = path, _unwrapped(content)
        self._folder = recipe.removesuffix(SAVED_RECIPE)
        self.record = _record(self._zip, recipe)
        _check_version(self.record)
        with faults_as_damage("data"):
            self._parts = {str(part["name"]): part for part in self.record["data"]}
        with faults_as_damage("shown"):
            self.shown = str(self._parts[self.record["shown"]]["name"])
        with faults_as_damage("path"):
            paths = [self._folder + part["path"] for part in self._parts.values()]
            #: Unpacked, in bytes.
            self.size = sum(self._zip.sizes[member] for member in paths)
        check_unpacked_size(self.size)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._parts)

    def content(self, name: str) -> bytes:
        return self._zip.read(self._folder + self._parts[name]["path"])

    def reading(self, name: str) -> ReadOptions:
        with faults_as_damage("reading"):
            reading = dict(self._parts[name]["reading"])
        for option, value in reading.items():
            with faults_as_damage(option):
                if type(value) not in (int if option == "header_row" else str, type(None)):
                    raise TypeError(option)
                ReadOptions(**{option: value})
        return ReadOptions(**reading)

    def tables(self) -> dict[str, Table]:
        return {name: self.table(name) for name in self._parts}

    def table(self, name: str | None = None, options: ReadOptions | None = None) -> Table:
        """By default the one that was shown, read as it was then."""
        name = self.shown if name is None else name
        if name not in self._parts:
            raise DataError(
                f"The saved analysis holds no {quoted(name)}. Choose from: "
                f"{', '.join(map(quoted, self.names[:12]))}."
            )
        part, reading = self._parts[name], options or self.reading(name)
        if "file" in part:
            table = read_bytes(self.content(name), str(part["file"]), reading)
        else:
            with faults_as_damage("cells"):
                table = stored_cells.restored(self.content(name), part["cells"], reading)
        arguments = (
            [self._path, name] if reading == self.reading(name) else [self._path, name, reading]
        )
        table.code = f"saved_table({', '.join(map(repr, arguments))})"
        return table


def _unwrapped(content: bytes) -> tuple[Zip, str]:
    """Its own zip, out of any zip or gzip that it was sent in; and its recipe's name there."""
    archive = Zip(gunzipped(content) if content.startswith(b"\x1f\x8b") else content, DAMAGED)
    within = saved_within(list(archive.sizes)) or SAVED_RECIPE
    if within.endswith(SAVED_RECIPE):
        return archive, within
    return Zip(archive.read(within), DAMAGED), SAVED_RECIPE


def _record(archive: Zip, recipe: str) -> dict[str, Any]:
    if archive.sizes.get(recipe, 0) > _LONGEST_RECIPE:
        raise DataError(DAMAGED)
    text = archive.read(recipe)
    try:
        record = json.loads(text)
    except json.JSONDecodeError as error:
        raise _damaged(f"line {error.lineno} of its {SAVED_RECIPE} is not valid JSON") from None
    except (ValueError, RecursionError):
        raise DataError(DAMAGED) from None
    if not isinstance(record, dict):
        raise DataError(DAMAGED)
    return record


def _check_version(record: Mapping[str, Any]) -> None:
    if record.get("format") != _FORMAT:
        raise _faulty_field("format")
    if type(version := record.get("version")) is not int or version < 1:
        raise _faulty_field("version")
    if version > VERSION:
        raise DataError(
            f"The analysis was saved by a later version of mfb-dashboard, in format {version}, and "
            f"this one ({mfb.__version__}) reads up to format {VERSION}. Upgrade it to open the "
            "file."
        )


def saved_table(
    path: str | Path, name: str | None = None, options: ReadOptions | None = None
) -> Table:
    """Take the data out of a saved analysis, without its choices.

    Parameters
    ----------
    path : str or Path
        An .mfb file.
    name : str, optional
        Which of a screen's files or tickers. By default the one that was shown.
    options : ReadOptions, optional
        By default, those that it was saved with.

    Returns
    -------
    Table
        As it was loaded.

    Examples
    --------
    >>> import os, tempfile
    >>> from mfb_app.data import load_example, saved_table
    >>> from mfb_app.notebook import explain
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     explain(load_example("nile")).save(path := os.path.join(folder, "nile.mfb"))
    ...     saved_table(path).names
    ('Nile flow',)
    """
    return SavedFile(file_content(path), str(path)).table(name, options)
