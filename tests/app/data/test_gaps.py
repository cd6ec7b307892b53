"""Which places are gaps, and what each choice does with them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from benchmarks import cases
from mfb_app.data import DataError, as_table, prepare
from mfb_app.notebook import explain
from tests.app.data.test_faults import load, said, warnings

Y = cases.noise(600, 0).round(3)
LOST = [10, 11, 200]


def dated(index, name="x", values=Y):
    return pd.Series(values[: len(index)], index, name=name)


def taken(series, **choices):
    return prepare(as_table(series), **choices)


@pytest.mark.parametrize("step", ["s", "10min", "h", "D", "W", "2W", "MS", "ME", "QE", "YS"])
def test_empty_cells_and_absent_rows_are_the_same_gaps(step):
    whole = dated(pd.date_range("1701-01-01", periods=300, freq=step))
    empty = whole.mask(np.isin(np.arange(300), LOST))
    for form in (empty, empty.dropna()):
        series = load(form.to_csv())
        assert (series.missing, np.isnan(series.values).any()) == (3, False)
        assert_array_equal(series.on_grid().values, empty)
        for ours, theirs in zip(series.on_grid().seasons, taken(whole).seasons, strict=True):
            assert (ours.length, ours.phases[11]) == (theirs.length, theirs.phases[11])


SESSION = pd.date_range("2024-01-01", periods=6000, freq="15min")
SESSION = SESSION[SESSION.indexer_between_time("09:30", "15:45")]
FX = pd.date_range("2024-01-01", periods=800, freq="h")
FX = FX[(FX + pd.Timedelta("2h")).day_of_week < 5]


@pytest.mark.parametrize(
    ("index", "lost", "missing"),
    [
        (pd.bdate_range("2020", periods=300), LOST, 0),
        (pd.bdate_range("2020", periods=300, freq="C", weekmask="Sun Mon Tue Wed Thu"), LOST, 0),
        (pd.bdate_range("2020", periods=300), range(100, 140), 40),
        (pd.bdate_range("2020", periods=300, freq="C", weekmask="1111110"), [], 50),
        (SESSION[(SESSION.day_of_week < 5) & (SESSION.day != 15)][:600], LOST, 3),
        (FX, LOST, 3),
        (pd.date_range("2024-03-20", periods=600, freq="h", tz="Europe/Rome"), [], 0),
        (pd.date_range("2024-10-20", periods=600, freq="h", tz="Europe/Rome"), [], 0),
        (pd.date_range("2024-03-20", periods=600, freq="h", tz="Europe/Rome").tz_localize(None),
         [], 0),
        (pd.date_range("2024-10-26", periods=600, freq="15min",
                       tz="Europe/Rome").tz_localize(None), [], 0),
    ],
    ids=["holidays", "another weekend", "two months lost", "closed on Sundays", "nights",
         "currency",
         "spring", "autumn", "spring, no zone", "autumn, no zone"],
)  # fmt: skip
def test_a_clock_that_stops_or_changes_makes_no_gap(index, lost, missing):
    kept = np.delete(np.arange(len(index)), list(lost))
    series = taken(dated(index).iloc[kept])
    assert (series.missing, warnings(series)) == (missing, "")
    assert_array_equal(series.values, Y[kept])


def test_each_choice():
    gappy = dated(pd.date_range("2020", periods=300), values=Y.cumsum()).drop(
        pd.date_range("2020", periods=300)[LOST]
    )
    whole = gappy.asfreq("D")
    expected = {"keep": whole.diff(), "close": gappy.diff(), "zero": whole.fillna(0).diff()}
    for gaps, changes in expected.items():
        series = taken(gappy, transform="difference", gaps=gaps)
        assert_allclose(series.on_grid().values, changes[1:])
        assert "3 of 300 days are missing, the first after row 10 (2020-01-10)" in said(series)
        assert ("closed up" in said(series), "counts as 0" in said(series)) == (
            gaps == "close",
            gaps == "zero",
        )


def test_a_mistyped_year_is_named_and_gets_no_grid():
    times = pd.date_range("2024-05-01", periods=100, freq="s").tolist()
    times[40] = times[40].replace(year=2042)
    series = taken(dated(pd.DatetimeIndex(times)), gaps="zero")
    assert "row 41 (2042-05-01 00:00:40) lies far from" in warnings(series)
    assert len(series.on_grid().values) == 100
    with pytest.raises(DataError, match="2042-05-01"):
        taken(dated(pd.DatetimeIndex(times)), per="hour")


def test_dates_without_a_grid_stay_closed_up():
    index = pd.Timestamp("2020") + pd.to_timedelta(np.abs(Y[:99] * 1e4).cumsum().round(), "s")
    series = taken(dated(index, "temperature"))
    assert (series.on_grid() is series, "no one grid" in said(series)) == (True, True)


def test_a_value_that_is_left_out_keeps_its_place():
    y = np.where(np.arange(600) == 50, 900, Y)
    series = prepare(as_table(y), leave_out_dominant=True)
    assert np.flatnonzero(np.isnan(series.on_grid().values)).tolist() == [50]
    assert series.labels([50]) == ["52"]
    assert prepare(as_table(y), leave_out_dominant=True, gaps="close").labels([50]) == ["51"]


def test_undated_gaps_keep_the_period_and_are_said():
    y = cases.season([0, 3, 0, 0, -2, 0, 0, 1, 0, 0, 0, 0], 144, 0)
    y[[20, 70, 110]] = np.nan
    found = explain(y, draws=99)
    assert found.verdict.patterns[0].length == 12
    assert "3 of 144 values are missing" in repr(found)
    assert "(141 values)" in found.sentence


def test_everything_can_be_said_and_drawn_of_a_series_with_gaps(tmp_path):
    y = cases.with_gaps(cases.at_lag(7, 0.6, 400, 0) + np.linspace(0, 3, 400), "in runs", 0.2, 0)
    y[[300, 302]], y[301] = np.nan, 1
    found = explain(dated(pd.date_range("2020", periods=400), values=y), draws=99)
    line = found.series_chart().data[0]
    assert_array_equal(np.isnan(line.y), np.isnan(y[np.isfinite(y).argmax() :][: len(line.y)]))
    assert np.count_nonzero(line.marker.size) >= 1
    closed = found.to_frame().groupby(found.to_frame()["variant"] == "robust")["closed_gaps"].max()
    assert closed.tolist() == [found.verdict.missing, 0]
    found.residuals().steadied().write_report(tmp_path / "out.html")
    page = (tmp_path / "out.html").read_text().split("<body>")[1]
    assert ("The other tests cannot, and closed them" in page, " nan" in page) == (True, False)
