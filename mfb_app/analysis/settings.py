"""The choices that hold for every test of a series."""

import math
from dataclasses import dataclass

from mfb_core import WAVELETS, InputError
from mfb_core.util import check_level, one_of, whole_number
from mfb_core.wavelets import MAX_SCALE


@dataclass(frozen=True)
class Settings:
    level: float = 0.05
    wavelet: str = "haar"
    #: Lowered to what fits a short series.
    max_scale: int = 5
    demean: bool = True
    bandwidth: int | None = None
    #: The number of ARMA coefficients fitted, if the series is a model's residuals.
    model_df: int = 0
    draws: int = 999
    seed: int = 0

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

    def draws_within(self, values: int, nobs: int) -> int:
        """The draws that copy about so many values in all, if that is fewer."""
        if self.draws * nobs <= values:
            return self.draws
        return max(self.least_draws, values // nobs // 100 * 100 - 1)

    @property
    def percent(self) -> str:
        return f"{100 * self.level:g}%"
