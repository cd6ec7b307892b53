"""Every test at every scale, and whether each can be trusted on this series."""

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

import mfb_core as mfb
from mfb_app.analysis import draws
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import effort
from mfb_app.analysis.whole_series import Analysis
from mfb_app.hosting.offloading import offloaded
from mfb_app.hosting.remembering import remembered
from mfb_core.hypothesis import REGISTRY
from mfb_core.util import Progress
from mfb_core.wavelets import WAVELET_TESTS

# Beyond this length, the triangle and e variants would take minutes to check.
_LONGEST_NEWEY_WEST_CHECK = 50_000
#: A test that rejects this many times the level of surrogates is unreliable.
UNRELIABLE = 2


@dataclass(frozen=True)
class Row:
    spec: mfb.TestSpec
    result: mfb.TestResult
    #: How often the test rejects sign-flipped surrogates. None where that was not measured.
    false_alarm_rate: float | None = None
    #: How many surrogates that rate rests on.
    draws: int | None = None
    #: None until the check has been made.
    trusted: bool | None = None


def wavelet_specs(variant: str, max_scale: int, settings: Settings) -> list[mfb.TestSpec]:
    return [
        mfb.TestSpec(test, variant, scale, settings.wavelet, bandwidth=settings.bandwidth)
        for test in WAVELET_TESTS
        for scale in range(1, max_scale + 1)
    ]


def lag_spec(test: str, nobs: int) -> mfb.TestSpec:
    return mfb.TestSpec(test, lags=min(10, nobs // 2))


def ljung_box_specs(analysis: Analysis) -> list[mfb.TestSpec]:
    fitted = analysis.model_df
    fitting = [lags for lags in (5, 10, 20) if fitted < lags <= analysis.series.count // 2]
    return [mfb.TestSpec("ljung_box", lags=n, model_df=fitted) for n in fitting or [fitted + 5]]


def specs(analysis: Analysis) -> list[mfb.TestSpec]:
    by_variant = (wavelet_specs(v, analysis.max_scale, analysis.settings) for v in mfb.VARIANTS)
    wavelets = [spec for group in by_variant for spec in group]
    others = []
    for test, description in REGISTRY.items():
        if test == "ljung_box":
            others += ljung_box_specs(analysis)
        elif description.statistic and test not in WAVELET_TESTS:
            others.append(lag_spec(test, analysis.series.count))
    return [*wavelets, *others]


def run_rows(
    y: ArrayLike, tests: list[mfb.TestSpec], surrogates: mfb.Resampling, settings: Settings
) -> list[Row]:
    """A row for each test, in order. The robust ones use ``surrogates`` instead of making more."""
    plain = [spec for spec in tests if not spec.resampled]
    results = mfb.run_tests(y, plain, demean=settings.demean, missing="keep")
    by_spec = dict(zip(plain, results, strict=True))
    return [
        Row(spec, surrogates.test(spec.test, spec.scale or 1) if spec.resampled else by_spec[spec])
        for spec in tests
    ]


@remembered("Running every test", any_level=True)
def unchecked_rows(analysis: Analysis, _: Progress) -> list[Row]:
    """The results alone, which are quick to get."""
    return run_rows(analysis.tested, specs(analysis), analysis.resampling(), analysis.settings)


def is_checked(analysis: Analysis) -> bool:
    return checked_rows.key(analysis) in analysis.memo


@remembered("Checking each test on white-noise copies")
def checked_rows(analysis: Analysis, progress: Progress) -> list[Row]:
    """The results with their false-alarm rates."""
    settings, rows = analysis.settings, unchecked_rows(analysis)
    affordable = analysis.nobs <= _LONGEST_NEWEY_WEST_CHECK
    plain = (row.spec for row in rows if not row.spec.resampled)
    measured = [spec for spec in plain if affordable or not spec.newey_west]
    # Ljung-Box is charged for a model only if the surrogates are refitted, and then by the fit.
    alarms = offloaded(
        mfb.false_alarm_check, analysis.tested, [replace(spec, model_df=0) for spec in measured],
        demean=settings.demean, draws=draws.for_false_alarms(analysis.nobs), seed=settings.seed,
        progress=progress, settle=(settings.level, UNRELIABLE * settings.level),
        effort=2 * effort(analysis.tested, settings), missing="keep",
    )  # fmt: skip
    outcomes = zip(alarms.rates(settings.level).tolist(), alarms.counts.tolist(), strict=True)
    by_spec = dict(zip(measured, outcomes, strict=True))

    def checked(row: Row) -> Row:
        if row.spec not in by_spec:
            return replace(row, trusted=row.spec.resampled)
        rate, count = by_spec[row.spec]
        return Row(row.spec, row.result, rate, count, rate <= UNRELIABLE * settings.level)

    return [checked(row) for row in rows]
