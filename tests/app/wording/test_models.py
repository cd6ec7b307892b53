"""A model's words, against the terms that were fitted."""

import re

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import tables, wording
from mfb_app.analysis import later_steps
from mfb_app.analysis.model_terms import TERMS, parse_model
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import as_table, load_example, prepare
from mfb_app.findings import model_suggestion
from mfb_app.notebook import explain
from mfb_core import ModelSpec
from tests.samples import analysis_of

FRAME = pd.DataFrame(
    {"y": cases.at_lag(7, 0.6, 300, 0), "rain": cases.noise(300, 1)},
    pd.date_range("2015-01-05", periods=300),
)
DAYS = "Tuesday Wednesday Thursday Friday Saturday Sunday"
CASES = [
    ({}, "the mean alone", "intercept", 0),
    ({"ar": 2}, "AR(2)", "ar1 ar2 intercept", 2),
    ({"ar": 2, "ar_lags": "9; 7"}, "AR(2) and AR at lag 9 and 7", "ar1 ar2 ar7 ar9 intercept", 9),
    ({"ma": 2}, "MA(2)", "ma1 ma2 intercept", 0),
    ({"difference": 1, "ma": 1}, "MA(1) and a difference", "ma1", 1),
    ({"other_means": "2"}, "means for each of 2 positions", "intercept phase 1", 0),
    ({"seasonal_ar": 2}, "seasonal AR(2) at lag 7", "sar1 sar2 intercept", 14),
    ({"seasonal_ar": 1, "period": 5}, "seasonal AR(1) at lag 5", "sar1 intercept", 5),
    ({"seasonal_ma": 1}, "seasonal MA(1) at lag 7", "sma1 intercept", 0),
    ({"seasonal_difference": True}, "a difference at lag 7", "", 7),
    ({"seasonal_means": True}, "7 seasonal means", f"intercept {DAYS}", 0),
    ({"seasonal_means": True, "period": 2}, "2 seasonal means", "intercept phase 1", 0),
    ({"calendar_means": ("week",)}, "means through the week", f"intercept {DAYS}", 0),
    ({"trend": 1}, "a trend", "intercept trend", 0),
    ({"trend": 2}, "a trend of degree 2", "intercept trend trend^2", 0),
    ({"cycles": "10.25"}, "a cycle of 10.25", "intercept cos 10.25 sin 10.25", 0),
    ({"shifts": "2015-03-02"}, "a shift at 2015-03-02", "intercept shift at 2015-03-02", 0),
    ({"regressors": ("rain",)}, "a regression on rain", "intercept rain", 0),
]


@pytest.mark.parametrize(("terms", "words", "fitted", "start"), CASES, ids=[c[1] for c in CASES])
def test_the_words_name_what_was_fitted(terms, words, fitted, start):
    analysis = Analysis(prepare(as_table(FRAME), "y"))
    left = later_steps.residuals(analysis, parse_model(terms))
    assert re.match(
        rf"These .* of a model with {re.escape(words)}[.:]", wording.model.steps(left)[0]
    )
    assert " ".join(tables.model.exact_coefficients(left.fit, analysis.series)["term"]) == fitted
    assert left.series.labels([0]) == [f"{FRAME.index[start]:%F}"]
    assert any(f"first {start} of" in note.text for note in left.series.notes) == bool(start)


def test_every_term_has_a_case():
    assert {name for terms, *_ in CASES for name in terms} == set(TERMS) == set(vars(ModelSpec()))


def test_undated_residuals_keep_their_numbers():
    left = later_steps.residuals(analysis_of(cases.step(9, 100, 0)), ModelSpec(ar_lags=(30,)))
    assert left.series.labels([0, -1]) == ["31", "100"]
    assert left.series.position("51") == 20


