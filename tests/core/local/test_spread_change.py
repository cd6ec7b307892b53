import numpy as np
import pytest

from benchmarks import cases
from mfb_core.local import spread_change


def widened(ratio, start, stop, seed, nobs=600):
    time = np.arange(nobs)
    return cases.noise(nobs, seed) * np.where((time >= start) & (time < stop), ratio, 1)


@pytest.mark.parametrize(
    ("ratio", "start", "stop"), [(3, 400, 600), (1 / 3, 250, 600), (3, 150, 330)]
)
def test_a_threefold_change_is_dated_and_sized_as_numpy_would(ratio, start, stop):
    for seed in range(10):
        y = widened(ratio, start, stop, seed)
        change = spread_change(y)
        assert (change.start, change.stop) == pytest.approx((start, stop), abs=15)
        rest = np.r_[y[: change.start], y[change.stop :]]
        assert change.inside == pytest.approx(y[change.start : change.stop].std(ddof=1))
        assert change.outside == pytest.approx(rest.std(ddof=1))


def test_gaps_keep_their_places_and_the_unit_does_not_matter():
    y = 1e-200 * widened(3, 400, 600, 0)
    y[100:200] = np.nan
    change = spread_change(y)
    assert (change.start, change.stop) == pytest.approx((400, 600), abs=10)
    assert change.inside * 1e200 == pytest.approx(3, rel=0.15)


def test_a_smaller_change_is_not_named_and_most_garch_is_not():
    assert not any(spread_change(widened(1.5, 300, 600, seed)) for seed in range(30))
    assert sum(bool(spread_change(cases.garch(600, seed))) for seed in range(100)) < 33
    assert spread_change(np.ones(200)) is spread_change(cases.noise(40, 0)) is None
