import json
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import mfb_core as mfb
from benchmarks import cases, models
from mfb_core.model.arma import Factor

R = json.loads((Path(__file__).parents[2] / "reference" / "models.json").read_text())
AIR, LAKE = np.log(R["passengers"]), np.array(R["lake"])
AIRLINE = {"ma": 1, "seasonal_ma": 1, "seasonal_difference": True, "period": 12}


@pytest.mark.parametrize(
    ("name", "y", "model", "start"),
    [
        ("airline", np.diff(AIR), AIRLINE, 12),
        ("arma", LAKE, {"ar": 1, "ma": 1}, 1),
        ("ar_trend", LAKE, {"ar": 2, "trend": 1}, 2),
        ("seasonal_ar", np.diff(AIR), {"ar": 1, "seasonal_ar": 1, "period": 12}, 13),
        ("calendar", AIR, {"trend": 2, "seasonal_means": True, "period": 12}, 0),
        ("waves", LAKE, {"cycles": [30.5], "shifts": [14], "regressors": np.arange(98) ** 0.5}, 0),
    ],
)
def test_coefficients_and_residuals_match_r(name, y, model, start):
    fit = mfb.fit_model(y, **model)
    assert (fit.start, len(fit.residuals)) == (start, len(y) - start)
    assert_allclose(list(fit.coefficients.values()), R[name]["coefficients"], rtol=1e-4, atol=1e-6)
    assert_allclose(fit.residuals, R[name]["residuals"][-len(fit.residuals) :], atol=1e-4)
    assert_allclose(fit.fitted + fit.residuals, y[start:])


def test_robust_errors_match_statsmodels():
    y = cases.at_lag(1, 0.5, 400, 0, cases.garch) + np.arange(400) / 100
    x = pd.DataFrame({"rain": cases.noise(400, 1)})
    fit = mfb.fit_model(y, trend=1, regressors=x)
    theirs = sm.OLS(y, np.column_stack([np.ones(400), np.arange(400), x])).fit(cov_type="HC1")
    assert list(fit.errors) == ["intercept", "trend", "rain"]
    assert_allclose(list(fit.errors.values()), theirs.bse)
    theirs = sm.OLS(y[1:], sm.add_constant(y[:-1])).fit(cov_type="HC1")
    assert mfb.fit_model(y, ar=1).errors["ar1"] == pytest.approx(theirs.bse[1])


def test_a_refit_is_a_regression_on_filtered_lags():
    fit = mfb.fit_model(cases.arma([0.6], [0.4], 200, 0), ar=1, ma=1)
    phi, theta, _ = fit.coefficients.values()
    copy = cases.noise(199, 1)
    constant = lfilter([1], [1, theta], np.ones(199))
    copy_left = sm.OLS(copy, constant).fit().resid
    past = [lfilter([0, 1], polynomial, copy_left) for polynomial in ([1, -phi], [1, theta])]
    expected = sm.OLS(copy, np.column_stack([constant, *past])).fit().resid
    assert_allclose(fit.refit(copy[None])[0], expected, atol=1e-9)


def test_every_test_allows_for_the_fit():
    fit = mfb.fit_model(cases.at_lag(1, 0.4, 300, 2), ar=1)
    assert mfb.ljung_box(fit, 10).pvalue == mfb.ljung_box(fit.residuals, 10, model_df=1).pvalue
    # The fit pins the first autocorrelation, so the copies' must be small too.
    refitted, plain = (mfb.resample(y, draws=199).envelope(1) for y in (fit, fit.residuals))
    assert np.ptp([refitted.lower, refitted.upper]) < 0.6 * np.ptp([plain.lower, plain.upper])
    assert mfb.mfb_test(fit, 1).pvalue < mfb.mfb_test(fit.residuals, 1).pvalue
    tests = [mfb.TestSpec("mfb", "g", 1), mfb.TestSpec("ljung_box")]
    unadjusted, adjusted = mfb.false_alarm_check(fit, tests).rates()
    assert unadjusted < 0.01 < 0.025 < adjusted < 0.08


def outcomes(truth, shocks, nobs, reps):
    return np.nanmean([models.trial(truth, shocks, nobs, True, seed) for seed in range(reps)], 0)


def test_right_models_are_rejected_about_as_often_as_the_level():
    rates = [outcomes(truth, cases.garch, 100, 50)[0] for truth in models.RIGHT.values()]
    assert 0.02 < np.mean(rates) < 0.08


def test_refitting_finds_more_wrong_models():
    truth = models.WRONG["AR 0.5, 0.2, fitted as AR(1)"][0]
    refitted, _, _, plain = outcomes(truth, cases.noise, 200, 60)
    assert refitted > max(0.45, plain + 0.1)


def test_a_model_fitted_elsewhere_gives_nearly_the_same_verdict():
    y = 500 + np.cumsum(cases.arma([0.5, 0.2], [], 300, 3))
    theirs = sm.tsa.ARIMA(y, order=(1, 1, 0)).fit()
    fit = mfb.fit_from_residuals(theirs.resid, ar=theirs.arparams, ma=[], skip=2)
    ours = mfb.fit_model(np.diff(y), ar=1)
    assert (len(fit.residuals), fit.model_df) == (298, 1)
    assert mfb.diagnose(fit).pvalue == pytest.approx(mfb.diagnose(ours).pvalue, abs=0.01)
    with pytest.raises(mfb.InputError, match="leading 1"):
        mfb.fit_from_residuals(y, ar=[1, 0.5])


