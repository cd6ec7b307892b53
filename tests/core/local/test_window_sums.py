import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from mfb_core.local.sliding_sums import window_sums


@pytest.mark.parametrize(("window", "step"), [(1, 1), (7, 1), (10, 3), (20, 45), (100, 1)])
def test_a_huge_term_leaves_no_rounding_in_the_windows_after_it(window, step):
    terms = np.random.default_rng(0).exponential(size=(2, 100))
    terms[:, 5] = 1e30
    literal = sliding_window_view(terms, window, axis=1)[:, ::step].sum(axis=-1)
    assert window_sums(terms, window, step) == pytest.approx(literal, rel=1e-13)
