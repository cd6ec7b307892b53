"""All that differs from one test to the next. A new test is one entry here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from mfb_core.util.validation import Floats, InputError, one_of, whole_number
from mfb_core.wavelets.filters import check_scale, resolve_max_scale
from mfb_core.wavelets.newey_west import default_bandwidth

if TYPE_CHECKING:
    from mfb_core.hypothesis.batch import Batch
    from mfb_core.hypothesis.results import TestResult
    from mfb_core.hypothesis.running import SharedCopies
    from mfb_core.hypothesis.spec import TestSpec

VARIANTS = ("robust", "g", "triangle", "e")


@dataclass(frozen=True)
class Description:
    name: str
    #: Checks a spec against a length, and fills in its defaults.
    fitted: "Callable[[TestSpec, int], TestSpec]"
    df: "Callable[[TestSpec], int]"
    #: What follows the name in a label.
    detail: "Callable[[TestSpec], str]"
    #: The statistic of each row, and the lag that it chose or was given. None for a test that
    #: has a p-value from copies only.
    statistic: "Callable[[Batch, TestSpec], tuple[Floats, object]] | None"
    #: The result from copies. None for a test that has a chi-squared p-value only.
    from_copies: "Callable[[SharedCopies, TestSpec], TestResult] | None"

    @property
    def has_variants(self) -> bool:
        return self.statistic is not None and self.from_copies is not None


def _wavelet_test(name: str) -> Description:
    def fitted(spec: "TestSpec", nobs: int) -> "TestSpec":
        one_of("variant", spec.variant, VARIANTS)
        scale = check_scale(2 if spec.scale is None else spec.scale, spec.wavelet, nobs)
        if not spec.newey_west:
            return replace(spec, scale=scale, bandwidth=None)
        bandwidth = default_bandwidth(nobs) if spec.bandwidth is None else spec.bandwidth
        whole_number("bandwidth", bandwidth, 0, nobs - 1)
        return replace(spec, scale=scale, bandwidth=bandwidth)

    return Description(
        name,
        fitted,
        df=lambda spec: spec.bank.df,
        detail=lambda spec: f", scale {spec.scale or 2}",
        statistic=lambda batch, spec: (batch.wavelet_statistic(spec), None),
        from_copies=lambda copies, spec: copies.up_to(spec).test(spec.test, spec.scale or 1),
    )


def _over_scales(
    name: str, from_copies: "Callable[[SharedCopies, TestSpec], TestResult]"
) -> Description:
    def fitted(spec: "TestSpec", nobs: int) -> "TestSpec":
        return replace(spec, scale=resolve_max_scale(spec.scale, spec.wavelet, nobs))

    return Description(name, fitted, lambda spec: spec.bank.df, lambda _: "", None, from_copies)


def _fitted_aq(spec: "TestSpec", nobs: int) -> "TestSpec":
    whole_number("max_lag", spec.lags, 1, nobs - 1)
    return spec


def _fitted_ljung_box(spec: "TestSpec", nobs: int) -> "TestSpec":
    if whole_number("model_df", spec.model_df, 0) >= whole_number("lags", spec.lags, 1, nobs - 1):
        raise InputError(
            f"model_df is {spec.model_df}, which leaves {spec.lags} lags no degrees of freedom. "
            "Use more lags than fitted coefficients."
        )
    return spec


REGISTRY = {
    "mfb": _wavelet_test("MFB"),
    "gsm": _wavelet_test("GSM"),
    "aq": Description(
        "AQ",
        _fitted_aq,
        df=lambda _: 1,
        detail=lambda _: "",
        statistic=lambda batch, spec: batch.aq(spec),
        from_copies=None,
    ),
    "ljung_box": Description(
        "Ljung-Box",
        _fitted_ljung_box,
        df=lambda spec: spec.lags - spec.model_df,
        detail=lambda spec: f", {spec.lags} lags",
        statistic=lambda batch, spec: (batch.ljung_box(spec), spec.lags),
        from_copies=None,
    ),
    "verdict": _over_scales("Verdict", lambda copies, spec: copies.up_to(spec).verdict()),
    "diagnose": _over_scales("Wide verdict", lambda copies, spec: copies.diagnosed(spec)),
}
WAVELET_TESTS = tuple(test for test, entry in REGISTRY.items() if entry.has_variants)
#: The tests that have a statistic of their own, and so can be run in rolling windows.
TESTS = tuple(test for test, entry in REGISTRY.items() if entry.statistic)
