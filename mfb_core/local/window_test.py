"""One test's statistic in every window of many rows."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from mfb_core.autocorrelation.lag_sums import LagSums
from mfb_core.hypothesis.spec import TestSpec, statistics
from mfb_core.local.sliding_sums import constant_windows, sliding_sums, window_sums
from mfb_core.surrogates.sampling import CHUNK_ELEMENTS, SurrogateSource, gaussian_chunks
from mfb_core.util.gaps import closed, masked, seen_in
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import MIN_LENGTH, standardize
from mfb_core.wavelets import WAVELET_TESTS
from mfb_core.wavelets.quadratic_forms import g_statistic, robust_statistic

# Sliding pays where windows overlap at least this many times over.
_SLIDING_OVERLAP = 8


@dataclass(frozen=True)
class WindowTest:
    length: int
    step: int
    spec: TestSpec
    demean: bool

    def statistics(self, rows: Floats) -> Floats:
        """A row of window statistics for each row; NaN for a constant or nearly empty window.

        The rows have their gaps, if any, in the same places.
        """
        flat, seen = constant_windows(rows, self.length, self.step), seen_in(rows[0])
        has_sums = self.spec.test in WAVELET_TESTS and not self.spec.newey_west and seen is None
        if seen is not None:
            least = max(min(MIN_LENGTH, 0.75 * self.length), self.spec.reach + 2)
            flat |= window_sums(seen, self.length, self.step) < least
            if not self.spec.resampled:
                return self._closing_gaps(rows, seen, flat)
        if has_sums and self.length >= _SLIDING_OVERLAP * self.step:
            return np.where(flat, np.nan, self._by_sliding(standardize(rows, False), flat))
        statistic = np.full(flat.shape, np.nan)
        views = sliding_window_view(rows, self.length, axis=1)[:, :: self.step]
        which_row, which_window = np.nonzero(~flat)
        size = max(1, CHUNK_ELEMENTS // self.length)
        for start in range(0, len(which_row), size):
            part = which_row[start : start + size], which_window[start : start + size]
            statistic[part] = statistics(views[part], [self.spec], self.demean)[0][0]
        return statistic

    def of_surrogates(self, chunk: Floats, seen: Mask | None) -> Floats:
        return self.statistics(masked(chunk, seen, np.nan))

    def _closing_gaps(self, rows: Floats, seen: Mask, flat: Mask) -> Floats:
        statistic = np.full(flat.shape, np.nan)
        for window in np.flatnonzero(~flat.all(axis=0)):
            part, varying = (
                slice(window * self.step, window * self.step + self.length),
                ~flat[:, window],
            )
            kept = closed(rows[varying, part], seen[part])
            statistic[varying, window] = statistics(kept, [self.spec], self.demean)[0][0]
        return statistic

    def in_the_limit(
        self, source: SurrogateSource, draws: int, progress: Progress
    ) -> Iterator[Floats]:
        """Yield the surrogates' robust statistics, from Gaussian sums between the windows' ends."""
        squared, bank = source.series**2, self.spec.bank
        starts = np.arange(0, len(squared) - self.length + 1, self.step)
        cuts = np.union1d(starts, starts + self.length)
        first, beyond = np.searchsorted(cuts, [starts, starts + self.length])
        pairs = (squared * np.roll(squared, lag) for lag in range(1, bank.lags + 1))
        variances = np.array([np.add.reduceat(pair[: cuts[-1]], cuts[:-1]) for pair in pairs]).T

        def by_window(pieces: Floats) -> Floats:
            running = np.cumulative_sum(pieces, axis=-2, include_initial=True)
            return np.asarray(running[..., beyond, :] - running[..., first, :])

        squares, energy, done = by_window(variances), np.full(1, squared.mean()), 0
        for pieces in gaussian_chunks(variances, draws, source.seed):
            products = by_window(pieces)
            sums = LagSums(energy, products, np.broadcast_to(squares, products.shape))
            yield robust_statistic(sums, bank)[None]
            done += len(pieces)
            if progress:
                progress(done / draws)

    def _by_sliding(self, rows: Floats, flat: NDArray[np.bool_]) -> Floats:
        bank = self.spec.bank
        size = max(1, CHUNK_ELEMENTS // (rows.shape[1] * bank.lags))
        statistic = np.empty(flat.shape)
        for start in range(0, len(rows), size):
            part = slice(start, start + size)
            runs = sliding_sums(
                rows[part], self.length, self.step, bank.lags, self.demean, flat[part]
            )
            statistic[part] = np.hstack(
                [
                    robust_statistic(sums, bank)
                    if self.spec.resampled
                    else g_statistic(sums.products / sums.energy, self.length, bank)
                    for sums in runs
                ]
            )
        return statistic
