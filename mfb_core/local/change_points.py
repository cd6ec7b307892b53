"""What the searches for a change share: a stretch's ends, and the correlations on each side."""

from dataclasses import dataclass

import numpy as np

from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import is_flat, standardize

# Besag and Clifford's rule: stop drawing once so many surrogates have matched the series.
MATCHES_TO_STOP = 10
_SHORTEST = 32
# A stretch runs to an end of the series unless stopping short gains this much in chi-squared.
_END_GAIN = 4
_MOST_ROUNDS = 6
_FEWEST_PAIRS = 4


@dataclass(frozen=True)
class Change:
    """The stretch that differs most from the rest, whether or not beyond chance."""

    pvalue: float
    start: int
    stop: int
    lag: int
    season: Season | None = None


def best_ends(terms: Floats, counted: Mask, start: int, stop: int) -> tuple[int, int]:
    """Move each end in turn to the largest standardised cumulative sum about the terms' mean."""
    nobs, total = len(terms), np.count_nonzero(counted)
    centred = np.where(counted, terms - terms[counted].mean(), 0.0)
    sums = np.cumulative_sum(centred, include_initial=True)
    counts = np.cumulative_sum(counted, include_initial=True, dtype=float)
    scale = np.sign(sums[stop] - sums[start]) / max(float(centred[counted].std()), 1e-300)
    shortest = min(_SHORTEST, nobs // 4, stop - start)

    def z(starts: int | slice, stops: int | slice) -> Floats:
        inside = counts[stops] - counts[starts]
        variance = np.maximum(inside * (1 - inside / total), shortest / 2)
        return np.asarray(scale * (sums[stops] - sums[starts]) / np.sqrt(variance))

    for _ in range(_MOST_ROUNDS):
        before = start, stop
        start = int(z(slice(0, stop - shortest + 1), stop).argmax())
        stop = start + shortest + int(z(start, slice(start + shortest, None)).argmax())
        if (start, stop) == before:
            break
    to_an_end = max((0, stop), (start, nobs), key=lambda ends: float(z(*ends)))
    if z(*to_an_end) ** 2 > z(start, stop) ** 2 - _END_GAIN and to_an_end != (0, nobs):
        return to_an_end
    return start, stop


def correlation_within(values: Floats, which: Mask, lag: int) -> float:
    """Pearson's, as pandas' ``autocorr`` gives it, over the pairs that lie wholly in ``which``."""
    known = which & ~np.isnan(values)
    pairs = known[lag:] & known[:-lag]
    if np.count_nonzero(pairs) < _FEWEST_PAIRS:
        return np.nan
    sides = np.array([values[lag:][pairs], values[:-lag][pairs]])
    if is_flat(sides.min(axis=1), sides.max(axis=1)).any():
        return np.nan
    later, earlier = standardize(sides, demean=True)
    return float(later @ earlier / np.sqrt((later @ later) * (earlier @ earlier)))
