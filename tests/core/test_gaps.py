"""Missing values that keep their place, in every part of the core."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal

import mfb_core as mfb
from benchmarks import cases
from mfb_core.surrogates.sampling import SCHEMES, surrogate_source

KEEP = {"missing": "keep"}
WHOLE = cases.at_lag(7, 0.5, 3000, 0) + 10
Y = cases.with_gaps(WHOLE, "at random", 0.25, 0)
SHORT = Y[:300]


def pairs(y, lag):
    """The products at a circular lag, one by one, of the values that are there."""
    y = y - np.nanmean(y)
    return np.array([p for t in range(len(y)) if not np.isnan(p := y[t] * y[t - lag])])


def literal_robust(y, lags):
    return sum(pairs(y, k).sum() ** 2 / (pairs(y, k) ** 2).sum() for k in range(1, lags + 1))


def test_the_robust_statistic_runs_over_the_pairs_that_exist():
    found = mfb.mfb_test(SHORT, 3, draws=19, **KEEP)
    assert found.statistic == pytest.approx(literal_robust(SHORT, 7))
    assert (found.nobs, found.closed_gaps) == (np.isfinite(SHORT).sum(), 0)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_copy_has_its_gaps_where_the_series_has(scheme):
    (chunk,) = surrogate_source(SHORT, True, 5, 0, "keep").chunks(scheme, 5)
    assert_array_equal(chunk == 0, np.tile(np.isnan(SHORT), (5, 1)))
    assert_allclose(chunk.sum(axis=1), 0, atol=1e-9)


def test_sizes_are_not_shrunk_by_the_gaps():
    assert mfb.correlogram(Y, 7, **KEEP).acf[6] == pytest.approx(pd.Series(Y).autocorr(7), abs=0.02)
    ratios = mfb.variance_ratios(Y, 4, **KEEP).ratios
    assert_allclose(mfb.resample(Y, draws=19, **KEEP).envelope(4).ratios, ratios)
    smooth = cases.with_gaps(cases.at_lag(1, 0.6, 4000, 0), "at random", 0.3, 0)
    assert_allclose(mfb.variance_ratios(smooth, 1, **KEEP).ratios, [0.8, 0.2], atol=0.02)
    assert mfb.diagnose(smooth, draws=1, **KEEP).autocorrelation == pytest.approx(0.6, abs=0.04)
    assert mfb.locate(smooth, draws=9, **KEEP).autocorrelation == pytest.approx(0.6, abs=0.05)
    assert mfb.rolling_autocorrelation(smooth, 4000, **KEEP)[0] == pytest.approx(0.6, abs=0.04)


@pytest.mark.parametrize(
    ("y", "kind", "length", "size", "share"),
    [
        (WHOLE, "lag", 7, 0.5, 0.25),
        (cases.sine(30.5, 1, 3000, 0), "cycle", 30.5, 1, 1 / 3),
        (cases.step(-2, 3000, 0), "shift", 1500, -2, 1 / 2),
        (cases.trend(12**0.5, 3000, 0), "trend", None, 12**0.5 / 3000, 1 / 2),
        (cases.season([2, 0, 0, 0, -2, 0, 1, -1], 3000, 0), "season", 8, 4, 5 / 9),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("how", ["at random", "in runs"])
def test_findings_keep_their_length_and_size(y, kind, length, size, share, how):
    verdict = mfb.diagnose(cases.with_gaps(y, how, 0.25, 0), draws=39, **KEEP)
    found = verdict.patterns[0]
    assert (found.kind, found.length) == (kind, length and pytest.approx(length, rel=0.01))
    assert (found.coefficient, found.share) == pytest.approx((size, share), rel=0.15)
    assert verdict.nobs + verdict.missing == 3000


@pytest.mark.parametrize("case", cases.PLANTED, ids=lambda case: case.name)
def test_what_was_planted_is_still_named_first(case):
    def first(seed):
        y = cases.with_gaps(case.make(600, seed), "at random", 0.1, seed)
        return mfb.diagnose(y, periods=case.periods, draws=39, **KEEP).patterns[:1]

    assert np.mean([case.is_found(found) for seed in range(6) for found in first(seed)]) > 0.6


def test_false_alarms_stay_near_the_level():
    def rejected(seed):
        how = ("at random", "in runs", "every seventh")[seed % 3]
        y = cases.with_gaps(cases.null(("N4", "lognormal")[seed % 2], 120, seed), how, 0.25, seed)
        return mfb.diagnose(y + 50, draws=99, seed=seed, stop_after=6, **KEEP).rejected

    assert 0.01 < np.mean([rejected(seed) for seed in range(300)]) < 0.085


def test_a_test_that_cannot_keep_gaps_closes_them_and_says_so():
    kept = SHORT[~np.isnan(SHORT)]
    found = mfb.ljung_box(SHORT, 10, **KEEP)
    assert (found.pvalue, found.closed_gaps) == (mfb.ljung_box(kept, 10).pvalue, 300 - len(kept))
    assert f"with {300 - len(kept)} gaps closed up" in str(found)
    both = mfb.aq_test(np.column_stack([SHORT, WHOLE[:300]]), **KEEP)
    assert_allclose(both.pvalue, [mfb.aq_test(kept).pvalue, mfb.aq_test(WHOLE[:300]).pvalue])


def test_a_window_equals_its_slice_and_an_empty_one_is_blank():
    y = SHORT.copy()
    y[95:200] = np.nan
    robust = mfb.rolling_test(y, 100, 10, draws=19, **KEEP)
    plain = mfb.rolling_test(y, 100, 10, variant="g", scan=True, draws=19, **KEEP)
    assert robust.statistic[2] == pytest.approx(literal_robust(y[20:120], 3))
    alone = mfb.mfb_test(y[20:120], variant="g", **KEEP)
    assert plain.statistic[2] == pytest.approx(alone.statistic)
    assert (robust.constant[10], plain.constant[10], robust.closed_gaps) == (True, True, 0)
    assert "gaps closed up" in str(plain)
    expected = pd.Series(y).rolling(100, min_periods=2).std()[99::10]
    assert_allclose(mfb.rolling_volatility(y, 100, 10, **KEEP), expected)


def test_positions_and_gaps_survive_the_other_steps():
    y = SHORT.copy()
    y[250] = 900
    assert mfb.dominant_values(y, **KEEP).positions.tolist() == [250]
    assert_array_equal(np.isnan(mfb.steady(y, **KEEP)), np.isnan(y))
    fit = mfb.fit_model(SHORT, ar=[7], **KEEP).steadied()
    assert_array_equal(np.isnan(fit.residuals), np.isnan(SHORT[7:]))
    assert not mfb.diagnose(fit, draws=99).rejected


def test_a_fit_filters_through_the_gaps_as_a_plain_loop_does():
    y = cases.with_gaps(cases.arma([0.6], [0.4], 300, 0), "at random", 0.1, 0)
    fit = mfb.fit_model(y, ar=1, ma=1, **KEEP)

    def residuals(phi, theta, mean):
        last, shock, found = y[0] - mean, 0, []
        for value in y[1:] - mean:
            forecast = phi * last + theta * shock
            last = forecast if np.isnan(value) else value
            shock = last - forecast
            found.append(value - forecast)
        return np.array(found)

    best = np.array(list(fit.coefficients.values()))
    assert_allclose(fit.residuals, residuals(*best), atol=1e-9)
    for step in (*np.eye(3), *-np.eye(3)):
        assert np.nansum(residuals(*best + step / 500) ** 2) > np.nansum(fit.residuals**2)


@pytest.mark.filterwarnings("ignore")
def test_a_seasonal_fit_agrees_with_the_kalman_filter():
    y = cases.arma([0.5, 0, 0, 0.6, -0.3], [], 1500, 0)
    y = cases.with_gaps(y, "at random", 0.08, 0)
    theirs = sm.tsa.SARIMAX(y, order=(1, 0, 0), seasonal_order=(1, 0, 0, 4)).fit(disp=False)
    ours = mfb.fit_model(y, ar=1, seasonal_ar=1, period=4, **KEEP).coefficients
    assert_allclose([ours["ar1"], ours["sar1"]], theirs.params[:2], atol=0.025)


def test_nan_is_refused_unless_it_is_to_be_kept():
    with pytest.raises(mfb.InputError, match='or pass missing="keep"'):
        mfb.diagnose(SHORT)
    with pytest.raises(mfb.InputError, match="it has 10 values"):
        mfb.diagnose(np.r_[WHOLE[:10], [np.nan] * 50], **KEEP)
    with pytest.raises(mfb.InputError, match="infinite"):
        mfb.diagnose(np.r_[SHORT, np.inf], **KEEP)
    with pytest.raises(mfb.InputError, match="Choose one of: raise, keep"):
        mfb.diagnose(WHOLE, missing="drop")
