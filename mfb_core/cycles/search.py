"""Find each cycle of a series, with its dates."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.cycles import evidence
from mfb_core.cycles.dating import dated, refined
from mfb_core.cycles.grouping import Group, grouped
from mfb_core.cycles.scan import likeliest_wave, window_lengths
from mfb_core.cycles.waves import SHORTEST, Wave, fitted_wave
from mfb_core.model.whitening import (
    Autoregression,
    fit_autoregression,
    information_criterion,
    precisions,
)
from mfb_core.surrogates.sampling import generator
from mfb_core.util.gaps import masked, seen_in
from mfb_core.util.labels import times_of
from mfb_core.util.progress import open_ended
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import as_series, check_level, unit_variance

_MOST_WAVES = 8
# A wave that leaves under this share may be judged without a second one, at this price.
_STRONG, _PAIR_PRICE = 0.8, 1e6
# With this share of the variance left, the rest is the error of the waves' own estimates.
_EXHAUSTED = 1e-5
# Two lags predict a sine without noise exactly, and would leave nothing to judge it by. So fixed
# noise of this many standard deviations is added. It leaves a smooth spectrum smooth.
_DITHER, _DITHER_STREAM = 1e-3, 8


@dataclass(frozen=True, eq=False)
class DatedCycle:
    """A cycle, and the stretch ``y[start:stop]`` in which it holds. `find_cycles` makes them.

    Attributes
    ----------
    period : float
        In observations.
    start, stop : int
        The stretch's first position, and the one after its last.
    throughout : bool
        Whether that is the whole series.
    amplitude : float
        How far it swings either side of the mean, in the data's unit.
    pvalue : float
        For no cycle, adjusted for every stretch and frequency that was tried.
    elsewhere : float
        Its amplitude outside the stretch, or 0 where there is no clear sign of it.
    harmonics : tuple of float
        The shorter periods that belong to it, where its shape is not a sine.
    dates : tuple, optional
        The index at the stretch's first and last value, if the input was a pandas object with one.
    """

    period: float
    start: int
    stop: int
    throughout: bool
    amplitude: float
    pvalue: float
    elsewhere: float = field(default=0.0, repr=False)
    harmonics: tuple[float, ...] = field(default=(), repr=False)
    dates: tuple[Any, Any] | None = field(default=None, repr=False)
    _waves: tuple[Wave, ...] = field(default=(), repr=False)
    #: In place of waves, for one that is a part of a decomposition.
    _effect: Floats | None = field(default=None, repr=False, kw_only=True)

    def effect(self, nobs: int) -> Floats:
        """What it adds to each of the series' ``nobs`` values."""
        if self._effect is not None:
            return np.pad(self._effect, (0, max(nobs - len(self._effect), 0)))[:nobs]
        return sum((wave.values(nobs) for wave in self._waves), np.zeros(nobs))


def find_cycles(
    y: ArrayLike, *, level: float = 0.01, missing: str = "raise", progress: Progress = None
) -> tuple[DatedCycle, ...]:
    """Find each cycle's period, amplitude and stretch, against any smooth spectrum.

    The series is prewhitened, and the periodograms of windows of every length are searched. A
    cycle that is found is subtracted, and the search goes on. No surrogates are drawn.

    Parameters
    ----------
    y : array_like
        One series. Take out a known season first, or it is found as a cycle with harmonics.
    level : float
        About the most chance of finding a cycle in a series that has none.
    missing, progress
        As in `diagnose`.

    Returns
    -------
    tuple of DatedCycle
        The one that holds most variance first. Each comes round about three times or more.

    References
    ----------
    .. [1] Davies (1987), Hypothesis testing when a nuisance parameter is present only under the
           alternative, Biometrika 74.

    Examples
    --------
    >>> import numpy as np
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N1", 2000)[:, 0]
    >>> y[1200:1400] += np.sin(2 * np.pi * np.arange(200) / 4)
    >>> (cycle,) = mfb.find_cycles(y)
    >>> round(cycle.period, 1), round(cycle.start, -2), round(cycle.stop, -2)
    (4.0, 1200, 1400)
    """
    values, level = as_series(y, missing=missing), check_level(level)
    (remainder, unit), seen = unit_variance(values), seen_in(values)
    remainder += masked(_DITHER * generator(0, _DITHER_STREAM).standard_normal(len(values)), seen)
    tick = open_ended(progress, 3 * len(window_lengths(len(values))))
    waves: list[tuple[Wave, float]] = []
    while len(waves) < _MOST_WAVES and np.mean(remainder**2) > _EXHAUSTED:
        wave, pvalue = _strongest_wave(remainder, seen, level, tick)
        if wave is None:
            break
        waves.append((wave, pvalue))
        remainder = _less(remainder, wave, seen)
    cycles = [_as_cycle(group, unit, len(values), times_of(y)) for group in grouped(waves)]
    if progress:
        progress(1.0)
    return tuple(sorted(cycles, key=lambda c: -((c.amplitude / unit) ** 2) * (c.stop - c.start)))


def wave_pvalue(wave: Wave, y: Floats, seen: Mask | None, level: float) -> float:
    """As `find_cycles` would give it, for a wave found otherwise. It is exact up to ``level``."""
    y = unit_variance(masked(y, seen, np.nan))[0]
    y += masked(_DITHER * generator(0, _DITHER_STREAM).standard_normal(len(y)), seen)
    wave = fitted_wave(wave, y, seen, Autoregression.of(), masked(np.ones(len(y)), seen))
    return _judged(wave, y, seen, level)[1]


def _less(y: Floats, wave: Wave, seen: Mask | None) -> Floats:
    rest = masked(y - wave.values(len(y)), seen)
    return masked(rest - rest.sum() / (len(y) if seen is None else seen.sum()), seen)


