"""Do two series, or two periods of one, have the same autocorrelation?"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from mfb_core.util.gaps import count_seen, masked
from mfb_core.util.labels import aligned
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import InputError, as_series, check_level, standardize, whole_number
from mfb_core.wavelets.filters import MAX_SCALE, filter_bank, largest_scale

#: Three blocks of ten values, the fewest that say anything of a variance.
LEAST_LENGTH = 30
_SHORTEST_BLOCK, _LONGEST_BLOCK = 10, 50
_SHORTFALL = 15


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Tabular):
    """Two series' lag-1 autocorrelations and band shares, side by side. `compare` makes one.

    Attributes
    ----------
    pvalue : float
        For equal figures in both series, Bonferroni-adjusted for their number.
    autocorrelations : tuple of float
        The first series' and the second's, at lag 1.
    ratios : ndarray
        Each band's share of the variance, lowest band first, with a row a series.
    pvalues : ndarray
        For lag 1 and then for each band, with the same adjustment.
    nobs : tuple of int
        The number of observed values in each.
    paired : bool
        Whether the two were matched value by value.
    level : float
        The significance level.
    """

    pvalue: float
    autocorrelations: tuple[float, float]
    ratios: Floats
    pvalues: Floats
    nobs: tuple[int, int]
    paired: bool
    level: float

    @property
    def rejected(self) -> bool:
        """Whether they differ beyond chance."""
        return self.pvalue <= self.level

    @property
    def differs(self) -> Mask:
        """Which bands' shares differ."""
        return self.pvalues[1:] <= self.level

    @property
    def edges(self) -> Floats:
        """The bands' frequencies."""
        return np.linspace(0, 0.5, self.ratios.shape[1] + 1)

    def _title(self) -> str:
        outcome = "differ" if self.rejected else "do not differ beyond chance"
        pvalue = format_pvalue(self.pvalue)
        return f"The two {outcome} at the {100 * self.level:g}% level; p-value {pvalue}"

    def _columns(self) -> Columns:
        a, b = np.column_stack([self.autocorrelations, self.ratios])
        figures = ["lag 1", *(f"band {band}" for band in range(len(a) - 1))]
        return {"figure": figures, "a": a, "b": b, "pvalue": self.pvalues}


@dataclass(frozen=True, eq=False)
class _Figures:
    values: Floats
    #: What each block adds to each figure's error, a row a block.
    parts: Floats
    nobs: int


def compare(
    a: ArrayLike,
    b: ArrayLike,
    *,
    scale: int = 2,
    paired: bool = False,
    level: float = 0.05,
    missing: str = "raise",
) -> Comparison:
    """Test whether two series have the same lag-1 autocorrelation and Haar band shares.

    Neither need be white noise, and their lengths, units and volatility may differ. Where they are
    two periods, the date between them must not have been chosen by looking at the data.

    Parameters
    ----------
    a, b : array_like
        Two series of at least 30 values, oldest first.
    scale : int
        There are ``2**scale`` bands.
    paired : bool
        For series on the same dates, whose common moves then cancel. Without it they are taken to
        be independent. Two pandas objects are matched by date.
    level, missing
        As in `diagnose`.

    Returns
    -------
    Comparison
        With ``pvalue``, ``autocorrelations``, ``ratios`` and ``differs``.

    References
    ----------
    .. [1] Künsch (1989), The jackknife and the bootstrap for general stationary observations,
           Annals of Statistics 17.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> a, b = mfb.simulate("N1", 500)[:, 0], mfb.simulate("AR", 800, seed=1, beta=0.5)[:, 0]
    >>> mfb.compare(a, b).differs
    array([ True, False,  True,  True])
    """
    scale = whole_number("scale", scale, 1, MAX_SCALE)
    if paired and np.shape(a)[:1] == np.shape(b)[:1]:
        try:
            b = aligned(b, a)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"The two cannot be paired by date ({error}). Give both the same dates."
            ) from None
    sides = [_checked(y, which, scale, missing) for y, which in ((a, "first"), (b, "second"))]
    if paired and len(sides[0]) != len(sides[1]):
        raise InputError(
            f"Paired series must be equally long, and these have {len(sides[0]):,} and "
            f"{len(sides[1]):,} values. Keep the dates that both have, or pass paired=False."
        )
    first, second = (_figures(side, scale) for side in sides)
    pvalues = _pvalues(first, second, paired)
    return Comparison(
        float(pvalues.min()), (float(first.values[0]), float(second.values[0])),
        np.array([first.values[1:], second.values[1:]]), pvalues, (first.nobs, second.nobs),
        paired, check_level(level),
    )  # fmt: skip


