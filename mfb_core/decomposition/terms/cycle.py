"""A sine of any period, with those of its harmonics that pay."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import Self

import numpy as np

from mfb_core.cycles.waves import Complex, phasors
from mfb_core.decomposition import harmonics as choosing
from mfb_core.decomposition.rhythm import LEAST_TURNS, Rhythm, calendar_price
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Offer, one_row
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats

_HIGHEST_HARMONIC = 24
# The highest peak may be this harmonic of the cycle, or a lower one.
_MOST_MULTIPLES = 6
_SHORTEST_YEAR = 8


@dataclass(frozen=True, eq=False)
class Cycle(Rhythm):
    frequency: float
    harmonics: tuple[int, ...] = (1,)
    #: Whether the calendar gave its period. It then follows a season smoothly, not by phases.
    is_given: bool = False
    season: Season | None = None
    #: Each harmonic's height and phase, where they are too many to fit one by one.
    heights: Complex | None = None

    @property
    def period(self) -> float:
        return self.season.length if self.season else 1 / self.frequency

    @property
    def lines(self) -> Floats:
        return np.multiply(self.harmonics, self.frequency)

    @property
    def phases(self) -> Season | None:
        return self.season

    @property
    def parameters(self) -> float:  # type: ignore[override]
        return 2 * len(self.harmonics) + (not self.is_given)

    def _turning(self) -> Iterator[Complex]:
        """Time counts from the middle, so that a change of frequency leaves the phases alone."""
        half = self.sample.nobs // 2
        return (phasors(line, -half, self.sample.nobs - half) for line in self.lines)

    def made_columns(self) -> Floats:
        if self.heights is not None:
            pairs = zip(self.heights, self._turning(), strict=True)
            return one_row(np.asarray(sum((height * one).real for height, one in pairs)))
        return np.array([side for one in self._turning() for side in (one.real, one.imag)])

    @cached_property
    def price(self) -> float:
        sample, turns = self.sample, self.sample.nobs * self.frequency
        finding = (
            calendar_price(turns, sample.log_length) if self.is_given else 3 * sample.log_length
        )
        # A second or third line may be another cycle, or chance.
        finding += sample.log_length * (not self.is_given and 1 < len(self.harmonics) <= 3)
        possible = min(_HIGHEST_HARMONIC, max(int(self.period / 2), self.harmonics[-1]))
        return finding + choosing.price_of(self.harmonics, possible, sample)

    @property
    def shape(self) -> dict[str, float]:
        return {} if self.is_given else {"frequency": 1e-5 / self.sample.nobs}

    def is_possible(self) -> bool:
        nobs = self.sample.nobs
        # Just short of 1/2, a huge slow beat would fit an alternation as well.
        return LEAST_TURNS / nobs <= self.frequency <= 0.5 - 0.5 / nobs

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        yield from cls._by_the_calendar(scan)
        sample, nobs = scan.sample, scan.sample.nobs
        frequency = choosing.strongest_frequencies(scan, LEAST_TURNS, 1)[0]
        frequency = max(frequency, LEAST_TURNS / nobs)
        periods = np.arange(1, _MOST_MULTIPLES + 1) / frequency
        periods = periods[: max(1, np.count_nonzero(3 * periods <= nobs))]
        gains, possible = choosing.comb(periods, scan, _HIGHEST_HARMONIC)
        # With few turns, any path at all is a sum of the harmonics.
        gains[3 * periods > nobs, 1:] = 0
        if not choosing.is_sharp(1, 1 / frequency, scan):
            gains, possible, periods = gains[:1, :1], possible[:1], periods[:1]
        best = choosing.paying(gains, np.minimum(possible, _HIGHEST_HARMONIC), scan, len(periods))
        for row, chosen in best.items():
            term = cls(sample, 1 / periods[row], chosen.harmonics)
            if gains[row].argmax() >= _MOST_MULTIPLES or not choosing.has_a_base(gains[row]):
                continue
            if _is_one_cycle(chosen.clear) and term.is_possible():
                yield Offer((term._shaped_by(scan.model.residuals),), chosen.saving)
                if len(chosen.harmonics) in (2, 3):
                    yield Offer((cls(sample, frequency),), scan.saving(gains[0, 0]))
                break

    @classmethod
    def _by_the_calendar(cls, scan: Scan) -> Iterator[Offer]:
        """Where the calendar's phases are coarse, as months are for daily values."""
        sample, year = scan.sample, scan.sample.calendar.year
        periods: dict[float, Season | None] = {
            season.length: season.finer or season
            for season in sample.seasons
            if season.length > 1.5 * len((season.finer or season).present)
        }
        if year and year >= _SHORTEST_YEAR and not any(s.name == "year" for s in sample.seasons):
            periods[year] = sample.calendar.months and replace(sample.calendar.months, length=year)
        for term in scan.model.terms:
            if isinstance(term, cls) and term.is_given:
                periods = {p: s for p, s in periods.items() if abs(p / term.period - 1) > 0.01}
        for period, season in periods.items():
            if (turns := sample.nobs / period) < 0.97:
                continue
            gains, possible = choosing.comb(np.array([period]), scan, _HIGHEST_HARMONIC)
            gains = gains if turns >= LEAST_TURNS else gains[:, :1]
            chosen = choosing.paying(gains, np.minimum(possible, _HIGHEST_HARMONIC), scan)[0]
            if gcd(*chosen.harmonics) == 1 and chosen.harmonics[0] <= 2:
                term = cls(sample, 1 / period, chosen.harmonics, True, season)
                yield Offer((term._shaped_by(scan.model.residuals),), chosen.saving)

    def _shaped_by(self, residuals: Floats) -> Self:
        if not choosing.is_one_shape(self.harmonics, self.sample):
            return self
        heights = np.array([residuals @ one.conj() for one in self._turning()])
        return replace(self, heights=2 * heights / self.sample.count)


def _is_one_cycle(harmonics: tuple[int, ...]) -> bool:
    """Any two cycles are close to harmonics of something, so a few must be the first few."""
    if len(harmonics) == 1:
        return harmonics == (1,)
    if harmonics[:2] == (1, 2) or harmonics[:2] == (1, 3):
        return len(harmonics) > 3 or harmonics[-1] <= 5
    return len(harmonics) > 3 and gcd(*harmonics) == 1 and harmonics[-1] <= 2.5 * len(harmonics)
