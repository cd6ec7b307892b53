"""Data that are already in Python, as a table like any other."""

from typing import Any

import pandas as pd

from mfb_app.data.notes import DataError
from mfb_app.data.options import ReadOptions
from mfb_app.data.table import Table, frame_columns


def as_table(data: Any) -> Table:
    """Make a table of a pandas Series or DataFrame, an array or a list.

    Parameters
    ----------
    data : Series, DataFrame or array_like
        An index or a column of dates or periods dates the rows. Columns of text are no series.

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
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    dated = isinstance(frame.index, pd.DatetimeIndex)
    dates = (
        pd.DataFrame({"Date": frame.index})
        if dated
        else frame.select_dtypes(["datetime", "datetimetz"])
    )
    numbers = frame.select_dtypes(["number", "bool"]).astype(float)
    if numbers.empty:
        raise DataError("The data hold no numbers. Pass a Series, a DataFrame or an array.")
    local = {name: days.dt.tz_localize(None) for name, days in dates.iloc[:, :1].items()}
    columns = [*frame_columns(pd.DataFrame(local)), *frame_columns(numbers)]
    # The caller's numbers are taken as they are.
    options = ReadOptions(
        date_column=columns[0].name if local else "none", layout="columns", sentinels="values"
    )
    return Table("Data from Python", columns, code="as_table(data)", options=options)
