import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import mfb_core as mfb

series = st.builds(
    lambda model, nobs, seed: mfb.simulate(model, nobs, seed=seed)[:, 0],
    st.sampled_from(["N1", "N3", "N6", "lognormal"]),
    st.integers(130, 300),
    st.integers(0, 1000),
)
wavelets = st.sampled_from(mfb.WAVELETS)
variants = st.sampled_from(mfb.VARIANTS)
specs = st.builds(
    mfb.TestSpec,
    st.sampled_from(["mfb", "gsm", "aq", "ljung_box", "verdict"]),
    variants,
    st.integers(1, 3),
    wavelets,
)


@given(series, st.integers(1, 3), wavelets, st.booleans())
def test_ratios_sum_to_one(y, scale, wavelet, octaves):
    bands = mfb.variance_ratios(y, scale, wavelet, octaves=octaves)
    assert bands.ratios.sum() == pytest.approx(1)
    assert bands.expected.sum() == pytest.approx(1)


@given(series, specs, st.sampled_from([(1e-200, 0), (1e200, 0), (-3.7, 0), (1, 1e9)]))
def test_rescaling_and_shifting_change_nothing(y, spec, change):
    (before,) = mfb.run_tests(y, [spec], draws=19)
    (after,) = mfb.run_tests(y * change[0] + change[1], [spec], draws=19)
    assert after.pvalue == pytest.approx(before.pvalue, rel=1e-3 if change[1] else 1e-8)


@given(series, variants, wavelets)
def test_mfb_equals_gsm_at_scale_one(y, variant, wavelet):
    options = {"variant": variant, "wavelet": wavelet, "draws": 19}
    ours, theirs = mfb.mfb_test(y, 1, **options), mfb.gsm_test(y, 1, **options)
    assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))


@given(st.lists(specs, min_size=1, max_size=4), st.sampled_from([0, 1, -1]))
def test_many_series_and_many_tests_equal_each_alone(tests, axis):
    y = mfb.simulate("N2", 140, 3)
    together = mfb.run_tests(y.T if axis else y, tests, draws=19, axis=axis)
    for spec, result in zip(tests, together, strict=True):
        alone = [mfb.run_tests(column, [spec], draws=19)[0] for column in y.T]
        assert_allclose(result.statistic, [one.statistic for one in alone])
        assert_allclose(result.pvalue, [one.pvalue for one in alone])


def test_band_map_shows_a_cycle_when_and_where_it_occurs():
    y = mfb.simulate("N1", 1000)[:, 0]
    y[500:600] += 5 * np.sin(2 * np.pi * 0.31 * np.arange(100))
    y[800:900] = 2.0
    found = mfb.band_map(y, 2, "d8", stretches=10)
    assert np.isnan(found.shares[:, 8]).all()
    assert_allclose(found.shares[:, :8].sum(axis=0), 1)
    assert np.argwhere(found.shares > 0.6).tolist() == [[2, 5]]
