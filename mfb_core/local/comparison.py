"""Do two series, or two periods of one, have the same level, spread and autocorrelation?"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.decomposition.views import lag_correlation
from mfb_core.local.dependence_figures import (
    adjusted_pvalues,
    all_figures,
    band_figures,
    seasonal_memory,
    usable_lags,
)
from mfb_core.local.level_and_spread import diebold_mariano, level_pvalues, spread_pvalues
from mfb_core.model.volatility import recent_volatility
from mfb_core.util.gaps import closed, count_seen, seen_in, spread
from mfb_core.util.labels import aligned
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import InputError, as_series, check_level, whole_number
from mfb_core.wavelets.filters import MAX_SCALE, largest_scale

#: Three blocks of ten values, the fewest that say anything of a variance.
LEAST_LENGTH = 30
# What anyone would call a difference: of means in standard deviations, of sizes as a ratio, and of
# lag-1 correlations.
_LARGE_SHIFT, _LARGE_RATIO, _LARGE_CHANGE = 1.0, 1.5, 0.5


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
        For the same level, and for the same spread. Both allow for a long, faint memory.
    sample_mean_pvalue, sample_spread_pvalue : float
        The same with the usual allowance for autocorrelation alone. For paired ``errors``, the
        second is Diebold and Mariano's.
    adjusted_means : tuple of float, optional
        With the ``rhythms`` taken out. The p-values for the level are then theirs.
    large : tuple of str
        The aspects whose difference is plain to the eye, whatever the tests say.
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
    sample_mean_pvalue: float = field(default=1.0, kw_only=True)
    sample_spread_pvalue: float = field(default=1.0, kw_only=True)
    adjusted_means: tuple[float, float] | None = field(default=None, kw_only=True)
    large: tuple[str, ...] = field(default=(), kw_only=True)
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
    def tentative(self) -> tuple[str, ...]:
        """Those that differ in these data, but may not last. None is among `differences`."""
        pvalues = {
            "level": self.sample_mean_pvalue,
            "spread": self.sample_spread_pvalue,
            "dependence": self.pvalue,
        }
        seen = (name for name, p in pvalues.items() if p <= self.level or name in self.large)
        return tuple(name for name in seen if name not in self.differences)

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
        title = (
            f"The two {outcome} at the {100 * self.level:g}% level\n  p-values  level {level}, "
            f"spread {spread}, dependence {dependence}"
        )
        if self.tentative:
            title += (
                f"\n  In these data they differ in {', '.join(self.tentative)}, which may not last"
            )
        return title

    def _columns(self) -> Columns:
        a, b = np.column_stack([self.autocorrelations, self.ratios])
        figures = ["lag 1", *(f"band {band}" for band in range(len(a) - 1))]
        return {"figure": figures, "a": a, "b": b, "pvalue": self.pvalues}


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
    horizon: int = 1,
    rhythms: tuple[ArrayLike, ArrayLike] | None = None,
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
        For forecast errors, whose spread is their mean absolute value, about zero. Paired,
        they also get the test of Diebold and Mariano [2]_.
    horizon : int
        For that test: how many steps ahead the forecasts were made.
    rhythms : pair of array_like, optional
        What seasons and cycles add to each value of ``a`` and of ``b``. It is taken out before the
        levels are compared.

    Returns
    -------
    Comparison
        With ``differences``, the ``tentative`` ones, and the figures and p-values of each.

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
    further = usable_lags(lags, sides)
    memory = max(seasonal_memory(side, further) for side in sides)
    figures = [all_figures(side, scale, further, memory) for side in sides]
    (first, second), pvalues = (side[1] for side in figures), adjusted_pvalues(figures, paired)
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
    of_spread = spread_pvalues(about[0], about[1], paired, not errors)
    if paired and errors:
        steps = whole_number("horizon", horizon, 1)
        of_spread = of_spread._replace(usual=diebold_mariano(about[0], about[1], steps))
    plain = scaled if rhythms is None else _without(rhythms, scaled, size)
    adjusted = [float(np.nanmean(side)) for side in plain]
    of_level = level_pvalues(plain[0], plain[1], paired)
    deviation = np.sqrt(np.mean([np.nanvar(side) for side in scaled]))
    is_large = {
        "level": abs(means[1] - means[0]) >= _LARGE_SHIFT * deviation,
        "spread": agree and max(sizes) >= _LARGE_RATIO * min(sizes),
        "dependence": abs(second.values[0] - first.values[0]) >= _LARGE_CHANGE,
    }
    at_lags = np.array([[lag_correlation(side, lag) for lag in further] for side in sides])
    return Comparison(
        float(pvalues.min()), (float(first.values[0]), float(second.values[0])),
        np.array([first.values[1:], second.values[1:]]), pvalues[:own], (first.nobs, second.nobs),
        paired, check_level(level),
        means=(size * means[0], size * means[1]),
        mean_pvalue=of_level.guarded, sample_mean_pvalue=of_level.usual,
        adjusted_means=None if rhythms is None else (size * adjusted[0], size * adjusted[1]),
        spreads=(size * float(spreads[0]), size * float(spreads[1])),
        spread_pvalue=of_spread.guarded if agree else 1.0,
        sample_spread_pvalue=of_spread.usual if agree else 1.0,
        large=tuple(name for name, holds in is_large.items() if holds),
        lags=further,
        lag_autocorrelations=at_lags,
        lag_pvalues=pvalues[own:],
    )  # fmt: skip


def _without(rhythms: Sequence[ArrayLike], sides: list[Floats], unit: float) -> list[Floats]:
    if [np.shape(effect) for effect in rhythms] != [side.shape for side in sides]:
        raise InputError("The rhythms do not match the series. Pass one array as long as each.")
    return [side - np.asarray(effect) / unit for side, effect in zip(sides, rhythms, strict=True)]


def compare_by_volatility(
    y: ArrayLike, *, scale: int = 2, level: float = 0.05, missing: str = "raise"
) -> Comparison:
    """Test whether a series has the same dependence in calm and in volatile times.

    A value counts as volatile if the volatility that was known one step before it, as in `steady`,
    is above its median. Nothing is chosen by looking ahead.

    Parameters
    ----------
    y : array_like
        One series of at least 60 values, oldest first.
    scale, level, missing
        As in `compare`.

    Returns
    -------
    Comparison
        With the calm side first. Its ``autocorrelations`` are slopes on the value before. The
        spreads differ by construction, so only the dependence is tested.

    References
    ----------
    .. [1] LeBaron (1992), Some relations between volatility and serial correlations in stock market
           returns, Journal of Business 65.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.compare_by_volatility(mfb.simulate("N4", 2000)[:, 0]).rejected
    False
    """
    values = as_series(y, missing=missing)
    if (count := count_seen(values)) < 2 * LEAST_LENGTH:
        raise InputError(
            f"The series has {count} values, and calm and volatile times need {LEAST_LENGTH} each. "
            "Use a longer one."
        )
    scale, seen = whole_number("scale", scale, 1, largest_scale(count // 2)), seen_in(values)
    known = recent_volatility(closed(values, seen))[1]
    is_volatile = spread((known > np.median(known)).astype(float), seen, np.nan)
    members = [is_volatile == side for side in (0, 1)]
    if min(side.sum() for side in members) < LEAST_LENGTH:
        raise InputError("The volatility hardly changes. Compare two periods instead.")
    calm, volatile = (band_figures(values, scale, after=np.roll(side, -1)) for side in members)
    pvalues = adjusted_pvalues([{1: calm}, {1: volatile}], paired=True)
    size = float(np.nanmax(np.abs(values)))
    a, b = (values[side] / size for side in members)
    return Comparison(
        float(pvalues.min()), (float(calm.values[0]), float(volatile.values[0])),
        np.array([calm.values[1:], volatile.values[1:]]), pvalues, (len(a), len(b)), False,
        check_level(level), means=(size * float(a.mean()), size * float(b.mean())),
        spreads=(size * float(a.std(ddof=1)), size * float(b.std(ddof=1))),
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
        further = usable_lags(lags, [part])
        figures[at] = all_figures(part, 2, further, seasonal_memory(part, further))
    pairs = [
        (adjusted_pvalues([figures[a], figures[b]], False).min(), a, b)
        for a, b in combinations(figures, 2)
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
