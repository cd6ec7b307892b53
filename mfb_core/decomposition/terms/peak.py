"""A swing whose length and height vary: a peak of the spectrum that has a width.

It has no coefficient. Its offset flattens the peak to the level of its flanks, which is a whitening
filter, and so it pays that filter's determinant.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.noise_fit import short_spectrum
from mfb_core.decomposition.rhythm import Rhythm
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Offer
from mfb_core.util.types import Floats

# A peak is so many times the larger of its flanks, so that no slope is one.
_PROMINENT = 2.5
_PROMINENT_IN_THE_NOISE = 4
_LEAST_TURNS = 4
_NARROWEST_FLANK = 6
_PRICE_OF_A_BLOCK = 4


@dataclass(frozen=True, eq=False)
class Peak(Rhythm):
    #: The first Fourier frequency that it covers, and from there the spectrum over its background.
    first: int
    ratios: Floats
    #: The Fourier transform of what the other terms leave, at those frequencies.
    content: np.ndarray
    #: How many heights were fitted.
    blocks: int
    flattening: Floats

    parameters = 3
    stands_for = 3

    @classmethod
    def of(cls, model: Model, first: int, ratios: Floats, blocks: int, whole: bool = False) -> Self:
        from scipy import fft  # slow to import

        sample, band = model.sample, slice(first, first + len(ratios))
        offset, transform = np.zeros(sample.nobs), np.zeros(sample.nobs // 2 + 1, dtype=complex)
        gains = np.sqrt(1 - 1 / ratios) if whole else 1 - 1 / np.sqrt(ratios)
        # A gap is filled with the swing itself, in a few rounds.
        for _ in range(1 if sample.seen is None else 5):
            y = model.residuals if sample.seen is None else model.residuals + offset * ~sample.seen
            content = fft.rfft(y)[band]
            transform[band] = content * gains
            offset = fft.irfft(transform, sample.nobs)
        return cls(sample, first, ratios, content, blocks, offset)

    def _quantiles(self, *shares: float) -> Floats:
        """Of the frequency, by the variance that the peak has there."""
        variance = np.abs(self.content * (1 - 1 / self.ratios)) ** 2 + 1e-300
        places = np.arange(self.first, self.first + len(variance) + 1) - 0.5
        below = np.cumulative_sum(variance, include_initial=True) / variance.sum()
        return np.asarray(np.interp(shares, below, places) / self.sample.nobs)

    @property
    def period(self) -> float:
        return 1 / float(self._quantiles(0.5)[0])

    @property
    def band(self) -> tuple[float, float]:
        low, high = self._quantiles(0.1, 0.9).tolist()
        return low, high

    def made_columns(self) -> Floats:
        return np.empty((0, self.sample.nobs))

    @property
    def offset(self) -> Floats:
        return self.flattening

    @property
    def price(self) -> float:
        return 3 * self.sample.log_length + _PRICE_OF_A_BLOCK * self.blocks

    @property
    def determinant(self) -> float:
        return 2 * float(np.log(self.ratios).sum()) * self.sample.count / self.sample.nobs

    def completed(self, model: Model) -> Self:
        """With all the variance above the flanks, which is more than it takes to flatten them."""
        without = model.having(term for term in model.terms if term is not self)
        return self.of(without, self.first, self.ratios, self.blocks, whole=True)

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        model = scan.model
        power = _periodogram(model)
        covered = np.zeros(len(power), dtype=bool)
        for other in (term for term in model.terms if isinstance(term, cls)):
            covered[other.first : other.first + len(other.ratios)] = True
        worth, start, width = max(_blocks(power, covered), default=(0.0, 0, 0))
        if worth > 2 * scan.sample.log_length:
            first, ratios, blocks = _profile(power, covered, start, width)
            term = cls.of(model, first, ratios, blocks)
            flattened = scan.whitening(term.offset)
            saved = 2 * flattened @ model.innovations - flattened @ flattened
            # The noise may have bent itself to the peak, and will be the better without it.
            by_flanks = term.determinant + min(worth, 2 * term.price)
            yield Offer((term,), max(scan.saving(float(saved)), by_flanks))

    @classmethod
    def in_the_noise(cls, model: Model) -> Iterator[Self]:
        """The peaks of the noise's own spectrum, each above the higher trough beside it."""
        if len(model.noise.ar) < 2:
            return
        spectrum = short_spectrum(model.noise, model.sample.nobs, model.sample.nobs)
        rising = np.diff(spectrum[1:]) > 0
        tops = np.flatnonzero(rising[:-1] & ~rising[1:]) + 2
        troughs = np.r_[1, np.flatnonzero(~rising[:-1] & rising[1:]) + 2, len(spectrum) - 1]
        for top in tops[tops >= _LEAST_TURNS].tolist():
            low, high = troughs[troughs < top].max(), troughs[troughs > top].min()
            ratios = np.maximum(spectrum[low:high] / max(spectrum[low], spectrum[high]), 1)
            if ratios.max() >= _PROMINENT_IN_THE_NOISE:
                yield cls.of(model, int(low), ratios, 0)


