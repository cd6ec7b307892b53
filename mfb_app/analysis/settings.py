"""The choices that hold for every test of a series."""

from dataclasses import dataclass

from mfb_core import WAVELETS
from mfb_core.copies import check_draws
from mfb_core.filters import MAX_SCALE
from mfb_core.validation import check_level, one_of, whole_number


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
        check_draws(self.draws, self.seed)
        # With fewer draws, no p-value could reach the level.
        whole_number("draws", self.draws, self.least_draws, 99_999)

    @property
    def least_draws(self) -> int:
        return max(99, round(1 / self.level) - 1)

    @property
    def percent(self) -> str:
        return f"{100 * self.level:g}%"
