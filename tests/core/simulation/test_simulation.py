import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import kurtosis, skew

import mfb_core as mfb

MFB_G = mfb.TestSpec("mfb", "g")


@pytest.mark.parametrize("model", mfb.NULL_MODELS)
def test_null_models_are_uncorrelated_and_repeat(model):
    y = mfb.simulate(model, 30, 8000)
    assert y.shape == (30, 8000)
    assert_array_equal(y, mfb.simulate(model, 30, 8000))
    for lag in (0, 1, 2, 3):
        products = y[-1] * y[-1 - lag] if lag else y[-1]
        assert abs(products.sum()) < 4 * np.sqrt(products @ products)


@pytest.mark.parametrize(
    ("model", "variance"),
    [("N1", 1), ("N2", 0.02), ("N3", 0.02), ("N5", 0.75), ("N6", 20), ("N7", 4),
     ("N9", 1.0096508**19), ("N10", 1 / 0.64), ("N11", 4 / 3), ("N12", 1.25)],
)  # fmt: skip
def test_last_value_has_the_variance_that_theory_gives(model, variance):
    assert mfb.simulate(model, 20, 10_000)[-1].var() == pytest.approx(variance, rel=0.08)


def test_hard_nulls_have_their_shape():
    assert skew(mfb.simulate("GJR", 1, 10_000)[0]) < -0.8
    assert skew(mfb.simulate("lognormal", 10_000)[:, 0]) > 3
    assert kurtosis(mfb.simulate("N4", 1, 10_000)[0]) > 5


@pytest.mark.parametrize(("model", "lag"), [("A1", 2), ("A2", 3), ("A3", 2), ("A4", 3)])
def test_regression_recovers_the_alternatives(model, lag):
    y = mfb.simulate(model, 50, 20_000, beta1=0.2, beta2=-0.3)
    fitted = np.linalg.lstsq(y[-2:-5:-1].T, y[-1])[0]
    assert_allclose(fitted, 0.2 * np.eye(3)[0] - 0.3 * np.eye(3)[lag - 1], atol=0.03)
    assert (y[-1].var() > 40) == (model in ("A3", "A4"))


def test_blind_spot_hides_from_gsm_at_every_scale_but_not_from_mfb():
    rho = mfb.blind_spot(0.8)
    assert_allclose(mfb.true_ratios(rho, 8, octaves=True)[1:], 0.5 ** np.arange(8, 0, -1))
    tests = [mfb.TestSpec("gsm", "g", 3), mfb.TestSpec("mfb", "g", 3)]
    gsm, packets = mfb.study("blind-spot", 500, tests, [{"strength": 0.8}], reps=400).power[0]
    assert gsm < 0.1
    assert packets > 0.9


def test_study_agrees_with_the_papers_cells():
    # Liu, Zhu and Zhu: size 10.58% on N6 at T = 300; size-adjusted power 41.10% on A3.
    size = mfb.study("N6", 300, [MFB_G], reps=3000, demean=False)
    assert size.size[0] == pytest.approx(0.1058, abs=4 * size.size_error[0])
    cases = [{"beta1": 0.1, "beta2": 0.2}, {}]
    found = mfb.study("A3", 100, [MFB_G], cases, reps=3000, demean=False)
    gap = abs(found.adjusted_power[:, 0] - [0.411, 0.05])
    assert (gap < 4 * found.adjusted_power_error[:, 0]).all()
    assert (found.power > found.adjusted_power).all()


def test_reported_error_matches_the_spread_between_studies():
    runs = [
        mfb.study("AR", 50, [MFB_G], [{"beta": 0.3}], reps=400, seed=seed) for seed in range(60)
    ]
    spread = np.std([run.adjusted_power for run in runs])
    assert np.mean([run.adjusted_power_error for run in runs]) == pytest.approx(spread, rel=0.3)


def test_progress_can_abandon_a_study():
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mfb.study("N1", 1000, [MFB_G], reps=1_000_000, progress=stop)


def test_results_do_not_depend_on_the_number_of_workers(monkeypatch):
    found = []
    for count in (1, 5):
        monkeypatch.setattr("mfb_core.util.parallel.workers", lambda count=count: count)
        found.append(
            mfb.study("N2", 60, [mfb.TestSpec("diagnose")], reps=40, draws=19).null_pvalues
        )
    assert (found[0] == found[1]).all()
    assert len(np.unique(found[0])) > 8
