import numpy as np
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb
from benchmarks import cases, models
from mfb_core.model.volatility import recent_volatility


def test_each_value_is_divided_by_the_mean_of_earlier_deviations():
    y = cases.garch(400, 0) + 3
    y[100] = 500
    steadied, volatility = recent_volatility(y)
    mean = y[0] - steadied[0] * volatility[0]
    expected, current = [], np.median(np.abs(y - mean))
    for value in y:
        expected.append(np.clip((value - mean) / current, -8, 8))
        current = 0.93 * current + 0.07 * min(abs(value - mean), 8 * current)
    assert_allclose(mfb.steady(y), expected, atol=0.01)
    assert (steadied[100], steadied.mean()) == (8, pytest.approx(0, abs=1e-3))


def test_stale_prices_make_no_pattern():
    y = cases.noise(1500, 0)
    y[300:900] = 0
    assert not mfb.diagnose(mfb.steady(y), draws=199).rejected


def test_it_finds_what_a_burst_hides_and_keeps_the_level():
    hidden = [cases.at_lag(1, 0.12, 1000, seed, models.burst) for seed in range(25)]
    assert sum(models.rejects(mfb.steady(y), 0) - models.rejects(y, 0) for y in hidden) >= 6
    nulls = (mfb.steady(cases.null("N4", 300, seed)) for seed in range(200))
    assert 0.01 < np.mean([models.rejects(y, seed) for seed, y in enumerate(nulls)]) < 0.09


def test_steadied_residuals_are_compared_with_copies_refitted_at_the_original_volatility():
    fit = mfb.fit_model(cases.at_lag(1, 0.5, 600, 0, models.burst), ar=1)
    steadied, volatility = recent_volatility(fit.residuals)
    surrogates = cases.noise(2 * 599, 1).reshape(2, -1)
    assert_allclose(fit.steadied().residuals, steadied)
    assert_allclose(
        fit.steadied().refit(surrogates), fit.refit(surrogates * volatility) / volatility
    )
