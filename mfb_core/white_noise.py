"""The white-noise tests. The null hypothesis is always that there is no autocorrelation."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from mfb_core.batch import Batch
from mfb_core.copies import CHUNK_ELEMENTS
from mfb_core.diagnosis import diagnose
from mfb_core.fit import Fit
from mfb_core.labels import names_of
from mfb_core.resampling import Resampling, resample
from mfb_core.results import TestResult, WhiteNoiseResult
from mfb_core.spec import TestSpec
from mfb_core.validation import Floats, InputError, as_rows, per_series


def mfb_test(
    y: ArrayLike,
    scale: int = 2,
    *,
    variant: str = "robust",
    wavelet: str = "haar",
    demean: bool = True,
    bandwidth: int | None = None,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
) -> TestResult:
    """Test whether equal bands of frequencies share the variance equally.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` has its copies refitted.
    scale : int
        Scale m has ``2**m`` equal bands, or m + 1 octaves.
    variant : str
        "g" assumes steady volatility. "triangle" estimates each band's variance by Newey-West, and
        "e" their covariances too. "robust" is this package's own, and compares with copies.
    wavelet : str
        One of `WAVELETS`.
    demean : bool
        Whether to subtract the mean. The paper takes it to be zero.
    bandwidth : int, optional
        The Newey-West lags of "triangle" and "e".
    draws, seed : int
        The number of white-noise copies of each kind, and their seed.
    axis : int
        The axis along which time runs in a 2-D input.

    Returns
    -------
    TestResult

    Notes
    -----
    Equation (3.1) of Liu, Zhu and Zhu: MFB = W' inv(Sigma) W, where W holds the standardised band
    ratios of (2.6). Under white noise it is chi-squared on ``2**scale - 1`` degrees of freedom. The
    g variant takes W from (2.8) and Sigma from (3.2).

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.mfb_test(y, 3, variant="g").df, mfb.mfb_test(y, 3).pvalue
    (7, 0.001)
    """
    spec = TestSpec("mfb", variant, scale, wavelet, bandwidth=bandwidth)
    return run_tests(y, [spec], demean=demean, draws=draws, seed=seed, axis=axis)[0]


def gsm_test(
    y: ArrayLike,
    scale: int = 2,
    *,
    variant: str = "robust",
    wavelet: str = "haar",
    demean: bool = True,
    bandwidth: int | None = None,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
) -> TestResult:
    """Test whether octave bands have their white-noise shares, as Gençay and Signori do.

    Parameters
    ----------
    y, scale, variant, wavelet, demean, bandwidth, draws, seed, axis
        As in `mfb_test`.

    Returns
    -------
    TestResult

    Notes
    -----
    The form of the paper's equation (3.1), on the first ``scale`` octaves of the MODWT, with
    ``scale`` degrees of freedom.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("blind-spot", 2000, strength=0.8)[:, 0]
    >>> mfb.gsm_test(y, 3).pvalue > 0.05 > mfb.mfb_test(y, 3).pvalue
    True
    """
    spec = TestSpec("gsm", variant, scale, wavelet, bandwidth=bandwidth)
    return run_tests(y, [spec], demean=demean, draws=draws, seed=seed, axis=axis)[0]


def aq_test(y: ArrayLike, max_lag: int = 10, *, axis: int = 0) -> TestResult:
    """Run Escanciano and Lobato's portmanteau test, which chooses its own number of lags.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    max_lag : int
        The most lags that it may choose.
    axis : int
        The axis along which time runs in a 2-D input.

    Returns
    -------
    TestResult
        ``lag`` is the number chosen.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.aq_test(y).pvalue < 0.001
    True
    """
    return run_tests(y, [TestSpec("aq", lags=max_lag)], axis=axis)[0]


def ljung_box(y: ArrayLike, lags: int, *, model_df: int = 0, axis: int = 0) -> TestResult:
    """Run the Ljung-Box test, which assumes steady volatility.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` supplies ``model_df``.
    lags : int
        How many autocorrelations to add up.
    model_df : int
        For the residuals of an ARMA(p, q) model, p + q.
    axis : int
        The axis along which time runs in a 2-D input.

    Returns
    -------
    TestResult

    Notes
    -----
    Q = T (T + 2) times the sum over k of r_k**2 / (T - k).

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.ljung_box(mfb.fit_model(y, ar=1), 10).df
    9
    """
    return run_tests(y, [TestSpec("ljung_box", lags=lags, model_df=model_df)], axis=axis)[0]


def white_noise_test(
    y: ArrayLike,
    max_scale: int | None = None,
    *,
    wavelet: str = "haar",
    demean: bool = True,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
) -> WhiteNoiseResult:
    """Give one p-value for the robust MFB tests at all scales.

    It sees lags below the longest filter's length only. `diagnose` looks further.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` has its copies refitted.
    max_scale : int, optional
        By default 5, or what fits.
    wavelet : str
        One of `WAVELETS`.
    demean : bool
        Whether to subtract the mean. The paper takes it to be zero.
    draws, seed : int
        The number of white-noise copies of each kind, and their seed.
    axis : int
        The axis along which time runs in a 2-D input.

    Returns
    -------
    WhiteNoiseResult

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> found = mfb.white_noise_test(y)
    >>> found.pvalue, len(found.scale_pvalues)
    (0.001, 5)
    """
    spec = TestSpec("verdict", scale=max_scale, wavelet=wavelet)
    result = run_tests(y, [spec], demean=demean, draws=draws, seed=seed, axis=axis)[0]
    return cast(WhiteNoiseResult, result)


def run_tests(
    y: ArrayLike,
    tests: Sequence[TestSpec],
    *,
    demean: bool = True,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
) -> list[TestResult]:
    """Run several tests, sharing their work.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    tests : sequence of TestSpec
    demean : bool
        Whether to subtract the mean. The paper takes it to be zero.
    draws, seed : int
        The number of white-noise copies of each kind, and their seed.
    axis : int
        The axis along which time runs in a 2-D input.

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
    rows, single = as_rows(y, axis)
    specs = [spec.fitted_to(rows.shape[1]) for spec in specs_for(y, tests)]
    results = _chi_squared(rows, [spec for spec in specs if not spec.resampled], demean, single)
    if resampled := [spec for spec in specs if spec.resampled]:
        series = [y] if isinstance(y, Fit) else rows
        by_series = [SharedCopies(one, resampled, demean, draws, seed).results() for one in series]
        for spec in resampled:
            parts = [found[spec] for found in by_series]
            results[spec] = parts[0] if single else _stack(parts)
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
    batches = (Batch(rows[start : start + size], specs, demean) for start in range(0, count, size))
    outcomes = [[batch.outcome(spec) for spec in specs] for batch in batches]
    results = {}
    for spec, parts in zip(specs, zip(*outcomes, strict=True), strict=True):
        statistics, lags = zip(*parts, strict=True)
        statistic = np.concatenate(statistics)
        pvalue = per_series(chdtrc(spec.df, np.maximum(statistic, 0)), single)
        outcome = (spec.test, per_series(statistic, single), pvalue, spec.df, nobs)
        if spec.description.has_variants:
            result = TestResult(*outcome, spec.variant, spec.scale, spec.wavelet, spec.bandwidth)
        else:
            lag = per_series(np.concatenate(lags), single) if np.ndim(lags[0]) else lags[0]
            result = TestResult(*outcome, lag=lag)
        results[spec] = result
    return results


