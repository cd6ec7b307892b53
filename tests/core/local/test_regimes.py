"""Changes of dependence whose dates are known, and processes that have none."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mfb_core as mfb
from benchmarks import cases
from benchmarks.dated_cases import CHANGES, WITHOUT_A_CHANGE, moving_peak, overlap


@pytest.mark.parametrize("planted", CHANGES, ids=lambda planted: planted.name)
def test_a_planted_change_gets_its_lag_and_dates(planted):
    overlaps = [
        overlap((regime.start, regime.stop), (planted.start, planted.stop))
        for seed in range(6)
        for regime in mfb.find_regimes(planted.make(seed), draws=99).regimes[:1]
        if regime.lag == planted.lag
    ]
    assert len(overlaps) >= 6 * planted.least[0] // 100
    assert np.median(overlaps) > planted.least[1] - 0.1


@pytest.mark.parametrize("name", WITHOUT_A_CHANGE)
def test_a_constant_process_seldom_shows_a_change(name):
    series = (WITHOUT_A_CHANGE[name](300, seed) for seed in range(40))
    assert sum(mfb.find_regimes(y, periods=[7], draws=99).rejected for y in series) <= 5


def test_the_correlations_are_those_of_pandas():
    # The level moves too, so that a correlation about the whole series' mean would be far off.
    y = pd.Series(CHANGES[3].make(0) + 0.8 * (np.arange(600) >= 300))
    regime = mfb.find_regimes(y).regimes[0]
    inside = y.iloc[regime.start : regime.stop]
    assert regime.inside == pytest.approx(inside.autocorr(regime.lag))
    assert regime.outside == pytest.approx(y.mask(y.index.isin(inside.index)).autocorr(regime.lag))


def test_each_of_two_stretches_is_named():
    y = cases.noise(4000, 0)
    y[500:1000], y[2500:3000] = cases.at_lag(1, -0.6, 500, 1), cases.at_lag(3, 0.6, 500, 2)
    regimes = sorted(mfb.find_regimes(y, draws=99).regimes, key=lambda regime: regime.start)
    assert [(r.lag, round(r.start, -2), round(r.stop, -2)) for r in regimes] == [
        (1, 500, 1000),
        (3, 2500, 3000),
    ]


def test_of_two_halves_the_correlated_one_is_named():
    y = np.r_[cases.at_lag(1, 0.6, 500, 1), cases.noise(500, 2)]
    for series, start in ((y, 0), (y[::-1], 500)):
        assert round(mfb.find_regimes(series, draws=99).regimes[0].start, -2) == start


@pytest.mark.parametrize("height", [2, 50])
def test_a_weekly_peak_that_moves_is_a_change(height):
    (regime,) = mfb.find_regimes(moving_peak(height, 0), periods=[7], draws=99).regimes
    assert (regime.lag, regime.season.length, regime.stop) == (7, 7, 728)
    assert regime.start == pytest.approx(364, abs=15)


def test_a_long_series_needs_no_permutations_and_can_be_stopped():
    y = cases.noise(60_000, 0)
    y[20_000:23_000] = cases.at_lag(2, 0.4, 3000, 1)
    regime = mfb.find_regimes(y, draws=39).regimes[0]
    assert (regime.lag, round(regime.start, -3), round(regime.stop, -3)) == (2, 20_000, 23_000)
    with pytest.raises(ZeroDivisionError):
        mfb.find_regimes(y, progress=lambda _: 1 / 0)


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([0.0, 1.0, -3.5, 1e6, np.nan]), min_size=2, max_size=24),
    st.integers(1, 30),
    st.integers(1, 12),
    st.booleans(),
)
def test_neither_search_fails_on_awkward_values(shape, held, turns, summed):
    y = np.tile(np.repeat(shape, held), turns)[:900]
    y = np.where(np.isnan(y), np.nan, np.nancumsum(y)) if summed else y
    if np.count_nonzero(~np.isnan(y)) < 16 or np.nanmin(y) == np.nanmax(y):
        return
    changes = mfb.find_regimes(y, periods=[2, 7], draws=39, missing="keep")
    cycles = mfb.find_cycles(y, missing="keep")
    assert 0 < changes.pvalue <= 1
    assert all(0 <= one.start < one.stop <= len(y) for one in (*changes.regimes, *cycles))
    assert all(0 < cycle.amplitude < 3 * (np.nanmax(y) - np.nanmin(y)) for cycle in cycles)


def test_a_wild_stretchs_noise_in_the_seasonal_means_is_no_change_in_a_calm_one():
    make = WITHOUT_A_CHANGE["AR(0.6), a jump in variance"]
    weeks = mfb.Season(365, np.arange(1460) % 365 // 7)
    samples = (make(1460, seed) for seed in range(30))
    # With unweighted means, two thirds of these are rejected.
    assert sum(mfb.find_regimes(y, periods=[weeks], draws=99).rejected for y in samples) <= 5


def test_the_rest_of_each_stretch_leaves_out_the_other_stretches_too():
    y = cases.noise(3000, 0)
    for start in (500, 2000):
        y[start : start + 400] = cases.at_lag(1, 0.7, 400, start)
    first, second = mfb.find_regimes(y).regimes
    rest = pd.Series(y)
    for regime in (first, second):
        rest.iloc[regime.start : regime.stop] = np.nan
    assert (first.outside, second.outside) == pytest.approx([rest.autocorr()] * 2)


def test_the_lags_pvalue_pays_for_the_part_of_the_level_that_the_seasons_get():
    y = np.r_[cases.at_lag(1, 0.8, 350, 0), cases.at_lag(1, -0.8, 350, 1)]
    alone, shared = (mfb.find_regimes(y, periods=given, draws=99) for given in ((), [7]))
    assert (alone.pvalue, shared.pvalue) == pytest.approx((0.01, 0.01 / 0.9))