def _whitened(y: Floats, seen: Mask | None, noise: Autoregression) -> tuple[Floats, Floats]:
    """The innovations about their weighted mean, and their precisions."""
    errors = noise.innovations(y, seen)
    weights = precisions(errors, noise.usable(len(y), seen))
    return errors - weights @ errors / weights.sum(), weights


def _strongest_wave(
    y: Floats, seen: Mask | None, level: float, tick: Callable[[], None]
) -> tuple[Wave | None, float]:
    """An autoregression absorbs a strong cycle, so candidates come from simpler filters too."""
    fitted = fit_autoregression(y, seen)
    filters = [fitted]
    if fitted.lags:
        filters.append(Autoregression.of())
    if len(fitted.lags) > 1 and (persistence := float(y[1:] @ y[:-1] / (y @ y))) > 0.5:
        filters.append(Autoregression.of(persistence))
    best: tuple[Wave | None, float] = None, 1.0
    best_gain = -np.inf
    for noise in filters:
        if (wave := _candidate(y, seen, noise, tick)) is None:
            continue
        judged, pvalue, gain = _judged(wave, y, seen, level)
        if pvalue > level and not noise.lags:
            judged, pvalue, gain = _judged_beside_another(wave, y, seen, level, tick)
        tick()
        if pvalue <= level and gain > best_gain:
            best, best_gain = (judged, pvalue), gain
    return best


def _candidate(
    y: Floats, seen: Mask | None, noise: Autoregression, tick: Callable[[], None]
) -> Wave | None:
    errors, weights = _whitened(y, seen, noise)
    if (wave := likeliest_wave(errors * np.sqrt(weights), tick)) is None:
        return None
    return fitted_wave(refined(wave, errors, weights), y, seen, noise, weights)


def _judged_beside_another(
    wave: Wave, y: Floats, seen: Mask | None, level: float, tick: Callable[[], None]
) -> tuple[Wave, float, float]:
    """Of two strong cycles with nearly one period, each makes the noise's fit absorb the other."""
    rest = _less(y, wave, seen)
    is_strong = rest @ rest < _STRONG * (y @ y)
    if not is_strong or (other := _candidate(rest, seen, Autoregression.of(), tick)) is None:
        return wave, 1.0, 0.0
    wave, pvalue, gain = _judged(wave, _less(y, other, seen), seen, level / _PAIR_PRICE)
    return wave, min(1.0, pvalue * _PAIR_PRICE), gain


def _judged(wave: Wave, y: Floats, seen: Mask | None, level: float) -> tuple[Wave, float, float]:
    """Against noise that is fitted without the wave. With its p-value and its gain in BIC."""
    rest = _less(y, wave, seen)
    weights = _whitened(rest, seen, fit_autoregression(rest, seen))[1]
    noise = fit_autoregression(rest, seen, weights)
    weights = _whitened(rest, seen, noise)[1]
    errors = noise.innovations(y, seen)
    errors -= weights @ errors / weights.sum()
    wave = refined(wave, errors, weights)
    if (pvalue := evidence.scan_pvalue(wave.frequency, errors * weights)) > level:
        return wave, pvalue, 0.0
    wave = fitted_wave(dated(wave, errors, weights), y, seen, noise, weights)
    rest, absorbing = _less(y, wave, seen), fit_autoregression(y, seen, weights)
    shared = weights * absorbing.usable(len(y), seen)
    gain = information_criterion(absorbing, y, seen, shared)
    gain -= information_criterion(noise, rest, seen, shared)
    without = noise.innovations(rest, seen) * weights
    guards = (
        evidence.likelihood_pvalue(gain, int(np.count_nonzero(shared))),
        evidence.neighbours_pvalue(wave, errors * weights, without),
    )
    pvalue = max(pvalue, *guards)
    if pvalue <= level and wave.length < len(y):
        pvalue = max(pvalue, _pvalue_within(wave, y, rest, seen, weights))
    return wave, pvalue, gain


def _pvalue_within(
    wave: Wave, y: Floats, rest: Floats, seen: Mask | None, weights: Floats
) -> float:
    """Against autoregressions of the stretch alone: another dependence there is no cycle."""
    within = slice(wave.start, wave.stop)
    own_seen, own_weights = None if seen is None else seen[within], weights[within]
    fits = [fit_autoregression(part[within], own_seen, own_weights) for part in (y, rest)]
    for fit in fits:
        own_weights = own_weights * fit.usable(wave.length, own_seen)
    if (count := int(np.count_nonzero(own_weights))) < SHORTEST / 2:
        return 1.0
    absorbing, beside = (
        information_criterion(fit, part[within], own_seen, own_weights)
        for fit, part in zip(fits, (y, rest), strict=True)
    )
    return evidence.likelihood_pvalue(absorbing - beside, count)


def _as_cycle(group: Group, unit: float, nobs: int, times: Any) -> DatedCycle:
    main, start, stop, amplitude = group.main, group.start, group.stop, group.main.amplitude
    if group.harmonics:
        parts = [main, *(harmonic.main for harmonic in group.harmonics)]
        amplitude = float(np.ptp(sum(wave.values(nobs) for wave in parts))) / 2
    return DatedCycle(
        period=1 / main.frequency,
        start=start,
        stop=stop,
        throughout=stop - start == nobs,
        amplitude=unit * amplitude,
        pvalue=group.pvalue,
        elsewhere=0.0 if stop - start == nobs else unit * group.elsewhere,
        harmonics=tuple(sorted((1 / one.main.frequency for one in group.harmonics), reverse=True)),
        dates=None if times is None else (times[start], times[stop - 1]),
        _waves=tuple(replace(wave, coefficient=unit * wave.coefficient) for wave in group.waves),
    )
