"""Choose the few regressors that describe a series best, one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfb_core.patterns import cycle, episode, lag, season, shift, slow, trend
from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.util.least_squares import Projection
from mfb_core.util.types import Floats

#: Each offers its likeliest candidates to explain what the chosen ones have left.
KINDS = (season, trend, slow, lag, shift, cycle, episode)
#: A gain must pass its penalty by this much to be a clear finding.
CLEAR_EXCESS = 4
# White noise has been rejected, so the first choice is worth naming on less, if it gains at all.
_FIRST_EXCESS, _FIRST_GAIN = -5, 6
_MOST_TERMS = 6
# Below this gain, a burst of volatility could be the whole of it.
_DOUBTFUL_GAIN = 60
# The robust statistic is at most the number of values that carry it. Below this, one or two do.
_FEW_VALUES = 2.5
# With this share of the variance left, the rest is rounding.
_EXHAUSTED = 1e-9


@dataclass(frozen=True, eq=False)
class Selection:
    chosen: tuple[Candidate, ...]
    #: The sum of their gains less their penalties.
    excess: float
    projection: Projection
    left: Floats

    def adding(self, candidate: Candidate, y: Floats) -> "Selection":
        projection = self.projection.with_block(candidate.block)
        left = projection.residuals(y)
        before, after = np.maximum([self.left @ self.left, left @ left], _EXHAUSTED * len(y))
        gain = len(y) * float(np.log(before / after))
        if gain > 0:
            robust, plain = self._lagrange_multipliers(candidate)
            if gain < _DOUBTFUL_GAIN or robust < _FEW_VALUES:
                gain *= min(1, 1.5 * robust / max(plain, 1e-300))
        excess = self.excess + gain - candidate.penalty
        return Selection((*self.chosen, candidate), excess, projection, left)

    def _lagrange_multipliers(self, candidate: Candidate) -> tuple[float, float]:
        """The statistic that allows for changing volatility, and the plain one."""
        left, block = self.left, candidate.block
        if candidate.pattern.season:
            sums = (block.T @ left) ** 2
            robust = np.sum(sums / np.maximum(block.T @ left**2, 1e-300))
            plain = np.sum(sums / np.maximum(block.sum(axis=0), 1))
        else:
            block = self.projection.residuals(block)
            scores, sums = block * left[:, None], left @ block
            robust = sums @ np.linalg.pinv(scores.T @ scores, 1e-9) @ sums
            plain = sums @ np.linalg.pinv(block.T @ block, 1e-9) @ sums
        return float(robust), float(plain / np.mean(left**2))


def select(search: Search, given: Sequence[Candidate] = ()) -> Selection:
    """``given`` are in, whatever they gain."""
    y = search.kept
    empty = Selection((), 0.0, Projection.on_constant(len(y)), y)
    if given:
        for candidate in given:
            empty = replace(empty.adding(candidate, y), excess=CLEAR_EXCESS)
        return _pruned(_completed(empty, search), empty, y)
    firsts = [
        selection
        for selection in _best_of_each_kind(empty, search)
        if selection.excess >= max(_FIRST_EXCESS, _FIRST_GAIN - selection.chosen[0].penalty)
    ]
    if not firsts:
        return empty
    best, *others = firsts
    # One broad first choice can stand in for two better ones, so its rival is followed up too.
    starts = [best, *(other for other in others[:1] if other.excess >= CLEAR_EXCESS)]
    pairs = _pairs_with_a_shift(empty, search)
    starts += [pair for pair in pairs if pair.excess >= best.excess + 2 * CLEAR_EXCESS]
    outcomes = [_pruned(_completed(start, search), empty, y) for start in starts]
    return max(
        outcomes, key=lambda selection: selection.excess - CLEAR_EXCESS * len(selection.chosen)
    )


def _pairs_with_a_shift(empty: Selection, search: Search) -> Iterator[Selection]:
    """An episode's two ends, and a step against a trend, explain little one at a time."""

    def with_shift(*others: Candidate) -> Selection:
        selection = empty
        for other in others:
            selection = selection.adding(other, search.kept)
        return selection.adding(
            next(shift.candidates(Step(search, selection.left, others))), search.kept
        )

    yield with_shift(*trend.candidates(Step(search, search.kept, ())))
    episode = with_shift()
    # Each end is dated afresh, given the other.
    for _ in range(3):
        episode = with_shift(episode.chosen[-1])
        if episode.excess < 0:
            return
    yield episode


def _best_of_each_kind(selection: Selection, search: Search) -> list[Selection]:
    step, best = Step(search, selection.left, selection.chosen), []
    for kind in KINDS:
        larger = (
            selection.adding(c, search.kept)
            for c in kind.candidates(step)
            if c not in selection.chosen
        )
        best.append(max(larger, key=lambda one: one.excess, default=None))
    return sorted(filter(None, best), key=lambda one: -one.excess)


def _completed(selection: Selection, search: Search) -> Selection:
    while len(selection.chosen) < _MOST_TERMS and np.mean(selection.left**2) > _EXHAUSTED:
        larger = _best_of_each_kind(selection, search)[0]
        if larger.excess < selection.excess + CLEAR_EXCESS:
            break
        selection = larger
    return selection


def _pruned(selection: Selection, empty: Selection, y: Floats) -> Selection:
    """Without the early choices that later ones have made needless."""

    def without_one() -> Iterator[Selection]:
        for unwanted in selection.chosen[len(empty.chosen) : -1]:
            rest = empty
            for candidate in selection.chosen[len(empty.chosen) :]:
                rest = rest if candidate is unwanted else rest.adding(candidate, y)
            if rest.adding(unwanted, y).excess < rest.excess + CLEAR_EXCESS:
                yield rest

    smaller = next(without_one(), None)
    return selection if smaller is None else _pruned(smaller, empty, y)
