import numpy as np
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb
from benchmarks import cases
from benchmarks.finding_models import one_step_errors
from mfb_core.model_search import extras
from tests.samples import known


def found(y, **options):
    return mfb.find_model(y, draws=199, **options)


@pytest.mark.parametrize(
    ("ar", "ma", "terms"),
    [
        ([], [], {}),
        ([0.6], [], {"ar": 1}),
        ([], [0.6], {"ma": 1}),
        ([0.6], [0.4], {"ar": 1, "ma": 1}),
    ],
)
def test_true_orders_are_found(ar, ma, terms):
    assert [found(cases.arma(ar, ma, 300, seed)).terms for seed in range(10)].count(terms) >= 6


def test_the_airline_data_get_a_difference_and_a_season_and_the_terms_give_the_fit_again():
    y = np.log(known("AirPassengers").to_numpy())
    best = found(y, period=12)
    assert (best.adequate, best.terms["difference"], best.terms["period"]) == (True, True, 12)
    assert_allclose(mfb.fit_model(y, **best.terms).residuals, best.fit.residuals)
    assert_allclose(
        one_step_errors(y, best.terms, best.fit.coefficients), best.fit.residuals, atol=1e-9
    )
    table = best.tried.to_frame()
    assert (len(table), table["pvalue"][0]) == (6, best.diagnosis.pvalue)
    assert "chosen partly to pass" in repr(best)


@pytest.mark.parametrize(
    ("y", "options", "term", "value"),
    [
        (cases.step(3, 200, 0), {}, "shifts", [100]),
        (cases.sine(37.5, 2, 600, 0), {}, "cycles", [pytest.approx(37.5, abs=0.2)]),
        (cases.arma([0.4, *[0] * 21, 0.4], [], 600, 0), {"period": 4}, "ar", [1, 23]),
        (cases.season([2, 0, -1, 0, 0, 1, -2], 700, 0) + np.resize([2, -2, 0, 1, -1], 700),
         {"periods": [7, 5]}, "seasonal_means", [5, 7]),
        (cases.noise(400, 0).cumsum().cumsum(), {}, "difference", 2),
    ],
    ids=["shift", "cycle", "long lag", "two seasons", "two differences"],
)  # fmt: skip
def test_what_the_findings_name_is_tried(y, options, term, value):
    best = found(y, **options)
    assert (best.terms[term], best.adequate) == (value, True)


def test_gaps_keep_their_place():
    y = cases.with_gaps(cases.at_lag(7, 0.6, 300, 0), "at random", 0.1, 0)
    best = found(y, period=7, missing="keep")
    assert best.fit.coefficients["sar1"] == pytest.approx(0.6, abs=0.08)
    assert np.array_equal(
        np.isnan(mfb.fit_model(y, **best.terms).residuals), np.isnan(y[best.fit.start :])
    )
    with pytest.raises(mfb.InputError, match="missing"):
        found(y)


@pytest.mark.parametrize(
    "y",
    [np.arange(16.0), np.arange(60.0), np.resize([1.0, -1], 50), np.sin(np.arange(200) / 3),
     np.exp(np.arange(100) / 3), 1e300 * cases.at_lag(1, 0.9, 40, 0)],
    ids=["shortest", "line", "seesaw", "sine", "explosive", "huge"],
)  # fmt: skip
def test_refused_fits_never_end_the_search(y):
    best = found(y, period=12)
    assert best.adequate == (best.diagnosis.pvalue > 0.05)
    assert np.array_equal(mfb.fit_model(y, **best.terms).residuals, best.fit.residuals)


def test_it_shows_progress_and_can_be_stopped():
    shares, y = [], cases.at_lag(1, 0.6, 200, 0)
    found(y, progress=shares.append)
    assert (shares == sorted(shares), shares[-1], len(shares) > 20) == (True, 1, True)
    with pytest.raises(ZeroDivisionError):
        found(y, progress=lambda share: 1 / (share < 0.1))


def test_the_notation():
    airline = {
        "difference": True,
        "ma": 1,
        "seasonal_difference": True,
        "seasonal_ma": 1,
        "period": 12,
    }
    assert mfb.ModelSpec(**airline).orders == "ARIMA(0,1,1)(0,1,1)[12]"
    assert (
        mfb.ModelSpec(seasonal_means=True, period=7).with_lags([1, 2, 9]).orders
        == "ARIMA([1 2 9],0,0)"
    )


def test_a_shift_in_a_models_residuals_is_dated_on_the_series_own_scale():
    y = cases.step(5, 200, 0)
    start_up = 12
    (offered,) = extras.of_parts(mfb.decompose(y[start_up:]), y, None, start_up)
    assert offered.items == (100,)


def test_regressors_stay_in_every_model_that_is_tried():
    price = cases.noise(300, 5)
    errors = cases.at_lag(1, 0.6, 300, 0)
    sales = 5 * price + errors
    result = found(sales, regressors={"price": price})
    assert result.spec == found(errors).spec != found(sales).spec
    assert result.fit.coefficients["price"] == pytest.approx(5, abs=0.15)
    assert all("regressors" in terms for terms in result.tried.terms)
    assert_allclose(mfb.fit_model(sales, **result.terms).residuals, result.fit.residuals)


def test_the_search_is_judged_by_the_verdict_that_was_asked_for():
    y = cases.at_lag(1, 0.6, 200, 0)
    options = {"wavelet": "d4", "max_scale": 2, "demean": False}
    result = found(y, **options)
    again = mfb.diagnose(result.fit, draws=199, **options)
    assert (result.diagnosis.pvalue, result.diagnosis.score) == (again.pvalue, again.score)
    assert again.score != mfb.diagnose(result.fit, draws=199).score
