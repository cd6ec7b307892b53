"""Weights for innovations whose variance comes and goes."""

import numpy as np

from mfb_core.decomposition.criterion import Model
from mfb_core.util.gaps import closed, spread
from mfb_core.util.types import Floats

_NEIGHBOURS = 30
# In variances. A step that was missed would otherwise be weighted away.
_LARGEST_SQUARE = 16
# So much of the overall variance is mixed in, or a run of equal values would outweigh all else.
_SHRINKAGE = 0.1


def local_variances(model: Model) -> Floats | None:
    """Relative to the whole; or None, unless they predict the squares better than their mean."""
    sample = model.sample
    if model.is_exhausted or sample.count < 2 * _NEIGHBOURS:
        return None
    squares = np.minimum(
        closed(model.innovations, sample.seen) ** 2 / model.variance, _LARGEST_SQUARE
    )
    window = np.ones(_NEIGHBOURS + 1)
    window[_NEIGHBOURS // 2] = 0
    local = np.convolve(squares, window, "same") / np.convolve(
        np.ones(len(squares)), window, "same"
    )
    local = (1 - _SHRINKAGE) * local / squares.mean() + _SHRINKAGE
    gain = -len(local) * np.log(np.mean(squares / local) / squares.mean()) - np.log(local).sum()
    if gain < 2 * sample.log_length:
        return None
    return spread(local / np.exp(np.log(local).mean()), sample.seen, 1.0)
