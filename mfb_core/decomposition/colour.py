"""What the fitted noise implies: its spectrum, how long it remembers, and what a mean is worth."""

from dataclasses import dataclass

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_size, power_spectrum
from mfb_core.decomposition.noise import Noise
from mfb_core.decomposition.noise_fit import far_spectrum, short_spectrum
from mfb_core.util.types import Floats, Mask

# A memory lasts while the correlation is above this.
_FADED = 0.1
_PINK_SLOPES = (-1.25, -0.75)


@dataclass(frozen=True)
class Colour:
    #: Of the logarithm of the spectrum on that of the frequency, at the slow end.
    slope: float
    #: For short memory: the last lag with a correlation of 0.1, or else that of the largest.
    lasts: int | None
    #: How many independent values would give as good a mean. None if the mean never settles.
    effective_nobs: float | None

    @property
    def is_pink(self) -> bool:
        return _PINK_SLOPES[0] <= self.slope <= _PINK_SLOPES[1]

    @property
    def is_pink_or_steeper(self) -> bool:
        return self.slope <= _PINK_SLOPES[1]


def fitted_spectrum(noise: Noise, nobs: int) -> Floats:
    """In no particular unit, at the frequencies of ``power_spectrum(y, nobs)``."""
    size = fourier_size(2 * nobs)
    spectrum = short_spectrum(noise, nobs, size)
    for far in noise.far_lags:
        spectrum = spectrum * far_spectrum(far, size)
    return spectrum


def colour_of(noise: Noise, seen: Mask) -> Colour:
    from scipy import fft  # slow to import

    nobs, count = len(seen), int(seen.sum())
    if noise.kind == "white":
        return Colour(0.0, None, float(count))
    if noise.kind == "wandering":
        return Colour(-2 * (noise.d or 1.0), None, None)
    slope = -2 * noise.d if noise.kind == "long memory" else 0.0
    if slope <= _PINK_SLOPES[1]:
        return Colour(slope, None, None)
    covariances = fft.irfft(fitted_spectrum(noise, nobs))[:nobs]
    correlations = covariances[1:] / covariances[0]
    pairs = fft.irfft(power_spectrum(seen.astype(float), nobs))[1:nobs]
    effective = count**2 / max(count + 2 * float(pairs @ correlations), 1.0)
    sizes = np.abs(correlations[: nobs // 2])
    lasts = 1 + int(np.flatnonzero(sizes >= min(_FADED, sizes.max()))[-1])
    return Colour(slope, lasts if noise.kind == "short memory" else None, effective)
