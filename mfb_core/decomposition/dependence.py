"""What the noise means for a reader: which of its own past the remainder leans on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mfb_core.autocorrelation.horizon import beyond_the_horizon
from mfb_core.decomposition.noise import Noise
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

_MEMORIES = (8, 32)
_NEARLY_ALL = 0.99
# In standard errors under white noise.
_SHOWS = 1.5
# By how much one lag is preferred to a slow mean: as a rule, and where it clearly reverses.
_PLAINER, _CLEAR_REVERSAL = (1.15, 2), -0.2


@dataclass(frozen=True)
class Dependence:
    """One way in which the remainder follows its past, as a regression on it would show.

    Attributes
    ----------
    kind : str
        "lag" for the value ``lag`` steps before; "slow" for the mean of the last ``lag`` values;
        "memory" for correlation up to ``lag`` and not beyond.
    lag : int
    slope : float
        Of the remainder on that value or mean. For "memory", on the value before.
    share : float
        The share of the series' variance that this predicts.
    """

    kind: str
    lag: int
    slope: float
    share: float


def trailing_means(values: Floats, count: int) -> Floats:
    """The mean of what was seen in the ``count`` places before each. NaN for the first ones."""
    seen, centre = ~np.isnan(values), np.nanmean(values)
    sums, counts = (
        np.cumulative_sum(terms, include_initial=True)[:-1]
        for terms in (np.where(seen, values - centre, 0.0), seen * 1.0)
    )
    means, known = np.full(len(values), np.nan), counts[count:] - counts[:-count]
    means[count:] = (sums[count:] - sums[:-count]) / np.where(known > 0, known, np.nan)
    return np.asarray(centre + means)


def dependences(
    remainder: Floats,
    noise: Noise,
    share: float,
    periods: Sequence[float],
    swings: bool,
    horizon: int,
) -> tuple[Dependence, ...]:
    """``share`` is the remainder's own. A noise that ``swings`` is told as a cycle instead."""
    y = np.where(np.isnan(remainder), np.nan, standardize(remainder, demean=True))
    near = None if swings else _near(y, noise) if horizon == 1 else _beyond(y, horizon, share)
    found, left = [near] if near else [], 1 - (near.share if near else 0)
    for far in (far for far in noise.far_lags if far.lag >= horizon):
        # A rhythm whose shape drifts leaves correlation a turn later, which is no second thing.
        if far.coefficient > 0 and any(abs(far.lag / period - 1) < 0.1 for period in periods):
            continue
        one = on_the_past(y, "lag", far.lag)
        # A lag that only corrects the others does not show in the data.
        if one and one.slope * far.coefficient > 0 and not (near and near.lag == far.lag):
            found.append(
                Dependence(
                    "lag",
                    far.lag,
                    one.slope,
                    left * (min(one.share, far.coefficient**2) if found else one.share),
                )
            )
            left -= found[-1].share
    scaled = (Dependence(one.kind, one.lag, one.slope, share * one.share) for one in found)
    return tuple(sorted(scaled, key=lambda one: -one.share))


def _near(y: Floats, noise: Noise) -> Dependence | None:
    if len(noise.ma) > 1 and (first := on_the_past(y, "lag", 1)):
        return Dependence(
            "memory", len(noise.ma), first.slope, 1 - 1 / (1 + np.square(noise.ma).sum())
        )
    lags = [lag for lag, ar in enumerate(noise.ar, 1) if lag == 1 or abs(ar) > 0.1]
    options = [
        on_the_past(y, "lag", lag)
        for lag in lags or ([1] if noise.ma or noise.d or noise.slopes else [])
    ]
    if noise.d or noise.slopes or (noise.ar and noise.ma) or len(noise.ar) > 2:
        options += [on_the_past(y, "slow", count) for count in _MEMORIES if 4 * count <= len(y)]

    def plainness(one: Dependence) -> float:
        """A mean of many values always predicts a little better, so it must do so clearly."""
        return one.share * (1 if one.kind == "slow" else _PLAINER[one.slope < _CLEAR_REVERSAL])

    return max(filter(None, options), key=plainness, default=None)


def _beyond(y: Floats, horizon: int, share: float) -> Dependence | None:
    """Where no part accounts for the verdict, its most telling lag must."""
    found = beyond_the_horizon(y, horizon, min(len(y) // 3, 512))
    is_told = share > _NEARLY_ALL or found.log_pvalue <= np.log(0.05)
    return on_the_past(y, "lag", found.lag) if is_told else None


def on_the_past(y: Floats, kind: str, lag: int) -> Dependence | None:
    """With its share of the variance of ``y``; or None, if it does not show."""
    earlier = trailing_means(y, lag) if kind == "slow" else np.r_[np.full(lag, np.nan), y[:-lag]]
    pairs = np.array([earlier, y])[:, ~np.isnan(earlier + y)]
    if pairs.shape[1] < 4 or not np.ptp(pairs, axis=1).all():
        return None
    (variance, covariance), (_, own) = np.cov(pairs)
    share = float(covariance**2 / (variance * own))
    shows = share * pairs.shape[1] > _SHOWS**2
    return Dependence(kind, lag, float(covariance / variance), share) if shows else None
