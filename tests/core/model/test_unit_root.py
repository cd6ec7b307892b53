import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller

from benchmarks import cases
from mfb_core.model.unit_root import dickey_fuller, is_stationary


@pytest.mark.parametrize("nobs", [16, 60, 500, 9000])
@pytest.mark.parametrize("ar", [[0.5], [1.0], [1.4, -0.6], [1.3, 0, 0, -0.3]])
def test_the_statistic_matches_statsmodels(ar, nobs):
    y = 50 + cases.arma(ar, [0.3], nobs, 0)
    assert dickey_fuller(y) == pytest.approx(adfuller(y, autolag="BIC")[0], rel=1e-6)


def test_a_walk_and_steady_growth_have_a_unit_root_and_a_line_or_a_season_has_none():
    time, season = np.arange(240.0), np.resize([1.0, 5, 2, 0], 240)
    assert not any(map(is_stationary, (cases.noise(240, 0).cumsum(), 1.01**time)))
    assert is_stationary(time + cases.noise(240, 0))
    assert is_stationary(season, [4])
    assert is_stationary(season + time + cases.noise(240, 0), [4])
    assert not is_stationary(season + cases.noise(240, 0).cumsum(), [4])
