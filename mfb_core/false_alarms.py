"""How often a test rejects white noise that has the volatility of the caller's own series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.copies import check_draws, make_copies
from mfb_core.spec import TestSpec
from mfb_core.testing import run_tests
from mfb_core.validation import Floats, InputError, Progress, as_series, check_level, standardize


@dataclass(frozen=True, eq=False)
class FalseAlarms:
    tests: tuple[TestSpec, ...]
    #: A row a test, a column a sign-flipped copy.
    pvalues: Floats

    def rates(self, level: float = 0.05) -> Floats:
        """The share of the copies that each test rejects. It should be near ``level``."""
        return np.asarray((self.pvalues <= check_level(level)).mean(axis=1))


def false_alarm_check(
    y: ArrayLike,
    tests: Sequence[TestSpec],
    *,
    demean: bool = True,
    draws: int = 400,
    seed: int = 0,
    progress: Progress = None,
) -> FalseAlarms:
    """Run chi-squared ``tests`` on ``draws`` sign-flipped copies of ``y``."""
    series = standardize(as_series(y), demean)
    check_draws(draws, seed)
    if not tests or any(spec.resampled for spec in tests):
        raise InputError(
            "Pass at least one test, and leave out the robust ones: those very copies "
            "calibrate them."
        )
    pvalues = []
    done = 0
    for chunk in make_copies(series, "sign flips", draws, seed):
        done += len(chunk)
        # Flipping a short two-valued series can make it constant.
        varying = chunk[np.ptp(chunk, axis=1) > 1e-12 * np.abs(chunk[:, 0])]
        if len(varying):
            results = run_tests(varying, tests, demean=demean, axis=1)
            pvalues.append(np.array([result.pvalue for result in results]))
        if progress:
            progress(done / draws)
    return FalseAlarms(tuple(tests), np.hstack(pvalues))
