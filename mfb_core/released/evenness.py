"""Is a pattern equally strong all along a series?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.local.stretches import Stretches
from mfb_core.surrogates.sampling import SurrogateSource, resampled_pvalue, surrogate_source
from mfb_core.util.gaps import masked
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_series, standardize


@dataclass(frozen=True, eq=False, repr=False)
class Evenness(Tabular):
    """Where a pattern's strength differs most from its average. `evenness` makes one.

    Attributes
    ----------
    pvalue : float
        For the same strength throughout.
    start, stop : int
        The stretch is ``y[start:stop]``.
    inside, outside : float
        The strength within the stretch and in the rest, as multiples of the average.
    draws : int
        The number of surrogates.
    """

    pvalue: float
    start: int
    stop: int
    inside: float
    outside: float
    draws: int

    def _title(self) -> str:
        return "Where a pattern's strength differs most from its average"

    def _columns(self) -> Columns:
        return {name: [value] for name, value in vars(self).items()}


def evenness(
    y: ArrayLike,
    effect: ArrayLike,
    *,
    draws: int = 499,
    seed: int = 0,
    missing: str = "raise",
    sharpest: bool = False,
) -> Evenness:
    """Test whether a pattern is equally strong all along a series.

    Parameters
    ----------
    y : array_like
        One series.
    effect : array_like
        What the pattern adds to each value, as `Pattern.effect` gives it.
    draws, seed : int
        As in `diagnose`.
    missing
        As in `diagnose`.
    sharpest : bool
        Name the stretch whose strength differs by most, not the one where a difference is surest.

    Returns
    -------
    Evenness
        With ``pvalue``, and the stretch that differs most.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 1000, beta=0.3)[:, 0]
    >>> mfb.evenness(y, mfb.diagnose(y).patterns[0].effect(y)).pvalue > 0.05
    True
    """
    source = surrogate_source(as_series(y, missing=missing), True, draws, seed, "keep")
    series, shape = source.series, as_series(effect, missing=missing)
    if len(shape) != len(series):
        raise InputError("The effect and the series differ in length. Give one entry a value.")
    shape = standardize(masked(shape, source.seen, np.nan), demean=True)
    grid = Stretches.of(len(series))
    products, weights = grid.by_block(series * shape), grid.by_block(shape * shape)
    slope = products.sum() / weights.sum()

    def best(blocks: Floats) -> Floats:
        left = blocks - blocks.sum(axis=-1, keepdims=True) * weights / weights.sum()
        return grid.best(left, left * left)

    # Flipping whole blocks keeps any autocorrelation that the pattern does not explain.
    left = products - slope * weights
    rounds = SurrogateSource(left, False, seed).rounds(best, draws, schemes=["sign flips"])
    pvalue = float(resampled_pvalue(best(left), np.hstack(list(rounds))))
    start, stop = grid.span(left, weights * (left @ left) / weights.sum() if sharpest else left**2)
    within = (grid.edges[:-1] >= start) & (grid.edges[:-1] < stop)
    with np.errstate(invalid="ignore", divide="ignore"):
        inside, outside = (products[w].sum() / weights[w].sum() / slope for w in (within, ~within))
    return Evenness(pvalue, start, stop, float(inside), float(outside), draws)
