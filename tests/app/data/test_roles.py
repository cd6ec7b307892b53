"""Each column has a role, from which the default column, the totals and the warnings follow."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks import cases
from mfb_app.data import ReadOptions, as_table, prepare, read_bytes, read_table
from mfb_app.data.reading.roles import Role
from mfb_app.notebook import explain
from tests.app.data.test_faults import said, warnings
from tests.app.ui.test_pages import boxes, details, pasted, press

FOLDER = Path(__file__).parent / "roles"
#: The title, the count, the first and last time, and a warning if one is due.
RIGHT = {
    "sheet_of_contents.xlsx": ("Output ; Region 1", 80, "2000-03-01 2019-12-01", ""),
    "dates_across_as_decimals.csv": ("XX", 60, "2001-01-01 2005-12-01", ""),
    "header_toa5.dat": ("AirT_Avg", 97, "2021-06-01T00:00 2021-06-02T01:45", ""),
    "header_labview.lvm": ("Force", 120, "0.0 0.119", ""),
    "site_line_over_unnamed_dates.dat":
        ("Column 7", 120, "2020-01-01T00:00 2020-01-01T01:59", "was a guess"),
    "typical_year.csv": ("Temp", 365, "2011-01-01 2011-12-31", ""),
    "dates_split_years.csv": ("Visitors", 30, "1992 2021", ""),
    "orders_with_line_items.csv": ("Subtotal, daily total", 40, "2024-02-01 2024-03-11", ""),
    "log_in_three_currencies.csv":
        ("Converted Amount, daily total", 60, "2024-01-01 2024-02-29", ""),
    "log_of_trades.csv": ("Last Trade of AAA", 300, "2024-05-06 2024-05-06", ""),
    "log_order_number_first.csv": ("SALES, daily total", 60, "2024-01-01 2024-02-29", ""),
    "log_unit_price_first.csv": ("Total, daily total", 80, "2024-01-01 2024-03-20", ""),
    "column_of_codes.csv": ("rides", 365, "2022-01-01 2022-12-31", ""),
    "status_invalid.csv": ("use (kWh)", 200, "2024-01-01T00 2024-01-09T07", "Left out 40 rows"),
    "log_total_price.csv": ("Total price, daily total", 120, "2024-01-01 2024-04-29", ""),
    "log_amounts_of_999.csv": ("Amount, daily total", 120, "2024-01-01 2024-04-29", ""),
}  # fmt: skip
RNG = np.random.default_rng(0)
TIMES = pd.Timestamp("2024") + pd.to_timedelta(np.sort(RNG.integers(0, 60 * 86400, 600)), "s")
MONEY = np.exp(RNG.normal(3.5, 0.6, 600)).round(2)
DAYS = pd.date_range("2023", periods=300)
READINGS = (50 + 5 * cases.noise(300, 0)).round(2)


def table_of(**columns):
    return read_bytes(pd.DataFrame(columns).to_csv(index=False).encode(), "mine.csv")


def daily(times, amounts):
    return pd.Series(amounts, times).resample("D").sum().to_numpy()


@pytest.mark.parametrize("file", RIGHT)
def test_each_file_gets_its_right_reading(file):
    title, count, span, warning = RIGHT[file]
    series = prepare(read_table(FOLDER / file))
    assert (series.title, len(series.as_read.values)) == (title, count)
    ends = map(str, series.as_read.timeline.times[[0, -1]])
    assert all(map(str.startswith, ends, span.split()))
    assert warning in warnings(series) if warning else not warnings(series)


@pytest.mark.parametrize(
    ("file", "date", "column"),
    [("log_total_price.csv", "Order date", "Total price"),
     ("log_amounts_of_999.csv", "Order date", "Amount"),
     ("log_unit_price_first.csv", "Date", "Total")],
)  # fmt: skip
def test_a_logs_totals_are_those_of_pandas_and_no_pattern_is_made(file, date, column):
    frame, found = pd.read_csv(FOLDER / file), explain(FOLDER / file, draws=199)
    assert_allclose(found.result.series.values, frame.groupby(date)[column].sum())
    # The orders of 999 come every 30 days.
    assert found.verdict.rejected == ("999" in file)


def test_the_preview_gives_each_role():
    def roles(file):
        table = read_table(FOLDER / file)
        return list(table.preview(tested=table.default).iloc[0])[1:]

    assert roles("header_toa5.dat") == ["time", "id or counter", "reading", "reading"]
    assert roles("column_of_codes.csv")[2:] == ["category code", "amount"]
    assert roles("log_unit_price_first.csv") == ["text", "price", "amount", "amount", "time"]
    assert roles("log_of_trades.csv")[:4] == ["qualifier", "time", "qualifier", "price"]


@pytest.mark.parametrize(
    ("first", "is_default"),
    [({"regime": RNG.integers(1, 5, 300)}, False), ({"Seq": np.arange(300) + 7711}, False),
     ({"weathercode": RNG.choice([0, 1, 3, 45, 61], 300)}, False),
     ({"Accidents": RNG.poisson(1.5, 300)}, True), ({"rating": RNG.integers(1, 6, 300)}, True),
     ({"Meter": 5000 + RNG.integers(3, 30, 300).cumsum()}, True)],
    ids=str,
)  # fmt: skip
def test_codes_and_counters_are_never_the_default_and_small_counts_are(first, is_default):
    table = table_of(Date=DAYS, **first, Level=READINGS)
    assert (table.default in first, warnings(prepare(table))) == (is_default, "")


def test_an_id_is_never_totalled():
    table = table_of(Ref=880_000 + RNG.integers(1, 4, 600).cumsum(), Created=TIMES, Gross=MONEY)
    assert_allclose(prepare(table).values, daily(TIMES, MONEY))
    ids = prepare(table, "Ref")
    assert (ids.how, "looks like an id" in warnings(ids)) == ("count", True)


def test_currencies_are_never_summed_without_a_word():
    currency = RNG.choice(["EUR", "SEK"], 600, p=[0.8, 0.2])
    table, euros = table_of(date=TIMES, amount=MONEY, ccy=currency), currency == "EUR"
    assert table.names == ("EUR", "SEK")
    assert_allclose(prepare(table).values, daily(TIMES[euros], MONEY[euros]))
    mixed = prepare(read_table(FOLDER / "log_in_three_currencies.csv"), "Amount")
    assert 'mixes the currencies or units of "Currency"' in warnings(mixed)


def test_a_total_on_every_line_of_an_order_counts_once():
    lines = np.repeat(np.arange(600), RNG.integers(1, 4, 600))
    order = {"Order": [f"#{1000 + line}" for line in lines], "Created": TIMES[lines]}
    assert_allclose(prepare(table_of(**order, Total=MONEY[lines])).values, daily(TIMES, MONEY))
    own = RNG.permutation(MONEY[lines])
    assert_allclose(prepare(table_of(**order, Total=own)).values, daily(TIMES[lines], own))


def test_failed_payments_are_named_and_not_dropped():
    status = RNG.choice(["paid", "failed"], 600, p=[0.9, 0.1])
    series = prepare(table_of(Created=TIMES, Amount=MONEY, Status=status))
    assert_allclose(series.values, daily(TIMES, MONEY))
    assert f'includes {sum(status == "failed")} rows that "Status" marks' in warnings(series)


@pytest.mark.parametrize(
    ("name", "good", "bad", "filler"),
    [("Quality", "Good", "Bad", None), ("is_valid", 1, 0, None), ("Flag", "A", "N", 0)],
)
def test_invalid_readings_are_gaps_until_they_are_asked_for(name, good, bad, filler):
    is_bad = np.arange(300) % 11 == 5
    values = READINGS if filler is None else np.where(is_bad, filler, READINGS)
    frame = pd.DataFrame({"Date": DAYS, "Flow": values, name: np.where(is_bad, bad, good)})
    data = frame.to_csv(index=False).encode()
    assert_allclose(prepare(read_bytes(data, "a.csv")).values, READINGS[~is_bad])
    assert len(prepare(read_bytes(data, "a.csv", ReadOptions(sentinels="values"))).values) == 300
    assert "includes 27 rows" in warnings(prepare(as_table(frame)))


def test_one_click_keeps_what_was_taken_for_a_mark_or_tests_another_column():
    frame = pd.DataFrame(
        {"Level": np.where(np.arange(300) % 50, READINGS, -200), "Depth": READINGS}
    )
    app = pasted(frame.to_csv(index=False).splitlines())
    assert ("(294 values" in details(app), "guess" in boxes(app, "warning")) == (True, False)
    assert "(300 values" in details(press(app, "Keep those numbers"))
    assert "series Depth" in details(press(app, "Test `Depth `"))


def test_messages_about_pasted_data_name_no_file_or_sheet():
    error = boxes(pasted(["no", "numbers here"]), "error")
    assert "The pasted data were not loaded" in error
    assert not any(word in error for word in ("pasted.txt", "sheet", "file"))
    assert "pasted.txt" not in str([text.value for text in pasted(READINGS).text])


def test_a_mostly_empty_daily_table_lies_on_its_grid():
    values = np.where(RNG.random(2000) < 0.93, np.nan, cases.noise(2000, 0))
    series = prepare(table_of(Date=pd.date_range("2015", periods=2000), Nitrate=values))
    first, last = np.flatnonzero(~np.isnan(values))[[0, -1]]
    assert_allclose(series.on_grid().values, values[first : last + 1])
    assert "no one grid" not in said(series)


@pytest.mark.parametrize("form", ["text", "count", "typed"])
def test_stamps_250_nanoseconds_apart_give_a_rate(form):
    stamps = pd.date_range("2024-05-01 10:00", periods=300, freq="250ns")
    frame = pd.DataFrame(
        {"time": stamps.astype("int64") if form == "count" else stamps, "V": READINGS}
    )
    series = prepare(as_table(frame) if form == "typed" else table_of(**frame))
    assert (series.spacing.rate, warnings(series)) == (4e6, "")


def test_a_sheet_that_lists_the_others_series_is_passed_over(tmp_path):
    names = [f"Line {number}" for number in range(20)]
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        contents = {"Series": names, "Updated": DAYS[:20], "Length": RNG.integers(40, 400, 20)}
        pd.DataFrame(contents).to_excel(book, sheet_name="First", index=False)
        pd.DataFrame(dict.fromkeys(names, READINGS), DAYS).to_excel(book, sheet_name="Second")
    assert read_table(path).sheet == "Second"


@pytest.mark.parametrize(
    ("values", "role"),
    [(100 + cases.noise(600, 0).cumsum() / 10, Role.PRICE), (MONEY, Role.AMOUNT)],
)
def test_a_price_in_a_log_is_one_things_path_or_else_money_to_add_up(values, role):
    table = as_table(pd.DataFrame({"time": TIMES, "price": values}))
    assert table.role(table.locate("price")[1].column) is role


@pytest.mark.parametrize(("name", "is_a_count"), [("no of berths", True), ("berth no", False)])
def test_a_number_of_things_is_a_count_and_a_things_number_is_not(name, is_a_count):
    days, counts = pd.date_range("2024", periods=200), np.random.default_rng(1).poisson(400, 200)
    table = as_table(pd.DataFrame({name: counts, "wind": cases.noise(200, 0)}, days))
    assert table.role(table.locate(name)[1].column).is_measurement == is_a_count
