"""What is said beside the verdict, and the steps after it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.datasets import co2
from statsmodels.tsa.arima.model import ARIMA

import mfb_core as mfb
from benchmarks import cases
from mfb_app import findings, wording
from mfb_app.analysis import later_steps
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError, as_table, load_example, prepare
from mfb_app.findings import model_suggestion
from mfb_app.recipe import Recipe
from mfb_app.screening import running
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import table_candidates
from mfb_core import ModelSpec
from tests.samples import analysis_of

NOISE = cases.noise(600, 0)


def test_a_dominant_value_under_half_the_variance_warns_only_if_it_changes_the_verdict():
    def warned(beta):
        y = cases.at_lag(1, beta, 600, 0)
        y[300] = 21
        return wording.verdict.warnings(analysis_of(y))

    assert [len(warned(beta)) for beta in (0, 0.18, 0.5)] == [0, 1, 0]


@pytest.mark.filterwarnings("ignore")
def test_the_start_up_residual_of_an_arima_is_named_and_is_no_shift():
    residuals = ARIMA(co2.load_pandas().data["co2"], order=(1, 1, 1)).fit().resid
    analysis = Analysis(prepare(as_table(residuals)))
    (warning,) = wording.verdict.warnings(analysis)
    assert warning.startswith("One value holds 99.5% of the variance")
    assert "Without it, white noise is still rejected" in warning
    first, second, *_ = findings.of(analysis)
    assert (first.name, second.name) == ("one extreme value at 1958-03-29", "a yearly pattern")
    assert "shift" not in wording.verdict.sentence(analysis)
    assert "Extreme values drown out" in wording.bands.sentence(analysis, 3, octaves=False)


def test_extreme_values_are_findings_of_their_own_and_hide_no_other():
    y = cases.step(3, 600, 0)
    assert [one.kind for one in findings.of(analysis_of(y))] == ["step"]
    y[[100, 400]] = 30, -30
    step, low, high = sorted(
        findings.of(analysis_of(y)), key=lambda one: (one.kind != "step", one.part.size)
    )
    assert step.part.size == pytest.approx(3, abs=0.2)
    assert re.search(r"at observation 101 .* It is 30, which is 30(\.\d)? above", high.sentence)
    assert re.search(r"at observation 401 .* It is -30, which is 3[23](\.\d)? below", low.sentence)


def test_a_models_cycles_and_shifts_are_counted_in_its_description():
    series = analysis_of(NOISE).series
    said = wording.model.terms(ModelSpec(cycles=(7,), shifts=("100", "300")), series)
    assert said == "a cycle of 7 and shifts at 100 and 300"


def test_ljung_box_is_explained_only_where_the_verdict_disagrees():
    assert wording.verdict.ljung_box(analysis_of(cases.at_lag(1, 0.5, 600, 0))) is None


def test_events_cannot_be_steadied_since_they_have_few_distinct_values():
    with pytest.raises(DataError, match="too few distinct values"):
        later_steps.standardized(analysis_of(np.round(NOISE).clip(-2, 2)))


def test_seasonal_means_follow_the_weekday_across_holidays():
    days = pd.bdate_range("2020", periods=620).delete(np.arange(9, 620, 31))
    series = prepare(as_table(pd.Series(NOISE - 3 * (days.day_of_week == 0), days)))
    fit = later_steps.fitted(Analysis(series), ModelSpec(seasonal_means=True, period=5))
    assert fit.coefficients["Friday"] == pytest.approx(3, abs=0.4)


def test_a_regressor_is_matched_by_date_and_a_gap_in_it_is_named():
    frame = pd.DataFrame({"y": NOISE, "x": NOISE[::-1]}, pd.date_range("2020", periods=600))
    frame.loc["2020-01-05", "y"] = np.nan
    assert_allclose(prepare(as_table(frame), "y").regressor("x"), frame.dropna()["x"])
    with pytest.raises(DataError, match="no value for 2020-01-05"):
        prepare(as_table(frame), "x").regressor("y")


def test_a_large_screen_rejects_by_the_adjusted_pvalue_and_agrees_with_a_finding_opened_alone():
    frame = pd.DataFrame(mfb.simulate("N1", 150, 60)).add_prefix("s")
    frame[[f"s{n}" for n in range(40)]] = mfb.simulate("AR", 150, 40, seed=1, beta=0.33)
    rows = running.screen(
        table_candidates(as_table(frame)), Recipe(settings=Settings(draws=499, level=0.1))
    )
    assert [row.rejected for row in rows] == [row.adjusted_pvalue <= 0.1 for row in rows]
    assert min(row.verdict.draws for row in rows) < 50
    for row in (row for row in rows if row.verdict.pvalue > 0.03 and row.adjusted_pvalue <= 0.2):
        assert row.verdict.pvalue == mfb.diagnose(frame[row.name], draws=499).pvalue
    assert any(row.verdict.pvalue <= 0.1 and not row.rejected for row in rows)
    for row in rows:
        assert ("not rejected there" in screen_words.reminder(row, 60)) != row.rejected


def test_the_guides_worked_example():
    analysis = Analysis(prepare(load_example("co2"), start="1985-08-10"))
    assert "a yearly pattern and reversal at lag 1." in wording.verdict.sentence(analysis)
    model = model_suggestion.extended(ModelSpec(), analysis, analysis)
    assert model == ModelSpec(ma=1, calendar_means=("year",))
    left = later_steps.residuals(analysis, model)
    assert set(left.reaches) <= {1, 2, 3}
    assert (left.rejected, later_steps.residuals(analysis, replace(model, ma=3)).rejected) == (
        True,
        False,
    )
