"""A level that is another from one value on, for good or for a while."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mfb_core.decomposition.part import Part
from mfb_core.decomposition.scan import STEP, Scan
from mfb_core.decomposition.term import Group, Offer, Term, one_row
from mfb_core.decomposition.terms.slope import Line, has_a_line
from mfb_core.util.gaps import closed
from mfb_core.util.types import Floats, Mask

# A level that lasts for fewer values than this is an outlier or two.
_SHORTEST = 3
# An episode that is longer than this share of the series is the usual level.
_LONGEST = 0.6
# Among other steps, only one that is shorter than this share is told as an episode.
_BRIEF = 0.08


@dataclass(frozen=True, eq=False)
class Step(Term):
    position: int

    parameters = 2

    def made_columns(self) -> Floats:
        return one_row(self.sample.time >= self.position)

    @property
    def price(self) -> float:
        return 3 * self.sample.log_length

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        sample, is_free = scan.sample, _free_dates(scan)
        date, gain = scan.best_date(scan.gains(STEP) * is_free, _SHORTEST)
        yield Offer((cls(sample, date),), scan.saving(gain))
        if not has_a_line(scan.model):
            line = Line(sample)
            date, gain = scan.best_date(scan.gains(STEP, line.columns[0]) * is_free, _SHORTEST)
            yield Offer((line, cls(sample, date)), scan.saving(gain))

    def parts(self, group: Group) -> Iterator[Part]:
        at = self.position
        yield group.part("step", lambda y: y[at] - y[at - 1], position=at, start=at)


@dataclass(frozen=True, eq=False)
class Episode(Term):
    start: int
    stop: int

    parameters = 3
    stands_for = 2

    def made_columns(self) -> Floats:
        return one_row((self.sample.time >= self.start) & (self.sample.time < self.stop))

    @property
    def price(self) -> float:
        return 4.8 * self.sample.log_length

    @classmethod
    def offers(cls, scan: Scan) -> Iterator[Offer]:
        """The best of windows of doubling lengths, with each end then dated given the other."""
        sample = scan.sample
        gain, start, stop = max(_best_windows(scan))
        if scan.saving(gain) < 2 * sample.log_length:
            return
        for _ in range(2):
            gains = scan.gains(STEP, Step(sample, start).columns[0])
            stop, gain = scan.best_date(gains * (sample.time >= start + _SHORTEST), _SHORTEST)
            gains = scan.gains(STEP, Step(sample, stop).columns[0])
            start, gain = scan.best_date(gains * (sample.time <= stop - _SHORTEST), _SHORTEST)
        if (
            not (gain and _free_dates(scan)[[start, stop]].all())
            or stop - start < sample.shortest_event
        ):
            return
        episode = cls(sample, start, stop)
        is_brief = stop - start < _BRIEF * sample.nobs
        if is_brief and not scan.holds_locally(episode.columns[0], start, stop, episode.price):
            return
        yield Offer((Step(sample, start), Step(sample, stop)), scan.saving(gain))
        if stop - start <= _LONGEST * sample.nobs:
            yield Offer((episode,), scan.saving(scan.gain(episode.columns[0])))

    def parts(self, group: Group) -> Iterator[Part]:
        start, stop, sample = self.start, self.stop, self.sample

        def height(y: Floats) -> float:
            return float(y[start:stop].mean() - y[0])

        whole = group.part("episode", height, position=start, start=start, stop=stop)
        steps = [term for term in group.model.terms if isinstance(term, Step | Episode)]
        if len(steps) == 1 or stop - start < _BRIEF * sample.nobs:
            yield whole
            return
        there = np.where(sample.time < stop, group.effect, group.effect[stop - 1])
        for at, sign, effect in ((start, 1, there), (stop, -1, group.effect - there)):
            effect = effect - closed(effect, sample.seen).mean()
            yield replace(
                whole, kind="step", size=float(effect[at] - effect[at - 1]), position=at, start=at,
                stop=sample.nobs, effect=effect, share=group.share(effect),
                relative=whole.relative and sign * whole.relative,
            )  # fmt: skip


def _free_dates(scan: Scan) -> Mask:
    """A level that lasts for a value or two beside a step is a slow step, or an outlier."""
    is_free = np.ones(scan.sample.nobs, dtype=bool)
    for term in scan.model.terms:
        dates = (term.position,) if isinstance(term, Step) else ()
        for date in (term.start, term.stop) if isinstance(term, Episode) else dates:
            is_free[max(date - 2 * _SHORTEST + 1, 0) : date + 2 * _SHORTEST] = False
    return is_free


def _best_windows(scan: Scan) -> Iterator[tuple[float, int, int]]:
    """For each length: about the squares that the best window saves, its start and its stop."""
    nobs, sums, response = scan.sample.nobs, scan.sums(STEP), scan.response(STEP)
    weights = np.cumulative_sum(scan.whitening.roots**2, include_initial=True)
    for length in (2**power for power in range(2, (nobs - 3).bit_length())):
        stride = max(1, length // 8)
        starts, stops = slice(1, nobs - length, stride), slice(1 + length, nobs, stride)
        inside = sums[:, starts] - sums[:, stops]
        after = response[length:] - response[:-length]
        raw = (response[:length] @ response[:length] + after @ after) / length
        raw = raw * np.maximum(weights[stops] - weights[starts], 1)
        squares = np.maximum(raw - np.einsum("ij,ij->j", inside[1:], inside[1:]), 0.1 * raw)
        gains = inside[0] ** 2 / squares
        start = 1 + stride * int(gains.argmax())
        yield float(gains.max()), start, start + length
