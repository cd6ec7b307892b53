"""What a test returns, and how a p-value is written."""

import math
from dataclasses import dataclass, field

import numpy as np

from mfb_core.hypothesis.spec import TestSpec
from mfb_core.util.labels import Names
from mfb_core.util.tabular import Columns, Tabular, series_names
from mfb_core.util.validation import InputError, PerSeries


def format_pvalue(pvalue: float, draws: int | None = None) -> str:
    """Write a p-value for people.

    Parameters
    ----------
    pvalue : float
    draws : int, optional
        The number of copies behind it, which sets how small it can be.

    Returns
    -------
    str
        Never 0, and marked as a bound where it is one.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.format_pvalue(0.0312), mfb.format_pvalue(0.0, 999)
    ('0.031', '<= 0.001')
    """
    if np.ndim(pvalue) or pvalue < 0 or pvalue > 1:
        raise InputError(f"{pvalue!r} is not a p-value. Pass a number from 0 to 1.")
    if draws is not None and pvalue * (draws + 1) < 1.000001:
        return format_bound(1 / (draws + 1))
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def format_bound(bound: float) -> str:
    """An upper bound to two digits, rounded up so that it stays true."""
    digits = 1 - math.floor(math.log10(bound))
    return f"<= {np.format_float_positional(math.ceil(bound * 10**digits - 1e-9) / 10**digits)}"


@dataclass(frozen=True, eq=False, repr=False)
class TestResult(Tabular):
    """The outcome of one test. A choice that the test does not make is None."""

    test: str
    statistic: PerSeries
    pvalue: PerSeries
    df: PerSeries
    nobs: int
    variant: str | None = None
    scale: PerSeries = None
    wavelet: str | None = None
    bandwidth: int | None = None
    #: Ljung-Box's number of lags, or the lag that AQ chose.
    lag: PerSeries = None
    draws: int | None = None
    seed: int | None = None
    #: Where the p-value comes from: "chi-squared", "copies" or "Gaussian limit".
    reference: PerSeries = "chi-squared"
    #: The series' names, if the input was a pandas object.
    names: Names = field(default=None, kw_only=True)

    def _title(self) -> str:
        return f"{TestSpec(self.test, self.variant or '').name} test on {self.nobs} values"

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
    """One p-value over all scales. ``scale``, ``statistic`` and ``df`` are the most telling's."""

    max_scale: int = 1
    #: The robust MFB p-value at each scale from 1 to ``max_scale``.
    scale_pvalues: PerSeries = None
