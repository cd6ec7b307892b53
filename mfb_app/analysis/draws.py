"""How many surrogates each computation draws.

A long series gets fewer than the settings ask for. Each budget is in values, or in a rough cost,
and never by a clock, so that a result repeats on any machine.
"""

import numpy as np
from numpy.typing import ArrayLike

import mfb_core as mfb
from mfb_app.analysis.settings import Settings
from mfb_app.data import Series
from mfb_core.surrogates import has_limit
from mfb_core.util import Floats
from mfb_core.wavelets import WAVELET_TESTS

# The values in all the surrogates together. A second's work is about 20 million.
_VERDICT_VALUES = 50_000_000
_MODEL_SEARCH_VALUES = 3_000_000
_STRETCH_SEARCH_VALUES = 20_000_000
_ADJUSTMENT_VALUES = 500_000_000

_MOST_FOR_A_SEARCH = 499
_MOST_FOR_AN_ADJUSTMENT = 312_499
_WINDOWS_WANTED_SECONDS, _WINDOWS_MOST_SECONDS = 4, 180


def _within(values: int, nobs: int, settings: Settings) -> int:
    if settings.draws * nobs <= values:
        return settings.draws
    return max(settings.least_draws, values // nobs // 100 * 100 - 1)


def for_verdict(y: ArrayLike, settings: Settings) -> int:
    """Draws from the Gaussian limit cost nothing in the length, so those are never cut back."""
    draws = _within(_VERDICT_VALUES, len(np.asarray(y)), settings)
    return settings.draws if draws < settings.draws and has_limit(y, settings.demean) else draws


def for_model_search(nobs: int, settings: Settings) -> int:
    return _within(_MODEL_SEARCH_VALUES, nobs, settings)


def for_false_alarms(nobs: int) -> int:
    if nobs <= 10_000:
        return 400
    return 200 if nobs <= 25_000 else 100


def for_a_search(settings: Settings) -> int:
    return max(settings.least_draws, min(_MOST_FOR_A_SEARCH, settings.draws))


def for_stretch_search(values: Floats, settings: Settings) -> int:
    if has_limit(values, True, len(values) // 1024):
        return for_a_search(settings)
    return min(for_a_search(settings), _within(_STRETCH_SEARCH_VALUES, len(values), settings))


def for_a_finer_pvalue(verdict: mfb.Diagnosis) -> int:
    """Five times as many, for a verdict that is adjusted among many."""
    cost = verdict.nobs if verdict.reference == "copies" else verdict.max_lag
    return min(5 * (verdict.draws + 1) - 1, _MOST_FOR_AN_ADJUSTMENT, _ADJUSTMENT_VALUES // cost)


def for_windows(
    series: Series, window: int, step: int, spec: mfb.TestSpec, settings: Settings
) -> int:
    count = (len(series.values) - window) // step + 1
    seconds = _seconds_a_draw(series, count, window, spec, settings)
    if seconds * settings.least_draws > _WINDOWS_MOST_SECONDS:
        raise mfb.InputError(
            f"{count:,} windows of this test would take several minutes. Use a larger step, a "
            "lower scale or a shorter date range."
        )
    affordable = [draws for draws in (499, 199) if draws * seconds <= _WINDOWS_WANTED_SECONDS]
    return max(settings.least_draws, min(settings.draws, max(affordable, default=0)))


def _seconds_a_draw(
    series: Series, count: int, window: int, spec: mfb.TestSpec, settings: Settings
) -> float:
    nobs, wavelets, lags = len(series.values), spec.test in WAVELET_TESTS, spec.reach
    per_lag = 15 if spec.newey_west else 1
    limit = spec.resampled and has_limit(series.values, settings.demean, window)
    if limit:
        nanoseconds = count * lags * 60
    elif series.count < nobs:
        # With gaps, each window is taken by itself.
        nanoseconds = count * window * (15 + lags * per_lag)
        if not spec.resampled:
            nanoseconds += count * nobs * 2
    elif wavelets and not spec.newey_west:
        nanoseconds = nobs * lags * 15
    else:
        nanoseconds = count * window * (10 + lags * per_lag)
    if wavelets and (spec.newey_west or spec.bank.basis is not None):
        nanoseconds += count * spec.df**2 * (20 + lags // 10)
    if not limit:
        nanoseconds += 12 * nobs
    return 2e-9 * nanoseconds
