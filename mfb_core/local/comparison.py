"""Do two series, or two periods of one, have the same level, spread and autocorrelation?"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr

from mfb_core.decomposition.views import lag_correlation
from mfb_core.local.level_and_spread import level_pvalue, spread_pvalue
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
# A further lag's blocks hold this many of it, and a series this many blocks.
_LAGS_A_BLOCK, _FEWEST_BLOCKS = 2, 4
# Where such a lag is this strongly correlated, every figure's blocks hold this many of it.
_STRONG, _LAGS_A_LONG_BLOCK = 0.3, 12


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Tabular):
    """Two series' levels, spreads and dependence, side by side. `compare` makes one.

    Attributes
    ----------
    pvalue : float
        For the same dependence: equal correlations and band shares, Bonferroni-adjusted.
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
    means, spreads : tuple of float
        Each series' mean, and its standard deviation. For ``errors``, its mean absolute value.
    mean_pvalue, spread_pvalue : float
        For the same level, and for the same spread.
    lags : tuple of int
        The further lags that were compared.
    lag_autocorrelations : ndarray
        At those lags, with a row a series.
    lag_pvalues : ndarray
        For each of them, with the adjustment of ``pvalues``.
    """

    pvalue: float
    autocorrelations: tuple[float, float]
    ratios: Floats
    pvalues: Floats
    nobs: tuple[int, int]
    paired: bool
    level: float
    means: tuple[float, float] = field(default=(np.nan, np.nan), kw_only=True)
    mean_pvalue: float = field(default=1.0, kw_only=True)
    spreads: tuple[float, float] = field(default=(np.nan, np.nan), kw_only=True)
    spread_pvalue: float = field(default=1.0, kw_only=True)
    lags: tuple[int, ...] = field(default=(), kw_only=True)
    lag_autocorrelations: Floats = field(default_factory=lambda: np.zeros((2, 0)), kw_only=True)
    lag_pvalues: Floats = field(default_factory=lambda: np.zeros(0), kw_only=True)

    @property
    def differences(self) -> tuple[str, ...]:
        """Those of "level", "spread" and "dependence" that differ, each by a test of its own."""
        pvalues = {
            "level": self.mean_pvalue,
            "spread": self.spread_pvalue,
            "dependence": self.pvalue,
        }
        return tuple(name for name, pvalue in pvalues.items() if pvalue <= self.level)

    @property
    def rejected(self) -> bool:
        """Whether their dependence differs beyond chance."""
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
        outcome = "do not differ beyond chance"
        if self.differences:
            outcome = f"differ in {', '.join(self.differences)}"
        level, spread, dependence = map(
            format_pvalue, (self.mean_pvalue, self.spread_pvalue, self.pvalue)
        )
        return (
            f"The two {outcome} at the {100 * self.level:g}% level\n  p-values  level {level}, "
            f"spread {spread}, dependence {dependence}"
        )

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
    lags: Iterable[int] = (),
    errors: bool = False,
) -> Comparison:
    """Test whether two series have the same level, the same spread and the same dependence.

    Dependence is the lag-1 autocorrelation and the Haar band shares, and does not depend on the
    units. Neither series need be white noise. Where they are two periods, the date between them
    must not have been chosen by looking at the data.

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
    lags : sequence of int
        Further lags whose autocorrelations count as dependence, such as 7 for daily data. One
        that either series does not hold eight times is left out.
    errors : bool
        For forecast errors, whose spread is their mean absolute value, about zero. Paired, that
        is the test of Diebold and Mariano [2]_.

    Returns
    -------
    Comparison
        With ``differences``, and the figures and p-values of each.

    References
    ----------
    .. [1] Künsch (1989), The jackknife and the bootstrap for general stationary observations,
           Annals of Statistics 17.
    .. [2] Diebold and Mariano (1995), Comparing predictive accuracy, Journal of Business & Economic
           Statistics 13.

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
    further = _usable(lags, sides)
    memory = max(_memory(side, further) for side in sides)
    figures = [_all_figures(side, scale, further, memory) for side in sides]
    (first, second), pvalues = (side[1] for side in figures), _adjusted(figures, paired)
    own = len(first.values)
    size = max(float(np.nanmax(np.abs(side))) for side in sides)
    scaled = [side / size for side in sides]
    if paired:
        scaled = [np.where(np.isnan(scaled[0] + scaled[1]), np.nan, side) for side in scaled]
    means = [float(np.nanmean(side)) for side in scaled]
    about = [side if errors else side - mean for side, mean in zip(scaled, means, strict=True)]
    spreads = [np.nanmean(np.abs(y)) if errors else np.nanstd(y, ddof=1) for y in about]
    # The test is of absolute values, and must not back standard deviations that say the opposite.
    sizes = [np.nanmean(np.abs(y)) for y in about]
    agree = (spreads[1] > spreads[0]) == (sizes[1] > sizes[0])
    at_lags = np.array([[lag_correlation(side, lag) for lag in further] for side in sides])
    return Comparison(
        float(pvalues.min()), (float(first.values[0]), float(second.values[0])),
        np.array([first.values[1:], second.values[1:]]), pvalues[:own], (first.nobs, second.nobs),
        paired, check_level(level),
        means=(size * means[0], size * means[1]),
        mean_pvalue=level_pvalue(scaled[0], scaled[1], paired),
        spreads=(size * float(spreads[0]), size * float(spreads[1])),
        spread_pvalue=spread_pvalue(about[0], about[1], paired, not errors) if agree else 1.0,
        lags=further,
        lag_autocorrelations=at_lags,
        lag_pvalues=pvalues[own:],
    )  # fmt: skip


