"""Does a season's shape change over time, as when the peak moves from Monday to Friday?

Such a series is as correlated at the season's lag after the change as before it. So each phase's
departures from the moving average are ranked across the turns, and the turns are permuted.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from mfb_core.local.change_points import MATCHES_TO_STOP, Change, best_ends
from mfb_core.surrogates.sampling import CHUNK_ELEMENTS, sequential_pvalue
from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats, Mask, Positions, Progress

_FEWEST_TURNS, _MOST_GROUPS, _MOST_PHASES = 8, 128, 400
_FIRST_ROUND = 32
# A shape that is handed on more fully than this from turn to turn drifts, which is a change.
_MOST_CARRIED_OVER = 0.75


def can_be_tested(season: Season) -> bool:
    return bool(season.turns[-1] + 1 >= _FEWEST_TURNS and 1 < len(season.present) <= _MOST_PHASES)


def season_change(
    y: Floats, seen: Mask, season: Season, draws: int, rng: np.random.Generator, progress: Progress
) -> Change:
    """For a centred series with zeros in its gaps."""
    departures, turns = _from_the_moving_average(y, seen, season), season.turns
    count = min(int(turns[-1]) + 1, _MOST_GROUPS)
    groups = turns * count // (turns[-1] + 1)
    scores = _normal_scores(_cell_means(departures, seen, groups, season.phases))
    # Wild turns can only be exchanged with calm ones once they have the same size.
    scores = _prewhitened(scores / np.maximum(np.linalg.norm(scores, axis=1, keepdims=True), 1e-9))
    # A shape that only grows or fades changes in one direction, which has a test of its own.
    height = np.nan_to_num(_cell_means(departures, seen, 0 * turns, season.phases))[0]
    height /= max(float(np.std(scores @ height)), 1e-12)
    first, beyond = _windows(count)
    lengths, df = beyond - first, max(1, int(np.count_nonzero(scores.any(axis=0))))
    handicap = np.sqrt(2 * np.log(np.e * count / lengths))

    def by_window(rows: Floats) -> Floats:
        running = np.cumulative_sum(rows, axis=-2, include_initial=True)
        sums = running[..., beyond, :] - running[..., first, :]
        mean_square = np.vecdot(sums, sums) / (lengths * (1 - lengths / count)) / df
        # Wilson and Hilferty's cube root makes a chi-squared nearly normal.
        in_shape = (np.cbrt(mean_square) - 1) * (4.5 * df) ** 0.5 + (2 / 9 / df) ** 0.5
        in_height = np.abs(sums @ height) / np.sqrt(lengths * (1 - lengths / count))
        return np.asarray(np.maximum(in_shape, in_height) + handicap.max() - handicap)

    def rounds() -> Iterator[Floats]:
        size = min(_FIRST_ROUND, max(1, 4 * CHUNK_ELEMENTS // (len(first) * scores.shape[1])))
        for done in range(0, draws, size):
            order = rng.permuted(np.tile(np.arange(count), (min(size, draws - done), 1)), axis=1)
            yield by_window(scores[order]).max(axis=-1)[None]
            if progress:
                progress((done + len(order)) / draws)

    observed, lag = by_window(scores), round(season.length)
    if not scores.any():
        return Change(1.0, 0, len(y), lag, season)
    pvalue, _ = sequential_pvalue(float(observed.max()), rounds(), MATCHES_TO_STOP)
    best = int(observed.argmax())
    start, stop = np.searchsorted(groups, [first[best], beyond[best]]).tolist()
    inside = np.zeros(len(y), dtype=np.int64)
    inside[start:stop] = 1
    outer, inner = np.nan_to_num(_cell_means(departures, seen, inside, season.phases))
    terms = (departures - ((inner + outer) / 2)[season.phases]) * (inner - outer)[season.phases]
    return Change(pvalue, *best_ends(terms, seen, start, stop), lag, season)


def _from_the_moving_average(y: Floats, seen: Mask, season: Season) -> Floats:
    from scipy.ndimage import uniform_filter1d  # slow to import

    totals, counts = (uniform_filter1d(x, round(season.length)) for x in (y, seen * 1.0))
    departures = np.where(seen, y - totals / np.maximum(counts, 1e-9), 0.0)
    # Rounding has ranks too, and they would follow the time.
    return np.asarray(departures.round(9))


def _cell_means(y: Floats, seen: Mask, rows: np.ndarray, phases: np.ndarray) -> Floats:
    """A column a phase. NaN for an empty cell."""
    shape = int(rows.max()) + 1, int(phases.max()) + 1
    cells = (rows * shape[1] + phases)[seen]
    counts, sums = (np.bincount(cells, w, shape[0] * shape[1]) for w in (None, y[seen]))
    return np.asarray(np.where(counts > 0, sums / np.maximum(counts, 1), np.nan).reshape(shape))


def _normal_scores(means: Floats) -> Floats:
    """Of each column's midranks, with zero for an empty cell."""
    scores = np.zeros_like(means)
    for column, values in zip(scores.T, means.T, strict=True):
        known = ~np.isnan(values)
        _, which, ties = np.unique(values[known], return_inverse=True, return_counts=True)
        if len(ties) > 1:
            column[known] = ndtri((np.cumsum(ties) - ties / 2)[which] / known.sum())
            column[known] -= column[known].mean()
    return scores


def _prewhitened(scores: Floats) -> Floats:
    """A shape that is handed on from turn to turn is constant dependence, and no change."""
    if not scores.any():
        return scores
    slope = float(np.sum(scores[1:] * scores[:-1]) / np.sum(scores**2))
    # Each column was centred, which biases the slope down (Nickell, 1981).
    slope = float(np.clip(slope + (1 + 2 * slope) / len(scores), 0, _MOST_CARRIED_OVER))
    innovations = np.vstack([scores[:1] * (1 - slope**2) ** 0.5, scores[1:] - slope * scores[:-1]])
    innovations -= innovations.mean(axis=0)
    return np.asarray(innovations / np.sqrt(np.mean(innovations[:, scores.any(axis=0)] ** 2)))


def _windows(count: int) -> tuple[Positions, Positions]:
    """Of three turns or more, up to half of them: a longer one is the rest of a shorter."""
    lengths = np.unique(np.geomspace(3, (count + 1) // 2, 10).round().astype(int))
    pairs = {
        (start, start + length)
        for length in lengths.tolist()
        for start in [*range(0, count - length, max(1, length // 4)), count - length]
    }
    first, beyond = np.array(sorted(pairs)).T
    return first, beyond
