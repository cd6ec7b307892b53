"""Data that are already in Python, as a table like any other."""

from typing import Any

import pandas as pd
import pyarrow as pa

from mfb_app.data.notes import DataError, Note
from mfb_app.data.reading.columns import unique_names
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.table import Table
from mfb_app.data.sources.files.typed_tables import arrow_columns


def as_table(data: Any) -> Table:
    """Make a table of a pandas Series or DataFrame, an array or a list.

    Parameters
    ----------
    data : Series, DataFrame or array_like
        It is read as a file is: an index or a column of dates, periods, years or text that spells
        dates orders the rows, and ids tell series apart. No number is taken to mean missing.

    Returns
    -------
    Table
        With a series for each numeric column.

    Examples
    --------
    >>> import pandas as pd
    >>> from mfb_app.data import as_table
    >>> months = pd.period_range("2020", periods=20, freq="M")
    >>> as_table(pd.Series(range(20), months, name="x")).names
    ('x',)
    """
    frame = pd.DataFrame(data)
    frame = frame.rename(columns={0: "values"}) if list(frame) == [0] else frame
    frame = frame.set_axis(unique_names([*map(str, frame.columns)]), axis=1)
    index = []
    # An index that only counts says nothing of time.
    for level in reversed(range(frame.index.nlevels)):
        labels = frame.index.get_level_values(level)
        numeric = labels.dtype.kind in "iuf"
        if not numeric or frame.index.nlevels > 1 or labels.to_series().between(1500, 2200).all():
            usual = "Year" if numeric else "Date"
            index.append(unique_names([*frame.columns, str(labels.name or usual)])[-1])
            frame.insert(0, index[-1], labels)
    notes: list[Note] = []
    arrays = {name: _as_arrow(cells) for name, cells in frame.items()}
    columns = arrow_columns(pa.table(arrays), [*index], notes)
    if not columns or not len(frame):
        raise DataError("The data hold no numbers. Pass a Series, a DataFrame or an array.")
    options = ReadOptions(layout="columns", sentinels="values")
    return Table("Data from Python", columns, code="as_table(data)", notes=notes, options=options)


def _as_arrow(cells: "pd.Series[Any]") -> Any:
    try:
        return pa.array(cells.astype(float) if cells.dtype.kind == "b" else cells.infer_objects())
    except pa.ArrowException:
        return pa.array(cells.astype(str))
