"""What the search finds, forecast by statsmodels, against the known continuation."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

import mfb_core as mfb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PAST, STEPS = 160, 9
TIME = np.arange(PAST + STEPS)
NOISE, DRIVER = np.random.default_rng(0).standard_normal((2, PAST + STEPS))
QUARTERS = np.array([6.0, -9, 0, 3])[TIME % 4]
# Weekdays, with a holiday now and then.
WEEKDAYS = np.delete(np.arange(200) % 5, np.arange(7, 200, 23))[: PAST + STEPS]


def forecast(found, y, **future):
    arguments, ahead = found.for_statsmodels(STEPS, **future)
    return ARIMA(y, **arguments).fit().forecast(STEPS, exog=ahead)


@pytest.mark.parametrize(
    ("truth", "options", "term"),
    [
        (50 + 0 * TIME, {}, "is_empty"),
        (20 + 0.5 * TIME, {}, "trend"),
        (100 + 0.5 * TIME + QUARTERS, {"period": 4}, "seasonal_difference"),
        (10 + 8 * np.sin(TIME / 1.9), {}, "cycles"),
        (10 + 12.0 * (TIME >= 70), {}, "shifts"),
    ],
)
def test_the_forecast_continues_what_was_planted(truth, options, term):
    y = (truth + NOISE)[:PAST]
    y[30] = np.nan
    found = mfb.find_model(y, draws=99, missing="keep", **options)
    assert getattr(found.spec, term)
    assert forecast(found, y) == pytest.approx(truth[PAST:], abs=1)


def with_terms(spec):
    found = mfb.find_model(NOISE[:PAST], draws=19)
    return replace(found, tried=replace(found.tried, specs=(spec,)))


@pytest.mark.parametrize(
    "means",
    [
        {"period": 4, "seasonal_means": True},
        {"other_means": (4,), "difference": 1, "ma": 1},
        {"calendar_means": (mfb.Season(4, (TIME[:PAST] + 1) % 4, "year"),)},
    ],
)
def test_seasonal_means_go_on_in_phase(means):
    truth = 100 + 0.5 * TIME + QUARTERS
    found = with_terms(mfb.ModelSpec(trend=1, **means))
    assert forecast(found, (truth + NOISE)[:PAST]) == pytest.approx(truth[PAST:], abs=1)


def test_a_random_walk_keeps_its_drift():
    y = np.cumsum(1 + NOISE)[:PAST]
    found = mfb.find_model(y, draws=99)
    assert found.spec.difference == 1
    assert forecast(found, y) == pytest.approx(y[-1] + np.arange(1, STEPS + 1), abs=1)


def test_regressors_and_uneven_phases_are_asked_for_and_then_used():
    truth = 5 * DRIVER + 9.0 * (WEEKDAYS == 4)
    y, week = (truth + NOISE)[:PAST], mfb.Season(5, WEEKDAYS[:PAST], "week")
    found = mfb.find_model(
        y, periods=[week], regressors={"x": DRIVER[:PAST]}, calendar=True, draws=99
    )
    future = {"regressors": {"x": DRIVER[PAST:]}, "phases": {"week": WEEKDAYS[PAST:]}}
    for name in future:
        with pytest.raises(mfb.InputError, match=name):
            found.for_statsmodels(STEPS, **future | {name: None})
    assert forecast(found, y, **future) == pytest.approx(truth[PAST:], abs=1)


@pytest.mark.parametrize(
    "spec",
    [
        mfb.ModelSpec(ar=1, ar_lags=(4,)),
        mfb.ModelSpec(ar_lags=(4,), seasonal_ar=1, period=4),
        mfb.ModelSpec(ma=1, seasonal_difference=True, seasonal_ma=1, period=4, trend=1),
    ],
)
def test_the_first_step_is_the_models_own_prediction(spec):
    y = 30 + lfilter([1], [1, 0, 0, 0, -0.8], NOISE)
    own = mfb.fit_model(y[: PAST + 1], **spec.arguments()).fitted[-1]
    assert forecast(with_terms(spec), y[:PAST])[0] == pytest.approx(own, abs=0.15)
