"""Prices from Yahoo Finance, through yfinance."""

import logging
import re
import tempfile
from datetime import date, datetime, timedelta, tzinfo
from functools import cache
from json import JSONDecodeError

import pandas as pd

from mfb_app.config import tickers_enabled
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.reading.table import Table, frame_columns
from mfb_app.data.reading.typed_dates import as_day
from mfb_core.util import one_of

#: Each with pandas' name for the period. A week ends on Sunday, since some markets never close.
INTERVALS = {"daily": "D", "weekly": "W-SUN", "monthly": "M"}
TERMS_OF_USE = "Yahoo Finance's data is meant for personal use."
# The symbol goes into the address unescaped.
_SYMBOL = re.compile(r"[A-Z0-9^][A-Z0-9^=.&-]{0,23}")
_PRICES = ("Adj Close", "Close", "Open", "High", "Low")
# For some symbols, Yahoo refuses more than 100 years.
_LONGEST_REQUEST = timedelta(days=99 * 365)
_log = logging.getLogger(__name__)


class UnavailableError(DataError):
    """Yahoo is silent, or limits requests. Asking for another symbol would only add to the wait."""


class _NoPricesError(DataError):
    """Yahoo knows the symbol, but gave nothing for these dates."""


def fetch_ticker(
    symbol: str, start: date | str, end: date | str | None = None, interval: str = "daily"
) -> Table:
    """Fetch prices from Yahoo Finance, whose data are meant for personal use.

    Parameters
    ----------
    symbol : str
        As Yahoo spells it, such as SAP.DE.
    start, end : date or str
        Both included. ``end`` is today by default.
    interval : str
        "daily", "weekly" or "monthly". An unfinished last week or month is left out.

    Returns
    -------
    Table
        The prices, oldest first.

    Examples
    --------
    >>> from mfb_app.data import fetch_ticker
    >>> fetch_ticker("^GSPC", "2015-01-01", "2015-12-31", "monthly").default
    'Adj Close'
    """
    if not tickers_enabled():
        raise DataError("Fetching tickers is switched off on this server. Upload a file instead.")
    symbol = symbol.strip().upper()
    if not _SYMBOL.fullmatch(symbol):
        raise DataError(
            f"{quoted(symbol)} is not a ticker symbol. Use letters, digits and ^ = . - &, as in "
            "AAPL, ^GSPC or EURUSD=X."
        )
    first, last = (
        as_day(start) or date(1900, 1, 1),
        min(as_day(end, is_end=True) or date.max, date.today()),
    )
    if first > last:
        raise DataError("The start date is after the end date, or in the future. Move it back.")
    one_of("interval", interval, INTERVALS)
    notes = [Note(f"Fetched from Yahoo Finance. {TERMS_OF_USE}")]
    prices = _longest_history(symbol, first, last, notes)
    today = _today(pd.DatetimeIndex(prices.index).tz)
    frame = prices[[name for name in _PRICES if name in prices]].reset_index(drop=True)
    frame.insert(0, "Date", pd.DatetimeIndex(prices.index).tz_localize(None).normalize())
    frame = frame[frame["Date"] <= pd.Timestamp(last)]
    if frame.iloc[:, 1:].isna().all(axis=None):
        raise _no_prices(symbol)
    if interval != "daily":
        frame = _by_period(frame, interval, min(last, today - timedelta(days=1)), notes)
    elif frame["Date"].iloc[-1].date() >= today:
        notes.append(Note("Today's price may be a live quote, not a close."))
    return Table(
        f"{symbol}, {interval}",
        frame_columns(frame),
        code=f"fetch_ticker({symbol!r}, {str(first)!r}, {str(last)!r}, {interval!r})",
        owner=symbol,
        notes=notes,
        prices=True,
    )


def _today(exchange: tzinfo | None) -> date:
    """At the exchange, which may be a day behind the server or ahead of it."""
    return datetime.now(exchange).date()


