"""Parquet and Stata files, each as an Arrow stream."""

import io
from typing import Any

import pyarrow as pa

from mfb_app.native.sheets import RefusalError


def parquet(data: bytes, max_cells: int, max_bytes: int) -> bytes:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(pa.py_buffer(data), pre_buffer=False)
    _check_cells(file.metadata.num_rows * file.metadata.num_columns, max_cells)
    # Repeated text is stored once, so only reading shows its true size.
    return _stream(file.schema_arrow, file.iter_batches(4096, use_threads=False), max_bytes)


def parquet_size(data: bytes) -> tuple[int, int]:
    """Its cells, and its bytes before compression, from its metadata alone."""
    import pyarrow.parquet

    about = pyarrow.parquet.ParquetFile(pa.py_buffer(data), pre_buffer=False).metadata
    groups = map(about.row_group, range(about.num_row_groups))
    return about.num_rows * about.num_columns, sum(group.total_byte_size for group in groups)


def stata(data: bytes, max_cells: int, max_bytes: int) -> bytes:
    import pandas as pd

    frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    _check_cells(frame.size, max_cells)
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    return _stream(table.schema, table.to_batches(), max_bytes)


def _check_cells(cells: int, most: int) -> None:
    if cells > most:
        raise RefusalError(
            f"The table spans {cells:,} cells, over the limit of {most:,}. Keep only the rows and "
            "columns that you need."
        )


def _stream(schema: Any, batches: Any, max_bytes: int) -> bytes:
    sink = io.BytesIO()
    with pa.ipc.new_stream(sink, schema) as writer:
        for batch in batches:
            if sink.tell() + batch.nbytes > max_bytes:
                raise RefusalError(
                    f"The file unpacks to more than the limit of {max_bytes >> 20:,} MB. Save the "
                    "columns that you need as CSV."
                )
            writer.write_batch(batch)
    return sink.getvalue()
