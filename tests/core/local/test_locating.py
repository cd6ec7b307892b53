import numpy as np
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb
from benchmarks import cases, locating
from mfb_core.local.stretches import Stretches


def test_the_stretch_is_the_best_of_a_literal_search():
    y = locating.spell(250, -0.4, 0)[0][:2049]
    centred = y - y.mean()
    products = centred[1:] * centred[:-1]
    windows = [
        (start, start + length)
        for length in (8 * round(8 * 2 ** (step / 2)) for step in range(11))
        for start in range(0, 2049 - length, length // 64 * 8)
    ]

    def score(window):
        part = products[slice(*window)]
        return abs(part.sum()) / (part @ part) ** 0.5 - (2 * np.log(np.e * 2048 / len(part))) ** 0.5

    found = mfb.locate(y)
    best = max(map(score, windows))
    rivals = [window for window in windows if score(window) >= best - 0.25]
    assert (found.start, found.stop - 1) == max(rivals, key=lambda w: (w[0] - w[1], score(w)))
    part = centred[found.start : found.stop]
    assert found.autocorrelation == pytest.approx(np.corrcoef(part[1:], part[:-1])[0, 1], abs=0.02)


def test_false_alarms_stay_near_the_level():
    pvalues = [mfb.locate(cases.null("N4", 300, s), draws=99, seed=s).pvalue for s in range(400)]
    assert 0.02 < np.mean(np.array(pvalues) <= 0.05) < 0.08


@pytest.mark.parametrize("nobs", [3000, 300_000])
def test_a_spell_at_a_long_lag_is_found_at_that_lag(nobs):
    y = cases.noise(nobs, 0)
    y[nobs // 3 : nobs // 2] = cases.at_lag(12, -0.4, nobs // 6, 1)
    found = mfb.locate(y, lag=12, draws=99)
    assert (found.pvalue, found.reference == "copies") == (0.01, nobs == 3000)
    assert_allclose([found.start / nobs, found.stop / nobs], [1 / 3, 1 / 2], atol=0.05)
    assert found.autocorrelation < -0.3 < -0.1 < found.elsewhere
    assert mfb.locate(y, draws=99).pvalue > 0.05


@pytest.mark.parametrize("count", [8, 15, 64, 127, 1000, 10**6])
def test_the_windows_fit_any_length(count):
    grid = Stretches.of(count)
    assert (grid.edges[0], grid.edges[-1], grid.beyond.max()) == (0, count, len(grid.edges) - 1)
    assert np.diff(grid.edges).min() > 0


def test_evenness_tells_a_fading_season_from_a_steady_one():
    shape, noise = np.resize([1.0, 0, 0, -1], 800), cases.noise(800, 0)
    assert mfb.evenness(noise + shape, shape).pvalue > 0.1
    fading = mfb.evenness(noise + shape * (np.arange(800) < 400), shape)
    assert fading.pvalue < 0.01
    assert (fading.inside > fading.outside) == (fading.start < 200)


def test_rolling_autocorrelations_are_those_of_the_slices():
    y = cases.garch(500, 0)
    rho, band = mfb.rolling_autocorrelation(y, 100, 70, lag=2)
    for index, start in enumerate(range(0, 401, 70)):
        part = (y - y.mean())[start : start + 100]
        products, size = part[2:] * part[:-2], np.linalg.norm(part[2:]) * np.linalg.norm(part[:-2])
        assert rho[index] == pytest.approx(products.sum() / size)
        assert band[index] == pytest.approx(1.959964 * np.linalg.norm(products) / size)


def test_the_scans_limit_agrees_with_real_copies():
    y = cases.null("N7", 21_000, 0)
    real, limit = (mfb.rolling_test(y, 2000, 300, draws=199, limit=on) for on in (False, True))
    assert limit.scan_maxima[0].mean() != real.scan_maxima[0].mean()
    assert limit.scan_maxima[0].mean() == pytest.approx(real.scan_maxima[0].mean(), rel=0.08)
    assert np.abs(limit.pvalue - real.pvalue).mean() < 0.05
