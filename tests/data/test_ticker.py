import pytest
from numpy.testing import assert_allclose

from mfb_app.data import DataError, fetch_ticker, prepare
from tests.yahoo import prices


@pytest.mark.parametrize(
    ("interval", "code", "end", "unit"),
    [("daily", "1d", "2015-12-31", "trading day"), ("weekly", "1wk", "2015-12-28", "week"),
     ("monthly", "1mo", "2015-12-01", "month")],
)  # fmt: skip
def test_adjusted_prices_up_to_and_including_the_end(yahoo, interval, code, end, unit):
    table = fetch_ticker(" ^gspc ", "2012-01-01", end, interval)
    series = prepare(table, transform="none")
    assert_allclose(series.values, prices(code)["2012-01-01":end])
    assert (series.labels([-1]), series.spacing.unit) == ([end], unit)
    assert prepare(table).transform == "log-return"


@pytest.mark.parametrize("known", [False, True], ids=["new symbol", "fetched before"])
@pytest.mark.parametrize(
    ("mode", "message"),
    [("unknown", "does not know the symbol"), ("rate limit", "limiting requests"),
     ("no network", "could not be reached"), ("outage", "may be down"), ("empty", "empty reply"),
     ("null", "no prices")],
)  # fmt: skip
def test_each_failure_has_its_message_and_a_retry_retries(yahoo, mode, message, known):
    symbol = f"{mode.replace(' ', '')}{known}"
    if known:
        fetch_ticker(symbol, "2010-01-01", "2010-12-31")
    yahoo.mode = mode
    with pytest.raises(DataError, match=message):
        fetch_ticker(symbol, "2015-01-01", "2015-12-31")
    yahoo.mode = "working"
    assert len(fetch_ticker(symbol, "2015-01-01", "2015-12-31").rows) == 261


def test_dates_without_prices(yahoo):
    with pytest.raises(DataError, match="no prices"):
        fetch_ticker("AB", "1990-01-01", "1991-01-01")


@pytest.mark.parametrize("symbol", ["", "../x", "A/B", "A?b=1", "A B", "..", "A#"])
def test_bad_symbols_send_nothing(yahoo, symbol):
    with pytest.raises(DataError, match="not a ticker symbol"):
        fetch_ticker(symbol, "2015-01-01")
    assert yahoo.paths == []


def test_the_off_switch_sends_nothing(yahoo, monkeypatch):
    monkeypatch.setenv("MFB_TICKERS", "off")
    with pytest.raises(DataError, match="switched off"):
        fetch_ticker("AB", "2015-01-01")
    assert yahoo.paths == []
