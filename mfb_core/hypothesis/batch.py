"""What many tests on the same data share, computed once: lag sums, and surrogates."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.autocorrelation.lag_sums import LagSums, lag_products
from mfb_core.autocorrelation.portmanteau import aq_statistic, ljung_box_statistic
from mfb_core.hypothesis.resampling import Resampling, resample
from mfb_core.hypothesis.results import TestResult
from mfb_core.omnibus.diagnosis import diagnose
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize
from mfb_core.wavelets.filters import FilterBank
from mfb_core.wavelets.newey_west import newey_west_statistics
from mfb_core.wavelets.quadratic_forms import g_statistic, robust_statistic


class Batch:
    """Checked rows, whose ordinary and circular sums are wanted up to so many lags."""

    def __init__(self, rows: Floats, demean: bool, lags: int, circular_lags: int) -> None:
        self._rows = standardize(rows, demean)
        self._demeaned, self._lags, self._circular_lags = demean, lags, circular_lags
        self._newey_west: dict[object, dict[str, Floats]] = {}

    def ljung_box(self, lags: int) -> Floats:
        return ljung_box_statistic(self._linear[:, : lags + 1], self._rows.shape[1])

    def wavelet_statistic(self, bank: FilterBank, variant: str, bandwidth: int) -> Floats:
        nobs = self._rows.shape[1]
        if variant == "g":
            return g_statistic(self._circular[:, 1:] / self._circular[:, :1], nobs, bank)
        if variant == "robust":
            return robust_statistic(self._sums, bank)
        if (key := (bank, bandwidth)) not in self._newey_west:
            self._newey_west[key] = newey_west_statistics(self._rows, self._circular, *key)
        return self._newey_west[key][variant]

    def aq(self, lags: int) -> tuple[Floats, NDArray[np.intp]]:
        return aq_statistic(self._centred, self._linear[:, : lags + 1])

    @cached_property
    def _centred(self) -> Floats:
        # AQ and Ljung-Box are defined on the demeaned series.
        return self._rows if self._demeaned else standardize(self._rows, demean=True)

    @cached_property
    def _linear(self) -> Floats:
        return lag_products(self._centred, self._lags, circular=False)

    @cached_property
    def _circular(self) -> Floats:
        return lag_products(self._rows, self._circular_lags, circular=True)

    @cached_property
    def _sums(self) -> LagSums:
        squares = lag_products(self._rows, self._circular_lags, circular=True, squared=True)
        return LagSums(self._circular[:, :1], self._circular[:, 1:], squares[:, 1:])


@dataclass(frozen=True)
class SharedSurrogates:
    """The surrogates of one series, made once for each wavelet up to its largest scale."""

    y: ArrayLike
    largest: dict[str, int]
    options: dict[str, Any]
    _made: dict[str, Resampling] = field(default_factory=dict)

    def up_to(self, scale: int | None, wavelet: str) -> Resampling:
        if wavelet not in self._made:
            top = self.largest[wavelet]
            self._made[wavelet] = resample(self.y, top, wavelet=wavelet, **self.options)
        return replace(self._made[wavelet], max_scale=scale or 1)

    def diagnosed(self, scale: int | None, wavelet: str) -> TestResult:
        diagnosis = diagnose(self.y, max_scale=scale, wavelet=wavelet, **self.options)
        return TestResult(
            "diagnose", diagnosis.score, diagnosis.pvalue, None, diagnosis.nobs, wavelet=wavelet,
            lag=diagnosis.max_lag, draws=diagnosis.draws, seed=diagnosis.seed,
            reference=diagnosis.reference,
        )  # fmt: skip
