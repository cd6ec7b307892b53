"""The lead sentence says what a person sees in the plot, with figures that pandas gives."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from benchmarks.plain import is_right
from benchmarks.plain_cases import SHAPES, WALKS
from mfb_app import wording
from mfb_app.data import as_table, prepare, read_table
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, pasted, press

g = cases.noise
FOLDER = Path(__file__).parent / "files"
CASES = {case.name: case for case in SHAPES}


def dated(values, step="D", name="x"):
    return pd.Series(values, pd.date_range("2020-01-01", periods=len(values), freq=step), name=name)


def told(series, **choices):
    return explain(series, draws=99, **choices)


def headline(found):
    return wording.verdict.answer(found.result.analysis)


@pytest.mark.parametrize("case", SHAPES, ids=lambda case: case.name)
def test_a_plain_shape_is_tested_as_it_is_and_named_first(case):
    # Where it is found less often, more samples are needed to tell.
    count = 6 if case.least >= 80 else 30
    assert sum(is_right(case, seed) for seed in range(count)) >= count * (case.least - 10) // 100


@pytest.mark.parametrize("case", WALKS, ids=lambda case: case.name)
def test_a_walk_gets_changes(case):
    transforms = [prepare(as_table(case.series(seed))).transform for seed in range(60)]
    assert 100 * np.mean(np.array(transforms) != "none") >= case.least - 10


@pytest.mark.parametrize(
    ("values", "name", "transform"),
    [
        (100 * np.exp(np.cumsum(0.02 + 0.02 * g(200, 1))), "Revenue", "log-return"),
        (100 * np.exp(np.cumsum(0.02 + 0.02 * g(200, 1))), "Temperature", "difference"),
        (np.cumsum(20 + 4 * g(200, 2)), "Revenue", "difference"),
    ],
)
def test_growth_is_taken_only_where_changes_scale_with_the_level(values, name, transform):
    assert prepare(as_table(dated(values, "W", name))).transform == transform


def test_only_a_market_price_has_returns_and_splits():
    halved = 100 * np.exp(np.cumsum(0.01 * g(500, 0))) * np.where(np.arange(500) < 300, 1, 0.5)
    for name, is_market in (("Close", True), ("ACME", True), ("Volume", False)):
        series = prepare(as_table(dated(halved, "B", name)), transform="log-return")
        assert series.unit.market == any("split" in note.text for note in series.notes) == is_market


def test_a_level_that_wanders_never_gets_an_all_clear():
    walk = 500 + g(400, 3).cumsum()
    found = told(dated(walk - 500, name="Balance"))
    analysis = found.result.analysis
    assert not found.verdict.rejected
    assert (headline(found).headline, headline(found).found) == (
        "The level wanders; no pattern in its changes",
        True,
    )
    assert found.sentence.startswith("The level of Balance wanders.")
    assert wording.model.answer(analysis, analysis).headline.startswith("The level wanders")
    assert headline(told(dated(walk, "B", "Close"))).headline == "No pattern found in the returns"


def test_three_years_of_trending_seasonal_sales_need_a_model():
    for seed in range(5):
        year = np.resize([0, -5, 3, 8, 10, 15, 20, 18, 5, 0, 10, 30], 36)
        analysis = told(
            dated(200 + 3 * np.arange(36) + year + 4 * g(36, seed), "MS", "Sales")
        ).result.analysis
        assert "no model needed" not in wording.model.answer(analysis, analysis).headline


def test_a_wave_peaks_at_a_value_that_is_in_the_data():
    series = CASES["One epidemic wave"].series(0)
    first, *others = told(series).findings
    assert f"peaks about {series.idxmax():%Y-%m-%d}" in first
    assert f"reaches {series.max():.0f} there" in first
    assert not any("shift" in sentence for sentence in others)


def test_a_ramps_levels_are_the_means_on_either_side():
    series = dated(50 + 10 * np.clip((np.arange(300) - 100) / 100, 0, 1) + g(300, 0))
    found = told(series)
    (ramp,) = found.decomposition.parts
    assert (ramp.start, ramp.stop) == pytest.approx((100, 200), abs=8)
    said = re.search(r"is ([\d.]+) before it, and ([\d.]+) after it", found.findings[0]).groups()
    sides = series.iloc[: ramp.start].mean(), series.iloc[ramp.stop :].mean()
    assert [*map(float, said)] == pytest.approx(sides, abs=0.1)


def test_an_autoregression_is_not_said_to_stop_at_a_lag():
    sentences = (told(dated(cases.at_lag(1, 0.6, 300, seed))).findings[0] for seed in range(15))
    assert all(sentence.startswith("Momentum at lag 1") for sentence in sentences)


def test_a_lag_that_only_corrects_another_is_not_named():
    y = cases.arma([0.9, -0.3], [], 2000, 0)
    assert pd.Series(y).autocorr(2) > 0.2
    assert "eversal" not in " ".join(told(dated(y)).findings)


def test_working_days_are_named_and_the_mean_a_day_is_offered():
    series = CASES["Monthly totals of business days"].series(0)
    assert re.search(r"one more adds (9\d|10\d)", told(series).findings[0])
    app = press(pasted(series.to_csv().splitlines()), "Test the mean a day")
    assert "No pattern found" in boxes(app, "finding")
    assert "x per working day" in boxes(app, "finding")


def test_a_stuck_sensor_gets_a_warning_with_its_dates():
    y = (20 + g(2000, 0)).round(1)
    assert told(dated(y, "h")).warnings == []
    y[1700:] = 19.33
    (warning,) = told(dated(y, "h")).warnings
    assert re.search(
        r"stuck at 19.33 for 300 readings, from .*2020-03-11 20:00.* to .*2020-03-24 07:00", warning
    )
    rain = np.where(cases.at_lag(1, 0.6, 2000, 0) > 1, np.exp(g(2000, 1)), 0)
    assert not any("stuck" in warning for warning in told(dated(rain)).warnings)


def test_the_verdict_on_the_levels_is_a_whole_sentence():
    noise = mfb.diagnose(g(200, 0), draws=99)
    analysis = told(dated(500 + g(400, 3).cumsum())).result.analysis
    object.__setattr__(analysis.of_levels, "verdict", lambda: noise)
    assert (
        "; white noise is not rejected for the values" in wording.verdict.answer(analysis).sentence
    )


def test_a_large_offset_changes_no_fit():
    y = 1e-4 * cases.at_lag(1, 0.6, 400, 0)
    plain, offset = (mfb.fit_model(y + level, ar=1, trend=1) for level in (0, 1e9))
    assert offset.coefficients["ar1"] == pytest.approx(plain.coefficients["ar1"], abs=1e-3)
    assert offset.coefficients["intercept"] - 1e9 == pytest.approx(
        plain.coefficients["intercept"], abs=1e-6
    )
    assert (
        explain(y + 1e9, find_model=True, draws=99).model
        == explain(y, find_model=True, draws=99).model
    )
    with pytest.raises(mfb.InputError, match="leaves nothing"):
        mfb.fit_model(1e9 + 0.001 * np.arange(100), trend=1)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("half_missing", "A daily cycle", "Slow drift|episode"),
        ("one_wave", "A wave that peaks about 2021-02-(0[89]|1[012])", "shift"),
        ("three_summers", "A yearly pattern .*July and August are highest", "drift"),
        ("range_without_zero", "alone looks real", "could lie anywhere"),
        ("volts_as_rate", "Battery", "like a rate"),
        ("growth_of_celsius", "differences of Water Temp", "growth"),
        ("power_price_split", "daily", "split|returns"),
        ("wind_from_north", "wrap around at 360", "average 18"),
        ("closed_on_sundays", "no Sundays", "missing"),
        ("five_day_shop", "17 of 325 open days have no row", "trading"),
    ],
)
def test_what_is_said_of_a_file(name, said, unsaid):
    found = told(FOLDER / f"words_{name}.csv")
    text = " ".join([repr(found), *found.notes])
    assert re.search(said, text, re.DOTALL)
    assert not re.search(unsaid, text)


def test_a_short_week_is_not_totalled_as_if_whole():
    table = read_table(FOLDER / "words_five_day_shop.csv")
    assert prepare(table, per="week").how == "mean"
    assert re.search(
        r"\d+ weeks lack an open day", " ".join(told(table, per="week", how="sum").warnings)
    )
