"""Does a series' dependence change over time, and if so, when?"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.local.change_points import Change, correlation_within
from mfb_core.local.correlation_change import correlation_change
from mfb_core.local.season_change import can_be_tested, season_change
from mfb_core.model.unit_root import has_seasonal_means
from mfb_core.surrogates.sampling import check_draws, generator
from mfb_core.timeline.seasons import Season, as_seasons
from mfb_core.util.labels import times_of
from mfb_core.util.progress import part_of
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import as_series, check_level, unit_variance

# In a season's means, a calm value weighs at most this many times as much as an average one.
_MOST_WEIGHT = 20
_SEASONS_STREAM = 7
_MOST_STRETCHES = 4
# The part of the level that goes to the seasons' shapes; and the same if one of them shows in the
# series. Such a season counts so many times as much as one that does not.
_SEASONS_SHARE, _SHOWING_SHARE, _SHOWING_WEIGHT = 0.1, 0.34, 4
_LEAST_REST = 64


@dataclass(frozen=True, eq=False)
class Regime:
    """A stretch ``y[start:stop]`` whose dependence differs from that of the rest.

    Attributes
    ----------
    start, stop : int
        The stretch's first position, and the one after its last.
    lag : int
        The lag at which it differs.
    inside, outside : float
        The ordinary correlation at that lag, within the stretch and outside every regime of its
        kind. Each is about its own mean, and NaN where there are too few pairs.
    season : Season, optional
        Given where the season's shape is what changes. The correlations may then be alike.
    dates : tuple, optional
        The index at the stretch's first and last value, if the input was a pandas object with one.
    """

    start: int
    stop: int
    lag: int
    inside: float
    outside: float
    season: Season | None = field(default=None, repr=False)
    dates: tuple[Any, Any] | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Regimes(Tabular):
    """Whether the dependence changes, and where. `find_regimes` makes one.

    Attributes
    ----------
    pvalue : float
        For the same dependence throughout, adjusted for every lag, season and stretch.
    regimes : tuple of Regime
        The clearest first. Empty unless the p-value is at most the level.
    level : float
        The significance level.
    floor : float
        The smallest p-value that the draws could give.
    """

    pvalue: float
    regimes: tuple[Regime, ...]
    level: float
    floor: float

    @property
    def rejected(self) -> bool:
        """Whether the p-value is at most the level."""
        return self.pvalue <= self.level

    def measured_on(self, y: ArrayLike) -> "Regimes":
        """With the correlations of another series of the same length, in the same stretches."""
        values = as_series(y, missing="keep")
        return replace(self, regimes=_measured(self.regimes, values))

    def _title(self) -> str:
        outcome = "changes" if self.rejected else "shows no clear change"
        return f"The dependence {outcome}; p-value {format_pvalue(self.pvalue)}"

    def _columns(self) -> Columns:
        names = ("start", "stop", "lag", "inside", "outside")
        return {name: [getattr(regime, name) for regime in self.regimes] for name in names}


def find_regimes(
    y: ArrayLike,
    *,
    periods: Iterable[float | Season] = (),
    level: float = 0.05,
    draws: int = 499,
    seed: int = 0,
    missing: str = "raise",
    progress: Progress = None,
) -> Regimes:
    """Test whether the dependence changes over time, and name each stretch that differs.

    The series need not be white noise, and its volatility may change.

    Parameters
    ----------
    y : array_like
        One series.
    periods : sequence of float or Season
        Calendar periods, in observations. Their lags are searched beside lags 1 to 7, and so is a
        change of their shape.
    level : float
        The significance level, which decides whether stretches are named.
    draws, seed : int
        The most surrogates by each scheme, and their seed. Drawing stops once ten match [1]_.
    missing, progress
        As in `diagnose`.

    Returns
    -------
    Regimes
        With ``pvalue`` and ``regimes``.

    References
    ----------
    .. [1] Besag and Clifford (1991), Sequential Monte Carlo p-values, Biometrika 78.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N1", 2000)[:, 0]
    >>> y[800:1200] = mfb.simulate("AR", 400, seed=2, beta=0.6, lag=2)[:, 0]
    >>> (regime,) = mfb.find_regimes(y).regimes
    >>> regime.lag, round(regime.start, -2), round(regime.stop, -2)
    (2, 800, 1200)
    """
    values, level = as_series(y, missing=missing), check_level(level)
    check_draws(draws, seed)
    seen, rng = ~np.isnan(values), generator(seed, _SEASONS_STREAM)
    seasons = [s for s in as_seasons(periods, len(values)) if 3 * s.length <= len(values)]
    series = unit_variance(values)[0]
    tested = list(filter(can_be_tested, seasons))
    # Means that are only noise would leave a correlation at the season's lag.
    showing = [s for s in seasons if has_seasonal_means(series[seen], s.phases[seen])]
    seasons_share = _SHOWING_SHARE if set(tested) & set(showing) else _SEASONS_SHARE
    lags_share = 1 - seasons_share if tested else 1.0
    weights = np.array([_SHOWING_WEIGHT if season in showing else 1 for season in tested])
    reshaped, pvalues = [], []
    for index, season in enumerate(tested):
        # Each has a small part of the level, and needs finer p-values to reach it.
        adjustment = math.ceil(weights.sum() / weights[index] / seasons_share - 1e-9)
        own_progress = part_of(progress, 0.3 * index / len(tested), 0.3 * (index + 1) / len(tested))
        own = _less_seasons(series, seen, [other for other in showing if other is not season])
        change = season_change(own, seen, season, adjustment * (draws + 1) - 1, rng, own_progress)
        pvalues.append(change.pvalue * adjustment)
        if pvalues[-1] <= level:
            reshaped.append(_later_side(change, len(values)))
    series = _less_seasons(series, seen, showing)
    for change in reshaped:
        assert change.season
        sides = 2 * change.season.phases.astype(np.int64) + _within([change], len(values))
        series = _less_means(series, seen, sides)

    lags = [round(season.length) for season in seasons]
    first, correlated = _correlation_changes(
        series, seen, lags, level * lags_share, draws, seed, part_of(progress, 0.3, 1.0)
    )
    # A correlation at the season's own lag that comes or goes makes its shape drift too.
    reshaped = [one for one in reshaped if all(other.lag != one.lag for other in correlated)]
    times = times_of(y)
    regimes = [
        Regime(
            change.start, change.stop, change.lag, np.nan, np.nan, change.season,
            None if times is None else (times[change.start], times[change.stop - 1]),
        )
        for change in [*reshaped, *correlated]
    ]  # fmt: skip
    if progress:
        progress(1.0)
    pvalue = min(1.0, first / lags_share, *pvalues)
    return Regimes(pvalue, _measured(regimes, values), level, 1 / (draws + 1) / lags_share)


def _correlation_changes(
    series: Floats,
    seen: Mask,
    periods: list[int],
    level: float,
    draws: int,
    seed: int,
    progress: Progress,
) -> tuple[float, list[Change]]:
    """The first search's p-value, and the stretches. Each later search leaves those found out."""
    changes: list[Change] = []
    first_pvalue, rest = 1.0, seen
    for index in range(_MOST_STRETCHES):
        if np.ptp(series[rest]) < 1e-9:
            break
        centred = np.where(rest, series - series[rest].mean(), 0.0)
        own_progress = part_of(progress, 1 - 0.5**index, 1 - 0.5 ** (index + 1))
        gaps = None if rest.all() else rest
        change = correlation_change(centred, gaps, periods, draws, seed, own_progress)
        if not changes:
            first_pvalue = change.pvalue
        if change.pvalue > (level / 2 if changes else level):
            break
        changes.append(_apart(change, changes) if changes else _telling_side(change, series, seen))
        rest = seen & ~_within(changes, len(series))
        if np.count_nonzero(rest) < _LEAST_REST:
            break
    return first_pvalue, changes


