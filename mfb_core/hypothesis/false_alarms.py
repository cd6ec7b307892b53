"""How often a test rejects white noise that has the volatility of the caller's own series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import bdtr, bdtrc

from mfb_core.hypothesis.running import run_tests, specs_for
from mfb_core.hypothesis.spec import TestSpec
from mfb_core.surrogates.sampling import surrogate_source
from mfb_core.util.gaps import closed
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import InputError, check_level

# A rate is settled once one at the bound would give a count so far off this seldom.
_DOUBT = 0.05
_LEAST_COPIES = 20


@dataclass(frozen=True, eq=False, repr=False)
class FalseAlarms(Tabular):
    """The p-values of tests on surrogates. `false_alarm_check` makes one.

    Attributes
    ----------
    tests : tuple of TestSpec
        The tests that were run.
    pvalues : ndarray
        A row a test and a column a surrogate. NaN once a test's rate was settled.
    """

    tests: tuple[TestSpec, ...]
    pvalues: Floats

    @property
    def counts(self) -> NDArray[np.intp]:
        """How many surrogates each test was run on."""
        return np.asarray(np.count_nonzero(~np.isnan(self.pvalues), axis=1))

    def rates(self, level: float = 0.05) -> Floats:
        """The share of the surrogates that each test rejects. It should be near ``level``."""
        return np.asarray((self.pvalues <= check_level(level)).sum(axis=1) / self.counts)

    _keys = ("test",)

    def _title(self) -> str:
        return "False alarms at the 5% level, on sign-flipped copies"

    def _columns(self) -> Columns:
        return {"test": [s.label for s in self.tests], "rate": self.rates(), "copies": self.counts}


def false_alarm_check(
    y: ArrayLike,
    tests: Sequence[TestSpec],
    *,
    demean: bool = True,
    draws: int = 400,
    seed: int = 0,
    progress: Progress = None,
    settle: tuple[float, float] | None = None,
    missing: str = "raise",
) -> FalseAlarms:
    """Run chi-squared tests on surrogates of a series whose signs are flipped at random.

    Parameters
    ----------
    y : array_like or Fit
        One series. A fit's surrogates are refitted.
    tests : sequence of TestSpec
        Any but the robust ones.
    demean, draws, seed, progress
        As in `diagnose`.
    settle : (level, bound), optional
        Stop running a triangle or e test, which is slow, once its rate at ``level`` is clearly
        above or below ``bound``, and after a quarter of the draws in any case.
    missing
        With "keep", these tests close the gaps.

    Returns
    -------
    FalseAlarms
        Its ``rates(level)`` estimates each test's size on this series.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N4", 1000)[:, 0]
    >>> mfb.false_alarm_check(y, [mfb.TestSpec("ljung_box"), mfb.TestSpec("aq")]).rates() > 0.1
    array([ True, False])
    """
    source = surrogate_source(y, demean, draws, seed, missing)
    specs = specs_for(y, tests)
    if not specs or any(spec.resampled for spec in specs):
        raise InputError(
            "Pass at least one test, and leave out the robust ones: those very copies "
            "calibrate them."
        )
    slow = np.array([spec.newey_west for spec in specs])
    running = np.ones(len(specs), dtype=bool)

    def pvalues(chunk: Floats) -> Floats:
        chunk = closed(chunk, source.seen)
        # Flipping a short two-valued series can make it constant.
        varying = chunk[np.ptp(chunk, axis=1) > 1e-12 * np.abs(chunk[:, 0])]
        chunk_pvalues = np.full((len(specs), len(varying)), np.nan)
        if len(varying) and running.any():
            wanted = [spec for spec, runs in zip(specs, running, strict=True) if runs]
            results = run_tests(varying, wanted, demean=demean, axis=1)
            chunk_pvalues[running] = [result.pvalue for result in results]
        return chunk_pvalues

    seen = np.empty((len(specs), 0))
    for (chunk_pvalues,) in source.rounds(pvalues, draws, progress, ["sign flips"]):
        seen = np.hstack([seen, chunk_pvalues])
        if settle and (count := seen.shape[1]) >= _LEAST_COPIES:
            level, bound = settle[0], min(settle[1], 1)
            alarms = (seen <= level).sum(axis=1)
            doubt = np.minimum(bdtr(alarms, count, bound), bdtrc(alarms - 1, count, bound))
            running &= ~slow | ((doubt > _DOUBT) & (4 * count < draws))
    return FalseAlarms(tuple(tests), seen)
