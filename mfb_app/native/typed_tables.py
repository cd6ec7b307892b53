"""Parquet and Stata files, each as an Arrow stream."""

import io
from collections.abc import Iterable
from typing import Any

import pyarrow as pa

from mfb_app.native.sheets import RefusalError

_BATCH_ROWS = 4096


def parquet(data: bytes, max_cells: int, max_bytes: int) -> bytes:
    file = _parquet_file(data)
    _check_cells(file.metadata.num_rows * file.metadata.num_columns, max_cells)
    return _stream(file.schema_arrow, file.iter_batches(_BATCH_ROWS, use_threads=False), max_bytes)


def parquet_size(data: bytes, max_bytes: int) -> tuple[int, int]:
    """Its cells, and the bytes of those that are not numbers or dates, once decoded.

    Repeated text is stored once, so only reading shows its size.
    """
    file = _parquet_file(data)
    texts = [field.name for field in file.schema_arrow if not pa.types.is_primitive(field.type)]
    batches = file.iter_batches(_BATCH_ROWS, columns=texts, use_threads=False) if texts else []
    return file.metadata.num_rows * file.metadata.num_columns, _total_size(batches, max_bytes)


def _parquet_file(data: bytes) -> Any:
    import pyarrow.parquet

    return pyarrow.parquet.ParquetFile(pa.py_buffer(data), pre_buffer=False)


def stata(data: bytes, max_cells: int, max_bytes: int) -> bytes:
    import pandas as pd

    frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    _check_cells(frame.size, max_cells)
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    return _stream(table.schema, table.to_batches(), max_bytes)


def stata_size(data: bytes, max_bytes: int) -> int:
    """The bytes of its cells, once decoded."""
    import pandas as pd

    with pd.read_stata(
        io.BytesIO(data), convert_categoricals=False, chunksize=8 * _BATCH_ROWS
    ) as frames:
        batches = (pa.RecordBatch.from_pandas(frame, nthreads=1) for frame in frames)
        return _total_size(batches, max_bytes)


def _total_size(batches: Iterable[Any], max_bytes: int) -> int:
    """Counting stops once it is past the limit, at which reading would stop too."""
    total = 0
    for batch in batches:
        if (total := total + _decoded_size(batch)) > max_bytes:
            break
    return total


def _decoded_size(batch: Any) -> int:
    """A column of categories counts as the text that it will become."""
    return sum(
        (column.dictionary_decode() if pa.types.is_dictionary(column.type) else column).nbytes
        for column in batch.columns
    )


def _check_cells(cells: int, most: int) -> None:
    if cells > most:
        raise RefusalError(
            f"The table spans {cells:,} cells, over the limit of {most:,}. Keep only the rows and "
            "columns that you need."
        )


def _stream(schema: Any, batches: Iterable[Any], max_bytes: int) -> bytes:
    sink, total = io.BytesIO(), 0
    with pa.ipc.new_stream(sink, schema) as writer:
        for batch in batches:
            if (total := total + _decoded_size(batch)) > max_bytes:
                raise RefusalError(
                    f"The file unpacks to more than the limit of {max_bytes >> 20:,} MB. Save the "
                    "columns that you need as CSV."
                )
            writer.write_batch(batch)
    return sink.getvalue()
