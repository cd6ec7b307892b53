"""`decompose`, on series whose parts are known."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases, mixtures
from mfb_core.decomposition import Calendar, level_wanders
from mfb_core.decomposition.outline import traced
from mfb_core.decomposition.sample import Sample

g = cases.noise
TIME = np.arange(600)


def sine(period, nobs=600):
    return np.sin(2 * np.pi * np.arange(nobs) / period)


def kinds(y, **options):
    return [part.kind for part in mfb.decompose(y, missing="keep", **options).parts]


@pytest.mark.parametrize(
    ("signal", "kind", "expected"),
    [
        (TIME / 100, "trend", {"size": 6}),
        (-4.0 * (TIME >= 200), "step", {"size": -4, "position": 200}),
        (np.abs(TIME - 250) / 25, "bend", {"size": 14, "position": 250}),
        (5.0 * (abs(TIME - 300) < 20), "episode", {"size": 5, "start": 281, "stop": 320}),
        (np.clip(TIME - 200, 0, 150) / 15, "ramp", {"size": 10, "start": 200, "stop": 351}),
        (12 * np.exp(-0.5 * ((TIME - 300) / 30) ** 2), "wave", {"size": 12, "position": 300}),
        (40.0 * (TIME == 77), "spike", {"size": 40, "position": 77}),
        (np.resize([4.0, 0, -3, 1, -2], 600), "season", {"size": 7, "period": 5}),
        (3 * sine(23.4), "cycle", {"size": 3, "period": 23.4, "stop": 600}),
        (3 * sine(9) * (TIME >= 400), "cycle", {"size": 3, "period": 9, "start": 400}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("missing", [0, 0.1])
def test_one_plain_part_has_its_size_and_its_dates(signal, kind, expected, missing):
    y = cases.with_gaps(1000 + signal + cases.at_lag(1, 0.3, 600, 1), "at random", missing, 0)
    y[77] = 1000 + signal[77]
    (part,) = mfb.decompose(y, missing="keep").parts
    assert part.kind == kind
    for name, value in expected.items():
        assert getattr(part, name) == pytest.approx(value, rel=0.08 if name == "size" else 0.04)
    assert np.corrcoef(part.effect, signal)[0, 1] > 0.97


def test_most_mixtures_are_right_and_few_have_a_false_part():
    drawn = map(mixtures.mixture, range(1000, 1040))
    right, false = np.sum([one.judged(mfb.decompose(one.y).parts) for one in drawn], axis=0)
    assert (right >= 33, false <= 3) == (True, True)


def test_the_judge_of_mixtures_can_fail():
    y = g(400, 0) + 5 * (np.arange(400) >= 100)
    parts, truth = mfb.decompose(y).parts, partial(mixtures.Mixture, y, has_a_line=False, turn=None)
    assert truth(steps=[100], periods=[]).judged(parts) == (True, False)
    assert truth(steps=[110], periods=[]).judged(parts) == (False, True)
    assert truth(steps=[100], periods=[7]).judged(parts) == (False, False)


@pytest.mark.parametrize("name", mixtures.NOISES)
def test_noise_alone_seldom_gets_a_part(name):
    claims = [set(kinds(mixtures.NOISES[name](500, seed))) - {"spike"} for seed in range(8)]
    assert sum(map(bool, claims)) <= 2


@pytest.mark.parametrize(
    ("y", "kind", "coefficients"),
    [
        (g(2000, 0), "white", {}),
        (cases.at_lag(1, 0.6, 2000, 0), "short memory", {"ar1": 0.6}),
        (cases.arma([], [-0.7], 2000, 0), "short memory", {"ma1": -0.7}),
        (cases.at_lag(24, 0.4, 2000, 0), "short memory", {"ar24": 0.4}),
        (mixtures.fractional(0.35, 2000, 0), "long memory", {"d": 0.35}),
        (g(2000, 0).cumsum(), "wandering", {"ar1": 1}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_noise_has_its_kind_and_its_coefficients(y, kind, coefficients):
    found = mfb.decompose(y)
    assert (found.parts, found.noise.kind) == ((), kind)
    assert found.noise.coefficients == pytest.approx(coefficients, abs=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_parts_add_up_and_each_figure_is_the_one_that_pandas_gives(seed):
    y = cases.with_gaps(mixtures.mixture(seed).y, "at random", 0.1 * (seed % 2), seed)
    found, whole = mfb.decompose(y, missing="keep"), pd.Series(y)
    total = found.mean + found.remainder + sum(part.effect for part in found.parts)
    assert total == pytest.approx(y, abs=1e-9, nan_ok=True)
    assert (found.mean, found.to_frame().shape[0]) == pytest.approx(
        (whole.mean(), len(found.parts))
    )
    for part in found.parts:
        effect = pd.Series(part.effect).where(whole.notna())
        assert part.share == pytest.approx(min(effect.var() / whole.var(), 1))
        own, time = (effect + found.remainder).dropna(), whole.dropna().index
        # A long period has too few values a phase for their means, and is smoothed.
        is_plain = part.kind in ("step", "trend", "season") and part.period != 168
        if found.noise.kind == "wandering" or not is_plain:
            continue
        expected = {
            "step": own[time >= part.start].mean() - own[time < part.start].mean(),
            "trend": np.polyfit(time, own, 1)[0] * (len(y) - 1),
            "season": np.ptp(own.groupby(time % (part.period or 1)).mean()),
        }
        assert part.size == pytest.approx(expected[part.kind], rel=0.01)
    left = pd.Series(found.remainder)
    for one in (one for one in found.dependences if one.kind == "lag"):
        both = pd.DataFrame({"now": left, "then": left.shift(one.lag)}).dropna()
        assert one.slope == pytest.approx(both.cov().iloc[0, 1] / both["then"].var())


def test_a_dependences_share_is_of_the_whole_series_and_not_of_the_remainder():
    noise = cases.at_lag(1, 0.6, 3000, 0)
    y = noise + 6 * (np.arange(3000) >= 1500)
    (momentum,) = mfb.decompose(y).dependences
    assert momentum.share == pytest.approx(0.36 * noise.var() / y.var(), rel=0.1)


def test_a_gradual_rise_is_no_step_and_no_jump_of_an_outline():
    rise = 8 / (1 + np.exp(-(TIME - 300) / 40))
    assert "step" not in kinds(rise + g(600, 0))
    path = np.tanh((TIME - 300) / 40)
    trace = traced(path, Sample.of(path, (), Calendar()))[1]
    assert np.abs(np.diff(trace)).max() < np.ptp(trace) / 20


def test_a_wandering_level_is_outlined_and_gets_no_event():
    found = mfb.decompose(g(600, 3).cumsum() + 0.12 * np.minimum(TIME, 600 - TIME))
    assert (found.parts, found.noise.kind) == ((), "wandering")
    assert min(abs(at - 300) for at in found.outline) < 40
    assert np.var(found.mean + found.remainder - found.path) < 0.2 * found.remainder.var()


@pytest.mark.parametrize(
    ("make", "period"),
    [(mixtures.drifting_tone, 20), (partial(cases.arma, [1.4, -0.8], []), 9.4)],
)
def test_a_swing_is_named_once_without_dates_and_has_the_share_at_its_frequencies(make, period):
    for seed in range(4):
        (part,) = mfb.decompose(y := make(2000, seed)).parts
        assert (part.irregular, part.throughout) == (True, True)
        assert part.period == pytest.approx(period, rel=0.08)
        power, frequencies = np.abs(np.fft.rfft(y - y.mean())) ** 2, np.fft.rfftfreq(2000)
        near = abs(frequencies * period - 1) < 0.4
        assert part.share == pytest.approx(power[near].sum() / power.sum(), abs=0.13)


def test_a_cycle_that_is_only_somewhat_weaker_elsewhere_has_no_dates():
    def spans(weaker):
        y = np.where(TIME < 300, weaker, 4) * sine(12.3) + g(600, 0)
        return [(part.start > 0, part.stop) for part in mfb.decompose(y).parts]

    assert (spans(2.5), spans(0)) == ([(False, 600)], [(True, 600)])


def test_overtones_belong_to_their_cycle_and_keep_their_own_shares():
    y = 2 * sine(29.73, 4000) + sine(29.73 / 2, 4000) + sine(29.73 / 3, 4000) + 0.1 * g(4000, 0)
    (part,) = mfb.decompose(y).parts
    assert np.ravel(part.harmonics) == pytest.approx(
        [29.73, 2 / 3, 14.865, 1 / 6, 9.91, 1 / 6], rel=0.02
    )


@pytest.mark.parametrize("periods", [(), (24, 168)])
def test_a_day_nests_in_a_week(periods):
    time = np.arange(168 * 10)
    day, weekend = 4.0 * (abs(time % 24 - 13) < 6), -2.0 * (time % 168 >= 120)
    parts = mfb.decompose(day + weekend + g(len(time), 0), periods=periods).parts
    assert [part.period for part in parts] == [24, 168]
    assert [part.effect.var() for part in parts] == pytest.approx(
        [day.var(), weekend.var()], rel=0.15
    )


def test_a_season_may_grow_with_the_level():
    level, factors = 100 * np.exp(TIME[:144] / 80), np.resize([1.3, 0.8, 1, 0.9], 144)
    found = mfb.decompose(level * factors * np.exp(0.02 * g(144, 0)))
    trend, season = found.parts
    assert (found.in_logs, trend.relative) == (True, pytest.approx(143 / 80, rel=0.02))
    assert np.ptp(season.effect[-4:]) / level[-2] == pytest.approx(0.5, rel=0.1)
    assert not mfb.decompose(level + 100 * factors + 2 * g(144, 0)).in_logs


def test_the_level_is_the_mean_with_its_moves_and_no_rhythm():
    step = 5.0 * (TIME >= 200)
    assert mfb.decompose(step + 3 * sine(7.7) + g(600, 0)).level == pytest.approx(step, abs=0.25)


@pytest.mark.parametrize(
    "y",
    [
        TIME * 1.0, TIME**2.0, 1.0 * (TIME >= 300), 1.0 * (TIME == 5), TIME % 2 * 1.0, sine(50),
        g(16, 0), np.arange(16.0), np.where(TIME % 2, np.nan, g(600, 0).cumsum()),
        np.r_[g(10, 0), np.full(500, np.nan), g(10, 1)], 1e300 * cases.step(4, 200, 0),
        1e-300 * cases.step(4, 200, 0), np.random.default_rng(0).poisson(0.05, 600) * 1.0,
        np.r_[np.nan, np.nan, np.exp(TIME / 3), np.nan],
    ],
)  # fmt: skip
def test_an_odd_series_still_adds_up(y):
    found = mfb.decompose(y, missing="keep")
    total = found.mean + found.remainder + sum(part.effect for part in found.parts)
    assert np.nanmax(np.abs(total - y)) <= 1e-9 * np.nanmax(np.abs(y))
    assert len(found.parts) <= 4


def test_progress_rises_to_one_and_can_stop_the_work():
    shares = []
    mfb.decompose(mixtures.mixture(3).y, progress=shares.append)
    assert (shares == sorted(shares), shares[-1], len(shares) > 20) == (True, 1, True)
    with pytest.raises(ZeroDivisionError):
        mfb.decompose(g(100, 0), progress=lambda _: 1 / 0)


def test_gaps_are_refused_unless_they_are_to_be_kept():
    with pytest.raises(mfb.InputError, match='missing="keep"'):
        mfb.decompose(np.r_[g(50, 0), np.nan])


def test_a_verdict_that_does_not_reject_lets_only_a_cycle_through_and_at_a_fifth_of_its_level():
    y = g(2000, 5)
    y[900:1100] += 0.62 * sine(6, 200)
    (cycle,) = mfb.find_cycles(y, level=0.5)
    for level, count in ((5.5 * cycle.pvalue, 1), (4.5 * cycle.pvalue, 0)):
        verdict = mfb.diagnose(y, level=level, draws=19)
        assert (verdict.rejected, len(verdict.decomposition().parts)) == (False, count)


def test_steps_and_a_v_do_not_wander_and_a_walk_does():
    def wanders(y):
        return level_wanders(y, (), Calendar())

    steps = 6.0 * np.digitize(TIME, [100, 250, 500]) - 14 * (TIME >= 400)
    assert not wanders(steps + g(600, 0))
    assert not wanders(np.abs(TIME - 250) / 10 + g(600, 0))
    assert sum(wanders(cases.garch(600, seed).cumsum()) for seed in range(10)) >= 9
