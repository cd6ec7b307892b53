"""The robust variant. The rates are a small version of benchmarks/calibration.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import chi2

import mfb_core as mfb
from mfb_core.hypothesis import diagnose_and_resample
from mfb_core.surrogates import sampling
from tests.core import literal

VERDICT = [mfb.TestSpec("verdict")]


def three_errors(rate, reps):
    return 3 * (rate * (1 - rate) / reps) ** 0.5


def all_copies(y, scheme, draws):
    return np.vstack(list(sampling.SurrogateSource(y, False, 0).chunks(scheme, draws)))


@pytest.mark.parametrize("scheme", sampling.SCHEMES)
def test_surrogates_keep_the_values_and_ignore_the_chunk_size(scheme, monkeypatch):
    y = mfb.simulate("N1", 77)[:, 0]
    whole = all_copies(y, scheme, 25)
    keep = np.sort if scheme == "permutation" else np.abs
    assert (keep(whole) == keep(y)).all()
    assert len(np.unique(whole, axis=0)) == 25
    monkeypatch.setattr(sampling, "CHUNK_ELEMENTS", 200)
    assert_array_equal(all_copies(y, scheme, 25), whole)


@pytest.mark.parametrize("seed", range(4))
def test_verdict_matches_a_literal_ranking(seed):
    y = mfb.simulate("AR", 80, seed=seed, beta=0.2, lag=2)[:, 0]
    overall, by_scale = [], []
    for scheme in sampling.SCHEMES:
        rows = [y, *all_copies(y - y.mean(), scheme, 39)]
        table = np.array(
            [
                [literal.statistic(row, "mfb", "robust", m, "d4", 0) for m in (1, 2, 3)]
                for row in rows
            ]
        )
        ranks = [(table >= row).mean(axis=0) for row in table]
        keys = [
            (p.min(), chi2.sf(row, [1, 3, 7]).min()) for p, row in zip(ranks, table, strict=True)
        ]
        overall.append(np.mean([key <= keys[0] for key in keys]))
        by_scale.append(ranks[0])
    result = mfb.white_noise_test(y, 3, wavelet="d4", draws=39)
    assert result.pvalue == pytest.approx(max(overall))
    assert_allclose(result.scale_pvalues, np.max(by_scale, axis=0))
    assert mfb.mfb_test(y, 2, wavelet="d4", draws=39).pvalue == result.scale_pvalues[1]


def test_results_repeat_for_a_seed_and_never_read_zero():
    y = mfb.simulate("N2", 300)[:, 0]
    assert mfb.white_noise_test(y).pvalue == mfb.white_noise_test(y).pvalue
    assert len({mfb.white_noise_test(y, seed=seed).pvalue for seed in range(4)}) > 1
    result = mfb.white_noise_test(mfb.simulate("AR", 1000, beta=0.5, lag=5)[:, 0])
    assert (result.pvalue, result.scale in (3, 4)) == (0.001, True)
    assert "<= 0.001" in str(result)


@pytest.mark.parametrize("model", ["N1", "N4", "N7", "N9", "GJR", "lognormal"])
def test_verdict_false_alarms(model):
    size = mfb.study(model, 100, VERDICT, reps=600, draws=99).size[0]
    assert 0.005 < size < 0.05 + three_errors(0.05, 600)


@pytest.mark.parametrize(("lag", "target"), [(1, 0.57), (3, 0.38), (5, 0.24)])
def test_verdict_power(lag, target):
    y = mfb.simulate("AR", 100, 400, beta=0.3, lag=lag)
    power = np.mean(mfb.white_noise_test(y, draws=199).pvalue <= 0.05)
    assert power > target - three_errors(target, 400)


@pytest.mark.parametrize("model", ["N1", "N4", "N7"])
def test_envelope_and_scan_false_alarms(model):
    crossed, flagged = [], []
    for seed, y in enumerate(mfb.simulate(model, 200, 300).T):
        envelope = mfb.resample(y, 3, draws=39, seed=seed).envelope(3)
        beyond = (envelope.ratios > envelope.upper) | (envelope.ratios < envelope.lower)
        assert_array_equal(envelope.outside, beyond)
        assert_array_equal(envelope.outside, envelope.pvalues <= 0.05)
        crossed.append(beyond.any())
        rolling = mfb.rolling_test(y, 50, 25, draws=39, seed=seed)
        flagged.append(rolling.scan_pvalue <= 0.05)
        assert flagged[-1] == (rolling.statistic.max() > rolling.scan_threshold())
    for rate in np.mean(crossed), np.mean(flagged):
        assert 0 < rate < 0.05 + three_errors(0.05, 300)


def test_long_series_use_the_limit_and_it_agrees_with_copies():
    y = mfb.simulate("N2", 6000, seed=2)[:, 0]
    limit, real = mfb.resample(y), mfb.resample(y, limit=False)
    assert (limit.reference, real.reference) == ("Gaussian limit", "copies")
    assert_allclose(limit.verdict().scale_pvalues, real.verdict().scale_pvalues, atol=0.07)
    assert limit.test("gsm", 2).pvalue == mfb.gsm_test(y, 2).pvalue


def test_rare_events_never_use_the_limit():
    y = np.random.default_rng(0).random(20_000) < 0.005
    assert mfb.resample(y, draws=99, limit=True).verdict().pvalue == 0.01
    result = mfb.white_noise_test(y, draws=99)
    assert result.reference == "copies"
    assert result.pvalue > 0.05


def test_false_alarm_check_exposes_the_papers_variants():
    tests = [mfb.TestSpec("mfb", "g"), mfb.TestSpec("mfb", "e", 5), mfb.TestSpec("aq")]
    g, e, _ = mfb.false_alarm_check(mfb.simulate("N1", 250)[:, 0], tests).rates()
    assert g < 0.1
    assert e > 0.9
    g, _, aq = mfb.false_alarm_check(mfb.simulate("N4", 1000)[:, 0], tests).rates()
    assert g > 0.2
    assert aq < 0.1


def test_one_more_value_does_not_change_what_a_mean_left_in_means():
    y = np.random.default_rng(1).standard_normal(5001) + 0.2
    short, long = (mfb.white_noise_test(y[:n], demean=False, draws=199) for n in (5000, 5001))
    assert min(short.pvalue, long.pvalue) > 0.5
    assert mfb.white_noise_test(y - 0.2, demean=False).reference == "Gaussian limit"


def test_the_limit_is_not_used_for_moderately_rare_events():
    # Its skewness is a few times the bound, and there the limit raises 7% false alarms.
    events = (np.random.default_rng(0).random(5001) < 0.1).astype(float)
    assert mfb.resample(events, 1, draws=9).reference == "copies"


def test_settling_stops_the_slow_tests_whose_rate_is_clear():
    y = mfb.simulate("N1", 3000)[:, 0]
    tests = [mfb.TestSpec("mfb", "e", 6), mfb.TestSpec("mfb", "e", 1), mfb.TestSpec("aq")]
    early = mfb.false_alarm_check(y, tests, settle=(0.05, 0.1))
    assert early.counts[0] < 50 < 400 == early.counts[2]
    assert (early.rates() > 0.1).tolist() == [True, False, False]
    full = mfb.false_alarm_check(y, tests, draws=int(early.counts[0]))
    assert early.rates()[0] == full.rates()[0]


def _kinds_of_series():
    rng = np.random.default_rng(3)
    noise = mfb.simulate("N2", 700, seed=3)[:, 0]
    return {
        "clustered": noise,
        "two-valued": rng.integers(0, 2, 24).astype(float),
        "rare events": rng.poisson(0.03, 400).astype(float),
        "gaps": np.where(rng.random(700) < 0.3, np.nan, noise),
        "a fit": mfb.fit_model(noise, ar=1),
        "long": mfb.simulate("N1", 6000)[:, 0],
    }


@pytest.mark.parametrize("demean", [True, False])
@pytest.mark.parametrize("kind", _kinds_of_series())
def test_sharing_the_verdicts_surrogates_changes_no_number(kind, demean):
    y = _kinds_of_series()[kind]
    options = {"max_scale": 3, "wavelet": "haar", "demean": demean, "draws": 199, "seed": 5}
    diagnosis, shared = diagnose_and_resample(y, **options, missing="keep")
    own = mfb.resample(y, **options, missing="keep")
    assert diagnosis.pvalue == mfb.diagnose(y, **options, missing="keep").pvalue
    assert (repr(shared), shared.verdict().pvalue) == (repr(own), own.verdict().pvalue)
    assert shared.envelope(3).pvalues.tolist() == own.envelope(3).pvalues.tolist()
    assert shared.envelope(3).upper == pytest.approx(own.envelope(3).upper, rel=1e-9)
