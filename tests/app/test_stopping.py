"""Every step whose work has no fixed bound asks, as it goes, whether it is still wanted."""

import gc
from collections import Counter
from contextlib import contextmanager

from benchmarks.stopping import every_step
from mfb_app.hosting.remembering import Remembered
from mfb_app.recipe import Settings

#: Each is a few passes over the values, or over the surrogates' sums. The benchmark times them.
BOUNDED = {
    "Averaging", "Averaging what the parts leave", "Checking the volatility", "Comparing",
    "Comparing the blocks", "Evening out volatility", "Following the bands through time",
    "Finding the range of white noise in each band", "Looking at the spread", "Weighing the scales",
}  # fmt: skip
#: This loops only where Ljung-Box disagrees with the verdict, which it does not here.
SPARED = {"Asking Ljung-Box"}


def test_every_step_is_tried_and_each_long_one_can_be_stopped():
    asked = Counter()

    @contextmanager
    def track(label):
        asked[label] += 0
        yield lambda _: asked.update([label])

    every_step(500, track, Settings(draws=99))
    steps = {
        one.label
        for one in gc.get_objects()
        if type(one) is Remembered and "mfb_app" in one.compute.__module__
    }
    assert steps - set(asked) == set()
    assert {label for label, count in asked.items() if not count} - BOUNDED == SPARED