@dataclass(frozen=True)
class SharedCopies:
    """The copies of one series, made once a wavelet for all the ``specs`` that need them."""

    y: ArrayLike
    specs: Sequence[TestSpec]
    demean: bool
    draws: int
    seed: int
    _made: dict[str, Resampling] = field(default_factory=dict)

    def results(self) -> dict[TestSpec, TestResult]:
        return {
            spec: from_copies(self, spec)
            for spec in self.specs
            if (from_copies := spec.description.from_copies)
        }

    def up_to(self, spec: TestSpec) -> Resampling:
        if spec.wavelet not in self._made:
            top = max(other.scale or 1 for other in self.specs if other.wavelet == spec.wavelet)
            self._made[spec.wavelet] = resample(self.y, top, **self._options(spec))
        return replace(self._made[spec.wavelet], max_scale=spec.scale or 1)

    def diagnosed(self, spec: TestSpec) -> TestResult:
        found = diagnose(self.y, max_scale=spec.scale, **self._options(spec))
        return TestResult(
            spec.test, found.score, found.pvalue, None, found.nobs, wavelet=spec.wavelet,
            lag=found.max_lag, draws=found.draws, seed=found.seed, reference=found.reference,
        )  # fmt: skip

    def _options(self, spec: TestSpec) -> dict[str, Any]:
        shared = {"demean": self.demean, "draws": self.draws, "seed": self.seed}
        return {"wavelet": spec.wavelet, **shared}


def _stack(parts: Sequence[TestResult]) -> TestResult:
    names = ["statistic", "pvalue", "reference"]
    if isinstance(parts[0], WhiteNoiseResult):
        names += ["scale", "df", "scale_pvalues"]
    stacked: dict[str, Any] = {
        name: np.array([getattr(part, name) for part in parts]) for name in names
    }
    return replace(parts[0], **stacked)
