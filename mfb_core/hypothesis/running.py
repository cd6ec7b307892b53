"""Run any list of tests, sharing what they have in common."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from mfb_core.hypothesis.batch import SharedSurrogates
from mfb_core.hypothesis.results import TestResult, WhiteNoiseResult
from mfb_core.hypothesis.spec import TestSpec, statistics
from mfb_core.model.fit import Fit
from mfb_core.surrogates.sampling import CHUNK_ELEMENTS
from mfb_core.util.gaps import closed, count_seen, seen_in
from mfb_core.util.labels import names_of
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_rows, per_series


def run_tests(
    y: ArrayLike,
    tests: Sequence[TestSpec],
    *,
    demean: bool = True,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
    missing: str = "raise",
) -> list[TestResult]:
    """Run several tests, sharing their work.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    tests : sequence of TestSpec
        The tests and their settings.
    demean, draws, seed, axis
        As in `mfb_test`.
    missing : str
        With "keep", a NaN holds its place in the robust tests. The others close the gaps, and
        their results count them in ``closed_gaps``.

    Returns
    -------
    list of TestResult
        Each is what that test gives alone.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> [found.df for found in mfb.run_tests(y, [mfb.TestSpec("mfb", "g"), mfb.TestSpec("aq")])]
    [3, 1]
    """
    rows, single = as_rows(y, axis, missing=missing)
    nobs = count_seen(rows) if missing == "keep" or isinstance(y, Fit) else rows.shape[1]
    specs = [spec.fitted_to(nobs) for spec in specs_for(y, tests)]
    plain, resampled = ([spec for spec in specs if spec.resampled == kind] for kind in (0, 1))
    if nobs == rows.shape[1]:
        results = _chi_squared(rows, plain, demean, single)
    else:
        results = _stacked([_closing_gaps(row, plain, demean) for row in rows], single)
    if resampled:
        options = {"demean": demean, "draws": draws, "seed": seed, "missing": missing}
        series = [y] if isinstance(y, Fit) else rows
        results |= _stacked([_from_surrogates(one, resampled, **options) for one in series], single)
    names = names_of(y, axis)
    return [replace(results[spec], names=names) if names else results[spec] for spec in specs]


def specs_for(y: ArrayLike, tests: Sequence[TestSpec]) -> list[TestSpec]:
    """The checked specs, which take their fitted coefficients from ``y`` if it is a fit."""
    tests = list(tests) if isinstance(tests, Iterator) else tests
    if not isinstance(tests, Collection) or not all(isinstance(spec, TestSpec) for spec in tests):
        raise InputError(f"tests is {tests!r}. Pass a list of TestSpec, such as [TestSpec('mfb')].")
    fitted = y.model_df if isinstance(y, Fit) else 0
    return [replace(spec, model_df=spec.model_df or fitted) for spec in tests]


def _chi_squared(
    rows: Floats, specs: Sequence[TestSpec], demean: bool, single: bool
) -> dict[TestSpec, TestResult]:
    if not specs:
        return {}
    count, nobs = rows.shape
    size = max(1, CHUNK_ELEMENTS // nobs)
    outcomes = [statistics(rows[at : at + size], specs, demean) for at in range(0, count, size)]
    results = {}
    for spec, parts in zip(specs, zip(*outcomes, strict=True), strict=True):
        pieces, lags = zip(*parts, strict=True)
        statistic = np.concatenate(pieces)
        pvalue = per_series(chdtrc(spec.df, np.maximum(statistic, 0)), single)
        outcome = (spec.test, per_series(statistic, single), pvalue, spec.df, nobs)
        if spec.description.has_variants:
            result = TestResult(*outcome, spec.variant, spec.scale, spec.wavelet, spec.bandwidth)
        else:
            lag = per_series(np.concatenate(lags), single) if np.ndim(lags[0]) else lags[0]
            result = TestResult(*outcome, lag=lag)
        results[spec] = result
    return results


def _from_surrogates(
    y: ArrayLike, specs: Sequence[TestSpec], **options: Any
) -> dict[TestSpec, TestResult]:
    largest = {spec.wavelet: spec.scale or 1 for spec in sorted(specs, key=lambda s: s.scale or 1)}
    surrogates = SharedSurrogates(y, largest, options)
    return {
        spec: make(surrogates, spec) for spec in specs if (make := spec.description.from_surrogates)
    }


def _closing_gaps(
    row: Floats, specs: Sequence[TestSpec], demean: bool
) -> dict[TestSpec, TestResult]:
    kept = closed(row, seen_in(row))
    results = _chi_squared(kept[None], specs, demean, single=True)
    return {spec: replace(one, closed_gaps=len(row) - len(kept)) for spec, one in results.items()}


def _stacked(
    by_series: list[dict[TestSpec, TestResult]], single: bool
) -> dict[TestSpec, TestResult]:
    def stack(parts: Sequence[TestResult]) -> TestResult:
        names = ["statistic", "pvalue", "reference"]
        if isinstance(parts[0], WhiteNoiseResult):
            names += ["scale", "df", "scale_pvalues"]
        differing = ("nobs", "lag", "closed_gaps")
        names += [name for name in differing if len({getattr(p, name) for p in parts}) > 1]
        columns: dict[str, Any] = {n: np.array([getattr(part, n) for part in parts]) for n in names}
        return replace(parts[0], **columns)

    first = by_series[0]
    return first if single else {spec: stack([one[spec] for one in by_series]) for spec in first}