def _less_seasons(y: Floats, seen: Mask, seasons: Sequence[Season]) -> Floats:
    for season in seasons:
        y = _less_means(y, seen, season.phases)
    return y


def _less_means(y: Floats, seen: Mask, groups: np.ndarray) -> Floats:
    """Calm stretches weigh more. A wild one's noise in the means would be a pattern in them."""
    from scipy.ndimage import uniform_filter1d  # slow to import

    def less_means(weights: Floats) -> Floats:
        means = np.bincount(groups, weights * y) / np.maximum(np.bincount(groups, weights), 1e-300)
        return np.where(seen, y - means[groups], 0.0)

    plain, window = less_means(seen.astype(float)), max(_LEAST_REST, len(y) // 8)
    totals, counts = (uniform_filter1d(x, window) for x in (plain**2, seen * 1.0))
    variances = totals / np.maximum(counts, 1e-9)
    if (least := variances[seen].mean() / _MOST_WEIGHT) <= 0:
        return plain
    return less_means(np.asarray(seen * least / np.maximum(variances, least)))


def _within(stretches: Sequence[Change | Regime], nobs: int) -> Mask:
    inside = np.zeros(nobs, dtype=bool)
    for stretch in stretches:
        inside[stretch.start : stretch.stop] = True
    return inside


def _sides(change: Change, nobs: int) -> list[Change]:
    """The stretch. Where there is a single change point, the two sides, the earlier first."""
    if 0 < change.start < change.stop < nobs:
        return [change]
    point = change.start or change.stop
    return [replace(change, start=0, stop=point), replace(change, start=point, stop=nobs)]


def _later_side(change: Change, nobs: int) -> Change:
    """Unless the earlier is much the shorter, and so is the exception."""
    first, *_ = sides = _sides(change, nobs)
    return first if 3 * (first.stop - first.start) < nobs else sides[-1]


def _telling_side(change: Change, series: Floats, seen: Mask) -> Change:
    """Of two long sides, the one that is correlated, if only one is."""
    nobs, sides = len(series), _sides(change, len(series))
    if all(3 * (side.stop - side.start) >= nobs for side in sides):
        correlated = [
            side
            for side in sides
            if abs(correlation_within(series, seen & _within([side], nobs), side.lag))
            > 3 / (side.stop - side.start) ** 0.5
        ]
        if len(correlated) == 1:
            return correlated[0]
    return _later_side(change, nobs)


def _apart(change: Change, earlier: list[Change]) -> Change:
    """Its longest part that lies outside the earlier stretches."""
    free = ~_within(earlier, change.stop)
    free[: change.start] = False
    edges = np.flatnonzero(np.diff(free, prepend=False, append=False)).reshape(-1, 2)
    start, stop = max(edges.tolist(), key=lambda ends: ends[1] - ends[0])
    return replace(change, start=start, stop=stop)


def _measured(regimes: Sequence[Regime], values: Floats) -> tuple[Regime, ...]:
    def measured(regime: Regime) -> Regime:
        alike = [other for other in regimes if other.season is regime.season]
        inside, outside = _within([regime], len(values)), ~_within(alike, len(values))
        return replace(
            regime,
            inside=correlation_within(values, inside, regime.lag),
            outside=correlation_within(values, outside, regime.lag),
        )

    return tuple(map(measured, regimes))
