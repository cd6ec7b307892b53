"""A sine that holds for a stretch, and is much weaker outside it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfb_core.cycles.dating import dated, refined
from mfb_core.cycles.scan import likeliest_wave
from mfb_core.cycles.search import wave_pvalue
from mfb_core.cycles.waves import phasors
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.rhythm import MUCH_WEAKER, Rhythm
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Offer
from mfb_core.util.gaps import masked
from mfb_core.util.progress import checkpoint
from mfb_core.util.types import Floats

# The chance of dating a cycle in a series that has none.
_LEVEL = 0.01
# Minus the logarithm of a window's adjusted p-value. A weaker one is not worth dating.
_LEAST_EVIDENCE = 2
_LEAST_TURNS = 4.5
# The amplitude is measured in windows of so many turns, within which a drifting phase holds.
_WINDOW_TURNS, _SHORTEST_WINDOW = 6, 24


@dataclass(frozen=True, eq=False)
class Burst(Rhythm):
    frequency: float
    start: int
    stop: int

    parameters = 5

    @property
    def period(self) -> float:
        return 1 / self.frequency

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.stop

    def made_columns(self) -> Floats:
        columns, half = np.zeros((2, self.sample.nobs)), (self.stop - self.start) // 2
        turning = phasors(self.frequency, -half, self.stop - self.start - half)
        columns[:, self.start : self.stop] = turning.real, turning.imag
        return columns

    @property
    def price(self) -> float:
        ends = (self.start > 0) + (self.stop < self.sample.nobs)
        return (4 + 0.7 * ends) * self.sample.log_length + 1

    @property
    def shape(self) -> dict[str, float]:
        return {"frequency": 1e-5 / (self.stop - self.start)}

    def is_possible(self) -> bool:
        return (
            2 / (self.stop - self.start) <= self.frequency <= 0.5 - 0.5 / (self.stop - self.start)
        )

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        model, sample = scan.model, scan.sample
        wave = likeliest_wave(model.innovations, checkpoint, _LEAST_EVIDENCE)
        # In coloured noise, the likeliest window is mostly one with a few slow turns.
        if (
            wave is None
            or wave.length == sample.nobs
            or wave.length * wave.frequency < _LEAST_TURNS
        ):
            return
        weights = (scan.whitening.roots > 0) / model.variance
        wave = dated(refined(wave, model.innovations, weights), model.innovations, weights)
        if wave.length == sample.nobs:
            return
        term = cls(sample, wave.frequency, wave.start, wave.stop)
        offer = Offer((term,), scan.saving(sum(map(scan.gain, term.columns))))
        is_likely = offer.worth > -sample.log_length and term._is_absent_elsewhere(model)
        if is_likely and wave_pvalue(wave, model.residuals, sample.seen, _LEVEL) <= _LEVEL:
            yield offer

    def _is_absent_elsewhere(self, model: Model) -> bool:
        """A fit with one phase sees nothing once the phase has drifted, so windows are compared."""
        sample = self.sample
        near = [t for t in model.terms if isinstance(t, Rhythm) and not t.phases]
        near = [term for term in near if abs(term.period / self.period - 1) < 0.1]
        y = masked(model.residuals + sum(model.effect(term) for term in near), sample.seen)
        window = min(
            max(round(_WINDOW_TURNS * self.period), _SHORTEST_WINDOW), self.stop - self.start
        )
        inside = _power(y[self.start : self.stop], self.frequency, window)
        sides = [_power(side, self.frequency, window) for side in (y[: self.start], y[self.stop :])]
        if not (outside := np.hstack(sides)).size:
            return False
        own, background = outside[0].mean(), np.median(outside[1:].mean(axis=1))
        chance = 2 * background / outside.shape[1] ** 0.5
        return bool(own - background - chance < MUCH_WEAKER**2 * (inside[0].mean() - background))


def _power(y: Floats, frequency: float, window: int) -> Floats:
    """In each window: the squared amplitude at the frequency, and then at four beside it."""
    if len(y) * frequency < 1.5:
        return np.empty((5, 0))
    window = min(window, len(y))
    windows = y[: len(y) // window * window].reshape(-1, window)
    taper = np.hanning(window + 2)[1:-1]
    frequencies = frequency + np.array([0, -3, -2, 2, 3]) / window
    waves = taper * np.exp(2j * np.pi * np.outer(frequencies, np.arange(window))) / taper.sum()
    return np.asarray(np.abs(2 * waves @ (windows - windows.mean(axis=1, keepdims=True)).T) ** 2)
