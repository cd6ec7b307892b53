"""Fetch many symbols, and keep them."""

from datetime import date

from mfb_app.config import limits
from mfb_app.data.notes import DataError, items
from mfb_app.data.reading.table import Table
from mfb_app.data.sources.ticker import UnavailableError, fetch_ticker
from mfb_core import InputError
from mfb_core.util import Progress


class TickerList:
    """Holds the prices of the latest list, so that a retry fetches only what is missing."""

    def __init__(self) -> None:
        self._period: object = None
        self._fetched: dict[str, Table] = {}

    def fetch(
        self,
        symbols: str,
        start: date | str,
        end: date | str | None,
        interval: str,
        progress: Progress = None,
    ) -> dict[str, Table | InputError]:
        """Each symbol's prices, or why there are none. It stops asking if Yahoo is unavailable."""
        names = list(dict.fromkeys(items(symbols.upper())))
        if not 0 < len(names) <= (most := limits().max_tickers):
            raise DataError(f"The list has {len(names):,} symbols. Give from 1 to {most:,}.")
        same = self._period == (start, end, interval)
        self._period = start, end, interval
        self._fetched = {
            name: self._fetched[name] for name in names if same and name in self._fetched
        }
        tables: dict[str, Table | InputError] = {}
        stopped = None
        for name in names:
            if progress:
                progress(len(tables) / len(names))
            try:
                if name not in self._fetched and not stopped:
                    self._fetched[name] = fetch_ticker(name, start, end, interval)
                tables[name] = self._fetched.get(name) or DataError(f"Not fetched. {stopped}")
            except InputError as error:
                tables[name] = DataError(str(error))
                stopped = str(error) if isinstance(error, UnavailableError) else None
        return tables
