"""What seasons and cycles share: which terms are one rhythm, and how that rhythm is described."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mfb_core.cycles.grouping import folded_frequency
from mfb_core.cycles.search import DatedCycle, wave_pvalue
from mfb_core.cycles.waves import Wave, phasors
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.term import Group, Term
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.gaps import closed, masked
from mfb_core.util.types import Floats

#: Two, less the error of the period: two years of data must show a yearly cycle.
LEAST_TURNS = 1.9
#: A cycle has dates only if its amplitude outside them is below this share of that within.
MUCH_WEAKER = 0.4
# A rhythm with fewer turns than this can be mistaken for a move of the level.
_SLOW_TURNS = 10
# Side bands lie within so many turns of their line over the series, or within this share of it.
_RESOLVED_TURNS, _DRIFT, _SEASONAL_DRIFT = 2.5, 0.015, 0.06
_HIGHEST_HARMONIC = 40
_FEW_PHASES, _FEWEST_IN_A_DAY = 7, 8
# A period is the calendar's if the two part by less than this share of a turn in all.
_IN_STEP = 0.1
# A peak that is narrower than this share of a season's frequency is that season, drifting.
_NARROW = 0.15
# A longer period that holds a shorter one this often is a rhythm of its own, as a week is.
NESTED = 5
# The share of a rhythm's variance beyond its steady terms, from which it is said to vary.
_VARYING = 0.25
# A shape is a sine if one line holds this share of it.
_SINE = 0.97
_TRACE = _LEAST_HARMONIC_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class Rhythm(Term):
    family = "rhythm"
    least_share = 0.0005

    @property
    def period(self) -> float:
        """That of its fundamental."""
        raise NotImplementedError

    @property
    def lines(self) -> Floats:
        """The frequencies at which it has power."""
        return np.array([1 / self.period])

    @property
    def phases(self) -> Season | None:
        """The phases that it keeps to, if any."""
        return None

    @property
    def span(self) -> tuple[int, int]:
        return 0, self.sample.nobs

    @property
    def band(self) -> tuple[float, float] | None:
        """Its lowest and highest frequency, if it is no sharp line."""
        return None

    @property
    def is_steady(self) -> bool:
        """Whether its lines are sharp, and hold throughout."""
        return not self.band and self.span == (0, self.sample.nobs)

    @property
    def is_a_season(self) -> bool:
        """Whether it keeps to phases, and is more than a sine. A few given phases never are one."""
        if not (phases := self.phases):
            return False
        return len(self.lines) > 1 or bool(phases.name and self.period <= _FEW_PHASES)

    @property
    def is_slow(self) -> bool:
        return self.span[1] - self.span[0] < _SLOW_TURNS * self.period

    @property
    def width(self) -> float:
        """How far its frequency may be off."""
        if self.band:
            return (self.band[1] - self.band[0]) / 2
        return 0.25 / (self.span[1] - self.span[0])

    def takes(self, other: Term, model: Model) -> bool:
        if not isinstance(other, Rhythm):
            return False
        is_apart = (
            min(self.span[1], other.span[1]) < max(self.span[0], other.span[0]) - 2 * self.period
        )
        return not is_apart and (
            self._has_as_harmonic(other, model) or self._has_beside(other, model)
        )

    def _has_as_harmonic(self, other: "Rhythm", model: Model) -> bool:
        times = round(self.period / other.period)
        is_own = _calendars(other) or (other.is_a_season and times <= 7)
        if is_own and times >= NESTED and not self._shares_the_lines_of(other):
            return False
        # One stronger cycle at a multiple of a mere sine is more likely a cycle of its own.
        is_sine = len(self.lines) == 1 and not (self.band or (self.phases and other.phases))
        is_apart = times > 12 or other.is_a_season
        if is_sine and times > 1 and (is_apart or strength(other, model) > strength(self, model)):
            return False
        exact = self.phases is not None
        for multiple in {times, 2, 3} - {0} if times <= _HIGHEST_HARMONIC or exact else ():
            tolerance = other.width + (0 if exact else multiple * self.width / 2)
            distance = abs(folded_frequency(multiple / self.period) - 1 / other.period)
            if distance <= min(tolerance, 0.25 / self.period):
                return True
        return False

    def _shares_the_lines_of(self, shorter: "Rhythm") -> bool:
        """As a week that was found before its day does. It is told as the two all the same."""
        multiples = self.lines * shorter.period
        is_found = not (self.phases and self.phases.name)
        return is_found and bool(np.isclose(multiples, multiples.round(), atol=1e-6).any())

    def _has_beside(self, other: "Rhythm", model: Model) -> bool:
        """A line whose strength or phase drifts has weaker ones on either side."""
        distances = np.abs(self.lines - 1 / other.period)
        line, shortest = self.lines[distances.argmin()], min(np.ptp(self.span), np.ptp(other.span))
        drift = _SEASONAL_DRIFT / self.period if self.phases else _DRIFT * line
        if self.is_steady and other.is_steady and len(self.lines) == 1 and not self.is_a_season:
            # Two pure sines that the series can tell apart are two cycles, and beat.
            return bool(distances.min() < max(_RESOLVED_TURNS / shortest, _DRIFT * line))
        if distances.min() > max(_RESOLVED_TURNS / shortest, drift) + self.width + other.width:
            return False
        if other.is_steady and _calendars(other):
            return False
        if self.band or other.band or len(self.lines) == 1:
            return True
        at_the_line = model.effect(self) @ phasors(line, 0, self.sample.nobs) / self.sample.nobs
        return bool(strength(other, model) < 2 * abs(at_the_line) ** 2)

    def parts(self, group: Group) -> Iterator[Part]:
        terms = [term for term in group.terms if isinstance(term, Rhythm)]
        strengths = {term: strength(term, group.model) for term in terms}
        total = sum(strengths.values()) or 1.0
        # A trace at a longer period does not make that the period of the whole.
        clear = [term for term in terms if strengths[term] >= _TRACE * total] or terms
        longest = max(term.period for term in clear)
        fundamental = [term for term in terms if longest / 1.5 < term.period < longest * 1.5]
        lead = max(fundamental, key=strengths.__getitem__)
        blurred = sum(strengths[t] for t in terms if t.band or (t in fundamental and t is not lead))
        seasons = [term for term in clear if term.is_a_season]
        steady = sum(strengths[term] for term in seasons)
        is_named = any(term.phases and term.phases.name for term in seasons)
        is_sine = _is_a_sine(lead.period, group) and not (is_named and lead.period <= _FEW_PHASES)
        if (steady > total / 2 or is_named) and not is_sine:
            lead = max(seasons, key=lambda term: (round(term.period), strengths[term]))
            others = sum(strengths[t] for t in terms if t.band or t.span != lead.span)
            yield from _seasons(_calendars(lead) or lead.phases, group, others > _VARYING * total)
        elif lead.span == (0, self.sample.nobs) and blurred > _VARYING * total:
            if season := _calendars(lead):
                yield _season(season, group, varies=True)
            else:
                yield _irregular_cycle(lead, group)
        elif not _is_a_sine(lead.period, group) and (season := _calendars(lead) or _whole(lead)):
            yield from _seasons(season, group, varies=False)
        else:
            yield replace(_regular_cycle(lead, fundamental, group), season=_calendars(lead))


def _calendars(term: Rhythm) -> Season | None:
    """The given season whose period it has."""
    if term.phases and term.phases.name:
        return term.phases
    season = next((s for s in term.sample.seasons if _keeps_step(term, s.length)), None)
    return season and (season.finer or season)


def _whole(term: Rhythm) -> Season | None:
    period, nobs = round(term.period), term.sample.nobs
    is_whole = term.is_steady and abs(nobs / period - nobs / term.period) < _IN_STEP / 4
    return as_season(period, nobs) if is_whole else None


def _keeps_step(term: Rhythm, period: float) -> bool:
    """Over hundreds of turns, a real season's phase strays a little."""
    if band := term.band:
        return band[0] <= 1 / period <= band[1] and (band[1] - band[0]) * period < _NARROW
    turns = term.sample.nobs / period
    parting = abs(turns - term.sample.nobs / term.period)
    return term.is_steady and parting < np.clip(0.003 * turns, _IN_STEP, 0.5)


