"""The choices that hold for every test of a series."""

import math
from dataclasses import dataclass
from typing import Any

from mfb_app.options import option
from mfb_core import WAVELETS, InputError
from mfb_core.util import check_level, one_of, whole_number
from mfb_core.wavelets import MAX_SCALE


@dataclass(frozen=True)
class Settings:
    """The choices that hold for every test of a series.

    Attributes
    ----------
    level, wavelet, max_scale, demean, draws, seed, calendar
        As in `mfb_core.diagnose`. The scale is lowered to what fits.
    bandwidth : int, optional
        Of the Newey-West estimate in the triangle and e variants.
    model_df : int
        The coefficients that another program fitted, which Ljung-Box allows for.
    """

    level: float = option(
        0.05, "Significance level", "The share of white-noise series that you accept to see "
        "rejected.", {0.01: "1%", 0.05: "5%", 0.1: "10%"},
    )  # fmt: skip
    wavelet: str = option(
        "haar", "Wavelet", "Longer filters part the bands more sharply.", WAVELETS
    )
    max_scale: int = option(
        5, "Largest scale", "Scale m has 2^m bands. Higher scales see longer lags, but dilute "
        "short ones. It is lowered to what fits.", range(1, MAX_SCALE + 1),
    )  # fmt: skip
    demean: bool = option(
        True, "Subtract the mean",
        "Switch it off only if the true mean is known to be zero, as the paper assumes.",
    )  # fmt: skip
    bandwidth: int | None = option(
        None, "Newey-West bandwidth", "For the triangle and e variants.", bounds=(0, 500)
    )
    model_df: int = option(
        0, "Fitted coefficients", "For residuals from another program's ARMA(p, q), give p + q. "
        "Only Ljung-Box uses it.", bounds=(0, 100),
    )  # fmt: skip
    draws: int = option(
        999, "White-noise copies", "More copies give finer p-values, and take longer.",
        (199, 499, 999, 4999, 9999),
    )  # fmt: skip
    seed: int = option(0, "Seed", "The same seed gives the same p-values.", bounds=(0, 2**31 - 1))
    calendar: bool = option(
        True, "Let the calendar count",
        "Whether a weekday, month or hour with a mean of its own is evidence in the verdict.",
    )  # fmt: skip

    def __post_init__(self) -> None:
        check_level(self.level)
        one_of("wavelet", self.wavelet, WAVELETS)
        whole_number("max_scale", self.max_scale, 1, MAX_SCALE)
        whole_number("model_df", self.model_df, 0)
        whole_number("draws", self.draws, 1, 99_999)
        whole_number("seed", self.seed, 0)
        if self.draws < self.least_draws:
            raise InputError(
                f"With {self.draws:,} draws, no p-value can be relied on to reach the "
                f"{self.percent} level. Use at least {self.least_draws:,} draws."
            )

    @property
    def least_draws(self) -> int:
        return max(99, math.ceil(1 / self.level - 1e-9) - 1)

    @property
    def for_verdict(self) -> dict[str, Any]:
        """Those that `mfb_core.diagnose` and `mfb_core.find_model` both take as they are."""
        names = ("wavelet", "max_scale", "demean", "seed", "calendar")
        return {name: getattr(self, name) for name in names}

    @property
    def percent(self) -> str:
        return f"{100 * self.level:g}%"
