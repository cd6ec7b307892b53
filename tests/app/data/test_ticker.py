from datetime import UTC, datetime

import pytest
from numpy.testing import assert_allclose

from mfb_app.data import DataError, fetch_ticker, prepare
from mfb_app.data.sources.ticker_list import TickerList
from tests.yahoo import prices


@pytest.mark.parametrize(
    ("interval", "rule", "end", "last", "unit"),
    [("daily", "B", "2015-12-31", "2015-12-31", "trading day"),
     ("weekly", "W-FRI", "2015-12-30", "2015-12-25", "week"),
     ("weekly", "W-FRI", "2015-12-25", "2015-12-25", "week"),
     ("monthly", "BME", "2015-12-30", "2015-11-30", "month"),
     ("monthly", "BME", "2015-10-30", "2015-10-30", "month")],
)  # fmt: skip
def test_adjusted_prices_of_each_finished_period(yahoo, interval, rule, end, last, unit):
    table = fetch_ticker(" ^gspc ", "2012-01-04", end, interval)
    series = prepare(table, transform="none")
    assert_allclose(series.values, prices()["2012-01-04":last].resample(rule).last())
    assert (series.labels([-1]), series.spacing.unit) == ([last], unit)
    assert any("unfinished" in note.text for note in series.notes) == (end != last)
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


def test_a_list_stops_asking_when_yahoo_never_answers(yahoo):
    yahoo.mode, symbols = "silent", TickerList()
    failed = symbols.fetch("MUTE, BBB, CCC", "2015-01-01", "2015-12-31", "daily")
    assert "could not be reached" in str(failed["MUTE"])
    assert str(failed["CCC"]).startswith("Not fetched. Yahoo could not be reached")
    assert not [path for path in yahoo.paths if "BBB" in path or "CCC" in path]
    yahoo.mode = "working"
    assert (
        symbols.fetch("MUTE, BBB, CCC", "2015-01-01", "2015-12-31", "daily")["CCC"].owner == "CCC"
    )


def test_a_start_over_a_century_back_gives_the_prices_that_there_are(yahoo):
    old, usual = (
        fetch_ticker("OLD", start, "2015-12-31") for start in ("1900-01-01", "2000-01-01")
    )
    assert prepare(old).values.tolist() == prepare(usual).values.tolist()
    assert "fetched from 1917-01-24 on" in old.notes[-1].text
    with pytest.raises(DataError, match="no prices"):
        fetch_ticker("OLD", "1850-01-01", "1990-01-01")


@pytest.mark.parametrize(("hour", "is_live"), [(1, True), (15, False)])
def test_the_exchanges_date_decides_whether_a_price_is_a_close(yahoo, monkeypatch, hour, is_live):
    class Clock(datetime):
        @classmethod
        def now(cls, zone=None):
            # At one o'clock it is still Friday in New York.
            return datetime(2015, 6, 13, hour, tzinfo=UTC).astimezone(zone)

    monkeypatch.setattr("mfb_app.data.sources.ticker.datetime", Clock)
    for interval, doubt in ("daily", "live quote"), ("weekly", "unfinished"):
        notes = fetch_ticker("AAA", "2015-01-01", "2015-06-13", interval).notes
        assert any(doubt in note.text for note in notes) == is_live
