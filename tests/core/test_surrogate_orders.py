import numpy as np
import pytest

from mfb_core.surrogates.sampling import generator, surrogate_source


@pytest.mark.parametrize("nobs", [50, 70_000])
def test_kept_orders_give_the_seeds_own_permutations_however_they_are_asked_for(nobs):
    for draws, may_stop, data_seed in (3, False, 1), (30, True, 2), (9, False, 3):
        y = np.random.default_rng(data_seed).standard_normal(nobs)
        source = surrogate_source(y, False, draws, 8675309)
        literal = generator(8675309, 1).permuted(np.tile(source.series, (draws, 1)), axis=1)
        made = np.concatenate(list(source.chunks("permutation", draws, may_stop)))
        assert np.array_equal(made, literal)
