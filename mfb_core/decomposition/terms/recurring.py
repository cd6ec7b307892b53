"""One phase that stands out every time round, such as a payday or the week of Christmas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mfb_core.decomposition.rhythm import Rhythm
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import Offer, one_row
from mfb_core.decomposition.terms.season import given_seasons
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.types import Floats

_FEWEST_PHASES, _MOST_PHASES = 5, 400
_LEAST_TURNS = 2.9


@dataclass(frozen=True, eq=False)
class Recurring(Rhythm):
    """It need not pay for all the phases that are ordinary."""

    season: Season
    phase: int

    @property
    def period(self) -> float:
        return self.season.length

    @property
    def lines(self) -> Floats:
        return np.arange(1, len(self.season.present) // 2 + 1) / self.period

    @property
    def phases(self) -> Season:
        return self.season

    @property
    def is_steady(self) -> bool:
        """One height for all its lines leaves each of them free for another term."""
        return False

    def made_columns(self) -> Floats:
        return one_row(self.season.phases == self.phase)

    @property
    def price(self) -> float:
        searched = 2 if self.season.name else 4
        return searched * self.sample.log_length + 2 * float(np.log(len(self.season.present)))

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        sample, scores = scan.sample, scan.spike_scores
        taken = [term.phases for term in scan.model.terms if isinstance(term, Rhythm)]
        options = []
        for season in _seasons(scan):
            counts = np.bincount(season.phases)
            if season not in taken and np.count_nonzero(counts) >= _FEWEST_PHASES:
                gains = np.bincount(season.phases, scores) ** 2 / np.maximum(counts, 1)
                options.append((float(gains.max()), cls(sample, season, int(gains.argmax()))))
        for gain, term in sorted(options, key=lambda pair: -pair[0])[:1]:
            if gain > 2 * sample.log_length * scores.var():
                yield Offer((term,), scan.saving(scan.gain(term.columns[0])))


def _seasons(scan: Scan) -> Iterator[Season]:
    sample = scan.sample
    for season in given_seasons(sample):
        if _LEAST_TURNS * season.length > sample.nobs:
            continue
        yield season
        if 1.5 * len(season.present) < season.length <= _MOST_PHASES and season.name == "year":
            # A year is no whole number of steps, so it matters where a step is taken to begin.
            for shift in (0, 0.2, 0.4, 0.6, 0.8):
                phases = ((sample.time + shift) % season.length).astype(np.intp)
                yield replace(season, phases=phases, labels=())
    if _LEAST_TURNS * scan.best_lag <= sample.nobs:
        yield as_season(scan.best_lag, sample.nobs)
