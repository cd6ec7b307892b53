"""Which column gave the series its times."""

from mfb_app.data import Series
from mfb_app.data.notes import quoted
from mfb_app.phrases import listed, stretch


def dated_by(series: Series) -> str:
    """For a user's own file. Empty where there was no choice to make."""
    table = series.origin.table
    if not (table and table.file and table.time_names):
        return ""
    if series.dates is None and not series.is_in_seconds:
        return ""
    columns = listed([quoted(name) for name in table.time_names])
    return f"Dated by {columns}, {stretch(series, 0, len(series.values))}."


def with_the_others(series: Series) -> str:
    """Where no button offers them."""
    text, table = dated_by(series), series.origin.table
    if not (text and table and table.other_times):
        return text
    others = listed([quoted(name) for name in table.other_times], 4)
    return f"{text} To use {others} instead, set the date column."