def most_different(
    parts: Sequence[Floats], lags: Iterable[int] = ()
) -> tuple[int, int, float] | None:
    """The two parts whose dependence differs most, with a p-value adjusted for every pair.

    Parts that cannot be compared are left out. None if fewer than two remain.
    """
    usable = {}
    for at, part in enumerate(parts):
        with suppress(InputError):
            usable[at] = _checked(part, "", 2, "keep")
    figures = {}
    for at, part in usable.items():
        further = _usable(lags, [part])
        figures[at] = _all_figures(part, 2, further, _memory(part, further))
    pairs = [
        (_adjusted([figures[a], figures[b]], False).min(), a, b)
        for a, b in combinations(figures, 2)
    ]
    if not pairs:
        return None
    pvalue, first, second = min(pairs)
    return first, second, min(float(pvalue) * len(pairs), 1.0)


def _usable(lags: Iterable[int], sides: Sequence[Floats]) -> tuple[int, ...]:
    longest = min(map(count_seen, sides)) // (_LAGS_A_BLOCK * _FEWEST_BLOCKS)
    wanted = sorted({whole_number("A lag", lag, 1) for lag in lags})
    return tuple(lag for lag in wanted if 1 < lag <= longest)


def _memory(values: Floats, lags: Sequence[int]) -> int:
    return max((lag for lag in lags if abs(lag_correlation(values, lag)) > _STRONG), default=0)


def _all_figures(
    values: Floats, scale: int, lags: Sequence[int], memory: int
) -> dict[int, _Figures]:
    """Lag 1 with the bands, and then each further lag, which needs longer blocks."""
    shortest = min(_LAGS_A_LONG_BLOCK * memory, len(values) // (2 * _FEWEST_BLOCKS))
    figures = {1: _figures(values, scale, shortest)}
    for lag in lags:
        figures[lag] = _jackknifed(
            values, [lag], np.ones((1, 1)), max(shortest, _LAGS_A_BLOCK * lag)
        )
    return figures


def _adjusted(sides: Sequence[dict[int, _Figures]], paired: bool) -> Floats:
    """Bonferroni's p-values for the figures that both sides have."""
    first, second = sides
    tails = np.concatenate(
        [_tails(first[lag], second[lag], paired) for lag in first if lag in second]
    )
    return np.asarray(np.minimum(tails * len(tails), 1))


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


def _figures(values: Floats, scale: int, shortest: int) -> _Figures:
    """The lag-1 autocorrelation, and each band's share."""
    lags = 2**scale - 1
    weights = np.vstack([np.eye(1, lags), 2 * filter_bank("mfb", scale, "haar").weights])
    figures = _jackknifed(values, range(1, lags + 1), weights, shortest)
    return replace(figures, values=np.r_[0, np.full(2**scale, 0.5**scale)] + figures.values)


def _jackknifed(
    values: Floats, lags: Sequence[int], weights: Floats, shortest: int = 0
) -> _Figures:
    """Weighted sums of autocorrelations, whose errors come from a jackknife of blocks."""
    y, seen, nobs = standardize(values, demean=True), ~np.isnan(values), len(values)
    size = max(shortest, int(np.clip(round(nobs**0.5), _SHORTEST_BLOCK, _LONGEST_BLOCK)))
    starts = np.arange(nobs // size) * nobs // (nobs // size)
    rho, errors = np.zeros(len(lags)), np.zeros((len(starts), len(lags)))
    for at, lag in enumerate(lags):
        now, before, pairs = y[lag:], y[:-lag], seen[lag:] & seen[:-lag]
        # Over the pairs that exist, so that gaps do not shrink it.
        terms = now * before, masked((now**2 + before**2) / 2, pairs)
        products, squares = (np.add.reduceat(np.pad(t, (lag, 0)), starts) for t in terms)
        if (total := squares.sum()) > 0:
            rho[at] = products.sum() / total
            errors[:, at] = (products - rho[at] * squares) / np.maximum(
                total - squares, 1e-9 * total
            )
    # A short series' blocks are short too, and miss some of what neighbouring blocks share.
    errors *= (1 + _SHORTFALL / seen.sum()) ** 0.5
    return _Figures(weights @ rho, errors @ weights.T, int(seen.sum()))


def _tails(a: _Figures, b: _Figures, paired: bool) -> Floats:
    variance, doubt = np.zeros(len(a.values)), np.zeros(len(a.values))
    for parts in [a.parts - b.parts] if paired else [a.parts, b.parts]:
        # Two series that are the same but for rounding differ by nothing.
        own = np.sum(parts**2, axis=0) + 1e-20
        variance += own
        # Few blocks, or a few wild ones, leave the variance itself in doubt. They add as in Welch.
        doubt += np.maximum(np.sum(parts**4, axis=0) / 3, own**2 / (len(parts) - 1))
    df = variance**2 / doubt
    return np.asarray(2 * stdtr(df, -np.abs(a.values - b.values) / np.sqrt(variance)))
