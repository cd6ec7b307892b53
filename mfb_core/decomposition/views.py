"""The numbers behind the one chart that shows each finding."""

from dataclasses import dataclass

import numpy as np

from mfb_core.autocorrelation.lag_sums import LagSums, lag_products, pair_shares, power_spectrum
from mfb_core.autocorrelation.portmanteau import variance_ratio_excess
from mfb_core.decomposition.colour import fitted_spectrum
from mfb_core.decomposition.result import Decomposition
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

_GROUPS = 10


@dataclass(frozen=True, eq=False)
class View:
    x: Floats
    y: Floats
    #: Two standard errors, where the points have them.
    margin: Floats | None = None


def lag_correlation(values: Floats, lag: int) -> float:
    """Pearson's, over the pairs that exist."""
    pairs = np.array([values[lag:], values[:-lag]])
    pairs = pairs[:, ~np.isnan(pairs).any(axis=0)]
    is_defined = pairs.shape[1] > 2 and np.ptp(pairs, axis=1).all()
    return (
        float(np.asarray(np.corrcoef(standardize(pairs, demean=True)))[0, 1]) if is_defined else 0.0
    )


def later_by_earlier(values: Floats, lag: int) -> View:
    """The mean of the later value, in groups by the size of the earlier one."""
    earlier, later = values[:-lag], values[lag:]
    pairs = ~np.isnan(earlier + later)
    earlier, later = earlier[pairs], later[pairs]
    count = int(np.clip(len(earlier) // 15, 3, _GROUPS))
    groups = np.searchsorted(np.quantile(earlier, np.arange(1, count) / count), earlier)
    means = means_by_phase(later, groups)
    return View(means_by_phase(earlier, groups).y, means.y, means.margin)


def means_by_phase(values: Floats, phases: np.ndarray) -> View:
    values, phases = values[seen := ~np.isnan(values)], phases[seen]
    counts = np.bincount(phases)
    present = np.flatnonzero(counts)
    means = np.bincount(phases, values) / np.maximum(counts, 1)
    squares = np.bincount(phases, (values - means[phases]) ** 2)
    return View(
        present.astype(float), means[present], 2 * squares[present] ** 0.5 / counts[present]
    )


def highest_each_turn(values: Floats, season: Season) -> np.ndarray:
    """The phase with the highest mean, in each turn that has all its phases."""
    seen, count, turns = ~np.isnan(values), int(season.phases.max()) + 1, season.turns
    cells, size = (turns * count + season.phases)[seen], (turns[-1] + 1) * count
    sizes, sums = (
        np.bincount(cells, w, size).reshape(-1, count)[:, season.present]
        for w in (None, values[seen])
    )
    whole = sizes.all(axis=1)
    return np.asarray(season.present[(sums[whole] / sizes[whole]).argmax(axis=1)])


def profiles_by_side(values: Floats, season: Season, start: int, stop: int) -> Floats:
    """Each phase's mean departure from its own turn's mean: within a stretch, and in the rest."""
    turns, time = means_by_phase(values, season.turns), np.arange(len(values))
    departures = values - np.interp(season.turns, turns.x, turns.y)
    profiles = np.full((2, int(season.phases.max()) + 1), np.nan)
    inside = (start <= time) & (time < stop)
    for profile, side in zip(profiles, (inside, ~inside), strict=True):
        means = means_by_phase(departures[side], season.phases[side])
        profile[means.x.astype(int)] = means.y
    return profiles


def phase_margin(values: Floats, season: Season) -> float:
    """Two standard errors of a typical phase's mean, beside the other phases of the same turn."""
    turns = means_by_phase(values, season.turns)
    within = values - np.interp(season.turns, turns.x, turns.y)
    return float(np.median(np.asarray(means_by_phase(within, season.phases).margin)))


def periodogram(values: Floats) -> View:
    """The variance at each frequency, from the lowest, as a multiple of white noise's."""
    centred = standardize(values, demean=True)
    power = power_spectrum(centred, len(values))
    steps = np.arange(2, len(power))
    return View(steps / (2 * steps[-1]), power[steps] / (centred @ centred))


def background(values: Floats, found: Decomposition) -> View:
    """The fitted noise's spectrum, at the frequencies and in the unit of `periodogram`."""
    if found.leaves_nothing:
        return View(np.zeros(0), np.zeros(0))
    shape, left = fitted_spectrum(found.noise, len(values))[2:], periodogram(found.remainder)
    size = np.nanmax(np.abs(values))
    share = np.nanvar(found.remainder / size) / np.nanvar(values / size)
    return View(left.x, shape * share * np.mean(left.y / shape))


def in_logarithmic_bins(view: View, count: int) -> View:
    """The mean in each bin. Where the points are sparse, each is its own bin."""
    if not len(view.x):
        return view
    edges = np.geomspace(view.x[0], view.x[-1], count + 1)[:-1]
    starts = np.unique(np.searchsorted(view.x, edges))
    sizes = np.diff(starts, append=len(view.x))
    return View(np.add.reduceat(view.x, starts) / sizes, np.add.reduceat(view.y, starts) / sizes)


def density_of_white_noise(values: Floats, rate: float) -> float:
    """The one-sided amplitude density, per root hertz, of white noise with their variance."""
    size = np.nanmax(np.abs(values))
    return float(size * np.nanstd(values / size) * np.sqrt(2 / rate))


def ratios_by_horizon(values: Floats) -> View:
    """Lo and MacKinlay's variance ratios, with the range of white noise around 1."""
    horizons = np.unique(np.geomspace(2, max(4, min(len(values) // 6, 256)), 16).round())
    rows, lags = standardize(values, demean=True)[None], int(horizons[-1])
    products = lag_products(rows, lags, circular=False)
    squares = lag_products(rows, lags, circular=False, squared=True)
    shares = pair_shares(seen_in(values), lags, circular=False)
    sums = LagSums(products[:, :1], products[:, 1:] / shares, squares[:, 1:].clip(0) / shares**2)
    excess, error = variance_ratio_excess(sums, horizons)
    return View(horizons, 1 + excess[0], 2 * error[0])


def band_shares(values: Floats, scale: int) -> Floats:
    """The periodogram's share in each of the 2^scale equal bands."""
    power = power_spectrum(standardize(values, demean=True), len(values))[1:] + 1e-300
    bands = np.minimum(np.arange(1, len(power) + 1) * 2**scale // len(power), 2**scale - 1)
    return np.asarray(np.bincount(bands, power, 2**scale) / power.sum())
