"""Does the autocorrelation at some lag change over time?

Under the null, one autoregression leaves white innovations everywhere. So the window in which
their lagged products differ most from the rest can be ranked among surrogates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from mfb_core.local.change_points import MATCHES_TO_STOP, Change, best_ends
from mfb_core.local.stretches import Stretches
from mfb_core.model.clustering import sizes_pvalue
from mfb_core.model.whitening import fit_autoregression, precisions
from mfb_core.surrogates.sampling import SurrogateSource, generator, sequential_pvalue
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import MIN_LENGTH

_SHORT_LAGS = 7
_FLIP_STREAM = 6
_CLUSTERING_LEVEL = 0.01
# The part of its price that a lag pays if it is a calendar period.
_CALENDAR_PRICE = 0.5


@dataclass(frozen=True, eq=False)
class _Scan:
    grid: Stretches
    lags: list[int]
    #: A lag that nobody would have named beforehand must score a little higher.
    prices: Floats
    #: Until the fit's farthest lag has a past, the innovations hold what it would have taken out.
    farthest: int

    def products(self, rows: Floats, lag: int) -> Floats:
        """Each at its later value's place."""
        products = np.zeros_like(rows)
        first = lag + self.farthest if lag > _SHORT_LAGS else lag
        products[..., first:] = rows[..., first:] * rows[..., first - lag : -lag]
        return products

    def blocks(self, rows: Floats) -> tuple[Floats, Floats]:
        """The products' sums and sums of squares, with the last axes lag and block."""
        sums, squares = [], []
        for lag in self.lags:
            products = self.products(rows, lag)
            sums.append(self.grid.by_block(products))
            squares.append(self.grid.by_block(np.square(products, out=products)))
        return np.stack(sums, axis=-2), np.stack(squares, axis=-2)

    def scores(self, sums: Floats, squares: Floats) -> Floats:
        return np.asarray(self.grid.contrasts(sums, squares) - self.prices[:, None])

    def best(self, sums: Floats, squares: Floats) -> Floats:
        """A positive number, which can be ranked with a relative tolerance."""
        largest = self.scores(sums, squares).max(axis=(-2, -1))
        return np.asarray(largest + self.grid.handicap.max() + 1)


def correlation_change(
    y: Floats, seen: Mask | None, periods: Sequence[int], draws: int, seed: int, progress: Progress
) -> Change:
    """For a centred series with zeros in its gaps."""
    nobs = len(y)
    scaled, usable, farthest = _standardised_innovations(y, seen)
    short = range(1, min(_SHORT_LAGS, nobs // 8) + 1)
    lags = sorted({*short, *(period for period in periods if 6 * period <= nobs)})
    prices = np.where(np.array(lags) == 1, 0, 0.1 + 0.15 * np.log2(lags))
    prices[np.isin(lags, periods)] *= _CALENDAR_PRICE
    scan = _Scan(Stretches.of(nobs).shorter_than(0.75), lags, prices, farthest)
    sums, squares = scan.blocks(scaled)
    if not squares.any():
        return Change(1.0, 0, nobs, 1)
    source = SurrogateSource(scaled, False, seed, seen=None if usable.all() else usable)
    rounds = _null_scores(scan, source, sums, squares, draws, progress)
    pvalue, _ = sequential_pvalue(float(scan.best(sums, squares)), rounds, MATCHES_TO_STOP)
    row, window = divmod(int(scan.scores(sums, squares).argmax()), len(scan.grid.first))
    # A correlated stretch varies more, which would draw its ends toward its wildest part.
    products = scan.products(scaled * np.sqrt(precisions(scaled, usable)), lags[row])
    pairs = scan.products(usable.astype(float), lags[row]) > 0
    if not pairs.any():
        return Change(1.0, 0, nobs, 1)
    return Change(pvalue, *best_ends(products, pairs, *scan.grid.ends(window)), lags[row])


def _null_scores(
    scan: _Scan, source: SurrogateSource, sums: Floats, squares: Floats, draws: int,
    progress: Progress,
) -> Iterator[Floats]:  # fmt: skip
    """Sign flips need only the blocks' sums. A long series that is not skewed needs no more."""
    rng, done = generator(source.seed, _FLIP_STREAM), 0
    flips_suffice = source.has_limit_in(scan.grid.ends(0)[1])
    for permuted in repeat(None, draws) if flips_suffice else source.chunks("permutation", draws):
        count = 1 if permuted is None else len(permuted)
        signs = rng.choice([-1.0, 1.0], (count, 1, sums.shape[1]))
        scores = [scan.best(signs * sums, squares)]
        if permuted is not None:
            scores.append(scan.best(*scan.blocks(permuted)))
        yield np.stack(scores)
        done += count
        if progress:
            progress(done / draws)


def _standardised_innovations(y: Floats, seen: Mask | None) -> tuple[Floats, Mask, int]:
    """With where there is one, and the fit's farthest lag.

    Where volatility clusters, the fit is weighted, or the wildest stretch would set it for all.
    Other series are left as they are, since permutations are then exact for i.i.d. data.
    """
    noise = fit_autoregression(y, seen)
    errors, usable = noise.innovations(y, seen), noise.usable(len(y), seen)
    roots = usable.astype(float)
    is_long_enough = np.count_nonzero(usable) >= 2 * MIN_LENGTH
    if is_long_enough and sizes_pvalue(errors[usable], float(y @ y)) <= _CLUSTERING_LEVEL:
        noise = fit_autoregression(y, seen, precisions(errors, usable))
        errors, usable = noise.innovations(y, seen), noise.usable(len(y), seen)
        roots = np.sqrt(precisions(errors, usable))
    return roots * (errors - roots @ errors / roots.sum()), usable, max(noise.lags, default=0)
