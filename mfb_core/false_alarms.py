"""How often a test rejects white noise that has the volatility of the caller's own series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.copies import copy_source
from mfb_core.spec import TestSpec
from mfb_core.validation import Floats, InputError, Progress, check_level
from mfb_core.white_noise import run_tests, specs_for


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
    source = copy_source(y, demean, draws, seed)
    specs = specs_for(y, tests)
    if not tests or any(spec.resampled for spec in tests):
        raise InputError(
            "Pass at least one test, and leave out the robust ones: those very copies "
            "calibrate them."
        )

    def pvalues(chunk: Floats) -> Floats:
        # Flipping a short two-valued series can make it constant.
        varying = chunk[np.ptp(chunk, axis=1) > 1e-12 * np.abs(chunk[:, 0])]
        if not len(varying):
            return np.empty((0, len(tests)))
        results = run_tests(varying, specs, demean=demean, axis=1)
        return np.column_stack([result.pvalue for result in results])

    rounds = source.rounds(pvalues, draws, progress, ["sign flips"])
    return FalseAlarms(tuple(tests), np.hstack([found[0].T for found in rounds]))
