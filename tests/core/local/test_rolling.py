import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import mfb_core as mfb


def each_alone(y, result, demean=True):
    slices = np.array([y[start : start + result.window] for start in result.start])
    varying = slices[~result.constant]
    return mfb.run_tests(varying, [result.spec], demean=demean, draws=1, axis=1)[0].statistic


@settings(max_examples=100)
@given(
    st.sampled_from(["mfb", "gsm", "aq", "ljung_box"]),
    st.sampled_from(mfb.VARIANTS),
    st.sampled_from(["haar", "d4"]),
    st.integers(44, 150),
    st.sampled_from([1, 2, 5, 30, 200]),
    st.booleans(),
)
def test_a_window_equals_its_slice_alone(test, variant, wavelet, window, step, demean):
    y = mfb.simulate("N3", 150, seed=window)[:, 0] + 0.1
    result = mfb.rolling_test(
        y, window, step, test=test, variant=variant, scale=3, wavelet=wavelet, demean=demean,
        draws=1,
    )  # fmt: skip
    assert list(result.start) == list(range(0, 151 - window, step))
    assert_allclose(result.statistic, each_alone(y, result, demean), rtol=1e-7)


@pytest.mark.parametrize("variant", ["g", "robust"])
@pytest.mark.parametrize(("factor", "shift"), [(1e3, 0), (1e6, 0), (1, 1e6), (25, 0)])
def test_accuracy_survives_a_wild_stretch(variant, factor, shift):
    y = mfb.simulate("N1", 2500)[:, 0]
    y[300:600] = y[300:600] * factor + shift
    result = mfb.rolling_test(y, 100, scale=5, variant=variant, draws=1)
    assert_allclose(result.statistic, each_alone(y, result), rtol=1e-7)


@pytest.mark.parametrize("options", [{}, {"variant": "g"}, {"variant": "e"}, {"test": "aq"}])
@pytest.mark.parametrize("window", [40, 41])
def test_constant_windows_are_blank(options, window):
    y = mfb.simulate("N1", 300)[:, 0]
    y[100:150] = 0.01
    result = mfb.rolling_test(y, window, draws=19, **options)
    assert list(result.start[result.constant]) == list(range(100, 151 - window))
    assert (np.isnan(result.pvalue) == result.constant).all()
    assert_allclose(result.statistic[~result.constant], each_alone(y, result), rtol=1e-6)


@pytest.mark.parametrize("options", [{}, {"test": "aq", "scan": True}])
def test_scan_finds_a_predictable_spell(options):
    y = mfb.simulate("N1", 1250)[:, 0]
    y[500:750] = mfb.simulate("AR", 250, seed=1, beta=0.7)[:, 0]
    result = mfb.rolling_test(y, 250, 25, draws=99, **options)
    assert result.scan_pvalue == 0.01
    above = result.start[result.statistic > result.scan_threshold()]
    assert 500 in above
    assert (abs(above - 500) < 250).all()


def test_many_series_equal_each_alone():
    y = mfb.simulate("N2", 200, 2)
    both, second = (mfb.rolling_test(data, 50, 5, draws=39) for data in (y, y[:, 1]))
    assert_allclose(both.pvalue[1], second.pvalue)
    assert both.scan_pvalue[1] == second.scan_pvalue
    assert both.scan_threshold()[1] == second.scan_threshold()


@pytest.mark.parametrize("step", [1, 7, 30])
def test_volatility_is_each_windows_standard_deviation(step):
    y = mfb.simulate("N6", 100)[:, 0]
    y[28:60] = 3.0
    expected = [y[start : start + 20].std(ddof=1) for start in range(0, 81, step)]
    assert_allclose(mfb.rolling_volatility(y, 20, step), expected, atol=1e-12)
