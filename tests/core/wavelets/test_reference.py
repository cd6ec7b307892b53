"""Agreement with other programs and with the literal definitions."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa.arima_process import arma_acf

import mfb_core as mfb
from mfb_core.autocorrelation.lag_sums import lag_products
from mfb_core.wavelets.filters import filter_pair
from tests.core import literal

FOLDER = Path(__file__).parents[2] / "reference"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
FAMILIES = {"mfb": mfb.mfb_test, "gsm": mfb.gsm_test}


@pytest.fixture(params=EXPECTED)
def case(request):
    return np.loadtxt(FOLDER / f"{request.param}.csv", skiprows=1), EXPECTED[request.param]


def test_transform_and_ratios_match_waveslim(case):
    y, expected = case
    assert_allclose(mfb.modwpt(y, 2, "d4")[:, :5], expected["modwpt_d4_scale2_first5"], rtol=1e-8)
    for wavelet, ratios in expected["ratios"].items():
        assert_allclose(mfb.variance_ratios(y, 3, wavelet).ratios, ratios, rtol=1e-8)


@pytest.mark.parametrize("variant", mfb.VARIANTS)
def test_wavelet_statistics_match_the_reference(case, variant):
    y, expected = case
    for row in expected["tests"]:
        run = FAMILIES[row["family"]]
        result = run(y, row["scale"], variant=variant, wavelet=row["wavelet"], draws=9)
        assert result.statistic == pytest.approx(row[variant], rel=1e-8)
        assert result.df == row["df"]
        assert result.bandwidth == (expected["bandwidth"] if variant in ("triangle", "e") else None)


def test_portmanteau_tests_match_r(case):
    y, expected = case
    pairs = [(mfb.ljung_box(y, row["lags"]), row) for row in expected["ljung_box"]]
    for result, row in [(mfb.aq_test(y), expected["aq"]), *pairs]:
        assert result.statistic == pytest.approx(row["statistic"], rel=1e-8)
        assert result.pvalue == pytest.approx(row["pvalue"], rel=1e-8)
    found = mfb.correlogram(y, 10)
    assert_allclose(found.acf, expected["correlogram"]["acf"], rtol=1e-8)
    assert_allclose(found.robust_t, expected["correlogram"]["robust_t"], rtol=1e-8)
    assert_allclose(found.robust_band, 1.959964 * found.acf / found.robust_t, rtol=1e-6)


@pytest.mark.parametrize("wavelet", mfb.WAVELETS)
def test_filters_are_orthogonal_to_their_even_shifts(wavelet):
    low, high = filter_pair(wavelet)
    even = np.correlate(low, low, "full")[len(low) - 1 :: 2]
    assert_allclose(even, 0.5 * np.eye(len(even))[0], atol=1e-11)
    assert high.sum() == pytest.approx(0, abs=1e-11)


@pytest.mark.parametrize("wavelet", mfb.WAVELETS)
@pytest.mark.parametrize("nobs", [131, 5001])
def test_identity_matches_the_literal_transform(wavelet, nobs):
    y = mfb.simulate("A2", nobs, beta2=0.4)[:, 0] + 1
    filters = [literal.packet_filter(3, n, wavelet) for n in range(8)]
    packets = np.array([literal.circular_filter(v, y) for v in filters])
    assert_allclose(mfb.modwpt(y, 3, wavelet), packets, atol=1e-12)
    ratios = mfb.variance_ratios(y, 3, wavelet, demean=False).ratios
    assert_allclose(ratios, (packets**2).sum(axis=1) / (y @ y), rtol=1e-9)

    details = [literal.circular_filter(literal.packet_filter(m, 1, wavelet), y) for m in (1, 2, 3)]
    octaves = np.array([*details, packets[0]])
    assert_allclose(mfb.modwt(y, 3, wavelet), octaves, atol=1e-12)
    ratios = mfb.variance_ratios(y, 3, wavelet, demean=False, octaves=True).ratios
    assert_allclose(ratios[::-1], (octaves**2).sum(axis=1) / (y @ y), rtol=1e-9)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("variant", mfb.VARIANTS)
@pytest.mark.parametrize(
    ("nobs", "scale", "wavelet", "bandwidth"),
    [(9001, 5, "haar", 11), (701, 5, "d6", 0), (90, 2, "la8", 40)],
)
def test_statistics_match_the_literal_ones(family, variant, nobs, scale, wavelet, bandwidth):
    y = mfb.simulate("N3", nobs, seed=3)[:, 0]
    result = FAMILIES[family](
        y, scale, variant=variant, wavelet=wavelet, bandwidth=bandwidth, draws=9
    )
    expected = literal.statistic(y, family, variant, scale, wavelet, bandwidth)
    assert result.statistic == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("lags", [5, 127, 200])
@pytest.mark.parametrize("nobs", [401, 8200, 70_001])
def test_lag_products_by_either_route(lags, nobs):
    y = mfb.simulate("N1", nobs)[:, 0]
    circular = [y @ np.roll(y, k) for k in range(lags + 1)]
    linear = [y[k:] @ y[: nobs - k] for k in range(lags + 1)]
    assert_allclose(lag_products(y[None], lags, circular=True)[0], circular, atol=1e-9)
    assert_allclose(lag_products(y[None], lags, circular=False)[0], linear, atol=1e-9)
    squares = [np.sum((y * np.roll(y, k)) ** 2) for k in range(lags + 1)]
    assert_allclose(lag_products(y[None], lags, circular=True, squared=True)[0], squares)


def test_haar_mfb_g_is_box_pierce_on_circular_autocorrelations(case):
    y = case[0] - case[0].mean()
    box_pierce = len(y) * sum((y @ np.roll(y, k) / (y @ y)) ** 2 for k in range(1, 16))
    assert mfb.mfb_test(y, 4, variant="g").statistic == pytest.approx(box_pierce)


def test_standardised_band_statistics_have_unit_variance():
    bands = mfb.variance_ratios(mfb.simulate("N1", 400, 3000), 2, "d4")
    assert_allclose(bands.z.std(axis=0), 1, atol=0.05)
    assert_allclose(bands.robust_z.std(axis=0), 1, atol=0.05)


@pytest.mark.parametrize(
    ("adjust", "name"), [(mfb.holm, "holm"), (mfb.benjamini_hochberg, "fdr_bh")]
)
def test_adjustments_match_statsmodels_and_skip_nan(adjust, name):
    pvalues = np.random.default_rng(0).random(30) ** 4
    adjusted = adjust(np.insert(pvalues, 3, np.nan))
    assert np.isnan(adjusted[3])
    assert_allclose(np.delete(adjusted, 3), multipletests(pvalues, method=name)[1])


def test_ar_population_values_match_statsmodels_and_a_long_sample():
    coefficients = [0.5, -0.3, 0.2]
    rho = mfb.ar_autocorrelations(coefficients, 200)
    assert_allclose(rho, arma_acf([1, -0.5, 0.3, -0.2], [1], 201)[1:], atol=1e-10)
    grid = np.linspace(0, 0.5, 9)
    assert_allclose(mfb.ar_spectrum(coefficients, grid), mfb.true_spectrum(rho, grid), rtol=1e-8)
    y = mfb.simulate("AR", 200_000, coefficients=coefficients)[:, 0]
    assert_allclose(mfb.variance_ratios(y, 3).ratios, mfb.true_ratios(rho, 3), atol=0.003)


def test_gains_sum_to_one_and_peak_in_their_own_band():
    gains = mfb.squared_gains((np.arange(8) + 0.5) / 16, 3, "d8")
    assert_allclose(gains.sum(axis=0), 1)
    assert list(gains.argmax(axis=0)) == list(range(8))
