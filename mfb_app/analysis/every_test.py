"""Every test at every scale, and whether each can be trusted on this series."""

from dataclasses import dataclass, replace

import pandas as pd

import mfb_core as mfb
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.analysis.wording import starred
from mfb_core.registry import WAVELET_TESTS
from mfb_core.validation import Floats

_CHECK = "Checking each test on white-noise copies"
# Beyond this length, the triangle and e variants would take minutes to check.
_LONGEST_NEWEY_WEST_CHECK = 50_000


@dataclass(frozen=True)
class Row:
    spec: mfb.TestSpec
    result: mfb.TestResult
    #: How often the test rejects sign-flipped copies. None where that was not measured.
    false_alarm_rate: float | None = None
    #: Why the p-value should not be relied on.
    warning: str | None = None

    def record(self) -> dict[str, object]:
        result = self.result
        return {
            "test": result.test,
            "variant": result.variant,
            "scale": result.scale,
            "lags": result.lag,
            "statistic": result.statistic,
            "df": result.df,
            "pvalue": result.pvalue,
            "draws": result.draws,
            "bandwidth": result.bandwidth,
            "false_alarm_rate": self.false_alarm_rate,
            "warning": self.warning,
        }


def wavelet_specs(variant: str, max_scale: int, settings: Settings) -> list[mfb.TestSpec]:
    return [
        mfb.TestSpec(test, variant, scale, settings.wavelet, bandwidth=settings.bandwidth)
        for test in WAVELET_TESTS
        for scale in range(1, max_scale + 1)
    ]


def aq_spec(nobs: int) -> mfb.TestSpec:
    return mfb.TestSpec("aq", lags=min(10, nobs // 2))


def specs(analysis: Analysis) -> list[mfb.TestSpec]:
    settings = analysis.settings
    fitting = [n for n in (5, 10, 20) if settings.model_df < n <= analysis.nobs // 2]
    return [
        *(
            spec
            for variant in mfb.VARIANTS
            for spec in wavelet_specs(variant, analysis.max_scale, settings)
        ),
        aq_spec(analysis.nobs),
        *(
            mfb.TestSpec("ljung_box", lags=lags, model_df=settings.model_df)
            for lags in fitting or [settings.model_df + 5]
        ),
    ]


def run_rows(
    values: Floats, tests: list[mfb.TestSpec], copies: mfb.Resampling, settings: Settings
) -> list[Row]:
    """A row for each test, in order. The robust ones use ``copies`` instead of making more."""
    plain = [spec for spec in tests if not spec.resampled]
    found = dict(zip(plain, mfb.run_tests(values, plain, demean=settings.demean), strict=True))
    return [
        Row(spec, copies.test(spec.test, spec.scale or 1) if spec.resampled else found[spec])
        for spec in tests
    ]


def unchecked_rows(analysis: Analysis) -> list[Row]:
    """The results alone, which are quick to get."""
    values, settings = analysis.series.values, analysis.settings
    return analysis.remember(
        "Running every test",
        lambda _: run_rows(values, specs(analysis), analysis.resampling(), settings),
    )


def is_checked(analysis: Analysis) -> bool:
    return analysis.key(_CHECK) in analysis.memo


def checked_rows(analysis: Analysis) -> list[Row]:
    """The results with their false-alarm rates and warnings."""
    settings = analysis.settings
    rows = unchecked_rows(analysis)
    affordable = analysis.nobs <= _LONGEST_NEWEY_WEST_CHECK
    # The copies are not residuals, so Ljung-Box must not be charged for a model on them.
    measured = {
        row.spec: replace(row.spec, model_df=0)
        for row in rows
        if not row.spec.resampled and (affordable or not row.spec.newey_west)
    }
    check = analysis.remember(
        _CHECK,
        lambda progress: mfb.false_alarm_check(
            analysis.series.values,
            list(measured.values()),
            demean=settings.demean,
            draws=400 if analysis.nobs <= 10_000 else 200 if analysis.nobs <= 25_000 else 100,
            seed=settings.seed,
            progress=progress,
        ),
    )
    rates = dict(zip(measured, check.rates(settings.level).tolist(), strict=True))

    def warning(spec: mfb.TestSpec) -> str | None:
        if spec.resampled:
            return None
        if spec not in rates:
            return "Not checked for false alarms: the series is too long."
        if rates[spec] > 2 * settings.level:
            return (
                f"Unreliable here: rejects {rates[spec]:.1%} of white-noise copies, not "
                f"{settings.percent}."
            )
        return None

    return [Row(row.spec, row.result, rates.get(row.spec), warning(row.spec)) for row in rows]


def summary(rows: list[Row], analysis: Analysis) -> str:
    trusted = [row for row in rows if not row.warning]
    rejecting = sum(row.result.pvalue <= analysis.settings.level for row in trusted)
    return (
        f"{len(trusted)} of the {len(rows)} single tests can be relied on for this series, and "
        f"{rejecting or 'none'} of those {'rejects' if rejecting < 2 else 'reject'} at the "
        f"{analysis.settings.percent} level."
    )


def table(rows: list[Row]) -> pd.DataFrame:
    """Every digit, for export."""
    whole = dict.fromkeys(("scale", "lags", "draws", "bandwidth"), "Int64")
    return pd.DataFrame([row.record() for row in rows]).astype(whole)


def display(rows: list[Row], level: float) -> pd.DataFrame:
    def alarms(row: Row) -> str:
        if row.false_alarm_rate is None:
            return "calibrated" if row.spec.resampled else "" if row.warning else "checking"
        return f"{row.false_alarm_rate:.1%}"

    return pd.DataFrame(
        {
            "Test": row.spec.name,
            "Scale": str(row.result.scale or ""),
            "Lags": str(row.result.lag or row.spec.bank.lags),
            "Statistic": f"{row.result.statistic:.{'2f' if row.result.statistic < 1e7 else '3g'}}",
            "df": str(row.result.df),
            "p-value": starred(row.result.pvalue, row.result.draws, level),
            "False alarms": alarms(row),
            "Warning": row.warning or "",
        }
        for row in rows
    )
