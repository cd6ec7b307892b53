"""A description of one test, apart from any data."""

from dataclasses import dataclass

from mfb_core.hypothesis.registry import REGISTRY, Description
from mfb_core.util.validation import one_of
from mfb_core.wavelets.filters import FilterBank, filter_bank


@dataclass(frozen=True)
class TestSpec:
    """One test and its settings. Settings that the test does not use are ignored.

    ``test`` is "mfb", "gsm", "aq", "ljung_box", "verdict" for ``white_noise_test``, or
    "diagnose". ``scale`` defaults to 2; for the last two it is ``max_scale``.
    ``lags`` is Ljung-Box's number of lags, or AQ's ``max_lag``.
    """

    test: str
    variant: str = "robust"
    scale: int | None = None
    wavelet: str = "haar"
    lags: int = 10
    bandwidth: int | None = None
    model_df: int = 0

    @property
    def description(self) -> Description:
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
        entry = self.description
        return f"{entry.name} {self.variant}" if entry.has_variants else entry.name

    @property
    def label(self) -> str:
        return self.name + self.description.detail(self)
