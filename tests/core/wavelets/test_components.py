"""A band's part of a series, through time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb
from benchmarks import cases


@pytest.mark.parametrize("wavelet", mfb.WAVELETS)
def test_a_component_is_its_coefficients_filtered_back_and_they_add_up(wavelet):
    y = 5 + cases.at_lag(1, 0.5, 131, 0)
    impulse_responses, coefficients = (mfb.modwpt(x, 2, wavelet) for x in (np.eye(131)[0], y))
    parts = [mfb.band_component(y, 2, band, wavelet) for band in range(4)]
    for part, response, own in zip(parts, impulse_responses, coefficients, strict=True):
        assert_allclose(part, [response @ np.roll(own, -time) for time in range(131)], atol=1e-9)
    assert_allclose(sum(parts), y)


def test_a_burst_stays_in_its_band_and_at_its_time():
    time = np.arange(1024)
    burst = np.sin(2 * np.pi * 0.28 * time) * np.exp(-(((time - 700) / 40) ** 2))
    assert_allclose(mfb.band_component(burst, 3, 4, "d10"), burst, atol=0.3)
    assert np.abs(mfb.band_component(burst, 3, 1, "d10")).max() < 0.05


def test_gaps_stay_gaps_and_a_band_must_exist():
    y = cases.with_gaps(cases.noise(100, 0), "at random", 0.2, 0)
    assert_allclose(sum(mfb.band_component(y, 1, band, missing="keep") for band in (0, 1)), y)
    with pytest.raises(mfb.InputError, match="band"):
        mfb.band_component(cases.noise(100, 0), 2, 4)
