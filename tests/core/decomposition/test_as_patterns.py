"""The released view of a decomposition."""

import numpy as np
import pytest
from arch.data import sp500

import mfb_core as mfb
from benchmarks import cases
from mfb_app.data import load_example, prepare


def patterns(y, **options):
    return mfb.diagnose(y, draws=39, **options).patterns


def named(found):
    return [(pattern.kind, pattern.length and round(pattern.length)) for pattern in found]


@pytest.mark.parametrize("case", cases.PLANTED, ids=lambda case: case.name)
def test_the_first_finding_is_what_was_planted(case):
    found = [patterns(case.make(600, seed), periods=case.periods) for seed in range(15)]
    assert np.mean([case.is_found(first) for first, *_ in filter(None, found)]) >= 0.8


@pytest.mark.parametrize(
    ("y", "size", "share"),
    [
        (cases.at_lag(3, -0.4, 4000, 0), -0.4, 0.16),
        (10 * cases.sine(30.5, 1, 4000, 0), 10, 1 / 3),
        (10 * cases.step(-2, 4000, 0), -20, 1 / 2),
        (10 * cases.trend(12**0.5, 4000, 0), 10 * 12**0.5 / 4000, 1 / 2),
        (10 * cases.season([2, 0, 0, 0, -2, 0, 0, 0], 4000, 0) + 7, 40, 1 / 2),
    ],
    ids=["lag", "cycle", "shift", "trend", "season"],
)
def test_sizes_are_in_the_datas_units(y, size, share):
    (found,) = patterns(y)
    assert (found.coefficient, found.share) == pytest.approx((size, share), rel=0.1)
    assert found.effect(y).var() / y.var() == pytest.approx(found.share, rel=0.01)


def test_no_findings_without_a_rejection():
    y = cases.at_lag(1, 0.12, 500, 3)
    pvalue = mfb.diagnose(y).pvalue
    assert mfb.diagnose(y, level=pvalue).patterns
    assert mfb.diagnose(y, level=0.99 * pvalue).patterns == ()


def test_well_known_series():
    assert named(patterns(prepare(load_example("nile")).values)) == [("shift", 1899 - 1871)]
    (swing,) = patterns(prepare(load_example("sunspots")).values)
    assert (swing.kind, round(swing.length), swing.irregular) == ("cycle", 11, True)
    (reversal,) = mfb.diagnose(np.diff(np.log(sp500.load()["Adj Close"]))).patterns
    assert (reversal.length, round(reversal.coefficient, 2)) == (1, -0.07)


def test_a_daily_and_a_weekly_sine_are_two_cycles():
    y = cases.sine(24, 1.5, 3000, 0) + np.sin(2 * np.pi * np.arange(3000) / 168)
    assert named(patterns(y, periods=(24, 168))) == [("cycle", 24), ("cycle", 168)]


@pytest.mark.parametrize("period", [10.3, 50])
def test_harmonics_are_not_cycles_of_their_own(period):
    sawtooth = 4 * (np.arange(900) / period % 1) + cases.noise(900, 0)
    assert [length for _, length in named(patterns(sawtooth))] == [round(period)]


@pytest.mark.parametrize("nobs", [715, 730, 800])
def test_a_cycle_that_is_seen_only_twice_has_its_true_period(nobs):
    (found,) = patterns(cases.sine(365, 3, nobs, 0))
    assert (found.kind, found.length) == ("cycle", pytest.approx(365, abs=7))


@pytest.mark.parametrize("noise", [0, 0.01])
def test_a_long_clean_sine_is_one_cycle(noise):
    y = np.sin(2 * np.pi * np.arange(100_000) / 77.7 + 1) + noise * cases.noise(100_000, 0)
    (found,) = patterns(y)
    assert (found.length, found.coefficient, found.share) == pytest.approx((77.7, 1, 1), rel=1e-3)


@pytest.mark.parametrize("ends", [(300, 600), (680, 720)])
def test_an_episode_is_a_shift_up_and_a_shift_down(ends):
    y = cases.noise(1000, 0)
    y[slice(*ends)] += 2
    up, down = sorted(patterns(y), key=lambda found: found.length)
    assert (up.length, down.length) == pytest.approx(ends, abs=4)
    assert (up.coefficient, down.coefficient) == pytest.approx((2, -2), abs=0.4)


