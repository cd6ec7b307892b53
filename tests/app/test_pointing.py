"""A stretch or a band that is pointed at, and the findings marked on the series."""

import html

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import tables
from mfb_app.analysis import blocks, period_table, pointing
from mfb_app.charts.style import axis_times, position_at
from mfb_app.data import DataError, load_example
from mfb_app.notebook import explain
from mfb_app.report import build_report
from tests.app.ui.test_pages import boxes, charts, opened, press

DAYS = pd.date_range("2020", periods=900)
Y = np.r_[cases.noise(366, 0), cases.at_lag(1, 0.7, 181, 1), cases.noise(353, 2)]
HALF_YEAR = "Jan 2021 to Jun 2021"


def test_a_stretch_is_tested_alone_and_says_once_that_it_was_chosen():
    found = explain(pd.Series(Y, DAYS), stretch=HALF_YEAR, draws=99, calendar=False)
    assert found.stretch.pvalue == mfb.diagnose(Y[366:547], draws=99).pvalue == 0.01
    assert "2021-01-01 to 2021-06-30 (181 values), white noise is rejected" in repr(found)
    assert "is not rejected" in repr(explain(pd.Series(Y, DAYS), stretch="2020 to 2020", draws=99))
    assert html.unescape(build_report(found.result)).count("by eye") == 1


def test_a_stretch_is_compared_with_the_rest():
    found = explain(pd.Series(Y, DAYS), against=HALF_YEAR, draws=99)
    rest = pd.Series(Y).mask(lambda y: y.index.isin(range(366, 547)))
    assert found.comparison.means == pytest.approx((rest.mean(), Y[366:547].mean()))
    assert "correlation is higher from 2021-01-01 to 2021-06-30 than in the rest" in repr(found)


@pytest.mark.parametrize(
    "data",
    [Y, pd.Series(Y, DAYS).iloc[::3], pd.Series(Y, pd.date_range("2020", periods=900, freq="h")),
     pd.Series(Y, pd.date_range("2020", periods=900, freq="ms")), load_example("machine"),
     load_example("gdp"), pd.Series(cases.with_gaps(Y, "in runs", 0.2, 0), DAYS).dropna()],
    ids=["undated", "every third day", "hours", "milliseconds", "signal", "quarters", "gaps"],
)  # fmt: skip
def test_a_drag_comes_back_from_its_link_as_the_same_values(data):
    series = explain(data, draws=99).result.analysis.series
    for start, stop in ((0, 77), (31, len(series.values)), (13, 150)):
        assert pointing.positions_of(series, pointing.typed(series, start, stop)) == (start, stop)
        assert position_at(series, axis_times(series.times)[start]) == start


@pytest.mark.parametrize(
    ("text", "message"),
    [("2021", "Write it as 2020-08-13 to 2021-03-25"), ("2021 to 2020", "holds 0 values"),
     ("2021-01-01 to 2021-01-09", "holds 9 values"), ("rain to snow", "not a stretch")],
)  # fmt: skip
def test_a_stretch_that_cannot_be_tested_gets_a_remedy(text, message):
    with pytest.raises(DataError, match=message):
        explain(pd.Series(Y, DAYS), stretch=text)


def test_a_bands_part_is_drawn_over_the_data():
    found = explain(100 + Y, scale=2, band=3, draws=99)
    data, part = found.overview_chart().data
    np.testing.assert_allclose(part.y, mfb.band_component(Y, 2, 3) + data.y.mean(), atol=1e-9)
    share = mfb.variance_ratios(Y, 2).ratios[3]
    assert f"2 to 2.67 observations holds {share:.0%} of the variance" in repr(found)


def test_the_findings_are_marked_where_they_are():
    nile = explain(load_example("nile"), draws=99).overview_chart()
    flow, level = (np.asarray(trace.y) for trace in nile.data)
    assert level[[0, 27, 28]] == pytest.approx([flow[:28].mean()] * 2 + [flow[28:].mean()])
    assert nile.layout.annotations[0].text == "The level"
    assert [pd.Timestamp(line.x0, unit="ms").year for line in nile.layout.shapes] == [1899]
    (box,) = explain(load_example("machine"), draws=99).overview_chart().layout.shapes
    assert (box.x0, box.x1) == pytest.approx((3, 6), abs=0.05)
    assert len(explain(cases.noise(200, 0), draws=99).overview_chart().data) == 1


def test_a_link_holds_what_is_pointed_at_and_one_click_lets_go():
    link = {"example": "nile", "scale": "2", "band": "1", "stretch": "1900 to 1950"}
    app = opened(**link)
    assert (dict(app.query_params), "(51 values)" in boxes(app, "info")) == (link, True)
    assert [trace.name for trace in charts(app)[1].data][-1] == "The whole series"
    press(press(app, "Clear the stretch"), "Clear the band")
    assert dict(app.query_params) == {"example": "nile", "scale": "2"}
    assert "no band 9 at scale 2" in boxes(opened("bands", **link | {"band": "9"}), "warning")


def test_the_papers_table_has_every_variant_and_marks_what_is_unreliable():
    y = np.r_[mfb.simulate("N4", 400, seed=2)[:, 0], cases.noise(400, 0), cases.noise(9, 0)]
    analysis = explain(y, draws=99, max_scale=2).result.analysis
    periods = period_table.by_period(analysis, blocks.BlockChoices("own", "401, 801"))
    assert set(tables.paper.shown(periods, analysis, False)["Variant"][:2]) == {"robust"}
    table = tables.paper.shown(periods, analysis, True).set_index(["Period", "Variant"])
    wild, calm = table.loc["1 to 400 (T = 400)"], table.loc["401 to 800 (T = 400)"]
    assert (list(calm.index), list(calm)) == (
        [*mfb.VARIANTS],
        ["MFB 1", "MFB 2", "GSM 1", "GSM 2", "AQ"],
    )
    assert calm.loc["e", "GSM 2"] == f"{mfb.gsm_test(y[400:800], 2, variant='e').pvalue:.3f}"
    assert (wild.loc["g", "MFB 2"][-1], "†" in calm.loc["g", "MFB 2"]) == ("†", False)
    assert table.index[-1] == ("801 to 809 (T = 9)", "too short or constant")


def test_a_signals_bands_are_given_in_hertz_as_numbers():
    analysis = explain(load_example("machine"), draws=99).result.analysis
    exact = tables.bands.exact(analysis, 2)
    assert ([*exact["hertz_from"]], exact["hertz_to"].iloc[-1]) == ([0, 125, 250, 375], 500)
    assert [*tables.bands.shown(analysis, 2)["To, in Hz"]] == ["125", "250", "375", "500"]
