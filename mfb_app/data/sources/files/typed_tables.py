"""The columns of a Parquet or Stata file, which come with their types."""

import json
import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.config import MEGABYTE, limits
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column, trimmed, unique_names
from mfb_app.data.reading.sampling import FINEST_DATES
from mfb_app.data.sources.files.isolation import read_apart
from mfb_app.data.sources.size_limits import BYTES_A_BYTE_OF_TEXT, check_shape
from mfb_app.data.vocabulary import MONTH_NUMBERS

# In the child's stream, in the parent's copy of it, as floats, and in what is made of those.
_BYTES_A_CELL = 48
_STATA_BYTES_A_BYTE = 20


def typed_columns(data: bytes, kind: str, notes: list[Note]) -> list[Column]:
    """``kind`` is "parquet" or "stata"."""
    most = limits()
    stream = read_apart(
        f"typed_tables.{kind}", data, most.max_cells, most.max_unpacked_mb * MEGABYTE,
        size=len(data), spare_mb=400 + min(most.max_unpacked_mb, 600),
        damaged=_damaged(kind),
    )  # fmt: skip
    table = pa.ipc.open_stream(stream).read_all()
    check_shape(table.num_rows, table.num_columns)
    return arrow_columns(table, _pandas_index(table.schema), notes)


def typed_memory(data: bytes, kind: str) -> int:
    """Counts and repeated values pack into almost nothing, so the file's own size says little."""

    def size() -> Any:
        return read_apart(
            f"typed_tables.{kind}_size", data, limits().max_unpacked_mb * MEGABYTE, size=len(data),
            spare_mb=400, damaged=_damaged(kind),
        )  # fmt: skip

    if kind == "stata":
        # Only the long strings, which come in this section, are stored once for many rows.
        text = size() if b"<strls>GSO" in data else 0
        return int(_STATA_BYTES_A_BYTE * len(data) + BYTES_A_BYTE_OF_TEXT * text)
    cells, text = size()
    for_cells = _BYTES_A_CELL * min(cells, limits().max_cells)
    return int(for_cells + 4 * len(data) + BYTES_A_BYTE_OF_TEXT * text)


def _damaged(kind: str) -> str:
    return f"The {kind.capitalize()} file is damaged or too large to open. Export it again."


def arrow_columns(table: Any, index: list[object], notes: list[Note]) -> list[Column]:
    """``index`` names the columns that label the rows."""
    columns: list[Column] = []
    for name, field, cells in zip(
        unique_names(table.column_names), table.schema, table.columns, strict=True
    ):
        named = "__index_" not in name
        try:
            simple = _simplified(cells.combine_chunks(), field)
        except (pa.ArrowException, ValueError):
            text = f"Left out {quoted(name)}, whose type is not a number, date or text."
            notes.append(Note(text))
            continue
        year_end = MONTH_NUMBERS.get((_period_frequency(field) or "").partition("-")[2].lower(), 12)
        is_index = name in index or not named
        columns.append(Column(name, simple, named=named, is_index=is_index, fiscal=12 - year_end))
    # pandas writes its index last.
    return sorted(columns, key=lambda column: not column.is_index)


def _pandas_index(schema: Any) -> list[object]:
    try:
        return list(schema.pandas_metadata["index_columns"])
    except (TypeError, KeyError, ValueError):
        return []


def _simplified(cells: Any, field: Any) -> Any:
    if frequency := _period_frequency(field):
        ordinals = getattr(cells, "storage", cells).fill_null(pd.NaT.value).to_numpy()
        cells = pa.array(pd.PeriodIndex.from_ordinals(ordinals, freq=frequency).start_time)
    kind = cells.type
    if pa.types.is_timestamp(kind) and kind.unit == "ns" and _are_finer_than_dates(cells):
        return trimmed(pc.cast(cells, pa.string()))
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        # Arrow knows +01:00, but not Python's name for it.
        zone = re.sub(r"^(?:UTC|GMT)(?=[-+]\d\d:)", "", getattr(kind, "tz", None) or "") or None
        cells = pc.cast(cells, pa.timestamp("us", zone), safe=False)
        pc.local_timestamp(cells[:1])  # refuses a zone that does not exist
        return cells
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        return pc.cast(cells, pa.float64(), safe=False)
    return trimmed(pc.cast(cells, pa.string()))


def _are_finer_than_dates(stamps: Any) -> bool:
    """As text they keep their nanoseconds, and are read as elapsed time."""
    steps = np.diff(pc.cast(stamps[:1000].drop_null(), pa.int64()).to_numpy())
    return bool((steps % 1000).any() and 0 < np.median(steps) < FINEST_DATES)


def _period_frequency(field: Any) -> str | None:
    """Arrow shows a pandas period in one of two ways, by whether pandas has registered the type."""
    if getattr(field.type, "extension_name", "") == "pandas.period":
        return str(field.type.freq)
    marks = field.metadata or {}
    if marks.get(b"ARROW:extension:name") == b"pandas.period":
        return str(json.loads(marks[b"ARROW:extension:metadata"]).get("freq"))
    return None