def _periodogram(model: Model) -> Floats:
    from scipy import fft  # slow to import

    return np.asarray(np.abs(fft.rfft(model.residuals)) ** 2 + 1e-200)


def _flanks(sums: Floats, starts: np.ndarray, width: int) -> tuple[Floats, Floats]:
    """The mean on either side of each block, beyond a gap for its skirts."""
    gap, reach, end = width // 2, max(2 * width, _NARROWEST_FLANK), len(sums) - 1
    near_low, near_high = np.maximum(starts - gap, 2), np.minimum(starts + width + gap, end - 1)
    far_low = np.maximum(near_low - reach, np.minimum(starts // 3 + 1, near_low - 1))
    far_high = np.minimum(near_high + reach, end)
    below = (sums[near_low] - sums[far_low]) / (near_low - far_low)
    return below, (sums[far_high] - sums[near_high]) / (far_high - near_high)


def _blocks(power: Floats, covered: np.ndarray) -> Iterator[tuple[float, int, int]]:
    """For each width: the best block's log likelihood ratio, its start and the width."""
    # Summed from the highest frequency, or a steep spectrum's far end would be lost to rounding.
    sums = -np.append(np.cumsum(power[::-1])[::-1], 0)
    for width in (2**step for step in range(1, len(power).bit_length() - 2)):
        starts = np.arange(
            max(_LEAST_TURNS, 3 * width // 2), len(power) - width - 2, max(1, width // 4)
        )
        if not len(starts):
            return
        flank = np.maximum(np.maximum(*_flanks(sums, starts, width)), 1e-300)
        ratios = np.maximum((sums[starts + width] - sums[starts]) / width / flank, 1)
        # The flanks are estimates too, so this is the ratio for two samples of exponentials.
        others = 2 * max(2 * width, _NARROWEST_FLANK)
        pooled = (width * ratios + others) / (width + others)
        worths = 2 * ((width + others) * np.log(pooled) - width * np.log(ratios))
        worths *= (ratios >= _PROMINENT) & ~covered[starts] & ~covered[starts + width - 1]
        yield float(worths.max()), int(starts[worths.argmax()]), width


def _profile(power: Floats, covered: np.ndarray, start: int, width: int) -> tuple[int, Floats, int]:
    """The block, and ever wider ones on each side while they fall away and stand above the next."""
    edges, middle = [start, start + width], start + width / 2
    lowest, highest = int(middle / 1.5), min(int(middle * 1.4), len(power) - 2)
    backgrounds = []
    for side in (-1, 1):
        size, at = max(width // 2, 2), edges[0 if side < 0 else -1]
        while True:
            near, far = (int(np.clip(at + side * k * size, 1, len(power))) for k in (1, 4))
            block, beyond = slice(*sorted((at, near))), slice(*sorted((near, far)))
            here = power[block].mean() if near != at else power[at - 1]
            is_skirt = near != far and here > 1.8 * power[beyond].mean()
            if not (is_skirt and lowest <= near <= highest) or covered[block].any():
                backgrounds.append(power[slice(*sorted((at, far)))].mean() if far != at else here)
                break
            edges, at, size = sorted([*edges, near]), near, 2 * size
    bounds = np.array(edges)
    heights = np.add.reduceat(power[: edges[-1]], bounds[:-1]) / np.diff(bounds)
    background = np.geomspace(backgrounds[0], backgrounds[1], edges[-1] - edges[0])
    return edges[0], np.maximum(np.repeat(heights, np.diff(bounds)) / background, 1), len(heights)
