"""Monte Carlo studies of size and power."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mfb_core.hypothesis.running import run_tests, specs_for
from mfb_core.hypothesis.spec import TestSpec
from mfb_core.simulation.processes import simulate
from mfb_core.util.parallel import in_parallel
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import MIN_LENGTH, InputError, check_level, whole_number

_CHUNK_VALUES = 500_000
_RESAMPLED_CHUNK = 50


@dataclass(frozen=True, eq=False, repr=False)
class StudyResult(Tabular):
    """Rejection rates from 0 to 1, each with its Monte Carlo standard error.

    Sizes have an entry a test. Powers have a row a case and a column a test.

    Attributes
    ----------
    tests : tuple of TestSpec
        The tests that were compared.
    size, size_error : ndarray
        The rejection rates under the null model.
    power, power_error : ndarray
        The rejection rates in each case.
    adjusted_power, adjusted_power_error : ndarray
        The same at each test's simulated critical value, whose own error is included.
    null_pvalues : ndarray
        A row a test and a column a replication.
    reps : int
        The number of replications.
    level : float
        The significance level.
    """

    tests: tuple[TestSpec, ...]
    size: Floats
    size_error: Floats
    power: Floats
    power_error: Floats
    adjusted_power: Floats
    adjusted_power_error: Floats
    null_pvalues: Floats
    reps: int
    level: float

    _keys = ("case", "test")

    def _title(self) -> str:
        return f"Rejection rates at the {100 * self.level:g}% level, in {self.reps:,} replications"

    def _columns(self) -> Columns:
        cases, count = ["null", *range(len(self.power))], len(self.tests)
        return {
            "case": [case for case in cases for _ in range(count)],
            "test": [spec.label for spec in self.tests] * len(cases),
            "rate": np.append(self.size, self.power),
            "error": np.append(self.size_error, self.power_error),
            "adjusted_power": np.append(np.full(count, np.nan), self.adjusted_power),
        }


def study(
    model: str,
    nobs: int,
    tests: Sequence[TestSpec],
    cases: Sequence[Mapping[str, Any]] = (),
    *,
    reps: int = 1000,
    level: float = 0.05,
    demean: bool = True,
    draws: int = 199,
    seed: int = 0,
    progress: Progress = None,
) -> StudyResult:
    """Measure tests' false alarms and power by simulation.

    Parameters
    ----------
    model : str
        As in `simulate`. With no parameters it gives the false alarms.
    nobs : int
        The length of each series.
    tests : sequence of TestSpec
        The tests to compare.
    cases : sequence of dict
        Parameters for `simulate`, each of which gives a power.
    reps : int
        The number of series for each case.
    level : float
        The significance level.
    demean, draws, seed, progress
        As in `diagnose`.

    Returns
    -------
    StudyResult
        Size-adjusted power rejects below the p-value at which the test rejects exactly ``level``
        of the null series.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> found = mfb.study("AR", 200, [mfb.TestSpec("aq")], [{"beta": 0.3}])
    >>> bool(found.size[0] < 0.1 < 0.9 < found.power[0, 0])
    True
    """
    level = check_level(level)
    nobs, reps = whole_number("nobs", nobs, MIN_LENGTH), whole_number("reps", reps, 1)
    tests = specs_for((), tests)
    if not tests:
        raise InputError("There is no test to study. Pass at least one TestSpec.")
    seeds = np.random.default_rng(whole_number("seed", seed, 0))
    pvalues = np.empty((1 + len(cases), len(tests), reps))
    for index, case in enumerate([{}, *cases]):
        done = 0
        for chunk in _replicate(model, nobs, tests, case, reps, demean, draws, seeds):
            pvalues[index, :, done : done + chunk.shape[1]] = chunk
            done += chunk.shape[1]
            if progress:
                progress((index + done / reps) / len(pvalues))

    def error(rate: Floats) -> Floats:
        return np.sqrt(rate * (1 - rate) / reps)

    def power_at(size: float) -> Floats:
        return _power_at(min(max(size, 0.0), 1.0), pvalues[0], pvalues[1:])

    rates = (pvalues <= level).mean(axis=2)
    adjusted = power_at(level)
    wobble = (level * (1 - level) / reps) ** 0.5
    critical_error = (power_at(level + wobble) - power_at(level - wobble)) / 2
    return StudyResult(
        tests=tuple(tests),
        size=rates[0],
        size_error=error(rates[0]),
        power=rates[1:],
        power_error=error(rates[1:]),
        adjusted_power=adjusted,
        adjusted_power_error=np.hypot(error(adjusted), critical_error),
        null_pvalues=pvalues[0].copy(),
        reps=reps,
        level=level,
    )


def _replicate(
    model: str,
    nobs: int,
    tests: Sequence[TestSpec],
    case: Mapping[str, Any],
    reps: int,
    demean: bool,
    draws: int,
    seeds: np.random.Generator,
) -> Iterator[Floats]:
    """Yield p-values in chunks, a row a test and a column a replication."""
    size = max(1, _CHUNK_VALUES // nobs)
    # Fresh surrogates for every replication: shared ones would tie their errors together.
    resampled = [index for index, spec in enumerate(tests) if spec.resampled]
    plain = [index for index, spec in enumerate(tests) if not spec.resampled]
    if resampled:
        size = min(size, _RESAMPLED_CHUNK)

    def from_surrogates(job: tuple[Floats, int], _: Progress) -> list[float]:
        specs = [tests[index] for index in resampled]
        results = run_tests(job[0], specs, demean=demean, draws=draws, seed=job[1])
        return [result.pvalue for result in results]

    for start in range(0, reps, size):
        y = simulate(model, nobs, min(size, reps - start), int(seeds.integers(2**63)), **case)
        pvalues = np.empty((len(tests), y.shape[1]))
        if plain:
            results = run_tests(y, [tests[index] for index in plain], demean=demean)
            pvalues[plain] = [result.pvalue for result in results]
        if resampled:
            jobs = [(series, int(seeds.integers(2**63))) for series in y.T]
            pvalues[resampled] = np.transpose(in_parallel(from_surrogates, jobs))
        yield pvalues


def _power_at(size: float, null: Floats, alternative: Floats) -> Floats:
    """Power at exactly ``size``. Resampled p-values tie, so those on the cut count in part."""
    cut = np.quantile(null, size, axis=1, method="inverted_cdf", keepdims=True)
    part = (size - (null < cut).mean(axis=1)) / (null == cut).mean(axis=1)
    return np.asarray((alternative < cut).mean(axis=2) + part * (alternative == cut).mean(axis=2))
