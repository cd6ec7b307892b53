"""Every field that takes a date reads whatever the pages print, and what a file could hold."""

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from mfb_app.analysis import blocks
from mfb_app.data import DataError, as_table, load_example, prepare
from mfb_app.data.reading.typed_dates import date_items
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, opened

DAYS = pd.date_range("2008-01-01", "2016-12-31")
TABLE = as_table(pd.Series(cases.noise(len(DAYS), 0), DAYS, name="x"))


@pytest.mark.parametrize(
    ("typed", "first", "last"),
    [
        ("Jan 2009", "2009-01-01", "2009-01-31"),
        ("2008 Q3", "2008-07-01", "2008-09-30"),
        ("1 March 2014", "2014-03-01", "2014-03-01"),
        ("March 1, 2014", "2014-03-01", "2014-03-01"),
        ("20150601", "2015-06-01", "2015-06-01"),
        ("25/02/2014", "2014-02-25", "2014-02-25"),
        ("2014-04-01 12:00", "2014-04-02", "2014-04-01"),
        ("2012", "2012-01-01", "2012-12-31"),
        ("2012-06", "2012-06-01", "2012-06-30"),
    ],
)
def test_each_field_takes_each_form(typed, first, last):
    series = prepare(TABLE)
    assert prepare(TABLE, start=typed).labels([0]) == [first]
    assert prepare(TABLE, end=typed).labels([-1]) == [last]
    told = explain(TABLE, against=typed, shifts=f"2016-06-01, {typed}", draws=99)
    assert told.result.compared.names[0] == f"before {first}"
    assert f"shift {DAYS.get_loc(first)}" in told.fit.coefficients
    assert blocks.spans(series, "own", f"{typed}, Jun 2016")[1].start == DAYS.get_loc(first)


@pytest.mark.parametrize(
    ("typed", "message"),
    [("586570", "not a date"), ("42005", "not a date"), ("31 Feb 2014", "not a date"),
     ("01/02/2014", "day or the month first")],
)  # fmt: skip
def test_a_stray_number_or_an_unclear_date_is_refused(typed, message):
    for choice in ("start", "against", "shifts"):
        with pytest.raises(DataError, match=message):
            explain(TABLE, draws=99, **{choice: typed})


@pytest.mark.parametrize("name", ["gdp", "nile", "co2", "machine"])
def test_what_is_printed_can_be_typed(name):
    series = prepare(load_example(name)).on_grid()
    assert series.position(series.when(40)[0]) == 40
    undated = prepare(as_table(np.asarray(cases.noise(100, 0))))
    assert undated.position(undated.when(40)[0]) == 40


@pytest.mark.parametrize(
    ("typed", "items"),
    [("1899 1920", ["1899", "1920"]), ("1899,1920", ["1899", "1920"]), ("100,200", ["100", "200"]),
     ("Jan 2009, 2008 Q3; March 1, 2014", ["Jan 2009", "2008 Q3", "March 1, 2014"]),
     ("2020-01-01 2021-01-01", ["2020-01-01", "2021-01-01"]),
     ("2024-04-01 12:00,2024-04-02", ["2024-04-01 12:00", "2024-04-02"])],
)  # fmt: skip
def test_a_list_of_dates(typed, items):
    assert date_items(typed) == items


def test_a_link_takes_them_too():
    app = opened("sub_periods", example="gdp", start="1970", end="Dec 2005", against="1984 Q1")
    assert "from 1984 Q1 on" in boxes(app, "finding")
    assert (boxes(app, "warning"), app.query_params["start"]) in (
        ("", "1970-01-01"),
        ("", ["1970-01-01"]),
    )
