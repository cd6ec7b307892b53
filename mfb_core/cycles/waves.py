"""A sinusoid that holds for a stretch, and weighted least squares for one."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from mfb_core.model.whitening import Autoregression
from mfb_core.util.gaps import masked
from mfb_core.util.types import Floats, Mask

Complex = NDArray[np.complexfloating]
#: With fewer turns, a cycle cannot be told from a slow drift.
LEAST_TURNS = 3
SHORTEST = 16
_TABLE = 1024


@dataclass(frozen=True)
class Wave:
    #: In cycles per observation.
    frequency: float
    start: int
    stop: int
    #: The wave is the real part of this times exp(2 pi i frequency t), with t from 0.
    coefficient: complex = 0j

    @property
    def length(self) -> int:
        return self.stop - self.start

    @property
    def amplitude(self) -> float:
        return abs(self.coefficient)

    def values(self, nobs: int) -> Floats:
        values = np.zeros(nobs)
        turning = phasors(self.frequency, self.start, self.stop)
        values[self.start : self.stop] = (self.coefficient * turning).real
        return values


def phasors(frequency: float, start: int, stop: int) -> Complex:
    """exp(2 pi i frequency t) from ``start`` up to ``stop``, as products of two short tables."""
    coarse = np.exp(2j * np.pi * frequency * np.arange(start, stop, _TABLE))
    fine = np.exp(2j * np.pi * frequency * np.arange(min(_TABLE, stop - start)))
    return np.asarray(np.outer(coarse, fine).ravel()[: stop - start])


def half_chi_squared(sums: Complex, total: Floats | float, doubled: Complex) -> Floats:
    """v' C⁻¹ v / 2 for the cosine's and the sine's sums v, which ``sums`` holds as one number.

    C is their covariance. It follows from the ``total`` of the variances and their transform at
    twice the frequency.
    """
    # At a period of 2 the sine vanishes, and the ridge leaves the cosine's term.
    total = np.asarray(total) * (1 + 1e-7)
    determinant = total**2 - doubled.real**2 - doubled.imag**2
    form = total * (sums.real**2 + sums.imag**2) - (doubled.conj() * sums**2).real
    return np.asarray(form / np.maximum(determinant, 1e-300))


def fitted_wave(
    wave: Wave, y: Floats, seen: Mask | None, noise: Autoregression, weights: Floats
) -> Wave:
    """With its amplitude and phase, by generalised least squares for this ``noise``."""
    rows = np.zeros((3, len(y)))
    turning = phasors(wave.frequency, wave.start, wave.stop)
    rows[0, wave.start : wave.stop], rows[1, wave.start : wave.stop] = turning.real, turning.imag
    rows[2] = y
    rows = noise.innovations(masked(rows, seen), seen)
    rows -= (rows @ weights / weights.sum())[:, None]
    moments = (rows[:2] * weights) @ rows.T
    cosine, sine = np.linalg.pinv(moments[:, :2], 1e-8) @ moments[:, 2]
    return replace(wave, coefficient=complex(cosine, -sine))
