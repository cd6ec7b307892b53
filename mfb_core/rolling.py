"""A test in every window of a series, and whether any window is unusual."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtrc

from mfb_core.copies import (
    SCHEMES,
    TIE,
    check_draws,
    copy_source,
    critical_value,
    resampled_pvalue,
)
from mfb_core.registry import TESTS
from mfb_core.results import format_pvalue
from mfb_core.sliding_sums import constant_windows, sliding_sums
from mfb_core.spec import TestSpec
from mfb_core.validation import (
    MIN_LENGTH,
    Floats,
    InputError,
    PerSeries,
    Progress,
    as_rows,
    as_series,
    check_level,
    one_of,
    per_series,
    whole_number,
)
from mfb_core.window_test import WindowTest


@dataclass(frozen=True, eq=False)
class RollingResult:
    """An entry a window; many series give a row each. A constant window holds NaN."""

    #: The 0-based position of each window's first value.
    start: NDArray[np.int64]
    statistic: PerSeries
    #: For each window alone, with no allowance for the number of windows.
    pvalue: PerSeries
    constant: PerSeries
    #: Whether the largest statistic is unusual among all the windows. None without a scan.
    scan_pvalue: PerSeries
    df: int
    nobs: int
    window: int
    step: int
    spec: TestSpec
    draws: int | None
    #: The copies' largest window statistics, with axes scheme and copy.
    scan_maxima: PerSeries

    def scan_threshold(self, level: float = 0.05) -> PerSeries:
        """The statistic that white noise exceeds in any window with chance ``level``."""
        if self.scan_maxima is None:
            raise InputError("No scan was made. Pass scan=True to rolling_test.")
        maxima = self.scan_maxima.reshape(-1, *self.scan_maxima.shape[-2:])
        values = [critical_value(null, check_level(level)) for null in maxima]
        return per_series(values, self.scan_maxima.ndim == 2)

    def __str__(self) -> str:
        text = f"{self.spec.label} in {len(self.start)} windows of {self.window} values"
        if isinstance(self.scan_pvalue, float):
            text += f"\n  scan p-value  {format_pvalue(self.scan_pvalue, self.draws)}"
        return text


def rolling_test(
    y: ArrayLike,
    window: int,
    step: int = 1,
    *,
    test: str = "mfb",
    scale: int = 2,
    variant: str = "robust",
    wavelet: str = "haar",
    demean: bool = True,
    bandwidth: int | None = None,
    lags: int = 10,
    model_df: int = 0,
    scan: bool | None = None,
    draws: int = 499,
    seed: int = 0,
    axis: int = 0,
    progress: Progress = None,
    limit: bool = False,
) -> RollingResult:
    """Run ``test`` on windows of ``window`` values, ``step`` apart.

    The scan repeats that on copies of the whole series. The robust variant takes its p-values
    from those copies and so always scans; the other tests do with ``scan=True``.
    """
    rows, single = as_rows(y, axis)
    nobs = rows.shape[1]
    window = whole_number("window", window, MIN_LENGTH, nobs)
    step = whole_number("step", step, 1)
    check_draws(draws, seed)
    test = one_of("test", test, TESTS)
    spec = TestSpec(test, variant, scale, wavelet, lags, bandwidth, model_df).fitted_to(window)
    scan = bool(scan) or spec.resampled

    windows = WindowTest(window, step, spec, demean)
    statistic = np.vstack([windows.statistics(row[None]) for row in rows])
    constant = np.isnan(statistic)
    if constant.all(axis=1).any():
        raise InputError("Every window is constant. Use longer windows or a smaller step.")
    pvalue = chdtrc(spec.df, np.maximum(statistic, 0))
    maxima, scan_pvalue = np.empty((len(rows), len(SCHEMES), draws)), np.empty(len(rows))
    for index, row in enumerate(rows if scan else ()):
        source = copy_source(row, demean, draws, seed)
        if limit and spec.resampled and source.has_limit_in(window):
            rounds = windows.in_the_limit(source, draws, progress)
        else:
            rounds = source.rounds(windows.statistics, draws, progress)
        ranked, maxima[index] = _scan(rounds, statistic[index])
        scan_pvalue[index] = resampled_pvalue(np.nanmax(statistic[index]), maxima[index])
        if spec.resampled:
            pvalue[index] = np.where(constant[index], np.nan, ranked)
    return RollingResult(
        start=np.arange(0, nobs - window + 1, step),
        statistic=per_series(statistic, single),
        pvalue=per_series(pvalue, single),
        constant=per_series(constant, single),
        scan_pvalue=per_series(scan_pvalue, single) if scan else None,
        df=spec.df,
        nobs=nobs,
        window=window,
        step=step,
        spec=spec,
        draws=draws if scan else None,
        scan_maxima=per_series(maxima, single) if scan else None,
    )


def rolling_volatility(y: ArrayLike, window: int, step: int = 1) -> Floats:
    """The standard deviation in each of the windows that ``rolling_test`` would use."""
    series = as_series(y)
    window = whole_number("window", window, MIN_LENGTH, len(series))
    step = whole_number("step", step, 1)
    size = np.abs(series).max()
    rows = series[None] / size
    if step >= window:
        return np.asarray(size * sliding_window_view(rows[0], window)[::step].std(axis=1, ddof=1))
    flat = constant_windows(rows, window, step)
    energy = np.hstack(
        [sums.energy[0, :, 0] for sums in sliding_sums(rows, window, step, 1, True, flat)]
    )
    return np.where(flat[0], 0.0, size * np.sqrt(energy / (window - 1)))


def _scan(rounds: Iterable[Floats], observed: Floats) -> tuple[Floats, Floats]:
    """Each window's p-value among the copies' same window, and the copies' maxima."""
    larger, counted = np.ones((2, len(SCHEMES), len(observed)))
    maxima = []
    for statistics in rounds:
        larger += (statistics >= observed * TIE).sum(axis=1)
        counted += (~np.isnan(statistics)).sum(axis=1)
        maxima.append(np.fmax.reduce(statistics, axis=2, initial=0.0))
    return (larger / counted).max(axis=0), np.hstack(maxima)
