"""A shape that repeats exactly, by the calendar's phases or with a whole period of its own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import Self

import numpy as np

from mfb_core.decomposition import harmonics as choosing
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.rhythm import LEAST_TURNS, NESTED, Rhythm, calendar_price
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Offer, one_row
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.types import Floats, Positions

# Every whole period up to this one is tried; longer ones only where a peak points to them.
_ALWAYS_TRIED, _LONGEST = 31, 20_000
_MOST_MULTIPLES, _COMBED_HARMONICS = 12, 32
# Up to so many phases, each gets its own mean in the end.
_MOST_MEANS = 60
_FOUND_TURNS = 2.9
# Any frequency is near some harmonic of a long period, so a season's own must follow each other.
_WIDEST_GAP = 7


@dataclass(frozen=True, eq=False)
class Seasonal(Rhythm):
    season: Season
    harmonics: tuple[int, ...]
    #: Whether the period was given, and not searched for.
    is_given: bool
    #: Each phase's value, where the harmonics are too many to fit one by one.
    profile: Floats | None = None

    @property
    def period(self) -> float:
        return self.season.length

    @property
    def lines(self) -> Floats:
        return np.divide(self.harmonics, self.period)

    @property
    def phases(self) -> Season:
        return self.season

    @property
    def parameters(self) -> float:  # type: ignore[override]
        return min(2 * len(self.harmonics), self._count - 1)

    @property
    def most_hidden(self) -> int:
        """A long period can be the common multiple of a season and a cycle."""
        return 1 if self.is_given or self.period <= 12 else 3

    @cached_property
    def _count(self) -> int:
        return len(self.season.present)

    def made_columns(self) -> Floats:
        places = _places(self.season)
        if self.profile is not None:
            return one_row(self.profile[places])
        harmonics = np.array(self.harmonics)
        angles = 2 * np.pi / self._count * np.outer(harmonics, np.arange(self._count))
        # The highest harmonic of an even period has no sine.
        return np.vstack([np.cos(angles), np.sin(angles[2 * harmonics < self._count])])[:, places]

    @cached_property
    def price(self) -> float:
        sample = self.sample
        finding = (2.2 if self.period <= _ALWAYS_TRIED else 3) * sample.log_length
        # A few harmonics of a long period are no likelier than those of a cycle.
        if self.period > 12 and 1 < len(self.harmonics) <= 3:
            finding = 4 * sample.log_length
        if self.is_given:
            finding = calendar_price(sample.nobs / self.period, sample.log_length)
        return finding + choosing.price_of(self.harmonics, self._count // 2, sample)

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        sample = scan.sample
        taken = [term.season for term in scan.model.terms if isinstance(term, cls)]
        given = [season for season in given_seasons(sample) if season not in taken]
        for season in [*given, *_found_seasons(scan, {s.length for s in (*taken, *given)})]:
            yield from cls._offer(season, scan, is_given=season in given)

    @classmethod
    def _offer(cls, season: Season, scan: Scan, is_given: bool) -> Iterator[Offer]:
        gains = _harmonic_gains(season, scan)
        for times in _nested(season, scan.sample.seasons):
            gains[times - 1 :: times] = 0
        chosen = choosing.paying(gains[None], np.array([len(gains)]), scan)[0]
        gaps = np.diff(chosen.clear, prepend=0) > _WIDEST_GAP
        if gaps[1:].any() and not is_given and season.length > _ALWAYS_TRIED:
            kept = gains * (np.arange(len(gains)) < chosen.clear[gaps[1:].argmax()] + 2)
            chosen = choosing.paying(kept[None], np.array([len(gains)]), scan)[0]
        # A given period that shows only at one of its harmonics is a cycle that happens to fit.
        is_own = _is_its_own(chosen.clear, season.length)
        if season.length > _ALWAYS_TRIED:
            is_own &= choosing.is_sharp(int(gains.argmax()) + 1, season.length, scan)
            is_own &= choosing.has_a_base(gains)
        if chosen.worth > 0 and (is_own or (is_given and gcd(*chosen.harmonics) == 1)):
            term = cls(scan.sample, season, chosen.harmonics, is_given)
            yield Offer((term._shaped_by(scan.model.residuals),), chosen.saving)

    def _shaped_by(self, residuals: Floats) -> Self:
        if not choosing.is_one_shape(self.harmonics, self.sample):
            return self
        places, seen = _places(self.season), self.sample.seen
        counts = np.bincount(places if seen is None else places[seen], minlength=self._count)
        means = np.bincount(places, residuals, self._count) / np.maximum(counts, 1)
        kept = np.isin(np.arange(self._count // 2 + 1), self.harmonics)
        return replace(self, profile=np.fft.irfft(np.fft.rfft(means) * kept, self._count))

    def completed(self, model: Model) -> Self:
        """A mean for each phase, but for what a shorter season within this one holds."""
        is_small = self._count <= _MOST_MEANS and 3 * self._count <= self.sample.count
        others = [t for t in model.terms if isinstance(t, Rhythm) and t is not self]
        if not (is_small and self.is_a_season):
            return self
        every = np.arange(1, self._count // 2 + 1)
        free = np.ones(len(every), dtype=bool)
        for other in others:
            lines = other.lines
            if other.phases and other.period <= self.period:
                lines = np.arange(1, other.period // 2 + 1) / other.period
            free &= np.abs(every[:, None] / self.period - lines).min(axis=1) * self.sample.nobs > 1
        whole = replace(self, harmonics=(*sorted({*self.harmonics, *every[free].tolist()}),))
        return whole._shaped_by(model.residuals + model.effect(self) * _seen(self.sample))


def _seen(sample: Sample) -> np.ndarray | float:
    return 1.0 if sample.seen is None else sample.seen


def given_seasons(sample: Sample) -> list[Season]:
    """Those that come round twice, each also by its finer phases."""
    seasons = [one for season in sample.seasons for one in (season, season.finer) if one]
    return [
        season
        for season in seasons
        if LEAST_TURNS * season.length <= sample.nobs and season.phases.min() < season.phases.max()
    ]


def _places(season: Season) -> Positions:
    """Each value's phase, counting only the phases that occur."""
    return np.asarray((np.cumsum(np.bincount(season.phases) > 0) - 1)[season.phases])


