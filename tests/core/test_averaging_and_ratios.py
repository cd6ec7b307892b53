"""The averaging curve, the variance ratios and the partial correlogram, against other programs."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import VarianceRatio
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import pacf

import mfb_core as mfb
from benchmarks import cases
from benchmarks.mixtures import fractional

Y = np.loadtxt(Path(__file__).parents[1] / "reference" / "ar3.csv", skiprows=1)
#: allantools 2024.6: oadev(y, 1, "freq", [1, 2, 5, 16]).
OADEV = [1.1203545966375608, 0.6569365927606728, 0.38100871524646185, 0.2237559413292679]


def test_the_deviation_is_allantools_in_any_unit_and_at_any_offset():
    assert_allclose(mfb.averaging_curve(Y, [1, 2, 5, 16]).deviation, OADEV, rtol=1e-12)
    assert_allclose(mfb.averaging_curve(1e-200 * Y, [5]).deviation * 1e200, OADEV[2])
    assert_allclose(mfb.averaging_curve(Y + 1e7, [5]).deviation, OADEV[2], rtol=1e-7)
    assert mfb.averaging_curve(Y).lengths.tolist() == [1, 2, 4, 8, 16]


def test_with_gaps_it_is_that_of_pandas_rolling_means():
    y = cases.with_gaps(cases.noise(500, 0), "at random", 0.3, 0)
    means = pd.Series(y).rolling(8, min_periods=3).mean()[7:]
    found = mfb.averaging_curve(y, [8], missing="keep").deviation
    assert_allclose(found, np.sqrt((means.diff(8) ** 2).mean() / 2))


@pytest.mark.parametrize("colour", ["white", "pink", "walk"])
def test_the_interval_holds_the_true_deviation_about_95_times_in_100(colour):
    make = {
        "white": lambda seed: cases.noise(1000, seed),
        "pink": lambda seed: fractional(0.5, 1000, seed),
        "walk": lambda seed: cases.noise(1000, seed).cumsum(),
    }[colour]
    curves = [mfb.averaging_curve(make(seed)) for seed in range(300)]
    truth = np.sqrt(np.mean([curve.deviation**2 for curve in curves], axis=0))
    held = np.mean([(curve.low <= truth) & (truth <= curve.high) for curve in curves], axis=0)
    assert (held.min() > 0.89, held.mean() < 0.985) == (True, True)


def test_the_floor_is_where_a_walk_overtakes_white_noise_and_short_memory_has_none():
    def floor(y):
        curve = mfb.averaging_curve(y)
        return None if curve.floor is None else curve.lengths[curve.floor]

    # The Allan variance is 1 / m + m q / 3, which is least at m = 32.
    walks = [cases.noise(8000, seed + 100).cumsum() * 3**0.5 / 32 for seed in range(20)]
    assert {floor(cases.noise(8000, s) + walk) for s, walk in enumerate(walks)} <= {16, 32, 64}
    assert floor(walks[0]) == 1
    for beta in (0, 0.8):
        assert sum(bool(floor(cases.at_lag(1, beta, 4000, seed))) for seed in range(100)) <= 8


@pytest.mark.parametrize("y", [Y, cases.garch(700, 1)])
def test_the_variance_ratios_are_archs(y):
    found = mfb.variance_ratio_test(y)
    theirs = [VarianceRatio(np.r_[0, y.cumsum()], horizon) for horizon in (2, 4, 8, 16)]
    assert_allclose(found.ratio, [one.vr for one in theirs])
    assert_allclose(found.statistic, [one.stat for one in theirs])
    assert_allclose(found.pvalue, [one.pvalue for one in theirs], atol=1e-12)


def test_gaps_do_not_shrink_a_variance_ratio():
    y = cases.at_lag(1, 0.4, 20_000, 0)
    gappy = mfb.variance_ratio_test(cases.with_gaps(y, "at random", 0.3, 0), missing="keep")
    assert_allclose(gappy.ratio, mfb.variance_ratio_test(y).ratio, rtol=0.04)


def test_the_partial_correlogram_is_statsmodels():
    expected = pacf(Y, 20, method="ywm")[1:]
    assert_allclose(mfb.correlogram(Y, 20).pacf, expected)
    assert_allclose(mfb.correlogram(np.c_[Y, -Y], 20).pacf, [expected] * 2)


@pytest.mark.parametrize("function", [mfb.averaging_curve, mfb.variance_ratio_test])
@pytest.mark.parametrize("spans", [[0], [2.5], [61], []])
def test_a_span_that_cannot_be_had_is_refused(function, spans):
    with pytest.raises(mfb.InputError):
        function(Y, spans)


@pytest.mark.parametrize(("model", "slope"), [("pink", -1), ("blue", 1)])
def test_a_simulated_colour_has_its_slope(model, slope):
    y = mfb.simulate(model, 512, 200, strength=1)
    power = (np.abs(np.fft.rfft(y, axis=0)) ** 2).mean(axis=1)[16:]
    assert np.polyfit(np.log(np.arange(16, 257)), np.log(power), 1)[0] == pytest.approx(
        slope, abs=0.05
    )