def strength(term: Term, model: Model) -> float:
    return float(closed(model.effect(term), model.sample.seen).var())


def _seasons(season: Season | None, group: Group, varies: bool) -> Iterator[Part]:
    """A week that no calendar gave is found with its day in it, and is told as the two."""
    assert season
    sample, length = group.model.sample, season.length
    for times in (7, 6, NESTED) if not season.name else ():
        if length % times == 0 and length >= _FEWEST_IN_A_DAY * times:
            day = as_season(length // times, sample.nobs)
            counts = np.bincount(day.phases)
            effect, own = (
                (np.bincount(day.phases, y) / counts)[day.phases]
                for y in (group.effect, group.own_effect)
            )
            effect -= closed(effect, sample.seen).mean()
            if group.share(effect) > group.share(group.effect) / 3:
                yield _season(day, replace(group, effect=effect, own_effect=own), varies)
                group = replace(
                    group, effect=group.effect - effect, own_effect=group.own_effect - own
                )
                break
    yield _season(season, group, varies)


def _season(season: Season, group: Group, varies: bool) -> Part:
    seen = group.model.sample.seen
    phases = season.phases if seen is None else season.phases[seen]
    counts = np.bincount(phases)

    def extent(y: Floats) -> float:
        return float(np.ptp(np.bincount(phases, closed(y, seen))[counts > 0] / counts[counts > 0]))

    harmonics = _harmonics(season.length, group)
    return group.part(
        "season", extent, period=season.length, season=season, varies=varies, harmonics=harmonics
    )


def _irregular_cycle(lead: Rhythm, group: Group) -> Part:
    """Its period and its range are read off the spectrum of all its terms together."""
    from scipy import fft  # slow to import

    size = 4 * lead.sample.nobs
    places = np.arange(int(size / lead.period / 1.5), min(int(size / lead.period * 1.5), size // 2))
    power = np.abs(fft.rfft(group.effect / group.spread, size)[places]) ** 2 + 1e-150
    longest, shortest = size / np.interp([0.1, 0.9], power.cumsum() / power.sum(), places)
    # Squared, the weights lean to the highest lines, which are what a reader counts between crests.
    period = size / float(np.interp(0.5, (power**2).cumsum() / (power**2).sum(), places))
    return group.part(
        "cycle", lambda y: 2**0.5 * _deviation(y), period=period, varies=True,
        periods=(float(shortest), float(longest)), harmonics=_harmonics(period, group),
    )  # fmt: skip


def _deviation(y: Floats) -> float:
    size = np.abs(y).max() or 1.0
    return float(size * (y / size).std())


def _regular_cycle(lead: Rhythm, fundamental: Sequence[Rhythm], group: Group) -> Part:
    sample, period = lead.sample, float(lead.period)
    dated = [term.span for term in fundamental if term.span != (0, sample.nobs)]
    start, stop = 0, sample.nobs
    if dated:
        start, stop = min(span[0] for span in dated), max(span[1] for span in dated)
    outside = np.r_[group.effect[:start], group.effect[stop:]]
    elsewhere = 2**0.5 * _deviation(outside) if len(outside) else 0.0
    if elsewhere > MUCH_WEAKER * 2**0.5 * _deviation(group.effect[start:stop]):
        start, stop, elsewhere = 0, sample.nobs, 0.0
    if _is_a_sine(period, group):
        period = max(_harmonics(period, group), key=lambda pair: pair[1])[0]
    harmonics = _harmonics(period, group)

    def amplitude(y: Floats) -> float:
        if len(harmonics) > 1:
            return float(np.ptp(y[start:stop])) / 2
        return _deviation(y[start:stop]) * (2**0.5 if period > 2.01 else 1)

    part = group.part(
        "cycle", amplitude, period=period, start=start, stop=stop, harmonics=harmonics,
        varies=len(fundamental) > 1 and stop - start == sample.nobs,
    )  # fmt: skip
    strongest = max(harmonics, key=lambda pair: pair[1])[0]
    alone = masked(group.model.residuals + group.model.effect(lead), sample.seen)
    pvalue = wave_pvalue(Wave(1 / strongest, *lead.span), alone, sample.seen, group.level)
    if pvalue > group.level:
        return part
    cycle = DatedCycle(
        period, start, stop, part.throughout, part.size, pvalue,
        elsewhere if elsewhere > 0.02 * part.size else 0.0,
        tuple(one for one, _ in harmonics if one != period), _effect=group.effect,
    )  # fmt: skip
    return replace(part, cycle=cycle)


def _is_a_sine(period: float, group: Group) -> bool:
    shares = [share for _, share in _harmonics(period, group)]
    return max(shares) >= _SINE * sum(shares)


def _harmonics(period: float, group: Group) -> tuple[tuple[float, float], ...]:
    """The part's share, divided by the multiple of its frequency that the variance is nearest."""
    from scipy import fft  # slow to import

    first = group.terms[0]
    if len(group.terms) == 1 and isinstance(first, Rhythm) and len(first.lines) == 1:
        return ((period, group.share(group.effect)),)
    effect = group.effect / group.spread
    power = np.abs(fft.rfft(effect * np.hanning(len(effect) + 2)[1:-1])) ** 2 + 1e-300
    multiples = np.maximum(np.rint(np.arange(len(power)) * period / len(effect)), 1).astype(int)
    shares, whole = np.bincount(multiples, power) / power.sum(), group.share(group.effect)
    counted = np.flatnonzero(shares >= min(_LEAST_HARMONIC_SHARE, shares.max())).tolist()
    lines = []
    for multiple in counted:
        # The overtone of a real instrument can lie a little off the multiple.
        own = np.flatnonzero(multiples == multiple)
        median = own[np.searchsorted(np.cumsum(power[own]), power[own].sum() / 2)]
        is_off = multiple > 1 and abs(median - multiple * len(effect) / period) > 1
        lines.append(
            (len(effect) / median if is_off else period / multiple, whole * shares[multiple])
        )
    return tuple((float(length), float(share)) for length, share in lines)


def calendar_price(turns: float, log_length: float) -> float:
    """Of a period that the calendar gave. With few turns, a wandering level can mimic it."""
    return log_length * (1 if turns >= 3 else 2 if turns >= LEAST_TURNS else 2.3)
