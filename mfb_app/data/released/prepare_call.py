"""`prepare`, which turns its keyword arguments into a `Selection`."""

import warnings
from dataclasses import replace

import numpy as np

from mfb_app.data.preparing.pipeline import select
from mfb_app.data.preparing.rates import sampled
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.series import Series
from mfb_app.data.reading.table import Table
from mfb_app.data.reading.typed_dates import Moment
from mfb_app.data.released.first_reading import select_as_first_releases


class _Unsaid(str):
    """A default that can be told from the same word when a caller says it."""


_NONE = _Unsaid("none")


def prepare(
    table: Table,
    column: str | None = None,
    *,
    transform: str = "auto",
    afterwards: str = _NONE,
    start: Moment = None,
    end: Moment = None,
    leave_out_dominant: bool = False,
    gaps: str | None = None,
    per: str | None = None,
    how: str | None = None,
    minus: str | None = None,
    rate: float | None = None,
    per_working_day: bool = False,
    horizon: int | None = None,
) -> Series:
    """Take a series from a table, cut it to the dates, put it on its grid and transform it.

    Parameters
    ----------
    table : Table
        From `read_table`, `as_table` or another source.
    column : str, optional
        By default the likeliest.
    transform : str
        "auto", "none", "log-return", "simple-return" or "difference".
    afterwards : str
        "none", "squared" or "absolute".
    start, end : date, str or float, optional
        Both included. A number is in seconds, or else an observation's number.
    leave_out_dominant : bool
        Leave out the values that `mfb_core.dominant_values` finds, with a note.
    gaps : str, optional
        "keep", the default, leaves a missing value's place open. "close" makes the values on either
        side neighbours, and "zero" counts it as 0.
    per : str, optional
        "hour", "day", "week", "month", "quarter" or "year" for one value a period, or "none". By
        default a log of events gets a period that suits it.
    how : str, optional
        A period's "sum", "mean", "count" or "last" value. By default, by the column's name.
    minus : str, optional
        Another column, such as a forecast, to subtract. The automatic transform is then none. In a
        long table, a measurement's bare name means that of the same id.
    rate : float, optional
        Values a second. By default the file's own, if it has one. 0 counts observations instead.
    per_working_day : bool
        Divide monthly totals by each month's number of days from Monday to Friday.
    horizon : int, optional
        For errors of forecasts made so many steps ahead. By default 1, or what the table says.

    Returns
    -------
    Series
        With ``values``, ``dates``, ``seasons`` and ``notes``. Its ``values`` hold no NaN: pass
        those of ``on_grid()`` to the core, with ``missing="keep"``.

    Warns
    -----
    UserWarning
        A call that names ``column``, ``transform`` and ``afterwards``, and none of the last seven,
        is what saved reports of 1.1.0 and before hold. It takes the series as they did, and warns
        where that makes a difference. So does one that also names ``gaps`` and ``per``, as reports
        of 1.2.0 do, where a column of elapsed time shows gaps.

    Examples
    --------
    >>> from mfb_app.data import load_example, prepare
    >>> series = prepare(load_example("gdp"), start="2000-01-01")
    >>> series.transform, series.labels([0])
    ('log-return', ['2000-04-01'])
    """
    selection = Selection(
        column, transform, minus, start, end, per, how,
        "keep" if gaps is None else gaps, "none" if afterwards is _NONE else afterwards,
        leave_out_dominant, rate=rate, per_working_day=per_working_day, horizon=horizon,
    )  # fmt: skip
    named = column is not None and transform != "auto" and afterwards is not _NONE
    if named and rate is None and _has_gaps_in_elapsed_time(table, selection):
        warnings.warn(
            "This call has the form of a saved report's, so the gaps in the elapsed time are not "
            "kept. Leave out afterwards= to keep them, or add rate=0.",
            stacklevel=2,
        )
        selection = replace(selection, rate=0)
    if named and not (gaps or per or how or minus or per_working_day or horizon) and rate is None:
        return select_as_first_releases(table, selection)
    return select(table, selection)


def _has_gaps_in_elapsed_time(table: Table, selection: Selection) -> bool:
    if table.elapsed is None:
        return False
    rows = table.locate(selection.column)[1].positions
    signal = sampled(table, np.arange(len(table.rows)) if rows is None else rows, None)
    return bool(signal and signal.places[-1] >= len(signal.places))
