"""The quick forms, against literal ones."""

import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

from benchmarks import cases
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.noise import FarLag, Noise, Whitening
from mfb_core.decomposition.noise_fit import short_spectrum
from mfb_core.decomposition.sample import Calendar, Sample
from mfb_core.decomposition.scan import BEND, SPIKE, STEP, Scan
from mfb_core.decomposition.terms.slope import Bend, Line
from mfb_core.decomposition.terms.spike import Spike
from mfb_core.decomposition.terms.step import Step

NOISES = [
    Noise(), Noise(ar=(0.7,)), Noise(ar=(1.0,), ma=(-0.6,)), Noise(d=0.4),
    Noise(ar=(1.2, -0.5), far_lags=(FarLag(12, -0.5, is_autoregressive=False),)),
]  # fmt: skip


@pytest.mark.parametrize("noise", NOISES)
def test_a_scan_gives_what_fitting_each_date_would(noise):
    sample = Sample.of(cases.step(2, 90, 0), (), Calendar())
    model = Model.of(sample, [Line(sample)], noise)
    makers = {SPIKE: Spike, STEP: Step, BEND: lambda sample, date: Bend(sample, date - 1)}
    for order, make in makers.items():
        longer = (model.having([*model.terms, make(sample, date)]) for date in range(5, 85, 7))
        saved = [90 * (model.variance - one.variance) for one in longer]
        assert Scan(model).gains(order)[5:85:7] == pytest.approx(saved, rel=1e-4, abs=1e-7)


@pytest.mark.parametrize("missing", [0, 0.2])
def test_the_likelihood_of_an_autoregression_is_the_kalman_filters(missing):
    y = cases.with_gaps(cases.at_lag(1, 0.8, 200, 0), "at random", missing, 0)
    sample = Sample.of(y, (), Calendar())
    model = Model.of(sample, (), Noise(ar=(0.8,)))
    level, variance = sample.centre + sample.unit * model.coefficients[0], model.variance
    exact = ARIMA(y, order=(1, 0, 0)).loglike([level, 0.8, variance * sample.unit**2])
    assert model.score == pytest.approx(-2 * exact, abs=1e-3)


@pytest.mark.parametrize("d", [0.2, 0.5, 0.8])
def test_the_filter_of_long_memory_follows_its_power_law(d):
    frequencies = np.arange(2, 1001) / 2000
    ratios = short_spectrum(Noise(d=d), 2000, 2000)[2:] * (2 * np.sin(np.pi * frequencies)) ** (
        2 * d
    )
    assert np.log(ratios).std() < 0.08


@pytest.mark.parametrize("noise", NOISES)
def test_running_backwards_is_the_adjoint(noise):
    whitening = Whitening(noise, Sample.of(cases.noise(60, 0), (), Calendar()))
    first, second = cases.noise(60, 1), cases.noise(60, 2)
    assert whitening(first) @ second == pytest.approx(first @ whitening.backwards(second))
