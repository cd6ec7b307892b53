import pytest

import mfb_core as mfb
from mfb_core.hypothesis.spec import REGISTRY, Description

Y = mfb.simulate("AR", 200, beta=0.1)[:, 0]


def test_a_new_entry_runs_its_own_statistic(monkeypatch):
    def doubled(batch, spec):
        return 2 * batch.ljung_box(spec.lags), spec.lags

    entry = Description(lambda spec, _: spec, df=lambda _: 3, statistic=doubled)
    monkeypatch.setitem(REGISTRY, "twice", entry)
    (result,) = mfb.run_tests(Y, [mfb.TestSpec("twice", lags=4)])
    assert (result.statistic, result.df) == (pytest.approx(2 * mfb.ljung_box(Y, 4).statistic), 3)


@pytest.mark.parametrize("test", REGISTRY)
def test_every_entry_answers_under_its_own_name(test):
    assert mfb.run_tests(Y, [mfb.TestSpec(test)], draws=19)[0].test == test


def test_settings_that_a_test_does_not_use_cannot_block_it():
    assert mfb.rolling_test(Y, 40, 40, bandwidth=100, draws=19).spec.bandwidth is None
    assert mfb.rolling_test(Y, 40, 40, test="aq", model_df=12).df == 1
    with pytest.raises(mfb.InputError, match="bandwidth is 100"):
        mfb.rolling_test(Y, 40, 40, bandwidth=100, variant="e")
