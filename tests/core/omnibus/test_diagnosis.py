import numpy as np
import pytest
from arch.unitroot import VarianceRatio
from scipy import stats

import mfb_core as mfb
from benchmarks import cases
from mfb_core.autocorrelation.lag_sums import circular_sums, fourier_size, fourier_sums
from mfb_core.autocorrelation.portmanteau import variance_ratio_excess
from mfb_core.omnibus.evidence import ComponentTests
from mfb_core.surrogates.sampling import SCHEMES, TIE, SurrogateSource, surrogate_source
from tests.core import literal


def literal_score(y):
    """The score as docs/method.md describes it, with a loop for every sum."""
    y = y - y.mean()
    nobs, energy = len(y), y @ y
    lags = np.arange(1, nobs // 3 + 1)
    s = np.array([y[k:] @ y[:-k] for k in lags])
    d = np.array([y[k:] ** 2 @ y[:-k] ** 2 for k in lags])
    total = sum(
        weight / stats.chi2.sf(literal.statistic(y, "mfb", "robust", m, "haar", 0), 2**m - 1)
        for m, weight in enumerate([4, 1, 0.5, 0.25, 0.25], 1)
    )
    prior = (lags + 1) ** -1.25 / np.sum((lags + 1) ** -1.25)
    best = np.argmax(s**2 / d / 2 + np.log(prior))
    total += 4 * prior[best] / (2 * stats.norm.sf(abs(s[best]) / d[best] ** 0.5))
    z = []
    for q in (4, 8):
        weights = 2 * (1 - lags[: q - 1] / q) / energy
        ratio, error = 1 + weights @ s[: q - 1], np.sqrt(weights**2 @ d[: q - 1])
        z.append(3 * (ratio ** (1 / 3) - 1) / error + error / 3 + q / (nobs * error))
    total += 2 / (1.2 * 2 * stats.norm.sf(np.abs(z).max()))
    size = fourier_size(nobs + len(lags))
    power = (
        np.abs(np.exp(-2j * np.pi * np.outer(range(size // 2 + 1), range(nobs)) / size) @ y) ** 2
    )
    share = max(power[1:-1].max(), power[-1] / 2) / (energy * nobs / 2)
    return np.log1p(total + 2.25 / (len(power) * (1 - share) ** (nobs / 2 - 1)))


@pytest.mark.parametrize("seed", range(2))
def test_the_pvalue_is_a_literal_rank(seed):
    y = mfb.simulate("AR", 120, seed=seed, beta=0.15, lag=9)[:, 0]
    found, source = mfb.diagnose(y, draws=19, seed=3), SurrogateSource(y - y.mean(), True, 3)
    assert found.score == pytest.approx(literal_score(y))
    larger = [
        sum(literal_score(copy) >= found.score for copy in np.vstack([*source.chunks(scheme, 19)]))
        for scheme in SCHEMES
    ]
    assert found.pvalue == (1 + max(larger)) / 20


def test_the_variance_ratio_is_lo_and_mackinlays_and_haars_lowest_band():
    y = cases.at_lag(1, 0.1, 20_000, 0, cases.garch)
    excess, error = variance_ratio_excess(circular_sums(y[None] - y.mean(), 15), np.array([16.0]))
    theirs = VarianceRatio(np.append(0, y.cumsum()), 16)
    assert 1 + excess[0, 0] == pytest.approx(16 * mfb.variance_ratios(y, 4).ratios[0])
    assert 1 + excess[0, 0] == pytest.approx(theirs.vr, abs=0.005)
    assert excess[0, 0] / error[0, 0] == pytest.approx(theirs.stat, abs=0.1)


def rate(make, nobs, reps, **options):
    return np.mean(
        [
            mfb.diagnose(make(nobs, seed), draws=99, seed=seed, stop_after=6, **options).rejected
            for seed in range(reps)
        ]
    )


@pytest.mark.parametrize("model", ["N4", "weekly", "lognormal"])
def test_false_alarms_stay_near_the_level(model):
    assert 0.01 < rate(lambda nobs, seed: cases.null(model, nobs, seed), 100, 300) < 0.085


def test_the_limit_keeps_the_level_too():
    assert mfb.diagnose(cases.noise(6000, 0)).reference == "Gaussian limit"
    assert 0.015 < rate(cases.weekly_volatility, 6000, 300) < 0.085


@pytest.mark.parametrize(
    "make",
    [
        lambda nobs, seed: cases.at_lag(168, 0.2, nobs, seed),
        lambda nobs, seed: cases.sine(300, 0.3, nobs, seed),
        lambda nobs, seed: cases.arma([0.95], [-0.99], nobs, seed),
    ],
    ids=["long lag", "long cycle", "slow reversal"],
)
@pytest.mark.parametrize("limit", [False, True])
def test_each_look_sees_what_it_is_for(make, limit):
    assert rate(make, 1500, 6, limit=limit) > 0.8


@pytest.mark.parametrize("beta", [0, 0.1, 0.3])
def test_stopping_early_keeps_small_pvalues_and_saves_draws(beta, monkeypatch):
    y = cases.at_lag(1, beta, 400, 5)
    full, early = mfb.diagnose(y), mfb.diagnose(y, stop_after=50)
    if full.rejected:
        assert (early.pvalue, early.draws) == (full.pvalue, 999)
    else:
        assert early.pvalue == 50 / early.draws == pytest.approx(full.pvalue, rel=0.35)
    monkeypatch.setattr("mfb_core.surrogates.sampling.CHUNK_ELEMENTS", 1234)
    assert mfb.diagnose(y, stop_after=50).pvalue == early.pvalue


@pytest.mark.parametrize(
    ("nobs", "options", "reach"),
    [(16, {}, 7), (300, {}, 100), (3000, {}, 512), (5000, {"periods": [24, 1440]}, 1441),
     (300, {"max_lag": 10}, 10), (300, {"max_lag": 10, "max_scale": 5}, 31)],
)  # fmt: skip
def test_how_far_it_looks(nobs, options, reach):
    assert mfb.diagnose(cases.noise(nobs, 0), draws=9, **options).max_lag == reach


def test_the_range_of_the_first_autocorrelation_covers_the_truth_under_garch():
    found = (mfb.diagnose(cases.at_lag(1, 0.2, 500, s, cases.garch), draws=1) for s in range(200))
    ranges = np.array([one.autocorrelation_range for one in found])
    assert 0.9 < np.mean((ranges[:, 0] < 0.2) & (ranges[:, 1] > 0.2)) < 0.99


@pytest.mark.parametrize("factor", [1e-200, 1, 1e200])
@pytest.mark.parametrize(
    "y", [np.resize([0.0, 1.0], 16), np.eye(50)[7], np.arange(40.0), np.resize([1.0, 5, 2], 90)]
)
def test_degenerate_series_get_an_answer(y, factor):
    found = mfb.diagnose(factor * y, draws=99)
    assert found.pvalue == mfb.diagnose(y, draws=99).pvalue
    assert all(np.isfinite(p.coefficient) and 0 < p.share < 1.001 for p in found.patterns)


def test_a_copy_scores_the_same_alone_and_in_a_chunk():
    rows, components = mfb.simulate("N4", 200, 3).T, ComponentTests(200, 66, 3, "d4", False)
    assert components.score(components.evidence(rows))[1] == pytest.approx(
        components.score(components.evidence(rows[1:2]))[0]
    )


@pytest.mark.parametrize("options", [{"periods": [1]}, {"max_lag": 0}, {"level": 5}])
def test_bad_options(options):
    with pytest.raises(mfb.InputError):
        mfb.diagnose(cases.noise(50, 0), **options)


def test_the_limit_allows_for_the_correlated_products_of_a_bilinear_series():
    y = mfb.simulate("N11", 50_000)[:, 0]
    evidence = ComponentTests(len(y), 31, 1, "haar", True).limit_evidence(y - y.mean(), 4000, 0)
    # Across simulated series, S_1 / sqrt(D_1) has a variance of 1.24, and not 1.
    assert evidence[:, 0].mean() == pytest.approx(1.24, abs=0.12)


@pytest.mark.parametrize(
    ("nobs", "lags"), [(900, 300), (71_680, 512), (150_001, 1), (150_001, 700)]
)
def test_lag_sums_by_transform_equal_plain_dot_products(nobs, lags):
    rows = mfb.simulate("N3", nobs, 2).T + 0.5
    plain = [[row[lag:] @ row[: nobs - lag] for lag in range(lags + 1)] for row in rows]
    np.testing.assert_allclose(fourier_sums(rows, lags), plain, rtol=0, atol=1e-12 * plain[0][0])


@pytest.mark.parametrize("kind", ["N1", "N4", "lognormal", "two-valued", "rare events", "a cycle"])
def test_single_precision_puts_no_surrogate_on_the_wrong_side(kind):
    rng = np.random.default_rng(0)
    special = {
        "two-valued": rng.integers(0, 2, 20).astype(float),
        "rare events": rng.poisson(0.02, 900).astype(float),
        "a cycle": np.sin(np.arange(900)) + 0.01 * rng.standard_normal(900),
    }
    y = special[kind] if kind in special else mfb.simulate(kind, 900)[:, 0]
    source, tests = (
        surrogate_source(y, True, 200, 0),
        ComponentTests(len(y), len(y) // 3, 2, "haar", True),
    )
    exact = source.collect(lambda rows: tests.score(tests.evidence(rows)), 200)
    # A surrogate's own score is the hardest bar: it ties with at least one.
    bar = float(np.sort(exact.ravel())[300])
    scores = source.collect(tests.scorer(source.series, bar), 200)
    assert np.array_equal(scores >= bar * TIE, exact >= bar * TIE)
    assert np.abs(scores - exact).max() < 0.001
