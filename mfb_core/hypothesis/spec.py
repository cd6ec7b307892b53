"""One test apart from any data, and the registry of all that differs from one to the next."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from mfb_core.hypothesis.batch import Batch, SharedSurrogates
from mfb_core.hypothesis.results import TestResult, name_of
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, one_of, whole_number
from mfb_core.wavelets import WAVELET_TESTS
from mfb_core.wavelets.filters import FilterBank, check_scale, filter_bank, resolve_max_scale
from mfb_core.wavelets.newey_west import default_bandwidth

VARIANTS = ("robust", "g", "triangle", "e")


@dataclass(frozen=True)
class TestSpec:
    """One test and its settings. Settings that the test does not use are ignored.

    Attributes
    ----------
    test : str
        "mfb", "gsm", "aq", "ljung_box", "verdict" for `white_noise_test`, or "diagnose".
    variant, wavelet, bandwidth
        As in `mfb_test`.
    scale : int, optional
        By default 2. For "verdict" and "diagnose" it is ``max_scale``.
    lags : int
        Ljung-Box's number of lags, or AQ's ``max_lag``.
    model_df : int
        As in `ljung_box`.
    """

    test: str
    variant: str = "robust"
    scale: int | None = None
    wavelet: str = "haar"
    lags: int = 10
    bandwidth: int | None = None
    model_df: int = 0

    @property
    def description(self) -> "Description":
        return REGISTRY[one_of("test", self.test, REGISTRY)]

    def fitted_to(self, nobs: int) -> "TestSpec":
        """The same test, checked against a length and with its defaults filled in."""
        return self.description.fitted(self, nobs)

    @property
    def resampled(self) -> bool:
        entry = self.description
        return self.variant == "robust" if entry.has_variants else entry.statistic is None

    @property
    def newey_west(self) -> bool:
        return self.description.has_variants and self.variant in ("triangle", "e")

    @property
    def bank(self) -> FilterBank:
        return filter_bank("gsm" if self.test == "gsm" else "mfb", self.scale or 2, self.wavelet)

    @property
    def df(self) -> int:
        return self.description.df(self)

    @property
    def name(self) -> str:
        return name_of(one_of("test", self.test, REGISTRY), self.variant)

    @property
    def label(self) -> str:
        return self.name + self.description.detail(self)

    @property
    def reach(self) -> int:
        """The longest lag that the statistic sees."""
        return self.bank.lags if self.test in WAVELET_TESTS else self.lags


def statistics(
    rows: Floats, specs: Sequence[TestSpec], demean: bool
) -> list[tuple[Floats, object]]:
    """For each fitted spec, each row's statistic, and the lag that the test chose or was given."""
    lags = (
        max((s.reach for s in specs if (s.test in WAVELET_TESTS) == w), default=0) for w in (0, 1)
    )
    batch = Batch(rows, demean, *lags)
    return [compute(batch, spec) for spec in specs if (compute := spec.description.statistic)]


@dataclass(frozen=True)
class Description:
    #: Checks a spec against a length, and fills in its defaults.
    fitted: Callable[[TestSpec, int], TestSpec]
    df: Callable[[TestSpec], int] = lambda spec: spec.bank.df
    #: What follows the name in a label.
    detail: Callable[[TestSpec], str] = lambda _: ""
    #: The statistic of each row, and the lag that it chose or was given. None for a test that
    #: has a p-value from surrogates only.
    statistic: Callable[[Batch, TestSpec], tuple[Floats, object]] | None = None
    #: The result from surrogates. None for a test that has a chi-squared p-value only.
    from_surrogates: Callable[[SharedSurrogates, TestSpec], TestResult] | None = None

    @property
    def has_variants(self) -> bool:
        return self.statistic is not None and self.from_surrogates is not None


def _fitted_wavelet_test(spec: TestSpec, nobs: int) -> TestSpec:
    one_of("variant", spec.variant, VARIANTS)
    scale = check_scale(2 if spec.scale is None else spec.scale, spec.wavelet, nobs)
    if not spec.newey_west:
        return replace(spec, scale=scale, bandwidth=None)
    bandwidth = default_bandwidth(nobs) if spec.bandwidth is None else spec.bandwidth
    whole_number("bandwidth", bandwidth, 0, nobs - 1)
    return replace(spec, scale=scale, bandwidth=bandwidth)


def _fitted_scales(spec: TestSpec, nobs: int) -> TestSpec:
    return replace(spec, scale=resolve_max_scale(spec.scale, spec.wavelet, nobs))


def _fitted_aq(spec: TestSpec, nobs: int) -> TestSpec:
    whole_number("max_lag", spec.lags, 1, nobs - 1)
    return spec


def _fitted_ljung_box(spec: TestSpec, nobs: int) -> TestSpec:
    if whole_number("model_df", spec.model_df, 0) >= whole_number("lags", spec.lags, 1, nobs - 1):
        raise InputError(
            f"model_df is {spec.model_df}, which leaves {spec.lags} lags no degrees of freedom. "
            "Use more lags than fitted coefficients."
        )
    return spec


_WAVELET_TEST = Description(
    _fitted_wavelet_test,
    detail=lambda spec: f", scale {spec.scale or 2}",
    statistic=lambda batch, s: (batch.wavelet_statistic(s.bank, s.variant, s.bandwidth or 0), None),
    from_surrogates=lambda surrogates, s: surrogates.up_to(s.scale, s.wavelet).test(
        s.test, s.scale or 1
    ),
)
REGISTRY = dict.fromkeys(WAVELET_TESTS, _WAVELET_TEST) | {
    "aq": Description(_fitted_aq, df=lambda _: 1, statistic=lambda batch, s: batch.aq(s.lags)),
    "ljung_box": Description(
        _fitted_ljung_box,
        df=lambda spec: spec.lags - spec.model_df,
        detail=lambda spec: f", {spec.lags} lags",
        statistic=lambda batch, spec: (batch.ljung_box(spec.lags), spec.lags),
    ),
    "verdict": Description(
        _fitted_scales,
        from_surrogates=lambda surrogates, s: surrogates.up_to(s.scale, s.wavelet).verdict(),
    ),
    "diagnose": Description(
        _fitted_scales,
        from_surrogates=lambda surrogates, s: surrogates.diagnosed(s.scale, s.wavelet),
    ),
}
#: The tests that have a statistic of their own, and so can be run in rolling windows.
TESTS = tuple(test for test, entry in REGISTRY.items() if entry.statistic)
