"""The columns of a Parquet file, which come with their types."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data.columns import Column, trimmed, unique_names
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.size_limits import check_shape, check_unpacked_size


def parquet_columns(data: bytes, notes: list[Note]) -> list[Column]:
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(pa.py_buffer(data))
        info = file.metadata
        check_shape(info.num_rows, info.num_columns)
        check_unpacked_size(
            sum(info.row_group(n).total_byte_size for n in range(info.num_row_groups))
        )
        # Repeated text is stored once, so only reading shows its true size.
        batches, size = [], 0
        for batch in file.iter_batches(batch_size=4096):
            batches.append(batch)
            check_unpacked_size(size := size + batch.nbytes)
        table = pa.Table.from_batches(batches, file.schema_arrow)
    except (pa.ArrowException, OSError):
        raise DataError("The Parquet file is damaged. Export it again.") from None
    columns: list[Column] = []
    for name, cells in zip(unique_names(table.column_names), table.columns, strict=True):
        try:
            column = Column(name, _simplified(cells.combine_chunks()), named="__index_" not in name)
        except pa.ArrowException:
            notes.append(
                Note(f"Left out {quoted(name)}, whose type is not a number, date or text.")
            )
        else:
            # pandas writes its index last.
            columns.insert(len(columns) if column.named else 0, column)
    return columns


def _simplified(cells: Any) -> Any:
    kind = cells.type
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        return pc.cast(cells, pa.timestamp("us", getattr(kind, "tz", None)), safe=False)
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        return pc.cast(cells, pa.float64(), safe=False)
    return trimmed(pc.cast(cells, pa.string()))
