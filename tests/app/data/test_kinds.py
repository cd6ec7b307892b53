"""The kinds of file that are easy to misread. small/ has a made-up one of each."""

import csv
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest
from numpy.testing import assert_allclose

from mfb_app.data import DataError, ReadOptions, fetch_ticker, prepare, read_bytes, read_table
from tests.app.data.test_faults import load, said, warnings
from tests.samples import (
    DAYS,
    HOURS,
    MONTHS,
    PRICES,
    RETURNS,
    lines,
    price_csv,
    table_text,
    workbook,
)

SMALL = Path(__file__).parent / "small"
EXPECTED = list(csv.DictReader((SMALL / "expected.csv").open(encoding="utf-8")))
NAMES = {
    "(months in order)": "All months",
    "(values in reading order)": "All values",
    "4th column": "Column 4",
}
WARNINGS = {
    "silent_sentinel_minus200.csv": "-200 comes 7 times",
    "silent_unit_jump.csv": "-fold in row 42 (2023-02-27). That looks like a change of unit",
    "silent_wrapped_values.dat": "set the layout to columns",
    "warned_wrapped_values.dat": "on a guess from the short last line",
    "silent_decimal_year_tested.csv": 'could also be "Column 5".',
    "silent_hash_header_shift.txt": "was a guess",
    "warned_hash_header_shift.txt": "was a guess",
    "warned_october_as_january.csv": "first is row 11. The file's order was kept",
    "error_cells.xlsx": '"#DIV/0!"',
    **{f"stray_cell.{kind}": "1 cell far from the table" for kind in ("xlsx", "xls", "ods")},
}


@pytest.mark.parametrize("right", EXPECTED, ids=lambda right: right["file"])
def test_each_small_file_gets_its_right_reading(right):
    series = prepare(read_table(SMALL / right["file"]))
    first, last = series.labels([0, -1]) if series.dates is not None else ("", "")
    found = {
        "column": series.column, "nobs": str(len(series.values)), "transform": series.transform,
        "first_date": first.removesuffix(" 00:00:00"), "last_date": last,
    }  # fmt: skip
    wanted = right | {"column": NAMES.get(right["column"], right["column"])}
    if right["column"]:
        assert found == {name: wanted[name] for name in found}
    if right["first_raw"]:
        assert_allclose(
            series.as_read.values[[0, -1]], [float(right["first_raw"]), float(right["last_raw"])]
        )
    expected = WARNINGS.get(right["file"])
    assert expected in warnings(series) if expected else not warnings(series)


def test_what_is_no_longer_the_default_can_still_be_chosen():
    grid = read_table(SMALL / "silent_year_by_month.csv")
    assert (len(prepare(grid, "Jan").values), grid.screened) == (20, ("All months",))
    assert (
        read_table(SMALL / "silent_year_by_month.csv", ReadOptions(layout="columns")).default
        == "Jan"
    )
    assert (
        prepare(read_table(SMALL / "silent_year_mm_dd.txt"), "dd", transform="none").values[0] == 2
    )
    assert read_table(SMALL / "silent_stacked_header.xlsx").locate("Index CPI Price")
    kept = read_table(SMALL / "silent_sentinel_minus200.csv", ReadOptions(sentinels="values"))
    assert prepare(kept).values.min() == -200
    assert not warnings(prepare(read_table(SMALL / "silent_cpi_preferred.csv"), "IDX400"))


def test_october_gets_its_date_and_an_offset_zone_its_local_time():
    dates = prepare(read_table(SMALL / "warned_october_as_january.csv"), transform="none").dates
    assert (dates == pd.date_range("2010", periods=36, freq="MS").to_numpy()).all()
    zoned = prepare(read_table(SMALL / "offset_zone.parquet"))
    instants = pq.read_table(SMALL / "offset_zone.parquet")["date"].cast("int64").to_numpy()
    assert zoned.as_read.dates[0] == np.datetime64(int(instants[0]) + 3_600_000_000, "us")


def test_epoch_units_that_change_halfway_are_read_without_a_header():
    seconds = 1_735_000_000 + 3600 * np.arange(len(PRICES))
    times = seconds * np.where(np.arange(len(PRICES)) < 30, 10**3, 10**6)
    series = load(table_text(zip(times, PRICES, strict=True), ","), transform="none")
    assert (series.dates == seconds.astype("M8[s]")).all()
    assert_allclose(series.values, PRICES)


