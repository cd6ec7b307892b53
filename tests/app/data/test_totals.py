"""One value a period, against pandas' own resampling."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks import cases
from mfb_app.data import DataError, as_table, prepare
from tests.app.data.test_faults import said

# From a Wednesday to a Thursday.
DAILY = pd.Series(
    50 + cases.noise(2200, 0), pd.date_range("2020-01-15", periods=2200), name="sales"
)


def taken(series, **choices):
    return prepare(as_table(series), transform="none", **choices)


@pytest.mark.parametrize(("per", "rule"), [("week", "W-SUN"), ("month", "ME"), ("quarter", "QE")])
@pytest.mark.parametrize("how", ["sum", "mean", "last"])
def test_whole_periods_only(per, rule, how):
    series = taken(DAILY, per=per, how=how)
    assert_allclose(series.values, DAILY.resample(rule).agg(how).iloc[int(how != "last") : -1])
    assert (series.per, series.spacing.unit) == (per, per)
    assert (f"The first {per}" in said(series), f"The last {per}" in said(series)) == (
        how != "last",
        True,
    )


def test_periods_that_are_whole_stay_even_where_they_start_on_a_weekend():
    days = pd.bdate_range("2022-01-01", "2023-12-31")
    series = taken(pd.Series(DAILY.to_numpy()[: len(days)], days, name="sales"), per="month")
    assert (len(series.values), "left out" in said(series)) == (24, False)


@pytest.mark.parametrize(("name", "how"), [("sales", "sum"), ("temp", "mean"), ("Close", "last")])
def test_the_name_says_what_to_make_of_a_period(name, how):
    assert taken(DAILY.rename(name), per="week").how == how


def test_a_total_with_a_missing_day_is_missing_and_a_mean_is_not():
    gappy = DAILY.drop(pd.Timestamp("2020-06-10"))
    counts = [
        taken(gappy, per="week", **choice).missing
        for choice in ({"how": "sum"}, {}, {"how": "sum", "gaps": "zero"})
    ]
    assert counts == [1, 0, 0]


def test_the_half_day_at_the_end_of_a_log_is_no_finding():
    seconds = np.sort(np.random.default_rng(0).uniform(0, 40.4 * 86400, 8000))
    log = pd.DataFrame(
        {"opened": pd.Timestamp("2024") + pd.to_timedelta(seconds, "s"), "queue": "a"}
    )
    series = prepare(as_table(log))
    assert (len(series.values), series.values.min() > 150) == (40, True)
    assert "The last day, from 2024-02-10, is not whole" in said(series)
    assert prepare(as_table(log), per="hour").values.sum() > 7990


@pytest.mark.parametrize(
    ("series", "choices", "message"),
    [(DAILY, {"per": "hour"}, "further apart than one hour"), (DAILY, {"how": "sum"},
         "needs a period"),
     (DAILY, {"per": "year"}, "5 values by year.*a shorter period"), (DAILY.to_numpy(),
         {"per": "day"}, "no dates")],
)  # fmt: skip
def test_impossible_periods(series, choices, message):
    with pytest.raises(DataError, match=message):
        taken(series, **choices)