def _harmonic_gains(season: Season, scan: Scan) -> Floats:
    """The squares that each harmonic would save, from the innovations folded by phase."""
    roots = scan.whitening.roots
    sums = np.bincount(_places(season), scan.model.innovations * roots)
    gains = 2 * np.abs(np.fft.rfft(sums)[1:]) ** 2 / (roots @ roots)
    gains[-1] /= 2 - len(sums) % 2
    return np.asarray(gains * choosing.are_free(np.arange(1, len(gains) + 1) / season.length, scan))


def _found_seasons(scan: Scan, known: set[float]) -> list[Season]:
    """The likeliest whole periods: short ones, and multiples of the peaks and of known periods."""
    nobs, multiples = scan.sample.nobs, np.arange(1, _MOST_MULTIPLES + 1)
    peaks = [1 / frequency for frequency in choosing.strongest_frequencies(scan, _FOUND_TURNS)]
    have = [term.period for term in scan.model.terms if isinstance(term, Seasonal)]
    tried = np.r_[
        2 : _ALWAYS_TRIED + 1, np.outer([*peaks, *have], multiples).ravel(), scan.best_lag
    ]
    periods = np.setdiff1d(np.rint(tried), [*known])
    periods = periods[(periods >= 2) & (periods <= min(nobs / _FOUND_TURNS, _LONGEST))]
    if not len(periods):
        return []
    best = choosing.paying(*choosing.comb(periods, scan, _COMBED_HARMONICS), scan, most=6)
    least = 0.7 * scan.sample.log_length * scan.sample.strictness
    rows = [
        row
        for row, chosen in best.items()
        if chosen.worth > least and _is_its_own(chosen.clear, periods[row])
    ]
    return [as_season(int(periods[row]), nobs) for row in rows[:2]]


def _is_its_own(harmonics: tuple[int, ...], period: float) -> bool:
    """Not a shorter period, nor a shorter period and a cycle whose frequency happens to fit."""
    if gcd(*harmonics) > 1:
        return False
    if period > _ALWAYS_TRIED and (len(harmonics) < 3 or harmonics[0] > _WIDEST_GAP):
        return False
    if period <= 12 or len(harmonics) == 1:
        return True
    less_one = (harmonics[:at] + harmonics[at + 1 :] for at in range(len(harmonics)))
    return all(gcd(*others) <= (2 if period <= _ALWAYS_TRIED else 1) for others in less_one)


def _nested(season: Season, given: tuple[Season, ...]) -> list[int]:
    """How often each shorter season goes into this one, as a day into a week."""
    if len(season.present) != season.length:
        return []
    ratios = (season.length / other.length for other in given)
    return [int(ratio) for ratio in ratios if NESTED <= ratio <= 7 and ratio.is_integer()]
