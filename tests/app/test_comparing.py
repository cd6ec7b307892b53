"""Comparisons on the page, on the command line, in Python and in the report."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases, comparing
from mfb_app import wording
from mfb_app.analysis import blocks
from mfb_app.data import DataError, load_example
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, charts, opened
from tests.released.record import printed
from tests.samples import analysis_of

DAYS = pd.date_range("2020", periods=1096)


def changing(before, after, lag=1):
    return np.r_[cases.at_lag(lag, before, 731, 0), cases.at_lag(lag, after, 365, 1)]


@pytest.mark.parametrize(
    ("y", "said", "marks"),
    [
        (changing(0, 0.6), r"periods differ.* correlation is higher from 2022-01-01 on than before "
         r"2022-01-01: 0.[56]\d against -?0.0\d", 3),
        (changing(0.6, 0), r"is lower from 2022-01-01 on .*: -?0.[01]\d against 0.[56]", 3),
        (changing(0, -0.6, 2), r"lag-2 correlation is lower .*: -0.[56]\d against -?0.0", 4),
        (changing(0.3, 0.3), r"No clear diff.* lag-1 correlation is 0.[23]\d and 0.[23]\d", 0),
    ],
    ids=["up", "down", "bands", "same"],
)  # fmt: skip
def test_the_sentence_has_the_direction_and_size_and_the_chart_the_marks(y, said, marks):
    found = explain(pd.Series(y, DAYS), against="2022-01-01", draws=99)
    assert re.search(said, repr(found))
    assert (
        found.comparison.pvalue == mfb.compare(y[:731], y[731:], lags=found.comparison.lags).pvalue
    )
    assert 7 in found.comparison.lags
    assert len(found.comparison_chart().layout.annotations) == found.comparison.differs.sum()
    assert abs(found.comparison.differs.sum() - marks) <= (marks > 0)


def test_two_columns_are_paired_by_date_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame({"a": changing(0.3, 0.3), "b": changing(0.1, 0.1)}, DAYS)
    frame.iloc[[0, 1, 500], 1] = np.nan
    frame[::-1].to_csv("two.csv")
    record = json.loads(
        printed("test two.csv --column a --against b --json --draws 99 --report r.html")
    )
    both = frame.where(frame.notna().all(axis=1))[2:]
    expected = mfb.compare(both["a"], both["b"], paired=True, missing="keep")
    found, page = record["comparison"], html.unescape((tmp_path / "r.html").read_text("utf-8"))
    assert (found["pvalue"], found["paired"]) == (pytest.approx(expected.pvalue), True)
    assert "correlation is lower for b than for a" in found["sentence"] in page
    assert found["notes"][0].endswith("That leaves out 3 values of a.")
    exec(re.search(r"<pre>(.*?)</pre>", page[page.rindex("<pre>") :], re.S)[1], names := {})
    assert names["comparison"].pvalue == found["pvalue"]


def test_two_forecasters_are_compared_by_their_errors():
    actual, errors = cases.noise(1096, 2).cumsum(), (changing(0, 0), changing(0.4, 0.4))
    frame = pd.DataFrame({"actual": actual, "old": actual - errors[0], "new": actual - errors[1]})
    found = explain(frame, "actual", minus="old", against="new", draws=99)
    assert found.comparison.pvalue == pytest.approx(mfb.compare(*errors, paired=True).pvalue)


def test_the_page_proposes_no_date_and_warns_of_one_that_it_found():
    app = opened("sub_periods", example="nile", view="compare")
    assert app.text_input("widget_compare_with").value == ""
    assert "1899" not in app.text_input("widget_compare_with").placeholder + boxes(app, "finding")
    app.text_input("widget_compare_with").set_value("1920").run()
    assert ("before 1920" in boxes(app, "finding"), boxes(app, "warning"), len(charts(app))) == (
        True,
        "",
        1,
    )
    assert boxes(opened("sub_periods", **app.query_params), "finding") == boxes(app, "finding")
    shifted = explain(pd.Series(cases.step(4, 200, 0)), transform="none", against=101, draws=99)
    assert "found by looking" in repr(shifted)


@pytest.mark.parametrize(
    ("against", "message"),
    [("1880", "first series has 9 values"), ("2050", "outside the series"), ("Nile flow", "itself"),
     ("rain", "rain"), ("1920-13-45", "such as|not a date")],
)  # fmt: skip
def test_what_cannot_be_compared_gets_a_remedy(against, message):
    with pytest.raises((DataError, mfb.InputError), match=message):
        explain(load_example("nile"), against=against)


@pytest.mark.parametrize(
    ("y", "said"),
    [(changing(0.2, 0.2), "The differences between blocks are within chance"),
     (changing(0, 0.6), "and 2022 differ beyond chance")],
    ids=["same", "changed"],
)  # fmt: skip
def test_blocks_are_said_to_differ_only_by_a_test_of_that(y, said):
    analysis = analysis_of(y, "D", "2020-01-01")
    found = blocks.tested(analysis, blocks.BlockChoices("1y"))
    assert said in wording.periods.blocks_sentence(found, analysis)


def compared(data, against, **choices):
    return wording.comparison.answer(
        explain(data, against=against, draws=99, **choices).result.compared
    )


def test_sales_that_rise_differ_in_level_by_what_pandas_gives():
    sales = pd.Series(
        np.where(DAYS < "2021-07-20", 100, 160) + 15 * changing(0.4, 0.4), DAYS, name="Sales"
    )
    answer, (before, after) = (
        compared(sales, "20 July 2021"),
        sales.groupby(DAYS >= "2021-07-20").mean(),
    )
    assert answer.headline == "The two periods differ in level"
    assert f"the mean is {after - before:.3g} higher from 2021-07-20 on" in answer.sentence
    assert answer.sentence.endswith("The spread and the dependence show no clear difference.")


def test_a_biased_and_worse_forecaster_differs_in_bias_and_accuracy():
    actual = 100 + 10 * cases.noise(80, 0)
    good, bad = actual + cases.noise(80, 1), actual - 3 + 2.5 * cases.noise(80, 2)
    frame = pd.DataFrame({"Actual": actual, "Forecast A": good, "Forecast B": bad})
    answer = compared(frame, "Forecast B", column="Actual", minus="Forecast A")
    assert answer.headline == "The two series differ in bias and accuracy"
    sizes = [f"{np.abs(actual - forecast).mean():.3g}" for forecast in (bad, good)]
    assert re.search(
        rf"absolute error is larger for .*B than .*A: {sizes[0]} against {sizes[1]}",
        answer.sentence,
    )


def test_a_weekly_correlation_is_compared_between_periods_and_between_blocks():
    series = pd.Series(changing(0, 0.7, 7), DAYS)
    answer = compared(series, "2022-01-01")
    after, before = series["2022":].autocorr(7), series[:"2021"].autocorr(7)
    assert "dependence" in answer.headline
    assert (
        f"lag-7 correlation is higher from 2022-01-01 on than before 2022-01-01: {after:.2f} "
        f"against {before:z.2f}" in answer.sentence
    )
    analysis = explain(series, draws=99).result.analysis
    yearly = blocks.tested(analysis, blocks.BlockChoices("1y"), single_tests=False)
    assert re.search(
        r"and 2022 differ beyond chance", wording.periods.blocks_sentence(yearly, analysis)
    )


def test_a_rise_is_seen_through_a_yearly_wave_and_half_a_wave_is_no_rise():
    wave = pd.Series(100 + 30 * np.sin(np.arange(1096) / 58.13) + 5 * cases.noise(1096, 0), DAYS)
    risen = compared(wave + 20 * (DAYS >= "2022"), "2022-01-01")
    assert risen.headline == "The two periods differ in level"
    assert re.search(r"(19|20)[.\d]* higher with its seasons and cycles taken out", risen.sentence)
    spring = compared(wave, "2021-02-01 to 2021-05-31")
    assert "level" in explain(wave, against="2021-02 to 2021-05").comparison.tentative
    assert re.search(
        r"mean is 2\d[.\d]* higher .* and 0[.\d]* (higher|lower) with", spring.sentence
    )


def test_the_values_themselves_are_compared_where_their_changes_are_tested():
    stock = pd.Series((0.3 + cases.noise(1096, 0)).cumsum(), DAYS, name="Stock")
    answer = compared(stock, "2022-01-01")
    after, before = stock["2022":].mean(), stock[:"2021"].mean()
    assert answer.headline == "The level differs here, but may not last"
    assert answer.sentence.startswith(
        f"In the values themselves, the mean is {after - before:.3g} higher"
    )


def test_two_years_with_a_hyphen_are_a_stretch():
    found = explain(pd.Series(changing(0, 0), DAYS), against="2020-2021", draws=99)
    assert found.comparison.nobs == (365, 731)


def test_calm_times_are_compared_with_volatile_ones():
    answer = compared(comparing.predictable_when_calm(4000, 0), "volatility")
    assert answer.headline == "Calm and volatile times differ in dependence"
    assert re.search(
        r"slope is lower in volatile times than in calm times: .* 0.[12]", answer.sentence
    )
    app = opened("sub_periods", view="compare")
    next(button for button in app.button if button.label == "Calm against volatile").click().run()
    assert "calm and volatile times" in boxes(app, "finding").lower()
