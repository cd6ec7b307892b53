"""The maximal overlap wavelet transforms, for a series of any length."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from mfb_core.filters import check_scale, filter_pair
from mfb_core.validation import Floats, as_series

_BLOCK = 4096


def modwpt(y: ArrayLike, scale: int, wavelet: str = "haar") -> Floats:
    """The packet transform of ``y`` as given: shape ``(2**scale, T)``, in frequency order."""
    series = as_series(y, allow_constant=True)
    scale = check_scale(scale, wavelet, len(series))
    pair = filter_pair(wavelet)
    bands = np.empty((1 << scale, len(series)))
    bands[0] = series
    for level in range(scale):
        # Downwards, so that children overwrite only parents that are already split.
        for parent in reversed(range(1 << level)):
            filters = pair[::-1] if parent % 2 else pair
            _split(bands[parent], filters, 1 << level, bands[2 * parent : 2 * parent + 2])
    return bands


def modwt(y: ArrayLike, scale: int, wavelet: str = "haar") -> Floats:
    """The octave transform of ``y`` as given: rows W_1 (the fastest) to W_scale, then V_scale."""
    series = as_series(y, allow_constant=True)
    scale = check_scale(scale, wavelet, len(series))
    high_then_low = filter_pair(wavelet)[::-1]
    bands = np.empty((scale + 1, len(series)))
    bands[0] = series
    for level in range(scale):
        _split(bands[level], high_then_low, 1 << level, bands[level : level + 2])
    return bands


def _split(parent: Floats, filters: Floats, gap: int, children: Floats) -> None:
    """Filter circularly with taps ``gap`` apart. ``children`` may overlap ``parent``."""
    reach = gap * (filters.shape[1] - 1)
    wrapped = np.concatenate([parent[-reach:], parent])
    lagged = sliding_window_view(wrapped, len(parent))[::-gap]
    filters = np.ascontiguousarray(filters)
    for start in range(0, len(parent), _BLOCK):
        block = slice(start, start + _BLOCK)
        np.matmul(filters, lagged[:, block].copy(), out=children[:, block])
