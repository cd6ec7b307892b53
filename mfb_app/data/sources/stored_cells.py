"""A table that no file stands behind, such as a ticker's prices, as CSV and a description."""

import io
from collections.abc import Mapping
from typing import Any

import pyarrow as pa
from pyarrow import csv

from mfb_app.data.notes import Note
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.table import Table
from mfb_app.data.sources.size_limits import check_shape

_TRANSFORMS = (None, "none", "log-return", "simple-return", "difference")


def stored(table: Table) -> tuple[bytes, dict[str, Any]]:
    """Every digit is written, so the numbers come back as they were."""
    cells, stream = {column.name: column.cells for column in table.columns}, io.BytesIO()
    csv.write_csv(pa.table(cells), stream)
    description = {
        "source": table.source,
        "owner": table.owner,
        "prices": table.prices,
        "transform": table.transform,
        "default": None if table.guess else table.default,
        "notes": [note.text for note in table.source_notes],
        "columns": [_described(column) for column in table.columns],
    }
    return stream.getvalue(), description


def _described(column: Column) -> dict[str, Any]:
    kind = column.cells.type
    name = "text" if column.is_text else "time" if pa.types.is_timestamp(kind) else "number"
    others = {"zone": getattr(kind, "tz", None), "is_index": column.is_index}
    others |= {"fiscal": column.fiscal, "unnamed": not column.named}
    return {"name": column.name, "type": name} | {k: v for k, v in others.items() if v}


def restored(data: bytes, description: Mapping[str, Any], options: ReadOptions) -> Table:
    """A faulty description raises KeyError, TypeError, ValueError or one of Arrow's errors."""
    described = description["columns"]
    check_shape(data.count(b"\n") - 1, len(described))
    types = {str(column["name"]): _arrow_type(column) for column in described}
    cells = csv.read_csv(
        io.BytesIO(data),
        csv.ReadOptions(column_names=list(types), skip_rows_after_names=1),
        csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False),
        csv.ConvertOptions(column_types=types, null_values=[""]),
    )
    columns = [
        Column(
            name, cells[name].combine_chunks(), named=not column.get("unnamed"),
            is_index=bool(column.get("is_index")), fiscal=int(column.get("fiscal", 0)) % 12,
        )
        for name, column in zip(types, described, strict=True)
    ]  # fmt: skip
    if description["transform"] not in _TRANSFORMS or not cells.num_rows:
        raise ValueError("There is no such transform, or no row.")
    table = Table(
        str(description["source"]), columns, code="", options=options,
        notes=[Note(str(text)) for text in description["notes"]], owner=str(description["owner"]),
        transform=description["transform"], prices=bool(description["prices"]),
    )  # fmt: skip
    if description["default"] in table.names:
        table.default, table.guess, table.rivals = description["default"], None, ()
    return table


def _arrow_type(column: Mapping[str, Any]) -> Any:
    if column["type"] == "time":
        return pa.timestamp("us", column.get("zone"))
    return {"text": pa.string(), "number": pa.float64()}[column["type"]]
