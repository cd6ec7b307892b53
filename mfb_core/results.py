"""What a test returns, and how a p-value is written."""

import math
from dataclasses import dataclass

import numpy as np

from mfb_core.spec import TestSpec
from mfb_core.validation import InputError, PerSeries


def format_pvalue(pvalue: float, draws: int | None = None) -> str:
    """A p-value for people: never 0, and marked as a bound where ``draws`` sets its floor."""
    if np.ndim(pvalue) or pvalue < 0 or pvalue > 1:
        raise InputError(f"{pvalue!r} is not a p-value. Pass a number from 0 to 1.")
    if draws is not None and pvalue * (draws + 1) < 1.000001:
        return format_bound(1 / (draws + 1))
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def format_bound(bound: float) -> str:
    """An upper bound to two digits, rounded up so that it stays true."""
    digits = 1 - math.floor(math.log10(bound))
    return f"<= {np.format_float_positional(math.ceil(bound * 10**digits - 1e-9) / 10**digits)}"


@dataclass(frozen=True, eq=False)
class TestResult:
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

    def __str__(self) -> str:
        title = f"{TestSpec(self.test, self.variant or '').name} test on {self.nobs} values"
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


@dataclass(frozen=True, eq=False)
class WhiteNoiseResult(TestResult):
    """One p-value over all scales. ``scale``, ``statistic`` and ``df`` are the most telling's."""

    max_scale: int = 1
    #: The robust MFB p-value at each scale from 1 to ``max_scale``.
    scale_pvalues: PerSeries = None