def test_a_drop_in_a_rising_series_is_a_trend_and_a_shift():
    time = np.arange(1000)
    found = {p.kind: p for p in patterns(cases.noise(1000, 0) + time / 200 - 3 * (time >= 600))}
    assert found["shift"].length == pytest.approx(600, abs=2)
    sizes = {kind: pattern.coefficient for kind, pattern in found.items()}
    assert sizes == pytest.approx({"trend": 1 / 200, "shift": -3}, rel=0.15)


@pytest.mark.parametrize("seed", range(4))
def test_a_smooth_curve_has_no_shifts(seed):
    found = patterns((np.arange(1000) - 500) ** 2 / 3e4 + cases.noise(1000, seed))
    assert [(pattern.kind, pattern.share > 0.7) for pattern in found] == [("slow", True)]


@pytest.mark.parametrize("period", [10.3, 77.7])
def test_a_wandering_or_fading_cycle_is_no_reversal_at_half_a_turn(period):
    time, noise = np.linspace(0, 1, 3000), 0.1 * cases.noise(3000, 0)
    angle = 2 * np.pi * np.arange(3000) / period
    for y in np.sin(angle + 8 * time**2), np.exp(-3 * time) * np.sin(angle):
        found = patterns(y + noise)[0]
        assert (found.kind, found.irregular) == ("cycle", True)
        assert found.length == pytest.approx(period, rel=0.06)
    (regular,) = patterns((1 + 0.3 * np.sin(7 * time)) * np.sin(angle) + noise)
    assert (regular.length, regular.irregular) == (pytest.approx(period, rel=0.002), False)


def test_a_swing_that_does_not_come_round_twice_is_given_no_period():
    assert "cycle" not in dict(named(patterns(cases.sine(365, 3, 550, 0))))


def test_a_trend_a_season_and_a_lag_are_told_apart():
    y = cases.at_lag(1, 0.5, 900, 0) + np.linspace(0, 9, 900) + np.resize([3, 0, -3, 1, -1], 900)
    assert named(patterns(y, periods=[5])) == [("trend", None), ("season", 5), ("lag", 1)]


def test_phases_from_dates_survive_holidays():
    weekdays = np.delete(np.arange(1500) % 5, np.arange(7, 1500, 29))
    y = cases.noise(len(weekdays), 0) - 0.8 * (weekdays == 0)
    (found,) = patterns(y, periods=[mfb.Season(5, weekdays, "week")])
    assert (found.season.name, found.profile.argmin()) == ("week", 0)


def test_dominant_values_are_not_ordinary_fat_tails():
    wti = prepare(load_example("wti")).values
    assert mfb.dominant_values(wti) is None
    assert mfb.dominant_values(np.diff(np.log(sp500.load()["Adj Close"]))) is None
    assert mfb.dominant_values(np.eye(100)[3]) is None
    assert np.mean([bool(mfb.dominant_values(cases.garch(500, s))) for s in range(100)]) < 0.05
    y = cases.noise(300, 0)
    y[[5, 200]] = 400, -35
    found = mfb.dominant_values(y)
    assert found.positions.tolist() == [5, 200]
    assert found.share == pytest.approx(1 - 298 * np.delete(y, [5, 200]).var() / (300 * y.var()))


@pytest.mark.parametrize(
    "spikes", [{0: 300}, {400: 90, 401: -90}, dict.fromkeys(range(70, 75, 2), 60)]
)
def test_dominant_values_neither_make_a_finding_nor_hide_one(spikes):
    y = cases.at_lag(12, 0.4, 2000, 0)
    y[list(spikes)] = list(spikes.values())
    (found,) = patterns(y, level=0.999)
    assert (found.kind, found.length, found.aside) == ("lag", 12, tuple(spikes))
    assert (found.coefficient, found.share) == pytest.approx((0.4, 0.16), abs=0.04)
    assert found.effect(y).var() / found.described(y).var() == pytest.approx(found.share, rel=0.01)


def test_a_lesser_outlier_near_the_edge_is_no_shift():
    y = cases.at_lag(1, 0.3, 30_000, 0)
    y[2] = 85
    assert mfb.dominant_values(y) is None
    assert named(patterns(y, level=0.999)) == [("lag", 1)]


@pytest.mark.parametrize("periods", [(), (52,)])
def test_spikes_that_come_back_are_the_finding(periods):
    y = cases.noise(8 * 52, 0) + 30 * (np.arange(8 * 52) % 52 == 50)
    assert len(mfb.dominant_values(y).positions) == 8
    found = patterns(y, periods=periods)[0]
    assert (found.length, found.aside, found.share > 0.7) == (52, (), True)
