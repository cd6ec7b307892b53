"""From a file, a ticker or an example to one labelled series, with notes on what was done."""

from mfb_app.data.notes import DataError, Note
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.series import Series
from mfb_app.data.reading.options import ReadOptions
from mfb_app.data.reading.table import Table
from mfb_app.data.released.prepare_call import prepare
from mfb_app.data.sources.examples import EXAMPLES, load_example
from mfb_app.data.sources.files.reader import read_bytes, read_table
from mfb_app.data.sources.in_memory import as_table
from mfb_app.data.sources.mystery import mystery_table
from mfb_app.data.sources.saved import saved_table
from mfb_app.data.sources.simulated import simulated_table
from mfb_app.data.sources.ticker import fetch_ticker

__all__ = [
    "EXAMPLES", "DataError", "Note", "ReadOptions", "Selection", "Series", "Table", "as_table",
    "fetch_ticker", "load_example", "mystery_table",
    "prepare", "read_bytes", "read_table", "saved_table",
    "simulated_table",
]  # fmt: skip
