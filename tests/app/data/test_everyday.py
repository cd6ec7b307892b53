"""Sales, traffic, load, weather and counts, as people save them. everyday/ has made-up files."""

from pathlib import Path

import pytest

from mfb_app.data import ReadOptions, prepare, read_table
from tests.app.data.test_faults import said, warnings

FOLDER = Path(__file__).parent / "everyday"
OTHERS = "was tested. The table also has"
#: The title, the count, the first and last date and value, a warning, and another note.
RIGHT = {
    "cells_below_a_limit.csv":
        ("kites: (Worldwide)", 40, "2022-01-07 2022-10-07", 0.5, 5, "", '"<1" as 0.5'),
    "cells_with_units.csv": ("weight", 60, "2023-01-02 2023-03-02", 72.4, 72.2, "", 'unit "kg"'),
    "column_price_word_in_long_table.csv":
        ("Weekly_Takings of Shop 1", 40, "2022-01-07 2022-10-07", 60163.68, 45325.52, "", OTHERS),
    "column_time_word.csv": ("waiting_time", 60, "2023-01-02 2023-03-02", 11.1, 20.5, "", OTHERS),
    "column_volume_word.csv":
        ("traffic_volume", 60, "2023-01-02 2023-03-02", 4080, 4351, "", OTHERS),
    "cut_last_line.txt": ("Column 1", 51, "1 51", -1.623, 0.412, "last line is cut short", ""),
    "dates_hour_digits.csv": ("visitors", 72, "2024-04-06T00 2024-04-08T23", 47, 47, "", ""),
    "dates_intervals.csv":
        ("Load [MW]", 72, "2024-04-06T00 2024-04-08T23", 903, 924, "", "by its start"),
    "dates_minute_digits.csv": ("wind", 72, "2024-04-06T00 2024-04-06T11:50", 5.1, 5.9, "", ""),
    "dates_two_frequencies.csv":
        ("XXA quarterly", 40, "2010-01-01 2019-10-01", 0.48, 0.43, "", "kept apart"),
    "dates_week_numbers.csv": ("cases", 40, "2020-10-05 2021-07-05", 65, 73, "", "year, week"),
    "dates_year_and_week_by_region.csv":
        ("VISITS of North", 40, "2020-10-05 2021-07-05", 1.872, 1.697, "", ""),
    "header_label_before_year.txt": ("DIFF", 48, "2018-01-01 2021-12-01", -0.59, -0.4, "", ""),
    "header_under_prose.txt": ("tmax", 48, "2018-01-01 2021-12-01", 14, 13.6, "", 'has "rain".'),
    "log_absent_days.csv":
        ("units_sold", 45, "2023-01-02 2023-03-02", 4, 2, "gaps to zero", "15 of 60 days"),
    "log_of_orders.csv": ("Amount, daily total", 60, "2023-01-02 2023-03-02", 409.15, 244.46, "",
                          "totalled by day. 3 days without a row are 0"),
    "log_without_numbers.csv":
        ("Rows, daily count", 40, "2023-03-01 2023-04-09", 10, 17, "", "counted by day"),
    "sentinel_full_load.csv":
        ("cpu_percent", 300, "2024-02-01T00 2024-02-01T04:59", 23.5, 19, "", "100 comes 14 times"),
    "sentinel_rent.csv": ("spent", 365, "2022-01-01 2022-12-31", 870, 26.95, "", "and was kept"),
    "split_warning_on_visits.csv": ("visitors", 120, "2023-01-01 2023-04-30", 98, 1828, "", ""),
    "two_tickers_in_turn.csv": ("Close of AAA", 30, "2023-01-02 2023-02-10", 50.45, 46.55, "", ""),
}  # fmt: skip


@pytest.mark.parametrize("file", sorted(path.name for path in FOLDER.iterdir()))
def test_each_file_gets_its_right_reading(file):
    title, count, span, first, last, warning, note = RIGHT[file]
    series = prepare(read_table(FOLDER / file))
    read = series.as_read
    assert (series.title, len(read.values)) == (title, count)
    assert all(map(str.startswith, map(str, read.timeline.times[[0, -1]]), span.split()))
    assert read.values[[0, -1]] == pytest.approx([first, last])
    assert warning in warnings(series) if warning else not warnings(series)
    assert note in said(series)


def test_a_measurement_and_an_id_are_two_choices():
    table = read_table(FOLDER / "column_price_word_in_long_table.csv")
    assert table.rivals == ("1: Diesel_Price",)
    titles = [prepare(table, name).title for name in ("Weekly_Takings", "2", "2: Diesel_Price")]
    assert titles == [
        "Weekly_Takings of Shop 1",
        "Weekly_Takings of Shop 2",
        "Diesel_Price of Shop 2",
    ]


def test_no_row_of_two_frequencies_is_lost():
    table = read_table(FOLDER / "dates_two_frequencies.csv")
    assert [len(table.locate(name)[1].positions) for name in table.names] == [40, 40, 10, 10]


def test_visitors_are_no_price():
    series = prepare(read_table(FOLDER / "split_warning_on_visits.csv"))
    assert not any(word in said(series) for word in ("price", "split", "pence"))


def test_a_value_that_was_kept_can_be_taken_as_missing():
    table = read_table(FOLDER / "sentinel_rent.csv", ReadOptions(sentinels="missing"))
    assert (len(prepare(table).values), prepare(table).missing) == (353, 11)


@pytest.mark.parametrize(
    ("file", "column", "count", "first"),
    [("sentinel_rent.csv", "spent", 353, 28.69), ("log_of_orders.csv", "Amount", 420, 77.79),
     ("column_price_word_in_long_table.csv", "1", 40, 3.051),
     ("two_tickers_in_turn.csv", "Close", 60, 50.45),
     ("cut_last_line.txt", "All values", 152, -1.623),
     ("cells_below_a_limit.csv", "kites: (Worldwide)", 29, 5)],
)  # fmt: skip
def test_the_call_in_a_saved_report_takes_the_series_as_it_did(file, column, count, first):
    with pytest.warns(UserWarning, match="release 1.1.0"):
        series = prepare(read_table(FOLDER / file), column, transform="none", afterwards="none")
    assert (len(series.values), series.values[0], series.timeline.holes) == (count, first, 0)