@pytest.mark.parametrize(
    "clock",
    [np.arange(60) * 0.25 + 3.01, 1990 + (np.arange(60) + 0.5) / 12, np.arange(60) % 12 + 1,
     1990 + np.arange(60) // 12, np.arange(60)[::-1] * 1.5, np.arange(60) + RETURNS / 20],
    ids=["elapsed", "decimal year", "month", "year", "countdown", "jitter"],
)  # fmt: skip
@pytest.mark.parametrize("dated", [False, True])
def test_a_clock_is_never_the_default_whatever_its_name(clock, dated):
    frame = pd.DataFrame({"site": "a", "value": clock.round(3), "reading": RETURNS})
    frame = frame.assign(Date=HOURS) if dated else frame
    series = load(frame.to_csv(index=False))
    assert (series.column, warnings(series)) == ("reading", "")


@pytest.mark.parametrize(
    ("comment", "column"),
    [("# date close", "close"), ("# Prices of gold", "Column 2"), ("# source: vendor", "Column 2"),
     ("# 12 rows follow\n# date close\n# -----", "close")],
)  # fmt: skip
def test_a_comment_is_a_header_only_if_it_lines_up(comment, column):
    series = load(lines(f"{comment}\n", lambda d, p: f"{d:%F} {p}"), transform="none")
    assert series.column == column
    assert_allclose(series.values, PRICES)


RATES = (5 + np.cumsum(RETURNS) / 5).round(2)


@pytest.mark.parametrize(
    ("name", "values", "transform"),
    [("UNRATE", RATES, "difference"), ("DGS10", RATES, "difference"), ("Rate", RATES, "difference"),
     ("Inflation (%)", RATES, "difference"), ("10-year yield", RATES / 1.03, "difference"),
     ("Exchange rate", RATES, "log-return"), ("Close", RATES, "log-return"),
     ("Total Return Index", PRICES, "log-return")],
)  # fmt: skip
def test_rates_are_differenced(name, values, transform):
    assert load(price_csv(name, values)).transform == transform


def test_a_price_that_agrees_with_its_return_stays_the_default():
    frame = pd.DataFrame({"Date": DAYS, "Close": PRICES, "Return": pd.Series(PRICES).pct_change()})
    assert load(frame.round({"Return": 4}).to_csv(index=False)).column == "Close"
    frame.loc[30:, "Close"] /= 2
    assert load(frame[::-1].to_csv(index=False)).column == "Return"


@pytest.mark.parametrize("name", ["Close", "ACME"])
@pytest.mark.parametrize(
    ("days", "factor", "cause"),
    [
        (slice(30, 31), 100, "unit"),
        (slice(30, 31), 0.01, "unit"),
        (slice(30, None), 1 / 3, "split"),
    ],
)
def test_prices_stay_prices_despite_a_jump_which_is_dated(name, days, factor, cause):
    prices = PRICES.copy()
    prices[days] *= factor
    series = load(price_csv(name, prices))
    assert series.transform == "log-return"
    assert "row 32 (2015-02-16)" in warnings(series)
    assert cause in warnings(series)


def test_a_tickers_prices_are_always_returns(yahoo):
    series = prepare(fetch_ticker("PENCE", "2015-01-01", "2015-12-31"))
    assert (series.transform, "2015-06-10" in warnings(series)) == ("log-return", True)


def test_time_in_parts_and_time_that_cannot_be_read():
    text = lines("#YY MM DD hh mm WSPD\n", lambda d, r: f"{d:%Y %m %d %H} 50 {r}", HOURS, RETURNS)
    assert load(text).labels([1]) == ["2024-03-11 09:50:00"]
    rain = lines("year,mm\n", lambda y, p: f"{y},{p}", range(1900, 1960))
    assert (load(rain).column, load(rain).spacing.unit) == ("mm", "year")
    odd = lines("date,x\n", lambda n, r: f"{7_000_000 - 13 * n},{r}", range(60), RETURNS)
    assert '"date" could not be read as dates' in warnings(load(odd))


@pytest.mark.parametrize(("mark", "blanked"), [(9999, True), (-1, True), (0, False)])
def test_other_sentinels(mark, blanked):
    values = (20 + RETURNS).round(2)
    values[[5, 20, 21]] = mark
    assert len(load(price_csv("x", values), transform="none").values) == 60 - 3 * blanked


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version):
    buffer = io.BytesIO()
    frame = pd.DataFrame({"month": MONTHS, "close": PRICES, "label": "a"})
    frame.to_stata(buffer, write_index=False, convert_dates={"month": "tm"}, version=version)
    series = prepare(read_bytes(buffer.getvalue(), "file"), transform="none")
    assert_allclose(series.values, PRICES)
    assert series.labels([0, -1]) == ["1998-01-01", "2002-12-01"]


def test_serial_numbers_from_1904():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for row in [["Date", "Close"], *zip((DAYS - pd.Timestamp("1904")).days, PRICES, strict=True)]:
        book.active.append(list(row))
    book.save(buffer)
    assert prepare(read_bytes(buffer.getvalue(), "file")).labels([0]) == ["2024-02-27"]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_far_off_cell_on_another_sheet_is_no_obstacle(kind):
    rows = [["Close"], *([price] for price in PRICES.tolist())]
    data = workbook({"Notes": [["x"], *[[]] * 1100, [*[None] * 19, "y"]], "Data": rows}, kind)
    series = prepare(read_bytes(data, "file"))
    assert ('sheet "Data"' in said(series), warnings(series)) == (True, "")


def test_a_value_repeated_over_a_whole_sheet_is_refused_by_name():
    source, buffer = zipfile.ZipFile(SMALL / "stray_cell.ods"), io.BytesIO()
    filled = (
        b'<table:table-row table:number-rows-repeated="900000"><table:table-cell '
        b'table:number-columns-repeated="999" office:value-type="float" office:value="1"/>'
        b"</table:table-row></table:table>"
    )
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"</table:table>", filled))
    with pytest.raises(DataError, match=r'Sheet ".*": One value is repeated as far as ALK\d+'):
        read_bytes(buffer.getvalue(), "file")


@pytest.mark.parametrize(
    ("data", "option"),
    [(price_csv().encode(), {"sheet": "a"}),
     ((SMALL / "error_cells.xlsx").read_bytes(), {"separator": "tab"}),
     ((SMALL / "period_index.parquet").read_bytes(), {"header_row": 2})],
    ids=["text", "workbook", "parquet"],
)  # fmt: skip
def test_an_override_that_cannot_apply_is_refused(data, option):
    with pytest.raises(DataError, match="Leave that option out"):
        read_bytes(data, "file", ReadOptions(**option))


def test_the_preview_marks_the_tested_column_and_the_dates():
    table = read_table(SMALL / "silent_crsp_split_price.csv")
    assert list(table.preview(tested="RET")) == [
        "Row",
        "PERMNO",
        "date ◀ dates",
        "PRC",
        "RET ◀ tested",
    ]
