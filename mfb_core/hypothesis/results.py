"""What a test returns."""

from dataclasses import dataclass, field

import numpy as np

from mfb_core.util.labels import Names
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular, series_names
from mfb_core.util.types import PerSeries
from mfb_core.wavelets.filters import WAVELET_TESTS

NAMES = {
    "mfb": "MFB", "gsm": "GSM", "aq": "AQ", "ljung_box": "Ljung-Box", "verdict": "Verdict",
    "diagnose": "Overall verdict",
}  # fmt: skip


def name_of(test: str, variant: str | None) -> str:
    return f"{NAMES[test]} {variant}" if test in WAVELET_TESTS else NAMES[test]


@dataclass(frozen=True, eq=False, repr=False)
class TestResult(Tabular):
    """The outcome of one test. A choice that the test does not make is None.

    Attributes
    ----------
    test : str
        Its name, as in `TestSpec`.
    statistic, pvalue, df
        Numbers for one series, or arrays with an entry a series.
    nobs : int
        The number of observed values.
    variant, scale, wavelet, bandwidth
        As in `mfb_test`.
    lag : int, optional
        Ljung-Box's number of lags, or the lag that AQ chose.
    draws, seed : int, optional
        The surrogates drawn by each scheme, and their seed.
    reference : str
        Where the p-value comes from: "chi-squared", "copies" for surrogates, or "Gaussian limit".
    names : tuple, optional
        The series' names, if the input was a pandas object.
    closed_gaps : int
        How many missing values this test could not keep in place.
    """

    test: str
    statistic: PerSeries
    pvalue: PerSeries
    df: PerSeries
    nobs: int
    variant: str | None = None
    scale: PerSeries = None
    wavelet: str | None = None
    bandwidth: int | None = None
    lag: PerSeries = None
    draws: int | None = None
    seed: int | None = None
    reference: PerSeries = "chi-squared"
    names: Names = field(default=None, kw_only=True)
    closed_gaps: int = field(default=0, kw_only=True)

    def _title(self) -> str:
        closing = f", with {self.closed_gaps} gaps closed up" if np.any(self.closed_gaps) else ""
        return f"{name_of(self.test, self.variant)} test on {self.nobs} values{closing}"

    def _columns(self) -> Columns:
        count = np.size(self.pvalue)
        given = {
            name: getattr(self, name) for name in ("statistic", "df", "pvalue", "scale", "lag")
        }
        columns = {
            n: np.broadcast_to(value, count) for n, value in given.items() if value is not None
        }
        return {"series": series_names(self.names, count), **columns}

    def __str__(self) -> str:
        title = self._title()
        if np.ndim(self.pvalue):
            rejected = np.count_nonzero(self.pvalue <= 0.05)
            return f"{title}: {len(self.pvalue)} series, {rejected} of them with p <= 0.05"
        choices = ("scale", "wavelet", "bandwidth", "lag", "reference", "draws", "seed")
        made = {name: getattr(self, name) for name in choices}
        return "\n".join(
            [
                title,
                "  null       white noise (no autocorrelation)",
                f"  statistic  {self.statistic:.4g}" + (f" on {self.df} df" if self.df else ""),
                f"  p-value    {format_pvalue(self.pvalue, self.draws)}",
                *(f"  {name:<10} {value}" for name, value in made.items() if value is not None),
            ]
        )


@dataclass(frozen=True, eq=False, repr=False)
class WhiteNoiseResult(TestResult):
    """One p-value over all scales. ``scale``, ``statistic`` and ``df`` are the most telling's.

    Attributes
    ----------
    max_scale : int
        The largest scale that was tested.
    scale_pvalues : ndarray
        The robust MFB p-value at each scale from 1 to ``max_scale``.
    test, statistic, pvalue, df, nobs, variant, scale, wavelet, bandwidth, lag, draws, seed
        As in `TestResult`.
    reference, names, closed_gaps
        As in `TestResult`.
    """

    max_scale: int = 1
    scale_pvalues: PerSeries = None
