"""Finding a model, and someone else's forecasts, from the page, the command line and Python."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.arima.model import ARIMA

import mfb_core as mfb
from benchmarks import cases
from mfb_app.analysis import later_steps
from mfb_app.data import DataError, as_table, load_example, prepare
from mfb_app.data.preparing.forecast_pairs import suggested_pairs
from mfb_app.notebook import explain
from mfb_app.report.snippet import python_snippet
from mfb_app.ui.frame import PAGES
from tests.app.ui.test_pages import boxes, opened, pasted, press, unfolded
from tests.released.record import printed
from tests.samples import known

TRUTH = 100 + cases.noise(200, 1).cumsum()
FORECASTS = pd.DataFrame(
    {"actual": TRUTH, "forecast": TRUTH - 0.8 - cases.noise(200, 0)},
    pd.date_range("2024", periods=200),
)


def test_one_press_finds_a_model_and_its_link_does_not_search_again(monkeypatch):
    app = press(opened(example="gdp", draws="199"), "Find a model")
    app = app.switch_page(PAGES["model"][0]).run()
    answer, link = boxes(app, "finding"), dict(app.query_params)
    assert "leaves no clear pattern" in answer
    assert f"ARIMA({link.get('ar', 0)},1,{link.get('ma', 0)})" in answer
    assert boxes(app, "info").count("chosen partly to pass") == 1
    assert "find_model" not in link
    assert boxes(press(unfolded(app, "Runners-up"), "Use this"), "finding") != answer
    monkeypatch.setattr(later_steps, "_search", later_steps.remembered("")(lambda *_: 1 / 0))
    assert boxes(opened("model", **link), "finding") == answer


def test_the_model_page_opens_on_one_button():
    app = opened("model", example="nile")
    assert ([button.label for button in app.button], len(app.number_input)) == (["Find a model"], 0)
    assert "no model needed" in boxes(opened("model", example="wti"), "finding")


def test_the_command_the_notebook_and_the_reports_python_agree(tmp_path):
    known("AirPassengers").to_csv(path := tmp_path / "air.csv")
    record = json.loads(printed(f"test {path} --find-model --json --draws 199"))
    found = explain(path, find_model=True, draws=199)
    assert (record["model"]["notation"], record["pvalue"]) == (found.model, found.verdict.pvalue)
    assert not record["rejected"]
    code, names = python_snippet(found.result), {}
    exec(code, names)
    assert ("find_model" in code, names["verdict"].pvalue) == (False, record["pvalue"])


def test_ar_terms_on_a_wandering_level_get_a_difference_and_a_warning():
    left = explain(load_example("gdp"), transform="none", draws=99).residuals(ar=1)
    assert left.model == "ARIMA(1,1,0)"
    assert any("was given a difference" in text for text in left.warnings)


def test_errors_are_tested_as_they_are_on_the_rows_that_both_columns_have():
    frame = FORECASTS.copy()
    frame.iloc[[5, 50], 1] = np.nan
    found = explain(frame.iloc[::-1, ::-1], minus="forecast", draws=99)
    errors = frame["actual"] - frame["forecast"]
    assert np.array_equal(found._analysis.series.values, errors, equal_nan=True)
    assert f"The errors average {errors.mean():.2f} (" in found.sentence
    assert found.sentence.endswith("forecast runs low.")
    assert "correlated up to lag h - 1" in repr(found)
    assert explain(frame, "forecast", minus="actual", draws=99).sentence.endswith(
        "actual runs high."
    )
    with pytest.raises(DataError, match="minus itself"):
        prepare(as_table(frame), "actual", minus="actual")


def test_two_ids_of_a_long_table_are_subtracted_by_date():
    long = FORECASTS.rename_axis("date").melt(var_name="series", ignore_index=False)[3:]
    series = prepare(as_table(long.reset_index()), "actual", minus="forecast")
    assert series.values == pytest.approx((FORECASTS["actual"] - FORECASTS["forecast"])[3:])


@pytest.mark.parametrize(
    ("names", "pairs"),
    [("sales forecast", [("sales", "forecast")]), ("yhat yhat_lower y", [("y", "yhat")]),
     ("Predicted Observed", [("Observed", "Predicted")]), ("sales visits", [])],
)  # fmt: skip
def test_the_names_suggest_what_to_subtract(names, pairs):
    table = as_table(pd.DataFrame({n: cases.noise(30, at) for at, n in enumerate(names.split())}))
    assert suggested_pairs(table, table.names[0]) == pairs


def test_the_page_offers_the_errors_and_the_command_gives_their_mean(tmp_path):
    app = press(pasted([FORECASTS.to_csv()]), "Test `actual ` minus `forecast `")
    assert "No pattern found, but biased" in boxes(app, "finding")
    FORECASTS.to_csv(path := tmp_path / "f.csv")
    record = json.loads(printed(f"test {path} --column actual --minus forecast --json --draws 99"))
    low, high = sm.stats.DescrStatsW(FORECASTS["actual"] - FORECASTS["forecast"]).tconfint_mean()
    assert (record["transform"], record["minus"]) == ("none", "forecast")
    assert (record["mean"]["low"], record["mean"]["high"]) == pytest.approx((low, high))


def test_the_sunspots_cycle_is_no_unit_root_and_the_search_reaches_its_long_lags():
    sunspots = load_example("sunspots")
    assert explain(sunspots, ar=9, draws=99).fit.warnings == ()
    assert explain(sunspots, ar=2, ar_lags="9", draws=99).model == "ARIMA([1 2 9],0,0)"
    found = explain(sunspots, find_model=True, draws=199)
    assert (max(found.result.model.lags) >= 8, found.verdict.rejected) == (True, False)


def test_a_walk_is_still_told_to_take_a_difference():
    with pytest.raises(mfb.InputError, match="Give the model a difference"):
        mfb.fit_model(cases.noise(600, 3).cumsum(), ar=9)


def test_no_weekly_difference_is_tried_without_a_weekly_pattern():
    x = cases.noise(400, 50).cumsum()
    y = 2 * np.roll(x, 1) + cases.noise(400, 0).cumsum()
    tried = mfb.find_model(y, period=7, regressors={"x": x}, draws=99).tried
    assert not any(spec.seasonal_difference for spec in tried.specs)


def test_statsmodels_keeps_the_ar_term_in_large_units():
    y = 1e6 * cases.at_lag(1, 0.5, 300, 0).cumsum() + 1e9
    found = mfb.find_model(y, draws=99)
    theirs = ARIMA(y, **found.for_statsmodels(1)[0]).fit()
    assert theirs.arparams[0] == pytest.approx(found.fit.coefficients["ar1"], abs=0.03)


def test_a_second_search_keeps_the_hand_built_model():
    app = opened("model", example="macro", column="Real GDP", ma="3")

    def press(label):
        next(button for button in app.button if button.label == label).click().run()

    press("Find a model")
    app.session_state["chosen"]["transform"] = "difference"
    press("Find a model")
    press("Bring back your model")
    assert app.session_state["chosen"]["ma"] == 3
