"""What a new term would gain, at every date or frequency at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mfb_core.autocorrelation.lag_sums import fourier_size, fourier_sums
from mfb_core.decomposition.criterion import Model
from mfb_core.util.types import Floats

# Values times columns. Beyond it, a new date is not weighed against the rhythms, which are then
# as good as orthogonal to it.
_MOST_CELLS = 100_000
_NEAREST_LAG, _FARTHEST_LAG = 5, 2000
_NEIGHBOURHOOD = 40
SPIKE, STEP, BEND, CURVE = range(4)


@dataclass(frozen=True, eq=False)
class Dated:
    """For a shape that starts at each date, once whitened and cleared of the model's columns."""

    #: Its product with the innovations, and with itself.
    products: Floats
    squares: Floats
    #: The same square before it was cleared.
    raw_squares: Floats

    @property
    def gains(self) -> Floats:
        is_new = self.squares > 1e-9 * self.raw_squares + 1e-12
        return np.where(is_new, self.products**2 / np.where(is_new, self.squares, 1), 0)


class Scan:
    """A spike summed once is a step, twice a bend, and three times a curve.

    So the noise's filter is run backwards once, and cumulative sums give all the rest.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.sample = model, model.sample
        self.whitening = model.fitting.whitening
        self._sums: list[Floats] = []
        self._dated: dict[int, Dated] = {}

    def saving(self, squares: float) -> float:
        """What taking so much from the innovations' sum of squares takes from the criterion."""
        count = self.sample.count
        return float(-count * np.log(max(1 - squares / (count * self.model.variance), 1e-12)))

    def _whitened(self, columns: Floats) -> Floats:
        return self.whitening.filtered(columns) * self.whitening.roots

    @cached_property
    def _basis(self) -> Floats:
        """Orthonormal rows that span the model's whitened columns."""
        terms, nobs = self.model.terms, self.sample.nobs
        if nobs * sum(len(term.columns) for term in terms) > _MOST_CELLS:
            terms = tuple(term for term in terms if term.is_slow)
        if self.sample.seen is None:
            design = self.model.fitting.design(terms)
        else:
            design = self._whitened(np.vstack([np.ones(nobs), *(t.columns for t in terms)]))
        design = design / np.sqrt(np.vecdot(design, design) + 1e-200)[:, None]
        values, vectors = np.linalg.eigh(design @ design.T)
        kept = values > 1e-11
        return np.asarray((vectors[:, kept] / np.sqrt(values[kept])).T @ design)

    @cached_property
    def _innovations(self) -> Floats:
        innovations = self.model.innovations
        if self.sample.seen is None:
            return innovations
        return np.asarray(innovations - self._basis @ innovations @ self._basis)

    def sums(self, order: int) -> Floats:
        """Each date's shape times the innovations, in the first row, and times the basis."""
        if not self._sums:
            self._sums.append(self.whitening.backwards(np.vstack([self._innovations, self._basis])))
        while len(self._sums) <= order:
            self._sums.append(_from_each_date_on(self._sums[-1]))
        return self._sums[order]

    @cached_property
    def _response(self) -> Floats:
        impulse = np.zeros(self.sample.nobs)
        impulse[0] = 1
        return self.whitening.filtered(impulse)

    def response(self, order: int) -> Floats:
        """The shape that starts at the first date, filtered."""
        response = self._response
        for _ in range(order):
            response = np.cumsum(response)
        return response

    def _raw_squares(self, order: int) -> Floats:
        from scipy import fft  # slow to import

        squares, nobs = self.response(order) ** 2, self.sample.nobs
        # Most weights are 1, and the transform's rounding then falls on the others alone.
        size = self.sample.mirrored_size
        others = fft.irfft(self._weights_transform * fft.rfft(squares, size).conj(), size)[:nobs]
        return np.asarray(np.cumsum(squares)[::-1] + others)

    @cached_property
    def _weights_transform(self) -> np.ndarray:
        from scipy import fft

        return np.asarray(fft.rfft(self.whitening.roots**2 - 1, self.sample.mirrored_size))

    def dated(self, order: int) -> Dated:
        if order not in self._dated:
            sums, raw = self.sums(order), self._raw_squares(order)
            known = np.einsum("ij,ij->j", sums[1:], sums[1:])
            self._dated[order] = Dated(sums[0], raw - known, raw)
        return self._dated[order]

    def gains(self, order: int, beside: Floats | None = None) -> Floats:
        """The squares saved by a shape at each date, together with the column ``beside``."""
        dated = self.dated(order)
        if beside is None:
            return dated.gains
        direction = self.direction(beside)
        own, overlap = float(direction @ self._innovations), self.whitening.backwards(direction)
        for _ in range(order):
            overlap = _from_each_date_on(overlap)
        left = Dated(dated.products - own * overlap, dated.squares - overlap**2, dated.raw_squares)
        return own**2 + left.gains

    def direction(self, column: Floats) -> Floats:
        """What is new in a column, whitened and of length 1; or zeros."""
        whitened = self._whitened(column)
        new = whitened - self._basis @ whitened @ self._basis
        is_new = new @ new > 1e-10 * (whitened @ whitened)
        return np.asarray(new / np.sqrt(new @ new) if is_new else 0 * new)

    def gain(self, column: Floats) -> float:
        return float(self.direction(column) @ self._innovations) ** 2

    def holds_locally(self, column: Floats, start: int, stop: int, price: float) -> bool:
        """Whether a brief event pays against the noise around it, which may be wilder or slower."""
        direction, reach = self.direction(column), max(stop - start, _NEIGHBOURHOOD)
        size = float(direction @ self._innovations)
        left = (self._innovations - size * direction)[max(start - reach, 0) : stop + reach]
        energy = max(float(left @ left), 1e-300)
        slope = float(np.clip(left[1:] @ left[:-1] / energy, 0, 0.8))
        long_run_variance = energy / len(left) * (1 + slope) / (1 - slope)
        return size**2 > min(0.8 * price * long_run_variance, 5 * price * self.model.variance)

    def best_date(self, gains: Floats, margin: int) -> tuple[int, float]:
        """With its gain. It has ``margin`` values or more on either side, and is no gap."""
        before, seen = self.sample.seen_before, self.sample.seen
        allowed = (before >= margin) & (before <= self.sample.count - margin)
        gains = gains * (allowed if seen is None else allowed & seen)
        return int(gains.argmax()), float(gains.max())

    @cached_property
    def padded_size(self) -> int:
        return fourier_size(4 * self.sample.nobs)

    @cached_property
    def sine_gains(self) -> Floats:
        """The squares saved by a sine at each frequency j / padded_size.

        A filtered sine is a sine, so the innovations' periodogram gives them.
        """
        from scipy import fft

        roots = self.whitening.roots
        weighted = (self.model.innovations * roots / self.model.variance**0.5).astype(np.float32)
        heights = np.abs(fft.rfft(weighted, self.padded_size)).astype(float)
        # The last frequency has a cosine but no sine.
        heights[-1] *= 0.5**0.5
        return np.asarray(2 * heights**2 * self.model.variance / (roots @ roots))

    @cached_property
    def best_lag(self) -> int:
        """The lag, beyond the first few, at which the innovations are most correlated."""
        farthest = max(_NEAREST_LAG, min(self.sample.nobs // 3, _FARTHEST_LAG))
        sums = fourier_sums(self.model.innovations, farthest)
        return _NEAREST_LAG + int(sums[_NEAREST_LAG:].argmax())

    @cached_property
    def spike_scores(self) -> Floats:
        """The innovations times a whitened spike at each date."""
        return self.whitening.backwards(self.model.innovations)


def _from_each_date_on(rows: Floats) -> Floats:
    return np.cumsum(rows[..., ::-1], axis=-1)[..., ::-1]
