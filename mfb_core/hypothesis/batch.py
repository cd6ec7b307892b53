"""Statistics of many tests on the same rows, computing what they share only once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mfb_core.autocorrelation.lag_sums import LagSums, lag_products
from mfb_core.autocorrelation.portmanteau import aq_statistic, ljung_box_statistic
from mfb_core.hypothesis.registry import WAVELET_TESTS
from mfb_core.hypothesis.spec import TestSpec
from mfb_core.util.validation import Floats, standardize
from mfb_core.wavelets.newey_west import newey_west_statistics
from mfb_core.wavelets.quadratic_forms import g_statistic, robust_statistic


class Batch:
    """Checked rows, and the fitted ``specs`` that will be asked about them."""

    def __init__(self, rows: Floats, specs: Sequence[TestSpec], demean: bool) -> None:
        self._rows = standardize(rows, demean)
        self._demeaned = demean
        self._specs = specs
        self._newey_west: dict[object, dict[str, Floats]] = {}

    def outcome(self, spec: TestSpec) -> tuple[Floats, object]:
        """Each row's statistic, and the lag that the test chose or was given."""
        statistic = spec.description.statistic
        assert statistic, f"{spec.name} has a p-value from copies only"
        return statistic(self, spec)

    def ljung_box(self, spec: TestSpec) -> Floats:
        return ljung_box_statistic(self._linear[:, : spec.lags + 1], self._rows.shape[1])

    def wavelet_statistic(self, spec: TestSpec) -> Floats:
        nobs = self._rows.shape[1]
        if spec.variant == "g":
            return g_statistic(self._circular[:, 1:] / self._circular[:, :1], nobs, spec.bank)
        if spec.variant == "robust":
            return robust_statistic(self._sums, spec.bank)
        key = (spec.bank, spec.bandwidth)
        if key not in self._newey_west:
            self._newey_west[key] = newey_west_statistics(
                self._rows, self._circular, spec.bank, spec.bandwidth or 0
            )
        return self._newey_west[key][spec.variant]

    def aq(self, spec: TestSpec) -> tuple[Floats, NDArray[np.intp]]:
        return aq_statistic(self._centred, self._linear[:, : spec.lags + 1])

    @cached_property
    def _centred(self) -> Floats:
        # AQ and Ljung-Box are defined on the demeaned series.
        return self._rows if self._demeaned else standardize(self._rows, demean=True)

    @cached_property
    def _linear(self) -> Floats:
        lags = max(spec.lags for spec in self._specs if spec.test not in WAVELET_TESTS)
        return lag_products(self._centred, lags, circular=False)

    @cached_property
    def _circular(self) -> Floats:
        lags = max(spec.bank.lags for spec in self._specs if spec.test in WAVELET_TESTS)
        return lag_products(self._rows, lags, circular=True)

    @cached_property
    def _sums(self) -> LagSums:
        squares = lag_products(self._rows, self._circular.shape[1] - 1, circular=True, squared=True)
        return LagSums(self._circular[:, :1], self._circular[:, 1:], squares[:, 1:])
