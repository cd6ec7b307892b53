"""A test in every window of a series, and whether any window is unusual."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtrc

from mfb_core.hypothesis.spec import TESTS, TestSpec
from mfb_core.local.sliding_sums import constant_windows, sliding_sums, window_sums
from mfb_core.local.window_test import WindowTest
from mfb_core.surrogates import sampling
from mfb_core.util.gaps import count_seen, masked, seen_in
from mfb_core.util.labels import Names, names_of, times_of
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular, stacked
from mfb_core.util.types import Floats, PerSeries, Progress
from mfb_core.util.validation import (
    MIN_LENGTH,
    InputError,
    as_rows,
    as_series,
    check_level,
    one_of,
    per_series,
    true_or_false,
    whole_number,
)


@dataclass(frozen=True, eq=False, repr=False)
class RollingResult(Tabular):
    """An entry a window; many series give a row each. A constant window holds NaN.

    Attributes
    ----------
    start : ndarray of int
        The position of each window's first value, from 0.
    statistic : ndarray
        The test's statistic in each window.
    pvalue : ndarray
        For each window alone, not adjusted for the number of windows.
    constant : ndarray of bool
        Which windows could not be tested.
    scan_pvalue : float, ndarray or None
        For the largest statistic among all the windows. None without a scan.
    df, nobs, window, step : int
        The degrees of freedom, the observed values, and the windows' length and spacing.
    spec : TestSpec
        The test.
    draws : int or None
        The surrogates drawn by each scheme.
    scan_maxima : ndarray or None
        The surrogates' largest window statistics, with axes scheme and surrogate.
    names : tuple, optional
        The series' names, if the input was a pandas object.
    start_dates, end_dates : index, optional
        The index at each window's first and last value, if the input was a pandas object with one.
    closed_gaps : int
        How many missing values the test could not keep in place within its windows.
    """

    start: NDArray[np.int64]
    statistic: PerSeries
    pvalue: PerSeries
    constant: PerSeries
    scan_pvalue: PerSeries
    df: int
    nobs: int
    window: int
    step: int
    spec: TestSpec
    draws: int | None
    scan_maxima: PerSeries
    names: Names = field(default=None, kw_only=True)
    start_dates: Any = field(default=None, kw_only=True)
    end_dates: Any = field(default=None, kw_only=True)
    closed_gaps: int = field(default=0, kw_only=True)

    _keys = ("start",)

    def scan_threshold(self, level: float = 0.05) -> PerSeries:
        """The statistic that white noise exceeds in any window with chance ``level``."""
        if self.scan_maxima is None:
            raise InputError("No scan was made. Pass scan=True to rolling_test.")
        maxima = self.scan_maxima.reshape(-1, *self.scan_maxima.shape[-2:])
        values = [sampling.critical_value(null, check_level(level)) for null in maxima]
        return per_series(values, self.scan_maxima.ndim == 2)

    def _columns(self) -> Columns:
        dated = self.start_dates is not None
        shared = {
            "start": self.start_dates if dated else self.start,
            "end": self.end_dates if dated else self.start + self.window - 1,
        }
        return stacked(shared, {"statistic": self.statistic, "pvalue": self.pvalue}, self.names)

    def __str__(self) -> str:
        return self._title()

    def _title(self) -> str:
        text = f"{self.spec.label} in {len(self.start)} windows of {self.window} values"
        if self.closed_gaps:
            text += f", with {self.closed_gaps} gaps closed up"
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
    missing: str = "raise",
) -> RollingResult:
    """Run a test in every window, and ask whether any window is unusual.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    window, step : int
        The windows' length, and the distance from one to the next.
    test : str
        "mfb", "gsm", "aq" or "ljung_box".
    scale, variant, wavelet, demean, bandwidth, lags, model_df
        As in that test.
    scan : bool, optional
        Repeat it on surrogates of the series, for ``scan_pvalue``. The robust variant always does.
    draws, seed, axis, progress
        As in `mfb_test` and `diagnose`.
    limit : bool
        Let the Gaussian limit stand in for the robust variant's surrogates where the series is
        long.
    missing
        As in `run_tests`. A window that is mostly gaps is left blank, as a constant one is.

    Returns
    -------
    RollingResult
        With each window's ``pvalue``, and ``scan_pvalue`` for all of them together.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> found = mfb.rolling_test(y, 250, 125)
    >>> found.start.tolist(), found.scan_pvalue < 0.05
    ([0, 125, 250], True)
    """
    rows, single = as_rows(y, axis, missing=missing)
    nobs = rows.shape[1]
    window = whole_number("window", window, MIN_LENGTH, nobs)
    step = whole_number("step", step, 1)
    sampling.check_draws(draws, seed)
    demean = true_or_false("demean", demean)
    test = one_of("test", test, TESTS)
    spec = TestSpec(test, variant, scale, wavelet, lags, bandwidth, model_df).fitted_to(window)
    scan = bool(scan) or spec.resampled

    windows = WindowTest(window, step, spec, demean)
    statistic = np.vstack([windows.statistics(row[None]) for row in rows])
    constant = np.isnan(statistic)
    if constant.all(axis=1).any():
        raise InputError("Every window is constant or empty. Use longer windows or a smaller step.")
    pvalue = chdtrc(spec.df, np.maximum(statistic, 0))
    maxima, scan_pvalue = np.empty((len(rows), len(sampling.SCHEMES), draws)), np.empty(len(rows))
    for index, row in enumerate(rows if scan else ()):
        source = sampling.surrogate_source(row, demean, draws, seed, "keep")
        if limit and spec.resampled and source.has_limit_in(window):
            rounds = windows.in_the_limit(source, draws, progress)
        else:
            rounds = source.rounds(
                partial(windows.of_surrogates, seen=source.seen), draws, progress
            )
        ranked, maxima[index] = _scan(rounds, statistic[index])
        scan_pvalue[index] = sampling.resampled_pvalue(np.nanmax(statistic[index]), maxima[index])
        if spec.resampled:
            pvalue[index] = np.where(constant[index], np.nan, ranked)
    start, times = np.arange(0, nobs - window + 1, step), times_of(y, axis)
    return RollingResult(
        start=start,
        names=names_of(y, axis),
        start_dates=None if times is None else times[start],
        end_dates=None if times is None else times[start + window - 1],
        statistic=per_series(statistic, single),
        pvalue=per_series(pvalue, single),
        constant=per_series(constant, single),
        scan_pvalue=per_series(scan_pvalue, single) if scan else None,
        df=spec.df,
        nobs=count_seen(rows),
        closed_gaps=0 if spec.resampled else nobs - count_seen(rows),
        window=window,
        step=step,
        spec=spec,
        draws=draws if scan else None,
        scan_maxima=per_series(maxima, single) if scan else None,
    )


def rolling_volatility(
    y: ArrayLike, window: int, step: int = 1, *, missing: str = "raise"
) -> Floats:
    """Give the standard deviation in each of the windows of `rolling_test`.

    Parameters
    ----------
    y : array_like
        One series.
    window, step : int
        As in `rolling_test`.
    missing
        As in `diagnose`.

    Returns
    -------
    ndarray
        An entry a window.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.rolling_volatility([1, -1] * 50 + [3, -3] * 50, 100, 100).round(1)
    array([1., 3.])
    """
    series = as_series(y, missing=missing)
    window = whole_number("window", window, MIN_LENGTH, len(series))
    step = whole_number("step", step, 1)
    size = np.nanmax(np.abs(series))
    rows = series[None] / size
    if (seen := seen_in(series)) is not None:
        centred = masked(rows[0] - np.nanmean(rows), seen)
        count, total, squares = (window_sums(x, window, step) for x in (seen, centred, centred**2))
        count[count < 2] = np.nan
        return np.asarray(size * np.sqrt((squares - total**2 / count).clip(0) / (count - 1)))
    if step >= window:
        return np.asarray(size * sliding_window_view(rows[0], window)[::step].std(axis=1, ddof=1))
    flat = constant_windows(rows, window, step)
    energy = np.hstack(
        [sums.energy[0, :, 0] for sums in sliding_sums(rows, window, step, 1, True, flat)]
    )
    return np.where(flat[0], 0.0, size * np.sqrt(energy / (window - 1)))


def _scan(rounds: Iterable[Floats], observed: Floats) -> tuple[Floats, Floats]:
    """Each window's p-value among the surrogates' same window, and the surrogates' maxima."""
    larger, counted = np.ones((2, len(sampling.SCHEMES), len(observed)))
    maxima = []
    for statistics in rounds:
        larger += (statistics >= observed * sampling.TIE).sum(axis=1)
        counted += (~np.isnan(statistics)).sum(axis=1)
        maxima.append(np.fmax.reduce(statistics, axis=2, initial=0.0))
    return (larger / counted).max(axis=0), np.hstack(maxima)