def _by_period(daily: pd.DataFrame, interval: str, known: date, notes: list[Note]) -> pd.DataFrame:
    """Yahoo's own weekly and monthly bars are wrongly adjusted, so they are built from the days.

    ``known`` is the last day that is over.
    """
    daily = daily.dropna(how="all", subset=daily.columns[1:])
    periods, unit = daily["Date"].dt.to_period(INTERVALS[interval]), interval.removesuffix("ly")
    rules = {"Open": "first", "High": "max", "Low": "min"}
    bars = daily.groupby(periods.to_numpy()).agg(
        {name: rules.get(str(name), "last") for name in daily}
    )
    notes.append(Note(f"Each {unit}'s price is that of its last trading day, and has that date."))
    # It is finished once no day is left in it on which this symbol trades.
    left = pd.date_range(known + timedelta(days=1), periods.iloc[-1].end_time)
    if left.day_of_week.isin(daily["Date"].dt.day_of_week).any():
        notes.append(
            Note(
                f"The last {unit}, to {bars['Date'].iloc[-1]:%Y-%m-%d}, is unfinished and was left "
                "out."
            )
        )
        bars = bars.iloc[:-1]
    if bars.empty:
        raise DataError(f"There is no whole {unit} between those dates. Widen them.")
    return bars.reset_index(drop=True)


@cache
def _cache_folder() -> tempfile.TemporaryDirectory[str]:
    """yfinance's own place is under the home folder, which may be read-only."""
    import yfinance

    folder = tempfile.TemporaryDirectory(prefix="mfb-yfinance-", ignore_cleanup_errors=True)
    yfinance.set_tz_cache_location(folder.name)
    return folder


def _longest_history(symbol: str, first: date, last: date, notes: list[Note]) -> pd.DataFrame:
    try:
        return _history(symbol, first, last)
    except _NoPricesError:
        if first >= (earliest := last - _LONGEST_REQUEST):
            raise
    prices = _history(symbol, earliest, last)
    notes.append(Note(f"Yahoo refused so long a span, so prices were fetched from {earliest} on."))
    return prices


def _history(symbol: str, first: date, last: date) -> pd.DataFrame:
    import yfinance  # slow to import, and most visits never fetch

    _cache_folder()
    yfinance.config.debug.hide_exceptions = False
    try:
        prices: pd.DataFrame = yfinance.Ticker(symbol).history(
            start=str(first),
            end=str(last + timedelta(days=1)),
            interval="1d",
            auto_adjust=False,
            actions=False,
            keepna=True,
        )
    except Exception as error:  # yfinance lets its parsers' errors of any type through
        _log.info("Fetching %s failed: %r", symbol, error)
        raise _explained(symbol, error) from error
    finally:
        # yfinance keeps replies for good, failed ones too, so a retry would send nothing.
        yfinance.data.YfData.cache_get.cache_clear()
    if prices.empty:
        raise _no_prices(symbol)
    return prices


def _no_prices(symbol: str) -> DataError:
    return _NoPricesError(f"Yahoo has no prices for {symbol} between those dates. Try other dates.")


def _explained(symbol: str, error: Exception) -> DataError:
    from yfinance import exceptions

    reply = getattr(error, "doc", None)
    # After Yahoo disowns a symbol, yfinance asks a second service, which refuses outright.
    status = getattr(getattr(error, "response", None), "status_code", 0)
    if isinstance(error, exceptions.YFRateLimitError):
        return UnavailableError(
            "Yahoo is limiting requests from this address. Wait a few minutes and try again."
        )
    if isinstance(error, exceptions.YFPricesMissingError) and "delisted" not in str(
        error.yahoo_reason
    ):
        return _no_prices(symbol)
    if isinstance(error, exceptions.YFTickerMissingError) or status in (401, 403, 404):
        text = (
            f"Yahoo does not know the symbol {symbol}. Check its spelling and exchange suffix, "
            "as in SAP.DE. A network that blocks Yahoo can also look like this."
        )
    elif isinstance(error, JSONDecodeError) and not str(reply).strip():
        text = "Yahoo sent an empty reply. Try again in a moment."
    elif isinstance(error, OSError) and not isinstance(error, JSONDecodeError):
        return UnavailableError(
            "Yahoo could not be reached. Check the network or proxy, or upload a file."
        )
    else:
        text = "Yahoo sent something other than prices, so it may be down. Try again later."
    return DataError(text)
