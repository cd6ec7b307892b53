"""A single wave or dip, such as an epidemic: a Gaussian curve with a width for each side."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.util.types import Floats

# In standard deviations: how far inside the series it must lie, so that it is seen to come back.
_ROOM = 1.8
_NARROWEST = 1.0
_HALF_HEIGHT = 1.18
# The series is smoothed over one part in so many.
_SMOOTHING = (12, 48, 200)


@dataclass(frozen=True, eq=False)
class Wave(Term):
    peak: float
    rise: float
    fall: float

    parameters = 4
    stands_for = 2

    def made_columns(self) -> Floats:
        distance = self.sample.time - self.peak
        return one_row(_bell(distance / np.where(distance < 0, self.rise, self.fall)))

    @property
    def price(self) -> float:
        return 5.5 * self.sample.log_length

    @property
    def shape(self) -> dict[str, float]:
        return {"peak": 0.01, "rise": 0.01, "fall": 0.01}

    def is_possible(self) -> bool:
        first, last = self.peak - _ROOM * self.rise, self.peak + _ROOM * self.fall
        is_wide = (
            min(self.rise, self.fall) >= _NARROWEST and last - first > self.sample.shortest_event
        )
        return is_wide and first >= 0 and last < self.sample.nobs

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        sample, residuals = scan.sample, scan.model.residuals
        guesses = (cls(sample, *_guessed(residuals, sample.nobs // parts)) for parts in _SMOOTHING)

        def fit(wave: "Wave") -> float:
            column = wave.columns[0] - wave.columns[0].mean()
            return float((column @ residuals) ** 2 / (column @ column))

        if possible := [wave for wave in guesses if wave.is_possible()]:
            wave = max(possible, key=fit)
            column, start, stop = wave.columns[0], wave.peak - wave.rise, wave.peak + wave.fall
            if scan.holds_locally(column, int(start), int(stop), wave.price):
                yield Offer((wave,), scan.saving(scan.gain(column)))

    def takes(self, other: Term, model: Model) -> bool:
        """A real wave is not quite Gaussian, and a second one within it mends that."""
        return isinstance(other, Wave) and self.columns[0, round(other.peak)] > 0.01

    def parts(self, group: Group) -> Iterator[Part]:
        heights = np.abs(group.effect - group.effect[self.columns[0].argmin()])
        peak, high = int(heights.argmax()), np.flatnonzero(heights >= heights.max() / 2)
        yield group.part(
            "wave", lambda y: y[peak] - y[self.columns[0].argmin()], position=peak,
            start=int(high[0]), stop=int(high[-1]) + 1,
        )  # fmt: skip


def _bell(distance: Floats) -> Floats:
    return np.exp(-0.5 * np.minimum(distance**2, 200))


def _guessed(y: Floats, window: int) -> tuple[float, float, float]:
    """The peak of the moving average, and each side's width from where it is half as high."""
    reach, sums = window // 2, np.cumulative_sum(y, include_initial=True)
    smooth = (sums[2 * reach + 1 :] - sums[: -2 * reach - 1]) / (2 * reach + 1)
    smooth -= np.median(smooth[:: 1 + len(smooth) // 500])
    peak = int(np.abs(smooth).argmax())
    is_low = smooth * smooth[peak] < smooth[peak] ** 2 / 2
    widths = (
        float(side.argmax()) if side.any() else len(y) for side in (is_low[peak::-1], is_low[peak:])
    )
    rise, fall = (max(width / _HALF_HEIGHT, _NARROWEST) for width in widths)
    return peak + reach, rise, fall
