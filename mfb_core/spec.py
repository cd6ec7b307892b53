"""A description of one test, apart from any data."""

from dataclasses import dataclass, replace

from mfb_core.filters import FilterBank, check_scale, filter_bank, resolve_max_scale
from mfb_core.newey_west import default_bandwidth
from mfb_core.validation import one_of, whole_number

VARIANTS = ("robust", "g", "triangle", "e")
WAVELET_TESTS = ("mfb", "gsm")
TESTS = (*WAVELET_TESTS, "aq", "ljung_box")
_NAMES = {"mfb": "MFB", "gsm": "GSM", "aq": "AQ", "ljung_box": "Ljung-Box", "verdict": "Verdict"}


@dataclass(frozen=True)
class TestSpec:
    """One test and its settings. Settings that the test does not use are ignored.

    ``test`` is "mfb", "gsm", "aq", "ljung_box", or "verdict" for ``white_noise_test``.
    ``scale`` defaults to 2; for the verdict it is ``max_scale``.
    ``lags`` is Ljung-Box's number of lags, or AQ's ``max_lag``.
    """

    test: str
    variant: str = "robust"
    scale: int | None = None
    wavelet: str = "haar"
    lags: int = 10
    bandwidth: int | None = None
    model_df: int = 0

    def fitted_to(self, nobs: int) -> "TestSpec":
        """The same test, checked against a length and with its defaults filled in."""
        one_of("test", self.test, _NAMES)
        if self.test == "verdict":
            return replace(self, scale=resolve_max_scale(self.scale, self.wavelet, nobs))
        if self.test not in WAVELET_TESTS:
            lags = whole_number("max_lag" if self.test == "aq" else "lags", self.lags, 1, nobs - 1)
            whole_number("model_df", self.model_df, 0, lags - 1)
            return self
        one_of("variant", self.variant, VARIANTS)
        scale = check_scale(2 if self.scale is None else self.scale, self.wavelet, nobs)
        bandwidth = default_bandwidth(nobs) if self.bandwidth is None else self.bandwidth
        whole_number("bandwidth", bandwidth, 0, nobs - 1)
        return replace(self, scale=scale, bandwidth=bandwidth if self.newey_west else None)

    @property
    def resampled(self) -> bool:
        return self.test == "verdict" or (self.test in WAVELET_TESTS and self.variant == "robust")

    @property
    def newey_west(self) -> bool:
        return self.test in WAVELET_TESTS and self.variant in ("triangle", "e")

    @property
    def bank(self) -> FilterBank:
        return filter_bank("gsm" if self.test == "gsm" else "mfb", self.scale or 2, self.wavelet)

    @property
    def df(self) -> int:
        if self.test == "aq":
            return 1
        return self.lags - self.model_df if self.test == "ljung_box" else self.bank.df

    @property
    def name(self) -> str:
        return _NAMES[self.test] + (f" {self.variant}" if self.test in WAVELET_TESTS else "")

    @property
    def label(self) -> str:
        if self.test in WAVELET_TESTS:
            return f"{self.name}, scale {self.scale or 2}"
        return f"{self.name}, {self.lags} lags" if self.test == "ljung_box" else self.name
