"""The maximal overlap wavelet transforms, for a series of any length."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from mfb_core.util.types import Floats
from mfb_core.util.validation import as_series, whole_number
from mfb_core.wavelets.filters import check_scale, filter_pair, packet_filters

_BLOCK = 4096


def modwpt(y: ArrayLike, scale: int, wavelet: str = "haar") -> Floats:
    """Take the maximal overlap discrete wavelet packet transform (MODWPT).

    Parameters
    ----------
    y : array_like
        One series. Its mean is left in.
    scale, wavelet
        As in `variance_ratios`.

    Returns
    -------
    ndarray
        Shape ``(2**scale, T)``, in order of frequency.

    Notes
    -----
    Row n is the paper's W_{m,n,t} of section 2.1: the series, filtered circularly for band n.

    References
    ----------
    .. [1] Percival and Walden (2000), Wavelet Methods for Time Series Analysis, chapters 5 and 6.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.modwpt([1.0, -1.0] * 8, 1)[:, :2]
    array([[ 0.,  0.],
           [ 1., -1.]])
    """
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
    """Take the maximal overlap discrete wavelet transform (MODWT).

    Parameters
    ----------
    y : array_like
        One series. Its mean is left in.
    scale, wavelet
        As in `variance_ratios`.

    Returns
    -------
    ndarray
        Rows W_1, the fastest octave, to W_scale, and then the slow rest V_scale.

    References
    ----------
    .. [1] Percival and Walden (2000), Wavelet Methods for Time Series Analysis, chapters 5 and 6.

    Examples
    --------
    >>> import numpy as np
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> bool(np.isclose((mfb.modwt(y, 3) ** 2).sum(), y @ y))
    True
    """
    series = as_series(y, allow_constant=True)
    scale = check_scale(scale, wavelet, len(series))
    high_then_low = filter_pair(wavelet)[::-1]
    bands = np.empty((scale + 1, len(series)))
    bands[0] = series
    for level in range(scale):
        _split(bands[level], high_then_low, 1 << level, bands[level : level + 2])
    return bands


def band_component(
    y: ArrayLike, scale: int, band: int, wavelet: str = "haar", *, missing: str = "raise"
) -> Floats:
    """Give the part of a series that lies in one band, through time.

    Parameters
    ----------
    y : array_like
        One series.
    scale, wavelet
        As in `variance_ratios`.
    band : int
        From 0, the slowest, to ``2**scale - 1``.
    missing : str
        With "keep", a NaN counts as the mean, and is NaN in the result.

    Returns
    -------
    ndarray
        As long as ``y`` and in step with it. A scale's components add up to ``y``, and band 0 has
        its mean.

    Notes
    -----
    This is the MODWPT's multiresolution detail. Its Fourier transform is that of ``y`` times the
    band's squared gain, so it has zero phase. The filter is circular: each end of the series
    reaches into the other for one filter length.

    References
    ----------
    .. [1] Percival and Walden (2000), Wavelet Methods for Time Series Analysis, chapter 6.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 200, beta=0.5)[:, 0]
    >>> parts = [mfb.band_component(y, 2, band) for band in range(4)]
    >>> bool(abs(sum(parts) - y).max() < 1e-12)
    True
    """
    series = as_series(y, allow_constant=True, missing=missing)
    scale = check_scale(scale, wavelet, len(series))
    band = whole_number("band", band, 0, 2**scale - 1)
    gaps, mean = np.isnan(series), np.nanmean(series)
    gain = np.abs(np.fft.rfft(packet_filters(scale, wavelet)[band], len(series))) ** 2
    component = np.fft.irfft(gain * np.fft.rfft(np.where(gaps, 0, series - mean)), len(series))
    return np.where(gaps, np.nan, component + (mean if band == 0 else 0))


def _split(parent: Floats, filters: Floats, gap: int, children: Floats) -> None:
    """Filter circularly with taps ``gap`` apart. ``children`` may overlap ``parent``."""
    reach = gap * (filters.shape[1] - 1)
    wrapped = np.concatenate([parent[-reach:], parent])
    lagged = sliding_window_view(wrapped, len(parent))[::-gap]
    filters = np.ascontiguousarray(filters)
    for start in range(0, len(parent), _BLOCK):
        block = slice(start, start + _BLOCK)
        np.matmul(filters, lagged[:, block].copy(), out=children[:, block])
