from functools import partial

import numpy as np
import pytest

import mfb_core as mfb

NOISE = mfb.simulate("N1", 100)[:, 0]
TRANSFORMS = [partial(mfb.modwpt, scale=1), partial(mfb.modwt, scale=1)]
ANALYSES = [
    mfb.mfb_test,
    mfb.gsm_test,
    mfb.aq_test,
    mfb.white_noise_test,
    mfb.correlogram,
    mfb.resample,
    partial(mfb.ljung_box, lags=5),
    partial(mfb.variance_ratios, scale=1),
    partial(mfb.band_map, scale=1),
    partial(mfb.rolling_test, window=20),
    partial(mfb.rolling_volatility, window=20),
    partial(mfb.false_alarm_check, tests=[mfb.TestSpec("aq")]),
]


@pytest.mark.parametrize("function", TRANSFORMS + ANALYSES)
@pytest.mark.parametrize(
    ("y", "message"),
    [
        (np.insert(NOISE, 7, np.nan), "NaN at position 7"),
        (np.insert(NOISE, 9, -np.inf), "infinite value at position 9"),
        (NOISE[:8], "8 values, and at least 16"),
        ([], "0 values"),
        (["a"] * 50, "not numeric"),
        (NOISE * 1j, "not numeric"),
        (np.ma.masked_greater(NOISE, 1), "masked"),
        (NOISE.reshape(25, 2, 2), "shape"),
    ],
)
def test_bad_series_are_refused(function, y, message):
    with pytest.raises(mfb.InputError, match=message):
        function(y)


@pytest.mark.parametrize("function", ANALYSES)
@pytest.mark.parametrize("y", [[0.01] * 100, [0] * 100, [0.3, 0.1 + 0.2] * 50])
def test_constant_series_are_refused(function, y):
    with pytest.raises(ValueError, match="constant"):
        function(y)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mfb.mfb_test(NOISE, 6), "needs 128 values.*scale 5 or lower"),
        (lambda: mfb.modwpt(NOISE, 4, "d8"), "scale 3 or lower"),
        (lambda: mfb.white_noise_test(NOISE[:18], wavelet="d10"), "the haar wavelet"),
        (lambda: mfb.mfb_test(NOISE, 2.5), "whole number from 1 to 8"),
        (lambda: mfb.mfb_test(NOISE, variant="x"), "robust, g, triangle, e"),
        (lambda: mfb.mfb_test(NOISE, wavelet="db2"), "haar, d4"),
        (lambda: mfb.mfb_test(NOISE, draws=0), "draws"),
        (lambda: mfb.mfb_test(NOISE, seed=-1), "seed"),
        (lambda: mfb.mfb_test(NOISE, variant="e", bandwidth=100), "bandwidth"),
        (lambda: mfb.mfb_test(np.c_[NOISE, np.ones(100)]), "Series 1 is constant"),
        (lambda: mfb.ljung_box(NOISE, 100), "from 1 to 99"),
        (lambda: mfb.ljung_box(NOISE, 5, model_df=5), "model_df"),
        (lambda: mfb.rolling_test(NOISE, 101), "window"),
        (lambda: mfb.rolling_test(NOISE, 20, scale=4), "scale 3 or lower"),
        (lambda: mfb.rolling_test(NOISE, 20, variant="g").scan_threshold(), "scan=True"),
        (lambda: mfb.simulate("N13", 10), "Unknown model"),
        (lambda: mfb.simulate("A1", 10, beta=1), "beta1, beta2"),
        (lambda: mfb.simulate("AR", 10, beta=1.0), "not stationary"),
    ],
)
def test_bad_options_name_the_remedy(call, message):
    with pytest.raises(mfb.InputError, match=message):
        call()


@pytest.mark.parametrize("demean", [True, False])
@pytest.mark.parametrize("wavelet", ["haar", "d4"])
@pytest.mark.parametrize("y", [np.eye(200)[3], np.eye(200)[3] - np.eye(200)[4], [1, -1] * 100])
def test_nearly_empty_and_periodic_series_give_numbers(y, wavelet, demean):
    tests = [mfb.TestSpec(t, v, 3, wavelet) for t in ("mfb", "gsm", "aq") for v in mfb.VARIANTS]
    for result in mfb.run_tests(y, [*tests, mfb.TestSpec("verdict")], demean=demean, draws=19):
        assert np.isfinite(result.statistic)
        assert 0 <= result.pvalue <= 1


def test_a_huge_statistic_keeps_its_digits_and_prints_as_a_bound():
    result = mfb.ljung_box(mfb.simulate("AR", 200, beta=0.7)[:, 0], 1)
    assert result.statistic > 80
    assert 0 < result.pvalue < 1e-18
    assert "< 0.001" in str(result)


@pytest.mark.parametrize(
    ("pvalue", "draws", "text"),
    [(0.001, 999, "<= 0.001"), (0.002, 999, "0.002"), (1 / 301, 300, "<= 0.0034"),
     (1e-5, 99_999, "<= 0.00001"), (0.0, None, "< 0.001"), (1.0, 999, "1.000")],
)  # fmt: skip
def test_pvalue_wording(pvalue, draws, text):
    assert mfb.format_pvalue(pvalue, draws) == text
