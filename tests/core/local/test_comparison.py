import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.stattools import diebold_mariano_test

import mfb_core as mfb
from benchmarks import cases, comparing

#: What each lag adds to lag 1's figure and to Haar's four bands, from their filters.
FILTERS = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, -1, 1], [1, -1, 1, -1]]) / 4
WEIGHTS = np.array([[1, 0, 0], *([2 * f[lag:] @ f[:-lag] for lag in (1, 2, 3)] for f in FILTERS)])


def literal(y):
    """The five figures, and how far each moves when one block's pairs are left out."""
    y, count = y - np.nanmean(y), len(y) // min(max(round(len(y) ** 0.5), 10), 50)
    edges = [block * len(y) // count for block in range(count + 1)]

    def figures(left_out=()):
        rho = []
        for lag in (1, 2, 3):
            times = [t for t in range(lag, len(y)) if t not in left_out]
            pairs = [(y[t], y[t - lag]) for t in times if not np.isnan(y[t] + y[t - lag])]
            rho.append(sum(u * v for u, v in pairs) / sum((u * u + v * v) / 2 for u, v in pairs))
        return WEIGHTS @ rho + [0, 0.25, 0.25, 0.25, 0.25]

    moves = [figures() - figures(range(*edges[at : at + 2])) for at in range(count)]
    return figures(), np.array(moves) * (1 + 15 / np.isfinite(y).sum()) ** 0.5


@pytest.mark.parametrize(
    ("paired", "length", "gaps"), [(False, 95, 0), (True, 230, 0), (False, 300, 0.1)]
)
def test_it_matches_a_literal_jackknife(paired, length, gaps):
    a = cases.with_gaps(cases.at_lag(1, 0.4, 230, 0), "at random", gaps, 0)
    b = 1e4 * cases.garch(length, 1) + 50
    (first, moves), (second, others) = literal(a), literal(b)
    sides = [moves - others] if paired else [moves, others]
    each = np.array([(side**2).sum(axis=0) for side in sides])
    dfs = [
        np.minimum(3 * v**2 / (e**4).sum(axis=0), len(e) - 1)
        for v, e in zip(each, sides, strict=True)
    ]
    variance = each.sum(axis=0)
    df = variance**2 / (each**2 / dfs).sum(axis=0)
    expected = np.minimum(10 * stats.t.sf(abs(first - second) / variance**0.5, df), 1)
    found = mfb.compare(a, b, paired=paired, missing="keep")
    assert_allclose(found.pvalues, expected, rtol=1e-8)
    assert_allclose(np.column_stack([found.autocorrelations, found.ratios]), [first, second])
    assert (found.pvalue, *found.differs) == (found.pvalues.min(), *(expected[1:] <= 0.05))


def test_the_shares_are_the_band_ratios():
    a, b = cases.at_lag(2, 0.5, 5000, 0), cases.at_lag(1, -0.5, 5000, 1)
    expected = [mfb.variance_ratios(y, 3).ratios for y in (a, b)]
    assert_allclose(mfb.compare(a, b, scale=3).ratios, expected, atol=0.002)


@pytest.mark.parametrize("name", [name for name in comparing.SAME if "GARCH" not in name])
def test_the_same_process_is_seldom_said_to_differ(name):
    assert np.mean([comparing.SAME[name](seed) for seed in range(300)]) < 0.09


@pytest.mark.parametrize("name", comparing.DIFFERENT)
def test_a_difference_is_found(name):
    trial, least = comparing.DIFFERENT[name]
    assert 100 * np.mean([trial(seed) for seed in range(200)]) > least - 8


def test_pandas_objects_are_paired_by_date_and_a_copy_does_not_differ():
    a = pd.Series(cases.noise(100, 0), pd.date_range("2020", periods=100))
    assert mfb.compare(a, 3 * a[::-1] + 1, paired=True).pvalue == 1


@pytest.mark.parametrize(
    ("b", "options", "message"),
    [(np.arange(9), {}, "second series has 9 values.* nearer the middle"),
     (np.ones(100), {}, "second series cannot be compared.*constant"),
     (np.arange(99), {"paired": True}, "100 and 99 values.* paired=False"),
     (np.arange(40), {"scale": 5}, "too short for scale 5. Use 4")],
)  # fmt: skip
def test_each_fault_has_a_remedy(b, options, message):
    with pytest.raises(mfb.InputError, match=message):
        mfb.compare(cases.noise(100, 0), b, **options)


@pytest.mark.parametrize("name", [name for name in comparing.ALIKE if "GARCH" not in name])
def test_no_aspect_of_the_same_process_is_often_said_to_differ(name):
    assert np.mean([comparing.ALIKE[name](seed) for seed in range(120)], axis=0).max() < 0.11


@pytest.mark.parametrize("name", comparing.UNLIKE)
def test_each_aspect_is_found_where_it_differs(name):
    trial, wanted = comparing.UNLIKE[name]
    assert np.mean([trial(seed) for seed in range(40)], axis=0)[[*wanted]].min() >= 0.9


def test_in_long_white_series_the_level_is_tested_much_as_by_welch():
    pairs = [(cases.noise(4000, s), 0.05 + cases.noise(4000, s + 99)) for s in range(60)]
    ours = np.log([mfb.compare(a, b).mean_pvalue for a, b in pairs])
    welch = np.log([stats.ttest_ind(a, b, equal_var=False).pvalue for a, b in pairs])
    assert stats.spearmanr(ours, welch).statistic > 0.85


@pytest.mark.parametrize("horizon", [1, 9])
def test_diebold_and_marianos_test_is_that_of_statsmodels(horizon):
    a, b = cases.at_lag(1, 0.3, 100, 0), 1.2 * cases.noise(100, 1)
    theirs = diebold_mariano_test(np.zeros(100), -a, -b, criterion="mad", horizon=horizon)
    ours = mfb.compare(a, b, paired=True, errors=True, horizon=horizon)
    assert ours.sample_spread_pvalue == pytest.approx(theirs.pvalue)


@pytest.mark.parametrize("name", comparing.STRENGTHS)
def test_the_weaker_claim_has_power_and_calm_times_are_not_told_apart_by_chance(name):
    trial, least, most = comparing.STRENGTHS[name]
    assert least - 8 < 100 * np.mean([trial(seed)[1] for seed in range(80)]) <= most + 5


def test_a_large_difference_is_never_called_unclear():
    walk = cases.noise(200, 0).cumsum()
    found = mfb.compare(walk[:100], walk[100:] + 8 - walk[100:].mean() + walk[:100].mean())
    assert found.sample_mean_pvalue > 0.05
    assert ("level" in found.tentative, "level" in found.differences) == (True, False)
