"""A series' autocorrelations and band shares, with errors from a jackknife of blocks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtr

from mfb_core.decomposition.views import lag_correlation
from mfb_core.util.gaps import count_seen, masked
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import standardize, whole_number
from mfb_core.wavelets.filters import filter_bank

_SHORTEST_BLOCK, _LONGEST_BLOCK = 10, 50
_SHORTFALL = 15
# A further lag's blocks hold this many of it, and a series this many blocks.
_LAGS_A_BLOCK, _FEWEST_BLOCKS = 2, 4
# Where such a lag is this strongly correlated, every figure's blocks hold this many of it.
_STRONG, _LAGS_A_LONG_BLOCK = 0.3, 12


@dataclass(frozen=True, eq=False)
class Figures:
    values: Floats
    #: What each block adds to each figure's error, a row a block.
    parts: Floats
    nobs: int


def usable_lags(lags: Iterable[int], sides: Sequence[Floats]) -> tuple[int, ...]:
    longest = min(map(count_seen, sides)) // (_LAGS_A_BLOCK * _FEWEST_BLOCKS)
    wanted = sorted({whole_number("A lag", lag, 1) for lag in lags})
    return tuple(lag for lag in wanted if 1 < lag <= longest)


def seasonal_memory(values: Floats, lags: Sequence[int]) -> int:
    return max((lag for lag in lags if abs(lag_correlation(values, lag)) > _STRONG), default=0)


def all_figures(values: Floats, scale: int, lags: Sequence[int], memory: int) -> dict[int, Figures]:
    """Lag 1 with the bands, and then each further lag, which needs longer blocks."""
    shortest = min(_LAGS_A_LONG_BLOCK * memory, len(values) // (2 * _FEWEST_BLOCKS))
    figures = {1: band_figures(values, scale, shortest)}
    for lag in lags:
        figures[lag] = _jackknifed(
            values, [lag], np.ones((1, 1)), max(shortest, _LAGS_A_BLOCK * lag)
        )
    return figures


def adjusted_pvalues(sides: Sequence[dict[int, Figures]], paired: bool) -> Floats:
    """Bonferroni's p-values for the figures that both sides have."""
    first, second = sides
    tails = np.concatenate(
        [_tails(first[lag], second[lag], paired) for lag in first if lag in second]
    )
    return np.asarray(np.minimum(tails * len(tails), 1))


def band_figures(
    values: Floats, scale: int, shortest: int = 0, after: Mask | None = None
) -> Figures:
    """The lag-1 autocorrelation, and each band's share.

    With ``after``, they are those of what follows the values that it marks.
    """
    lags = 2**scale - 1
    weights = np.vstack([np.eye(1, lags), 2 * filter_bank("mfb", scale, "haar").weights])
    figures = _jackknifed(values, range(1, lags + 1), weights, shortest, after)
    return replace(figures, values=np.r_[0, np.full(2**scale, 0.5**scale)] + figures.values)


def _jackknifed(
    values: Floats, lags: Sequence[int], weights: Floats, shortest: int, after: Mask | None = None
) -> Figures:
    """Weighted sums of autocorrelations, whose errors come from a jackknife of blocks."""
    y, seen, nobs = standardize(values, demean=True), ~np.isnan(values), len(values)
    size = max(shortest, int(np.clip(round(nobs**0.5), _SHORTEST_BLOCK, _LONGEST_BLOCK)))
    starts = np.arange(nobs // size) * nobs // (nobs // size)
    rho, errors = np.zeros(len(lags)), np.zeros((len(starts), len(lags)))
    for at, lag in enumerate(lags):
        now, before, pairs = y[lag:], y[:-lag], seen[lag:] & seen[:-lag]
        # Over the pairs that exist, so that gaps do not shrink it.
        terms = now * before, masked((now**2 + before**2) / 2, pairs)
        if after is not None:
            # A slope, since choosing values by their size would change a correlation by itself.
            terms = masked(now * before, after[:-lag]), masked(before**2, pairs & after[:-lag])
        products, squares = (np.add.reduceat(np.pad(t, (lag, 0)), starts) for t in terms)
        if (total := squares.sum()) > 0:
            rho[at] = products.sum() / total
            errors[:, at] = (products - rho[at] * squares) / np.maximum(
                total - squares, 1e-9 * total
            )
    # A short series' blocks are short too, and miss some of what neighbouring blocks share.
    errors *= (1 + _SHORTFALL / seen.sum()) ** 0.5
    return Figures(weights @ rho, errors @ weights.T, int(seen.sum()))


def _tails(a: Figures, b: Figures, paired: bool) -> Floats:
    variance, doubt = np.zeros(len(a.values)), np.zeros(len(a.values))
    for parts in [a.parts - b.parts] if paired else [a.parts, b.parts]:
        # Two series that are the same but for rounding differ by nothing.
        own = np.sum(parts**2, axis=0) + 1e-20
        variance += own
        # Few blocks, or a few wild ones, leave the variance itself in doubt. They add as in Welch.
        doubt += np.maximum(np.sum(parts**4, axis=0) / 3, own**2 / (len(parts) - 1))
    df = variance**2 / doubt
    return np.asarray(2 * stdtr(df, -np.abs(a.values - b.values) / np.sqrt(variance)))
