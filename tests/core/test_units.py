"""No result depends on the unit or, where the mean is removed, on the offset."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import mfb_core as mfb
from benchmarks import cases


def changing(seed):
    """Its dependence changes midway, and it has a cycle. Rounded, so that an offset is exact."""
    y = np.r_[cases.at_lag(1, 0.6, 200, seed), cases.at_lag(1, -0.3, 200, seed + 1)]
    return np.round(1024 * (y + np.sin(np.arange(400) / 1.7))) / 1024


def results(y):
    verdict, changes = mfb.diagnose(y, draws=39), mfb.find_regimes(y, draws=39)
    comparison = mfb.compare(y[:200], y[200:])
    return [
        verdict.pvalue,
        verdict.score,
        verdict.autocorrelation,
        *(pattern.share for pattern in verdict.patterns),
        *(cycle.period for cycle in mfb.find_cycles(y)),
        changes.pvalue,
        *(x for one in changes.regimes for x in (one.start, one.stop, one.inside, one.outside)),
        comparison.pvalue,
        mfb.white_noise_test(y, draws=39).pvalue,
        mfb.rolling_test(y, 100, 50, draws=39).scan_pvalue,
        mfb.mfb_test(y, 2).statistic,
        mfb.aq_test(y).statistic,
        mfb.ljung_box(y, 10).statistic,
        mfb.clustering_pvalue(y),
        mfb.diagnose(mfb.fit_model(y, ar=1), draws=39).pvalue,
    ]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(seed=st.integers(0, 1000), power=st.floats(-40, 40), offset=st.sampled_from([0, 1e4, -1e9]))
@example(seed=0, power=-12, offset=0)
@example(seed=0, power=10, offset=0)
@example(seed=0, power=-3, offset=1e10)
def test_no_result_depends_on_the_unit_or_the_offset(seed, power, offset):
    y = changing(seed)
    assert results((y + offset) * 10**power) == pytest.approx(results(y), rel=2e-3, abs=1e-6)