NOISE = cases.noise(300, 0)


@pytest.mark.parametrize(
    ("y", "model", "message"),
    [
        (NOISE.cumsum() + np.arange(300) / 3, {"ar": 1}, "unit root.*Give the model a difference"),
        (NOISE, {"ar": 1, "ma": 1}, "cancel.*Remove one"),
        (NOISE, {"trend": 1, "regressors": {"t": np.arange(300) + 5}}, "'t' is collinear"),
        (NOISE, {"seasonal_means": True, "seasonal_difference": True, "period": 4}, "collinear"),
        (NOISE, {"cycles": [6], "seasonal_means": True, "period": 12}, "'cos 6' is collinear"),
        (NOISE[:40], {"ar": 12}, "too many terms.*Use fewer"),
        (NOISE, {"ar": 10**9}, "too many terms"),
        (NOISE, {"seasonal_ma": 1, "period": 299}, "too many terms"),
        (NOISE, {"seasonal_ar": 1}, "need a period"),
        (NOISE, {"shifts": [300]}, "from 1 to 299"),
        (NOISE, {"regressors": np.ones(5)}, "a row for each value"),
        (NOISE, {"regressors": np.full(300, np.nan)}, "'x1' cannot be used"),
        (np.arange(50.0), {"trend": 1}, "leaves nothing"),
    ],
)
def test_each_fault_has_its_remedy(y, model, message):
    with pytest.raises(mfb.InputError, match=message):
        mfb.fit_model(y, **model)


def test_a_search_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr("mfb_core.model.conditional_squares._MOST_STEPS", 2)
    with pytest.raises(mfb.InputError, match=r"did not converge.*fewer"):
        mfb.fit_model(cases.arma([0.6], [0.4], 300, 0), ar=1, ma=1)


def test_doubts_are_warnings_and_a_real_slow_drift_does_not_cancel():
    assert "once too often" in mfb.fit_model(np.diff(cases.noise(2000, 0)), ma=1).warnings[0]
    assert mfb.fit_model(cases.arma([0.95], [-0.85], 3000, 0), ar=1, ma=1).warnings == ()


def test_single_lags_can_be_chosen():
    fit = mfb.fit_model(cases.at_lag(7, 0.5, 2000, 0), ar=[7])
    assert (fit.coefficients["ar7"], fit.model_df) == (pytest.approx(0.5, abs=0.05), 1)


@pytest.mark.filterwarnings("ignore::statsmodels.tools.sm_exceptions.ModelWarning")
def test_start_up_residuals_get_a_warning_and_a_statsmodels_result_is_taken_whole():
    theirs = sm.tsa.ARIMA(AIR, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)).fit()
    terms = {"ma": theirs.maparams, "seasonal_ma": theirs.seasonalmaparams, "period": 12}
    for skip in (0, 1):
        with pytest.warns(UserWarning, match="start-up.*skip=13"):
            assert mfb.fit_from_residuals(theirs.resid, skip=skip, **terms).warnings
    whole, by_hand = (
        mfb.fit_from_residuals(theirs),
        mfb.fit_from_residuals(theirs.resid, skip=13, **terms),
    )
    assert (whole.start, whole.coefficients, whole.warnings) == (13, by_hand.coefficients, ())
    autoregression = sm.tsa.ARIMA(LAKE, order=(2, 0, 0)).fit()
    assert_allclose(
        [*mfb.fit_from_residuals(autoregression).coefficients.values()], autoregression.arparams
    )
    with pytest.raises(mfb.InputError, match="Pass its residuals"):
        mfb.fit_from_residuals(sm.OLS(LAKE, np.ones(98)).fit())


def test_a_difference_in_the_model_matches_r_and_makes_a_trend_a_drift():
    fit = mfb.fit_model(AIR, **AIRLINE, difference=True)
    assert fit.start == 13
    assert_allclose(list(fit.coefficients.values()), R["airline"]["coefficients"], rtol=1e-4)
    drift = mfb.fit_model(AIR, difference=True, trend=1).coefficients
    assert drift == pytest.approx({"trend": np.diff(AIR).mean()})
    assert_allclose(mfb.fit_model(AIR, difference=2).residuals, np.diff(AIR, 2), atol=1e-12)


def test_a_far_lag_is_fitted_without_a_matrix_of_its_size():
    y = cases.noise(90_000, 0)
    for start in range(20_000, 90_000, 20_000):
        y[start : start + 20_000] += 0.4 * y[start - 20_000 : min(start, 70_000)]
    tracemalloc.start()
    fit = mfb.fit_model(y, ar=[1, 20_000], ma=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (fit.coefficients["ar20000"], fit.warnings) == (pytest.approx(0.4, abs=0.02), ())
    assert peak < 100e6


def test_a_sparse_factor_filters_as_a_dense_one_and_knows_its_unit_root():
    factor, y = Factor("ar", (1, 3, 150, 170), np.array([0.3, -0.2, 0.2, 0.1])), np.ones((2, 700))
    assert_allclose(factor.over(y), lfilter([1], factor.polynomial, y))
    for weights in ([0.5, 0.4], [0.7, 0.35], [-0.7, 0.35], [0.2, -0.7], [0.4, -0.7]):
        sparse = Factor("ar", (1, 24), np.array(weights))
        assert (sparse.persistence > 1) == (np.abs(sparse.roots).max() > 1)
