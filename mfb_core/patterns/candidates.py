"""The regressors that compete to describe a series, and the price of choosing each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from mfb_core.autocorrelation.lag_sums import autocovariances, fourier_size, power_spectrum
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.least_squares import Block, dummies, lagged, waves
from mfb_core.util.validation import Floats

MEMORIES = (8, 32)
#: A cycle may be this harmonic of a period, or a lower one.
HARMONICS = 6
_MOST_PHASES = 400
_MOST_REFINEMENTS = 5
# Two, less the error of the period: two years of data must show a yearly cycle.
_LEAST_TURNS = 1.9


@dataclass(frozen=True, eq=False)
class Candidate:
    kind: str
    length: float | None
    block: Block
    penalty: float
    season: Season | None = None

    @property
    def is_fixed(self) -> bool:
        """Whether it follows the clock, not the series' own past."""
        return self.kind not in ("lag", "slow")


class Candidates:
    """For a centred series of unit variance."""

    def __init__(self, y: Floats, seasons: Sequence[Season], max_lag: int) -> None:
        self.y, self._max_lag, self._log = y, max_lag, float(np.log(len(y)))
        self.seasons = [self._season(season, 0) for season in seasons if self._repeats(season)]
        time = np.linspace(-0.5, 0.5, len(y))[:, None]
        self.trend = Candidate("trend", None, time, self._log + 4)
        self.slow = [
            Candidate("slow", memory, past_mean(y, memory)[:, None], self._log + 3)
            for memory in MEMORIES
            if 4 * memory <= len(y)
        ]
        self._standing = [*self.seasons, self.trend, *self.slow]

    def for_residuals(self, left: Floats, chosen: Sequence[Candidate]) -> Iterator[Candidate]:
        """The likeliest of each kind to explain what the ``chosen`` ones have ``left``."""
        yield from (candidate for candidate in self._standing if candidate not in chosen)
        power = power_spectrum(left, max(self._max_lag, len(left) if len(left) < 50_000 else 0))
        penalties = self._lag_penalty(np.arange(1, self._max_lag + 1))
        sums = autocovariances(power, self._max_lag)
        best = np.argsort(penalties - len(left) * (sums[1:] / sums[0]) ** 2)[:2] + 1
        taken = {int(c.length or 0) for c in chosen if c.kind == "lag"}
        echoes = {a + b for a in taken for b in taken if a + b <= self._max_lag}
        yield from map(self.lag, sorted({1, *best.tolist(), *echoes} - taken))
        yield self.shift(left, chosen)
        period = peak_period(left, power)
        if _LEAST_TURNS * period <= len(left):
            yield self.cycle(period)
        yield from self._unlisted_seasons(left, chosen, period, int(best[0]))

    def _unlisted_seasons(
        self, left: Floats, chosen: Sequence[Candidate], period: float, lag: int
    ) -> Iterator[Candidate]:
        """A shape that repeats exactly needs no calendar to be a season, only to be found."""
        nobs = len(left)
        multiples = (round(times * period) for times in range(1, HARMONICS + 1))
        repeats = [lag, *(length for length in multiples if is_harmonic(period, length, nobs))]
        known = [c.length or 0 for c in (*self.seasons, *chosen) if c.kind == "season"]
        taken = [c.length or 0 for c in chosen if c.kind == "season"]
        for length in range(2, min(_MOST_PHASES, nobs // 3) + 1):
            if all(repeat % length for repeat in repeats) or any(length % t == 0 for t in taken):
                continue
            if all(abs(length / other - 1) > 0.05 for other in known):
                yield self._season(as_season(length, nobs), 2 * self._log)

    def shortest(self, found: Candidate) -> Candidate:
        """An unlisted season by its true period: 14 may be 7 twice, and 103 a cycle of 10.3."""
        if not found.season or found in self.seasons:
            return found
        length, phases = int(found.season.length), found.season.phases
        means = np.bincount(phases, self.y) / np.bincount(phases)
        noise = np.var(self.y - means[phases]) * length**2 / len(self.y)
        power = np.abs(np.fft.rfft(means)[1:]) ** 2 - noise
        for turns in range(length // 2, 1, -1):
            if power[turns - 1 :: turns].sum() > 0.8 * power.sum():
                if length % turns == 0:
                    return self._season(as_season(length // turns, len(self.y)), 0)
                if turns > HARMONICS:
                    return self.cycle(length / turns)
        return self.cycle(length) if length > 3 and power[0] > 0.95 * power.sum() else found

    def cycle(self, period: float) -> Candidate:
        return Candidate("cycle", period, waves(len(self.y), period), 4 * self._log)

    def lag(self, lag: int) -> Candidate:
        penalty = float(self._lag_penalty(np.array(lag)))
        return Candidate("lag", lag, lagged(self.y, lag)[:, None], penalty)

    def _lag_penalty(self, lags: np.ndarray) -> Floats:
        return np.asarray(self._log + 2.5 * np.log(lags) - 3 * (lags == 1))

    def _repeats(self, season: Season) -> bool:
        return 3 * season.length <= len(self.y) + 1 and 1 < len(season.present) <= _MOST_PHASES

    def _season(self, season: Season, for_the_search: float) -> Candidate:
        df = len(season.present) - 1
        penalty = float(chdtri(df, 0.002)) + df / 2 + for_the_search
        return Candidate("season", season.length, dummies(season.phases), penalty, season)

    def shift(self, left: Floats, chosen: Sequence[Candidate]) -> Candidate:
        """The step that gains most, allowing for the chosen steps and trend, which resemble it."""
        nobs = len(left)
        alike = [c.block for c in chosen if c.kind in ("shift", "trend")]
        basis = np.linalg.qr(np.hstack([np.ones((nobs, 1)), *alike]))[0]
        unexplained = np.arange(1, nobs) - (np.cumsum(basis, axis=0)[:-1] ** 2).sum(axis=1)
        gains = np.cumsum(left)[:-1] ** 2 / np.maximum(unexplained, 0.5)
        # A step at the very edge is an outlier, not a new level.
        edge = max(3, min(nobs // 20, 20))
        position = edge + int(gains[edge - 1 : nobs - edge].argmax())
        step = (np.arange(nobs) >= position).astype(float)
        return Candidate("shift", position, step[:, None], 2 * self._log + 2)


def past_mean(y: Floats, memory: float) -> Floats:
    """The exponential mean of the values before each one."""
    from scipy import fft  # a filter would do, but scipy.signal takes half a second to import

    weights = np.append(0, (1 - 1 / memory) ** np.arange(int(20 * memory)) / memory)
    size = fourier_size(len(y) + len(weights))
    return np.asarray(fft.irfft(fft.rfft(y, size) * fft.rfft(weights, size))[: len(y)])


def peak_period(y: Floats, power: Floats) -> float:
    """The period at the top of the periodogram, refined by least squares."""
    size = 2 * (len(power) - 1)
    first = int(np.ceil(2 * size / len(y)))
    frequency, step = (first + int(power[first:].argmax())) / size, 0.5 / size

    def explained(frequency: float) -> float:
        block = waves(len(y), 1 / frequency)
        block -= block.mean(axis=0)
        return float((y @ block) @ np.linalg.pinv(block.T @ block, 1e-9) @ (y @ block))

    # The top of a parabola through three points, on a narrower bracket each time.
    for done in range(1, _MOST_REFINEMENTS + 1):
        below, here, above = (explained(frequency + side * step) for side in (-1, 0, 1))
        # The search began at two turns, and the top may lie beyond that edge.
        while below > here and (frequency - 2 * step) * len(y) > 1:
            frequency -= step
            below, here, above = explained(frequency - step), below, here
        if (bend := below - 2 * here + above) < 0:
            frequency += step * float(np.clip((below - above) / (2 * bend), -1, 1))
        step /= 4
        # In a clean signal, even a slight error would leave something that passed for a pattern.
        if done >= (3 if len(y) < 50_000 else 2) and -bend < 1e4 * (y @ y - here) / len(y):
            break
    return 1 / min(frequency, 0.5)


def is_harmonic(period: float, base: float, nobs: int, least: int = 1) -> bool:
    """Whether ``period`` goes a small whole number of times into ``base``, within resolution."""
    times = round(base / period)
    return least <= times <= HARMONICS and abs(1 / period - times / base) <= 0.3 / nobs
