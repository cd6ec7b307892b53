"""Where the variance really is. A wavelet's side lobes raise bands that hold none of it."""

from dataclasses import dataclass

import numpy as np

from mfb_core.autocorrelation.lag_sums import power_spectrum
from mfb_core.util.gaps import count_seen
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import standardize
from mfb_core.wavelets.bands import BandEnvelope

# In standard errors of the periodogram's share: clearly high, and no more than chance.
_CLEAR, _CHANCE = 3, 2
# A trough is the story if no eighth of the spectrum is this high, and the lowest times the highest
# is under the second. That is 1 for a first-order autoregression, and falls for a moving average.
_HIGHEST_BESIDE_A_TROUGH, _DEEP = 2.6, 0.6


@dataclass(frozen=True, eq=False)
class BandReading:
    """An entry a band, to go with its bar."""

    #: The periodogram's share of the variance between the band's edges.
    shares: Floats
    #: High by the bar and by the periodogram.
    excess: Mask
    #: High by the bar alone.
    leakage: Mask
    #: Low by both, where a trough and not a peak is what the spectrum shows.
    deficit: Mask


def read_bands(values: Floats, bands: BandEnvelope) -> BandReading:
    """For the series, with NaN in its gaps, that the ``bands`` are of."""
    power = power_spectrum(standardize(values, demean=True), len(values))
    shares = _shares(power, bands.edges, count_seen(values) / len(values))
    expected, surplus = bands.expected, shares - bands.expected
    # The bars' own two errors tell by how much changing volatility widens the range.
    widening = np.maximum(np.abs(bands.z) / np.maximum(np.abs(bands.robust_z), 1e-300), 1)
    errors = widening * np.sqrt(2 * expected * (1 - expected) * len(values)) / count_seen(values)
    high, is_own = (
        bands.outside & (bands.ratios > expected),
        surplus >= (bands.ratios - expected) / 2,
    )
    excess = high & (surplus > _CLEAR * errors)
    if excess.any():
        is_own &= surplus > _CHANCE * errors
        # A peak at the edge of a band lies in its neighbour too.
        excess |= high & is_own & (np.convolve(excess, [1, 1, 1])[1:-1] > 0)
    else:
        excess = high & is_own
    deficit = bands.outside & (bands.ratios < expected) & (surplus < 0)
    eighths = 8 * _shares(power, np.linspace(0, 0.5, 9), count_seen(values) / len(values))
    has_trough = eighths.max() < _HIGHEST_BESIDE_A_TROUGH and eighths.min() * eighths.max() < _DEEP
    if high.any() and not has_trough:
        # Shares add up to one, so an excess makes deficits everywhere else.
        deficit[:] = False
    return BandReading(shares, excess, high & ~excess & ~is_own, deficit)


def _shares(power: Floats, edges: Floats, seen_share: float) -> Floats:
    running = np.cumulative_sum(power[1:] + power[:-1], include_initial=True)
    shares = np.diff(np.interp(edges, np.linspace(0, 0.5, len(power)), running)) / running[-1]
    # Gaps spread their share of the variance evenly.
    expected = 2 * np.diff(edges)
    return np.asarray(np.maximum(expected + (shares - expected) / seen_share, 0))
