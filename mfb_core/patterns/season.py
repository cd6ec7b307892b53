"""A shape that repeats exactly: a mean for each phase of a period."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Self, cast

import numpy as np
from scipy.special import chdtri

from mfb_core.patterns import cycle
from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.patterns.pattern import Pattern, Repeating
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.least_squares import Block, dummy_block
from mfb_core.util.types import Floats

# A cycle may be this harmonic of a period, or a lower one.
_HARMONICS = 6
_MOST_PHASES = 400


class Seasonal(Repeating):
    kind = "season"
    season: Season
    #: Each phase's departure from the mean.
    profile: Floats

    def regressors(self, centred: Floats) -> Block:
        return dummy_block(self.season.phases)

    def sized(self, weights: Floats, block: Block, unit: float, nobs: int) -> Self:
        profile = unit * (weights - (block @ weights).mean())
        # A phase that was never seen is taken to be ordinary.
        profile[absent := block.sum(axis=0) == 0] = 0
        size = float(np.ptp(profile[~absent]))
        return replace(self, coefficient=size, profile=profile)

    def is_twin(self, other: Pattern, nobs: int) -> bool:
        return isinstance(other, Seasonal) and round(self.length, 1) == round(other.length, 1)

    def _added(self, centred: Floats) -> Floats:
        return np.asarray(self.profile[self.season.phases])


def _priced(season: Season, for_the_search: float = 0) -> tuple[Seasonal, float]:
    df = len(season.present) - 1
    return Seasonal.of(season.length, season), float(chdtri(df, 0.002)) + df / 2 + for_the_search


def whole(search: Search, season: Season) -> Candidate:
    return search.standing(*_priced(season))


def listed(search: Search) -> list[Candidate]:
    """The given seasons that come round often enough."""
    return [
        whole(search, season)
        for season in search.seasons
        if 3 * season.length <= len(search.y) + 1 and 1 < len(season.present) <= _MOST_PHASES
    ]


def candidates(step: Step) -> Iterator[Candidate]:
    """A shape that repeats exactly needs no calendar to be a season, only to be found."""
    search, nobs, period = step.search, len(step.in_place), step.best_period
    yield from (given := listed(search))
    if search.calendar:
        yield from (_one_phase(one, step.left) for one in given if one not in step.chosen)
    multiples = (round(times * period) for times in range(1, _HARMONICS + 1))
    repeats = [step.best_lags[0], *(n for n in multiples if is_harmonic(period, n, nobs))]
    chosen_lengths = list(step.lengths(Seasonal))
    known = [*chosen_lengths, *(c.pattern.reach for c in given)]
    for length in range(2, min(_MOST_PHASES, len(search.kept) // 3) + 1):
        if all(repeat % length for repeat in repeats) or any(
            length % t == 0 for t in chosen_lengths
        ):
            continue
        if all(abs(length / other - 1) > 0.05 for other in known):
            yield search.candidate(*_priced(as_season(length, nobs), 2 * search.log))


def _one_phase(every: Candidate, left: Floats) -> Candidate:
    """A payday need not pay for the thirty days that are ordinary."""
    gains = (every.block.T @ left) ** 2 / np.maximum(every.block.sum(axis=0), 1)
    penalty = float(chdtri(1, 0.0005 / len(gains)))
    return Candidate(every.pattern, every.block[:, [gains.argmax()]], penalty)


def shortest(search: Search, candidate: Candidate) -> Candidate:
    """An unlisted season by its true period: 14 may be 7 twice, and 103 a cycle of 10.3."""
    if not (season := candidate.pattern.season):
        return candidate
    if any(season in (given, given.finer) for given in search.seasons):
        return whole(search, season)
    length, phases, y = int(season.length), search.rows(season.phases), search.kept
    means = np.bincount(phases, y, length) / np.maximum(np.bincount(phases, minlength=length), 1)
    noise = np.var(y - means[phases]) * length**2 / len(y)
    power = np.abs(np.fft.rfft(means)[1:]) ** 2 - noise
    for turns in range(length // 2, 1, -1):
        if (kept := power[turns - 1 :: turns].sum()) > 0.8 * power.sum():
            if length % turns == 0:
                if search.refine and power.sum() - kept > max(
                    0.02 * kept, 8 * noise * len(power) ** 0.5
                ):
                    continue
                return search.candidate(*_priced(as_season(length // turns, len(search.y))))
            if turns > _HARMONICS:
                return cycle.of_period(search, length / turns)
    is_sine = length > 3 and power[0] > 0.95 * power.sum()
    return cycle.of_period(search, length) if is_sine else candidate


def is_harmonic(period: float, base: float, nobs: int) -> bool:
    """Whether ``period`` goes a small whole number of times into ``base``, within resolution."""
    times = round(base / period)
    return 1 <= times <= _HARMONICS and abs(1 / period - times / base) <= 0.3 / nobs


def unnested(patterns: list[Pattern]) -> list[Pattern]:
    """A week by times of day holds the day's shape too. That part goes to the day."""
    patterns = list(patterns)
    seasons = [at for at, pattern in enumerate(patterns) if isinstance(pattern, Seasonal)]
    for first, second in combinations(seasons, 2):
        short, long = cast(list[Seasonal], [patterns[first], patterns[second]])
        within, phases = np.zeros(len(long.profile), np.intp), short.season.phases
        within[long.season.phases] = phases
        if np.array_equal(within[long.season.phases], phases):
            effect = long.profile[long.season.phases]
            shared = np.bincount(phases, effect) / np.bincount(phases).clip(1)
            patterns[first] = _reshaped(short, short.profile + shared)
            patterns[second] = _reshaped(long, long.profile - shared[within])
    return patterns


def _reshaped(pattern: Seasonal, profile: Floats) -> Seasonal:
    size = float(np.ptp(profile[pattern.season.present]))
    return replace(pattern, profile=profile, coefficient=size)
