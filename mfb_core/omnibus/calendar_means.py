"""The verdict's test of seasonal means: does some weekday, month or hour have a mean of its own?"""

from collections.abc import Sequence

import numpy as np
from scipy.special import log_ndtr

from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import masked
from mfb_core.util.least_squares import dummies
from mfb_core.util.types import Floats, Mask
from mfb_core.wavelets.quadratic_forms import log_tail

# With fewer values a phase, its mean is little more than one of them.
_LEAST_TURNS = 3


class CalendarMeans:
    """A row's evidence is one log tail, over the seasons' totals and their largest phases."""

    def __init__(self, seasons: Sequence[Season], seen: Mask | None) -> None:
        #: For each season, a row a phase that occurs, and how often it does.
        self._phases = []
        for season in seasons:
            members = dummies(season.phases).T.tocsr()
            counts = members @ masked(np.ones(len(season.phases)), seen)
            if (present := counts > 0).sum() > 1 and np.median(counts[present]) >= _LEAST_TURNS:
                self._phases.append((members[present], counts[present]))

    def __bool__(self) -> bool:
        return bool(self._phases)

    def evidence(self, rows: Floats, energy: Floats) -> Floats:
        columns = np.ascontiguousarray(rows.T)
        return self._tail([(members @ columns).T for members, _ in self._phases], energy)

    def limit_evidence(self, series: Floats, draws: int, rng: np.random.Generator) -> Floats:
        """Under sign flips, a phase's sum tends to the Gaussian with its own sum of squares."""
        errors = (np.sqrt(members @ series**2) for members, _ in self._phases)
        sums = [error * rng.standard_normal((draws, len(error))) for error in errors]
        return self._tail(sums, np.array([[series @ series]]))

    def _tail(self, sums: list[Floats], energy: Floats) -> Floats:
        tails = []
        for by_phase, (_, counts) in zip(sums, self._phases, strict=True):
            nobs, phases = counts.sum(), len(counts)
            about_mean = by_phase - by_phase.sum(axis=1, keepdims=True) * counts / nobs
            parts = about_mean**2 / counts / (energy / nobs)
            largest = np.sqrt((parts / (1 - counts / nobs)).max(axis=1))
            tails.append(log_tail(parts.sum(axis=1), np.array(phases - 1.0)))
            tails.append(np.log(2 * phases) + log_ndtr(-largest))
        # Their harmonic mean, as the verdict combines its component tests.
        return np.asarray(np.log(len(tails)) - np.logaddexp.reduce(-np.array(tails), axis=0))
