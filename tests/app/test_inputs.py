"""Errors against inputs, and lead and lag between two returns."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases, forecasts
from mfb_app import wording
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, opened
from tests.released.record import printed


@pytest.mark.parametrize("name", forecasts.UNRELATED)
def test_an_unrelated_input_is_seldom_claimed(name):
    assert np.mean([forecasts.UNRELATED[name](seed) for seed in range(200)]) < 0.1


def test_a_related_one_is_found():
    assert np.mean([forecasts.RELATED(seed) for seed in range(100)]) > 0.85


def test_a_long_series_draws_from_the_same_law():
    errors, x = cases.garch(5001, 0), cases.at_lag(1, 0.8, 5001, 1)
    flips, limit = (mfb.input_test(errors[:n], x[:n], draws=3999) for n in (5000, 5001))
    assert limit.critical == pytest.approx(flips.critical, abs=0.1)


def test_the_lag_and_correlation_are_those_of_pandas_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(
        {"price": cases.noise(200, 0), "rain": cases.noise(200, 1)},
        pd.date_range("2020", periods=200),
    )
    frame["error"] = cases.noise(200, 2) - 0.6 * frame["price"].shift(3)
    frame.iloc[[40, 90], 0] = np.nan
    frame.to_csv("a.csv")
    command = "test a.csv --column error --inputs rain,price --draws 99"
    found = json.loads(printed(f"{command} --json --report a.html --save a.mfb"))["inputs"]
    correlation = frame["error"].corr(frame["price"][3:].shift(3))
    assert (found["input"], found["lag"]) == ("price", 3)
    assert found["correlation"] == pytest.approx(correlation)
    assert f"{correlation:.2f} with the column price 3 days earlier" in found["sentence"]
    page = html.unescape((tmp_path / "a.html").read_text("utf-8"))
    for text in (page, printed(command), repr(explain("a.mfb"))):
        assert found["sentence"] in text
    exec(re.search(r"<pre>(.*?)</pre>", page[page.rindex("<pre>") :], re.S)[1], names := {})
    assert names["result"].inputs.result.pvalue == found["pvalue"]


@pytest.mark.parametrize(
    ("column", "other", "headline", "when"),
    [("Small close", "Large close", "Another column leads it", "1 observation earlier"),
     ("Large close", "Small close", "It leads another column", "1 observation later"),
     ("Large close", "Twin close", "They move together, and neither clearly leads", "no lead")],
)  # fmt: skip
def test_two_prices_are_told_by_which_return_leads(column, other, headline, when):
    large, own = cases.noise(1500, 0), cases.noise(1500, 1)
    returns = {"Large close": large, "Twin close": large + own}
    returns["Small close"] = large + own + 0.3 * np.roll(large, 1)
    prices = 100 * np.exp(pd.DataFrame(returns).cumsum() / 100)
    answer = wording.inputs.answer(explain(prices, column, inputs=[other], draws=199).result.inputs)
    assert (answer.headline, when in answer.sentence) == (headline, True)


def test_the_page_shows_it_from_a_link():
    app = opened("", example="macro", column="Real GDP", inputs="Real consumption")
    assert "Real consumption" in boxes(app, "info")


@pytest.mark.parametrize(
    ("inputs", "message"),
    [({}, "no input"), (np.ones(50), "constant"), (np.arange(40), "40 values")],
)
def test_bad_inputs_get_a_remedy(inputs, message):
    with pytest.raises(mfb.InputError, match=message):
        mfb.input_test(cases.noise(50, 0), inputs)
