"""A stretch whose spread is plainly another. It is a description, and has no p-value."""

from dataclasses import dataclass

import numpy as np

from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

_LEAST_RATIO = 2
_MOST_BLOCKS, _SHORTEST_BLOCK = 40, 12
# Each side has so many blocks, and this share of them lie on its side of the two spreads' middle.
_FEWEST_BLOCKS, _CONSISTENT = 3, 0.9


@dataclass(frozen=True)
class SpreadChange:
    start: int
    stop: int
    #: The standard deviations within the stretch, and in the rest.
    inside: float
    outside: float


def spread_change(values: Floats) -> SpreadChange | None:
    """The likeliest stretch, if it differs twofold and in block after block, not in bursts."""
    places = np.flatnonzero(~np.isnan(values))
    count = min(_MOST_BLOCKS, len(places) // _SHORTEST_BLOCK)
    squares = standardize(values[places], demean=True) ** 2
    if count < 2 * _FEWEST_BLOCKS or not squares.any():
        return None
    edges = np.linspace(0, len(places), count + 1).astype(int)
    sums = np.cumulative_sum(squares / squares.mean(), include_initial=True)

    def misfit(starts: np.ndarray, stops: np.ndarray) -> Floats:
        """-2 log likelihood, with a variance for the stretch and another for the rest."""
        length, inside = stops - starts, sums[stops] - sums[starts]
        rest = len(places) - length
        logs = np.log(inside / length + 1e-9), np.log((sums[-1] - inside) / rest + 1e-9)
        return np.asarray(length * logs[0] + rest * logs[1])

    firsts, lasts = np.triu_indices(count + 1, _FEWEST_BLOCKS)
    # A stretch from the start is the rest of one to the end, and the later side is the one named.
    allowed = (firsts > 0) & (lasts - firsts <= count - _FEWEST_BLOCKS)
    firsts, lasts = firsts[allowed], lasts[allowed]
    ends = (lasts < count) * np.log(len(places)) * 2
    best = int((misfit(edges[firsts], edges[lasts]) + ends).argmin())
    first, last = int(firsts[best]), int(lasts[best])
    starts = np.arange(max(int(edges[first - 1]), 1), edges[first + 1])
    start, stop = int(starts[misfit(starts, edges[last]).argmin()]), int(edges[last])
    if last < count:
        stops = np.arange(edges[last - 1], edges[last + 1])
        stop = int(stops[misfit(np.array(start), stops).argmin()])
    is_inside = (np.arange(len(places)) >= start) & (np.arange(len(places)) < stop)
    size = np.abs(values[places]).max()
    inside, outside = (
        (values[places[side]] / size).std(ddof=1) for side in (is_inside, ~is_inside)
    )
    if max(inside, outside) < _LEAST_RATIO * min(inside, outside):
        return None
    blocks = np.add.reduceat(squares, edges[:-1]) / np.diff(edges)
    is_high = blocks > np.sqrt(squares[is_inside].mean() * squares[~is_inside].mean())
    agrees = is_high == (inside > outside)
    if min(agrees[first:last].mean(), np.r_[~agrees[:first], ~agrees[last:]].mean()) < _CONSISTENT:
        return None
    end = len(values) if stop == len(places) else int(places[stop])
    return SpreadChange(int(places[start]), end, float(size * inside), float(size * outside))