def most_different(parts: Sequence[Floats]) -> tuple[int, int, float] | None:
    """The two parts that differ most, and a p-value that allows for every pair.

    Parts that cannot be compared are left out. None if fewer than two remain.
    """
    figures = {}
    for at, part in enumerate(parts):
        with suppress(InputError):
            figures[at] = _figures(_checked(part, "", 2, "keep"), 2)
    pairs = [
        (_pvalues(figures[a], figures[b], False).min(), a, b) for a, b in combinations(figures, 2)
    ]
    if not pairs:
        return None
    pvalue, first, second = min(pairs)
    return first, second, min(float(pvalue) * len(pairs), 1.0)


def _checked(y: ArrayLike, which: str, scale: int, missing: str) -> Floats:
    if np.ndim(y) == 1 and (count := np.shape(y)[0]) < LEAST_LENGTH:
        raise _too_short(which, count)
    try:
        values = as_series(y, missing=missing)
    except InputError as error:
        raise InputError(f"The {which} series cannot be compared. {error}") from None
    if (count := count_seen(values)) < LEAST_LENGTH:
        raise _too_short(which, count)
    if scale > (most := largest_scale(count)):
        raise InputError(f"The {which} series is too short for scale {scale}. Use {most} or less.")
    return values


def _too_short(which: str, count: int) -> InputError:
    return InputError(
        f"The {which} series has {count} values, and a comparison needs {LEAST_LENGTH}. Use a "
        "longer series, or a date nearer the middle."
    )


def _figures(values: Floats, scale: int) -> _Figures:
    """Each is a weighted sum of autocorrelations, whose errors come from a jackknife of blocks."""
    y, seen, nobs = standardize(values, demean=True), ~np.isnan(values), len(values)
    lags = 2**scale - 1
    size = np.clip(round(nobs**0.5), _SHORTEST_BLOCK, _LONGEST_BLOCK)
    starts = np.arange(nobs // size) * nobs // (nobs // size)
    rho, errors = np.zeros(lags), np.zeros((len(starts), lags))
    for lag in range(1, lags + 1):
        now, before, pairs = y[lag:], y[:-lag], seen[lag:] & seen[:-lag]
        # Over the pairs that exist, so that gaps do not shrink it.
        terms = now * before, masked((now**2 + before**2) / 2, pairs)
        products, squares = (np.add.reduceat(np.pad(t, (lag, 0)), starts) for t in terms)
        if (total := squares.sum()) > 0:
            rho[lag - 1] = products.sum() / total
            errors[:, lag - 1] = (products - rho[lag - 1] * squares) / np.maximum(
                total - squares, 1e-9 * total
            )
    weights = np.vstack([np.eye(1, lags), 2 * filter_bank("mfb", scale, "haar").weights])
    shares = np.r_[0, np.full(2**scale, 0.5**scale)]
    # A short series' blocks are short too, and miss some of what neighbouring blocks share.
    errors *= (1 + _SHORTFALL / seen.sum()) ** 0.5
    return _Figures(shares + weights @ rho, errors @ weights.T, int(seen.sum()))


def _pvalues(a: _Figures, b: _Figures, paired: bool) -> Floats:
    variance, doubt = np.zeros(len(a.values)), np.zeros(len(a.values))
    for parts in [a.parts - b.parts] if paired else [a.parts, b.parts]:
        # Two series that are the same but for rounding differ by nothing.
        own = np.sum(parts**2, axis=0) + 1e-20
        variance += own
        # Few blocks, or a few wild ones, leave the variance itself in doubt. They add as in Welch.
        doubt += np.maximum(np.sum(parts**4, axis=0) / 3, own**2 / (len(parts) - 1))
    df = variance**2 / doubt
    tails = 2 * stdtr(df, -np.abs(a.values - b.values) / np.sqrt(variance))
    return np.asarray(np.minimum(tails * len(tails), 1))