@pytest.mark.parametrize(
    ("y", "dated", "words"),
    [
        (cases.sine(37.46, 3, 1500, 0), False, r"a cycle of 37\.4\d+$"),
        (cases.step(3, 200, 0), "MS", "a shift at 2023-06-01$"),
        (cases.trend(5, 200, 0), False, "a trend$"),
        (cases.at_lag(2, 0.6, 400, 0), False, r"AR\(2\)$"),
        (cases.arma([], [-0.7], 400, 0), False, r"MA\(1\)$"),
        (cases.at_lag(12, 0.6, 400, 0), False, r"seasonal AR\(1\) at lag 12$"),
        (cases.arma([], [0] * 11 + [0.7], 600, 0), False, r"seasonal MA\(1\) at lag 12$"),
        (cases.arma([1.4, -0.8], [], 600, 0), False, r"AR\(2\)$"),
        (cases.arma([0.95], [-0.8], 3000, 0), False, r"AR\(1\) and MA\(1\)$"),
        (cases.season([0, 0, 3, 0, -2], 400, 0), False, "5 seasonal means$"),
        (cases.season([0, 0, 3, 0, -2, 0, 0], 400, 0), "D", "means through the week$"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_model_for_a_finding_takes_it_out(y, dated, words):
    analysis = analysis_of(y, dated)
    model = model_suggestion.extended(ModelSpec(), analysis, analysis)
    assert re.match(words, wording.model.terms(model, analysis.series))
    left = later_steps.residuals(analysis, model)
    assert np.std(left.series.values) == pytest.approx(1, abs=0.08)
    share = 100 - 100 * left.series.values.var() / y[left.fit.start :].var()
    assert (
        wording.model.explained(analysis, left)
        == f"The model explains {share:.0f}% of the variance."
    )


def monthly(values, name="Sales"):
    return pd.Series(values, pd.date_range("2010", periods=len(values), freq="MS"), name=name)


def test_the_orders_count_the_transforms_difference_for_a_reader_only():
    result = explain(load_example("gdp"), ar=1, draws=99).result
    assert wording.model.answer(result.original, result.analysis).headline.startswith(
        "ARIMA(1,1,0)"
    )
    assert "ARIMA(1,1,0), counting the transform's difference" in result.texts("step")[0]
    assert wording.model.notation(result.model, result.series) == "ARIMA(1,1,0) of the logarithm"
    assert explain(load_example("gdp"), ar=1, draws=99).model == "ARIMA(1,0,0)"


def test_a_years_harmonics_are_a_yearly_pattern():
    series = prepare(load_example("co2"))
    model = mfb.ModelSpec(cycles=(52.18, 26.09, 17.393333, 9.5))
    assert wording.model.terms(model, series) == "a cycle of 9.5 and a yearly pattern"


def test_advice_fits_the_model_that_is_shown():
    walk = monthly(100 + 2 * np.arange(200) + cases.noise(200, 0).cumsum())
    assert "choose a transform" in " ".join(explain(walk, transform="none", draws=99).warnings)
    modelled = explain(walk, transform="none", trend=1, difference=1, draws=99)
    assert (modelled.verdict.rejected, modelled.warnings) == (False, [])
    twice = cases.noise(240, 0).reshape(-1, 12).cumsum(axis=0).cumsum(axis=0).ravel()
    with pytest.raises(mfb.InputError, match="no further seasonal difference"):
        mfb.fit_model(twice, seasonal_ar=1, seasonal_difference=True, period=12)


def test_coefficients_have_units_and_say_how_a_regressor_was_taken():
    price = 50 * np.exp(np.cumsum(0.03 * cases.noise(200, 1)))
    load = 300 + np.cumsum(cases.noise(200, 2))
    frame = pd.concat([monthly(load, "Load (MW)"), monthly(price, "Price")], axis=1)
    for transform, regressor in (
        ("difference", "MW per percentage point of Price, in its 100 × log returns"),
        ("none", "MW per unit of Price, as it is"),
    ):
        result = explain(
            frame, "Load (MW)", transform=transform, ma=1, trend=1, regressors=["Price"], draws=99
        ).result
        table = tables.model.shown_coefficients(result.analysis.fit, result.series, result.model)
        assert list(table["Unit"]) == ["a pure number", "MW", "MW per month", regressor]
