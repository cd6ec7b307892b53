"""Cycles whose period, size and dates are known, and noises that have none."""

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from benchmarks.dated_cases import CHANGES, CYCLES, STEADY_CYCLES, WITHOUT_A_CYCLE, overlap
from mfb_core.cycles.waves import half_chi_squared, phasors
from mfb_core.model.whitening import fit_autoregression

TIME = np.arange(2000)


def wave(period, amplitude=1.0, start=0, stop=2000):
    return amplitude * np.sin(2 * np.pi * TIME / period + 1) * ((start <= TIME) & (stop > TIME))


def test_the_score_is_the_quadratic_form_written_out():
    errors, angles = cases.garch(90, 1), 2 * np.pi * 0.031 * np.arange(90)
    terms = np.column_stack([np.cos(angles), np.sin(angles)]) * errors[:, None]
    literal = terms.sum(axis=0) @ np.linalg.solve(terms.T @ terms, terms.sum(axis=0)) / 2
    turning = phasors(-0.031, 0, 90)
    quick = half_chi_squared(errors @ turning, errors @ errors, errors**2 @ turning**2)
    assert quick == pytest.approx(literal, rel=1e-5)


def test_the_autoregression_is_that_of_statsmodels():
    from statsmodels.tsa.ar_model import AutoReg, ar_select_order

    y = cases.arma([0.5, -0.3, 0.25], [], 1500, 2)
    fit = fit_autoregression(y - y.mean(), None)
    assert list(fit.lags) == ar_select_order(y, 20).ar_lags == [1, 2, 3]
    assert fit.coefficients == pytest.approx(AutoReg(y, 3).fit().params[1:], abs=1e-8)


@pytest.mark.parametrize("missing", [0, 0.1])
@pytest.mark.parametrize("planted", CYCLES, ids=lambda planted: planted.name)
def test_a_planted_cycle_gets_its_period_dates_and_amplitude(planted, missing):
    overlaps, amplitudes = [], []
    for seed in range(8):
        y = cases.with_gaps(planted.make(seed), "at random", missing, seed)
        for cycle in mfb.find_cycles(y, missing="keep"):
            if abs(cycle.period / planted.period - 1) < 0.03:
                overlaps.append(overlap((cycle.start, cycle.stop), (planted.start, planted.stop)))
                amplitudes.append(cycle.amplitude)
    assert 6 <= len(overlaps) <= 8
    assert np.median(overlaps) > 0.8
    assert np.median(amplitudes) == pytest.approx(planted.amplitude, rel=0.2)


@pytest.mark.parametrize("planted", STEADY_CYCLES, ids=lambda planted: planted.name)
def test_a_steady_cycle_is_named_once_and_gets_no_dates(planted):
    outcomes = [[c.throughout for c in mfb.find_cycles(planted.make(seed))] for seed in range(8)]
    assert outcomes.count([True]) >= 7


@pytest.mark.parametrize("name", WITHOUT_A_CYCLE)
def test_noise_with_any_smooth_spectrum_has_no_cycle(name):
    assert sum(bool(mfb.find_cycles(WITHOUT_A_CYCLE[name](200, seed))) for seed in range(40)) <= 3


@pytest.mark.parametrize(
    "level", [0.01 * TIME, 3.0 * (TIME > 700), 40.0 * (TIME == 900), cases.noise(2000, 9).cumsum()]
)
def test_a_trend_a_step_an_outlier_and_a_walk_are_no_cycles(level):
    assert mfb.find_cycles(level + cases.noise(2000, 1)) == ()


def test_two_bursts_are_two_cycles_and_the_stronger_comes_first():
    y = cases.noise(2000, 1) + wave(8, 1.5, 200, 500) + wave(8, 3, 1400, 1700)
    spans = [(round(c.start, -2), round(c.stop, -2)) for c in mfb.find_cycles(y)]
    assert spans == [(1400, 1700), (200, 500)]


def test_a_cycle_that_grows_is_dated_and_said_to_be_there_before():
    (cycle,) = mfb.find_cycles(cases.noise(2000, 1) + wave(8, 0.6) + wave(8, 2.4, 1000))
    assert (cycle.start, cycle.stop) == (pytest.approx(1000, abs=15), 2000)
    assert (cycle.amplitude, cycle.elsewhere) == pytest.approx((3, 0.6), abs=0.15)


def test_a_shape_that_is_no_sine_is_one_cycle():
    shape = wave(33.3, 2) + wave(33.3 / 2, 1) + wave(33.3 / 3, 0.7)
    (cycle,) = mfb.find_cycles(shape + cases.noise(2000, 1))
    assert (cycle.period, *cycle.harmonics) == pytest.approx((33.3, 16.65, 11.1), rel=0.002)
    assert cycle.amplitude == pytest.approx(np.ptp(shape) / 2, rel=0.06)
    assert np.std(cycle.effect(2000) - shape) < 0.1


@pytest.mark.parametrize("period", [2, 2.3, 7, 600])
@pytest.mark.parametrize("unit", [1, 1e-200, 1e200])
def test_a_cycle_without_noise_is_exact_in_any_unit(period, unit):
    y = unit * (5 + np.cos(2 * np.pi * TIME / period))
    (cycle,) = mfb.find_cycles(y)
    assert (cycle.period, cycle.amplitude / unit) == pytest.approx((period, 1), rel=0.005)
    assert cycle.throughout


def test_a_pandas_index_gives_dates():
    y = pd.Series(CYCLES[6].make(0), pd.date_range("2020", periods=2000))
    (cycle,) = mfb.find_cycles(y)
    assert cycle.dates == (y.index[cycle.start], y.index[cycle.stop - 1])


def test_it_reports_progress_and_can_be_stopped():
    shares = []
    mfb.find_cycles(CYCLES[0].make(0), progress=shares.append)
    assert (len(shares) > 10, shares == sorted(shares), shares[-1]) == (True, True, 1)
    with pytest.raises(ZeroDivisionError):
        mfb.find_cycles(CYCLES[0].make(0), progress=lambda _: 1 / 0)


def test_two_strong_cycles_with_nearly_one_period_are_both_found():
    cycles = mfb.find_cycles(cases.noise(2000, 0) + wave(20, 3) + wave(21, 2))
    assert [cycle.period for cycle in cycles] == pytest.approx([20, 21], abs=0.05)


@pytest.mark.parametrize("planted", CHANGES, ids=lambda planted: planted.name)
def test_a_stretch_with_another_dependence_is_no_cycle(planted):
    assert sum(bool(mfb.find_cycles(planted.make(seed))) for seed in range(20)) <= 2
