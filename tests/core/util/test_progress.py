from concurrent.futures import CancelledError

import pytest

import mfb_core as mfb
from mfb_core.util import stoppable

Y = mfb.simulate("N1", 600)[:, 0]


def refuse(_):
    raise CancelledError


@pytest.mark.parametrize(
    "work",
    [
        lambda: mfb.mfb_test(Y, variant="e"),
        lambda: mfb.diagnose(Y, limit=True, draws=19),
        lambda: mfb.resample(Y, wavelet="d4", limit=True, draws=19).verdict(),
        lambda: mfb.resample(Y, draws=19),
    ],
)
def test_work_that_was_given_no_progress_is_stopped_within_the_block_alone(work):
    with stoppable(refuse), pytest.raises(CancelledError):
        work()
    assert work() is not None


def test_a_checkpoint_repeats_the_latest_share():
    shares = []
    with stoppable(shares.append) as progress:
        progress(0.25)
        mfb.mfb_test(Y, variant="e")
    assert (len(shares) > 1, set(shares)) == (True, {0.25})
