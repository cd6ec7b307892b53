"""Look-alikes of the exports that people bring. Each must load with no manual step."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from mfb_app.data import ReadOptions, prepare, read_bytes
from tests.samples import (
    COUNT,
    DAYS,
    HOURS,
    MONTHS,
    PRICES,
    QUARTERS,
    RETURNS,
    YEARS,
    german,
    lines,
    workbook,
)

GERMAN_MONTHS = [
    "Jan.",
    "Feb.",
    "März",
    "Apr.",
    "Mai",
    "Juni",
    "Juli",
    "Aug.",
    "Sept.",
    "Okt.",
    "Nov.",
    "Dez.",
]
FRENCH_FOOTER = (
    "\n Annual Factors: January-December \n,Mkt-RF,SMB\n"
    + "".join(f"  {year},  9.47, -2.83\n" for year in range(1927, 2022))
    + "\nCopyright 2021 Somebody\n"
)


def ohlc(p, sep=","):
    return sep.join(f"{v:.2f}" for v in (p + 1, p + 3, p - 2, p))


def case(text, column, dates=DAYS, values=PRICES, encoding="utf-8"):
    return text.encode(encoding), column, dates, values


LAYOUTS = {
    "yahoo": case(
        lines("Date,Open,High,Low,Close,Adj Close,Volume\n2024-02-23" + ",null" * 6 + "\n",
              lambda d, p: f"{d:%F},{ohlc(2 * p)},{p},1260000"), "Adj Close"),
    "yfinance download": case(
        lines("Price,Close,High\nTicker,AB,AB\nDate,,\n", lambda d, p: f"{d:%F},{p},{p + 1}"),
        "Close"),
    "yfinance, several": case(
        lines("Price,Close,Close,High,High\nTicker,AB,CD,AB,CD\nDate,,,,\n",
              lambda d, p: f"{d:%F},{p},{2 * p},{p + 1},{3 * p}"), "Close AB"),
    "yfinance by ticker": case(
        lines("Ticker,AB,AB\nPrice,Open,Close\nDate,,\n", lambda d, p: f"{d:%F},{p + 1},{p}"),
        "Close"),
    "yfinance history": case(
        lines("Date,Close,Dividends\n",
              lambda d, p: f"{d.tz_localize('America/New_York')},{p},0.0"),
        "Close"),
    "tokyo": case(lines("Date,Close\n", lambda d, p: f"{d:%F}T00:00:00+09:00,{p}"), "Close"),
    "fred": case(
        lines("DATE,DEXUSEU\n2024-02-22,.\n2024-02-23,\n", lambda d, p: f"{d:%F},{p}"), "DEXUSEU"),
    "investing": case(
        lines('"Date","Price","Vol.","Change %"\n',
              lambda d, p: f'"{d:%m/%d/%Y}","{p:,.2f}","59.03K","-0.43%"', reverse=True),
        "Price", encoding="utf-8-sig"),
    "investing, German": case(
        lines('"Datum","Zuletzt","Eröffn.","Vol."\n',
              lambda d, p: f'"{d:%d.%m.%Y}","{german(p)}","1,0","59,03K"', reverse=True),
        "Zuletzt", encoding="utf-8-sig"),
    "German months": case(
        lines("Datum;Eröffn.;Zuletzt\n",
              lambda d, p: f"{GERMAN_MONTHS[d.month - 1]} {d.year};1,5;{german(p)}", MONTHS,
              reverse=True), "Zuletzt", MONTHS, encoding="cp1252"),
    "nasdaq": case(
        lines("Date, Close/Last, Volume\n", lambda d, p: f"{d:%m/%d/%Y}, ${p}, 1775", reverse=True),
        "Close/Last"),
    "french": case(
        lines("Made from the 202112 database.\nThe bill is from Some, Inc.\n\n,Mkt-RF,SMB\n"
              "199712,  -99.99, -999\n", lambda d, r: f"{d:%Y%m}, {r:7.2f},  -2.38", MONTHS,
              RETURNS, footer=FRENCH_FOOTER), "Mkt-RF", MONTHS, RETURNS),
    "french, daily": case(
        lines("Text\n\n,Mkt-RF,RF\n", lambda d, r: f"{d:%Y%m%d},{r},0.01", values=RETURNS),
        "Mkt-RF", values=RETURNS),
    "ecb": case(
        lines("Date,CYP,BGN,USD,\n", lambda d, p: f"{d:%F},N/A,1.9558,{p},", reverse=True), "USD"),
    "metatrader 4": case(lines("", lambda d, p: f"{d:%Y.%m.%d,%H:%M},{ohlc(p)},1", HOURS),
                         "Column 6", HOURS),
    "metatrader 5": case(
        lines("<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\n",
              lambda d, p: f"{d:%Y.%m.%d}\t{d:%T}\t" + ohlc(p, "\t"), HOURS),
        "<CLOSE>", HOURS, encoding="utf-16"),
    "stooq": case(
        lines("<TICKER>,<PER>,<DATE>,<TIME>,<CLOSE>\n",
              lambda d, p: f"AB.US,60,{d:%Y%m%d,%H%M%S},{p}", HOURS), "<CLOSE>", HOURS),
    **{
        f"epoch times {scale}": case(
            lines("", lambda d, p, s=scale: f"{int(d.timestamp()) * s},{ohlc(p)},7.5", HOURS),
            "Column 5", HOURS)
        for scale in (1, 1000, 1_000_000)
    },
    "R": case('"","x"\n' + "".join(f'"{n}",{r}\n' for n, r in enumerate(RETURNS, 1)),
              "x", None, RETURNS),
    "R write.table": case('"x" "y"\n' + "".join(f'"{n}" {r} 1\n' for n, r in enumerate(RETURNS, 1)),
                          "x", None, RETURNS),
    "pandas": case(pd.Series(RETURNS).to_csv(), "0", None, RETURNS),
    "time index": case(lines("t,y\n", lambda d, p: f"{(d - DAYS[0]).days},{p}"), "y", None),
    "year.month": case(lines("Date,P\n", lambda d, p: f"{d:%Y.%m},{p}", MONTHS), "P", MONTHS),
    "bare date parts": case(lines("", lambda d, p: f"{d:%Y;%m;%d};{p}"), "Column 4"),
    "spaces and month names": case(lines("", lambda d, p: f"{d:%d %b %Y} {p}"), "Column 2"),
    "central bank": case(
        lines(",BB.D.USD\nunit,USD\nmultiplier,one\nDecimals,4\nRelease date,2024-06-01\n",
              lambda d, p: f"{d:%F},{p}"), "BB.D.USD"),
    "years, then quarters": case(
        lines("Title,GDP\nCode,AB\n", lambda d, p: f"{d.year},{p}", YEARS)
        + lines("", lambda d, p: f"{d.year} Q{d.quarter},{p}", QUARTERS), "GDP", QUARTERS),
    "pandas, dated": case(pd.Series(RETURNS, DAYS).to_csv(), "0", DAYS, RETURNS),
    "long": case(lines("date,id,value\n", lambda d, p: f"{d:%F},AB,{p}\n{d:%F},CD,{p / 9}"), "AB"),
    "long, numeric ids": case(
        lines("PERMNO,date,PRC\n", lambda d, p: f"10001,{d:%Y%m%d},{p}\n10002,{d:%Y%m%d},{p / 9}"),
        "10001"),
    "long, by year": case(
        lines("Entity,Code,Year,GDP\n", lambda d, p: f"Peru,PER,{d.year},{p}", YEARS)
        + lines("", lambda d, p: f"Chad,TCD,{d.year},{p / 3}", YEARS), "PER", YEARS),
    "bare": case(lines("", lambda _, r: str(r), values=RETURNS), "Column 1", None, RETURNS),
    "value": case(lines("value\n", lambda _, r: str(r), values=RETURNS), "value", None, RETURNS),
    "bare thousands": case(lines("", lambda _, p: f"{p:,.2f}"), "Column 1", None),
    "bare decimal comma": case(lines("Wert\n", lambda _, r: german(r), values=RETURNS),
                               "Wert", None, RETURNS),
    "unicode minus": case(lines("", lambda _, r: str(r).replace("-", "−"), values=RETURNS),
                          "Column 1", None, RETURNS),
    "brackets": case(lines("", lambda _, r: f"({-r})" if r < 0 else str(r), values=RETURNS),
                     "Column 1", None, RETURNS),
    "percent": case(lines("", lambda _, r: f"{r:+}%", values=RETURNS), "Column 1", None, RETURNS),
    "one line": case(str(RETURNS.tolist()), "Column 1", None, RETURNS),
    "years": case(lines("", lambda d, p: f"{d.year} {p}", YEARS), "Column 2", YEARS),
    "years, commas": case(lines("", lambda d, p: f"{d.year},{p:.0f}", YEARS), "Column 2", YEARS,
                          PRICES.round()),
    "quarters": case(lines("q,gdp\n", lambda d, p: f"{d.year}Q{d.quarter},{p}", QUARTERS),
                     "gdp", QUARTERS),
    "months": case(lines("m,x\n", lambda d, p: f"{d:%Y-%m},{p}", MONTHS), "x", MONTHS),
    "Jan-98": case(lines("m,x\n", lambda d, p: f"{d:%b-%y},{p}", MONTHS), "x", MONTHS),
    "year and month": case(lines("# a note, 1 of 2\nyear,month,co2\n",
                                 lambda d, p: f"{d.year},{d.month},{p}", MONTHS), "co2", MONTHS),
    "spaces and clock": case(lines("time price\n", lambda d, p: f"{d:%F %T}   {p}", HOURS),
                             "price", HOURS),
    "am and pm": case(lines("Date,x\n", lambda d, p: f"{d:%m/%d/%Y %I:%M %p},{p}", HOURS),
                      "x", HOURS),
    "long dates": case(lines("Date,x\n", lambda d, p: f'"{d:%A, %B %d, %Y}",{p}'), "x"),
    "India": case(lines("Date ,PREV. CLOSE ,close \n",
                        lambda d, p: f'{d:%d-%b-%Y},1,"₹{p:,.2f}"', reverse=True), "close"),
    "Switzerland": case(lines("Datum;Kurs\n",
                              lambda d, p: f"{d:%d.%m.%y};CHF {p:,.2f}".replace(",", "'")), "Kurs"),
    "France": case(
        lines("Date;Ouv.;Clôture\n",
              lambda d, p: f"{d:%d/%m/%Y};1;{german(p).replace('.', chr(160))} €"),
        "Clôture", encoding="cp1252"),
    "Japan": case(lines("日付,始値,終値\n", lambda d, p: f"{d:%Y年%m月%d日},{p + 1},{p}"),
                  "終値", encoding="cp932"),
    "Russia": case(lines("Дата;Объём;Цена\n", lambda d, p: f"{d:%d.%m.%Y};{d.day};{german(p)}"),
                   "Цена", encoding="cp1251"),
    "metadata and total": case(
        lines("Report,Prices\nExported,2024-06-01\nRows,60\n\nDate,Close\n,USD\n",
              lambda d, p: f"{d:%F},{p}", footer="Total,60000\n"), "Close"),
    "numeric names": case(lines("Date,7203,6758\n", lambda d, p: f"{d:%F},{p},{p / 2}"), "7203"),
    "header again": case(
        lines("Date,Close\n", lambda d, p: f"{d:%F},{p}", DAYS[:30])
        + lines("Date,Close\n", lambda d, p: f"{d:%F},{p}", DAYS[30:], PRICES[30:]), "Close"),
    "years across": case(
        "Source,Somewhere\n\nCountry," + ",".join(str(d.year) for d in YEARS)
        + "\nPeru," + ",".join(map(str, PRICES)) + "\nChad," + ",".join(map(str, PRICES / 2)),
        "Peru", YEARS),
    "markdown table": case(lines("| Date | Close |\n|---|---|\n", lambda d, p: f"| {d:%F} | {p} |"),
                           "Close"),
}  # fmt: skip


def check(data, column, dates, values, options=None):
    table = read_bytes(data, "file", options)
    series = prepare(table, transform="none")
    assert series.column == column
    assert_allclose(series.values, values, rtol=1e-14)
    assert_array_equal(series.dates, None if dates is None else dates.to_numpy())
    return table


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(name):
    series = prepare(check(*LAYOUTS[name]))
    assert series.transform == ("none" if LAYOUTS[name][3] is RETURNS else "log-return")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_terminal_workbook(kind):
    title = [["Security", "AB Equity"], ["Start Date", DAYS[0]], ["Period", "D"], []]
    rows = [[day, float(price)] for day, price in zip(DAYS, PRICES, strict=True)]
    sheet = [*title, ["Date", "PX_LAST"], *rows[::-1], [DAYS[0] - pd.Timedelta("3D"), "#N/A N/A"]]
    other = [["Date", "x"], *([day, 2 * price] for day, price in rows)]
    data = workbook({"Notes": [["Read me"]], "Prices": sheet, "More": other}, kind)
    check(data, "PX_LAST", DAYS, PRICES)
    check(data, "x", DAYS, 2 * PRICES, ReadOptions(sheet="More"))


def test_blocks_side_by_side_keep_their_own_dates():
    rows = [f"{a:%F},{p},,{b:%F},{p / 2}" for a, b, p in zip(DAYS, MONTHS, PRICES, strict=True)]
    text = "\n".join(["AB,,,CD,", "Date,PX_LAST,,Date,PX_LAST", *rows])
    table = read_bytes(text.encode(), "file")
    first, second = (prepare(table, name, transform="none") for name in table.names)
    assert_array_equal(first.dates, DAYS.to_numpy())
    assert_array_equal(second.dates, MONTHS.to_numpy())


def test_the_hour_that_a_clock_change_repeats_stays_in_order():
    times = pd.date_range("2024-11-02 20:00", periods=COUNT, freq="30min", tz="America/New_York")
    data = lines("t,Close\n", lambda d, p: f"{d},{p}", times).encode()
    assert not any(
        note.warning
        for note in prepare(check(data, "Close", times.tz_localize(None), PRICES)).notes
    )


@settings(max_examples=80)
@given(
    st.sampled_from(["csv", "csv", "csv", "csv", "xlsx", "xls", "ods", "parquet"]),
    st.sampled_from([",", ";", "\t", "|"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["%F", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%Y%m%d", "%d %b %Y", "%b %d, %Y"]),
    st.sampled_from([repr, "{:,.2f}".format, german, "{:.10e}".format, "£{:.2f}".format]),
    st.sampled_from(["", "Préfixe\n\n", "a,b\n1 note\n\n"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.booleans(),
    st.integers(0, 1000),
)
def test_round_trip(kind, separator, encoding, dates, number, title, newline, reverse, seed):
    rng = np.random.default_rng(seed)
    values = (rng.standard_normal(40) * 10 ** rng.uniform(0, 6)).round(2)
    days = pd.bdate_range(pd.Timestamp("1985-01-01") + pd.Timedelta(days=11 * seed), periods=40)
    frame = pd.DataFrame({"Date": days, "Größe": values})[:: -1 if reverse else 1]
    if kind == "csv":
        frame["Größe"] = [number(value) for value in frame["Größe"].tolist()]
        text = title + frame.to_csv(index=False, sep=separator, date_format=dates)
        data = text.replace("\n", newline).encode(encoding)
    elif kind == "parquet":
        frame.set_index("Date").to_parquet(buffer := io.BytesIO())
        data = buffer.getvalue()
    else:
        data = workbook({"Sheet": [list(frame), *frame.to_numpy().tolist()]}, kind)
    check(data, "Größe", days, values)
