"""The verdict and the bands of a whole series. Each result is computed when first asked for."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

from numpy.typing import ArrayLike

import mfb_core as mfb
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import diagnosed_and_resampled, fitting_scale, mean_of_errors
from mfb_app.data import Series
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.offloading import decomposition_of
from mfb_app.hosting.remembering import Tracker, remembered, untracked
from mfb_core import ModelSpec
from mfb_core.decomposition import Calendar
from mfb_core.util import Progress
from mfb_core.wavelets import filter_length

_MAP_CELLS = 5000


@dataclass(frozen=True)
class Analysis:
    series: Series
    settings: Settings = field(default_factory=Settings)
    memo: Memo = field(default_factory=Memo)
    track: Tracker = untracked
    #: The model that left ``series``, if the tests are to allow for one.
    fit: mfb.Fit | None = None
    #: Its terms.
    model: ModelSpec | None = None
    #: The analysis before the latest step, where residuals were taken or volatility evened out.
    before: "Analysis | None" = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "series", self.series.on_grid())

    @property
    def identity(self) -> Hashable:
        """All that its results depend on."""
        return self.series.digest, self.fit is None, self.settings

    def at_any_level(self) -> "Analysis":
        """With the level that asks for as many draws as the real one."""
        level = 1 / (self.settings.least_draws + 1)
        return replace(self, settings=replace(self.settings, level=level))

    @cached_property
    def of_levels(self) -> "Analysis | None":
        """The other half of the answer, where changes were taken unasked."""
        if self.before or not (levels := self.series.origin.levels):
            return None
        return replace(self, series=levels)

    @property
    def told(self) -> "Analysis":
        """The one whose decomposition the pages tell."""
        return (self.series.is_told_by_its_levels and self.of_levels) or self

    @property
    def original(self) -> "Analysis":
        return self.before.original if self.before else self

    @property
    def is_standardized(self) -> bool:
        return self.series.unit.standardized

    @property
    def tested(self) -> ArrayLike:
        return self.fit or self.series.values

    @property
    def model_df(self) -> int:
        return self.fit.model_df if self.fit else self.settings.model_df

    @property
    def nobs(self) -> int:
        """The length in time, gaps included."""
        return len(self.series.values)

    @property
    def max_scale(self) -> int:
        return fitting_scale(self.series.count, self.settings)

    @property
    def memory_needed(self) -> int:
        """About the most bytes that one piece of work takes, for the values and the surrogates."""
        lags = filter_length(self.max_scale, self.settings.wavelet)
        return 200 * self.nobs + 100 * self.settings.draws * lags

    def resampling(self) -> mfb.Resampling:
        return _surrogate_tests(self)[1]

    def scales_verdict(self) -> mfb.WhiteNoiseResult:
        """The verdict of the MFB scales alone."""
        return _scales_verdict(self)

    def verdict(self) -> mfb.Diagnosis:
        return replace(_surrogate_tests(self)[0], level=self.settings.level)

    @property
    def rejected(self) -> bool:
        return self.verdict().rejected

    @cached_property
    def mean(self) -> tuple[float, float, float]:
        """With the two ends of its interval. That of errors follows the test of their bias."""
        if not self.series.are_errors:
            return self.verdict().mean
        return mean_of_errors(self.series.bias(self.settings.level), self.verdict())

    def decomposition(self) -> mfb.Decomposition:
        """Of the tested series. Unless white noise is rejected, it can hold only cycles."""
        return _decomposition(self, self.series.calendar)

    def cycles(self) -> list[mfb.DatedCycle]:
        """Those that have a p-value of their own."""
        return [part.cycle for part in self.decomposition().parts if part.cycle]

    @property
    def reaches(self) -> list[float]:
        """The lags and periods that the decomposition names."""
        found = self.decomposition()
        lags = [one.lag for one in found.dependences if one.kind != "slow"]
        return [*(part.period for part in found.parts if part.period), *lags]

    @property
    def shown_scale(self) -> int:
        """The most telling scale, or a middling one where none tells anything."""
        scales = self.scales_verdict()
        telling = self.rejected and scales.pvalue <= self.settings.level
        return int(scales.scale) if telling else min(3, self.max_scale)

    def envelope(self, scale: int, *, octaves: bool = False) -> mfb.BandEnvelope:
        return _envelope(self, scale, octaves)

    def correlogram(self) -> mfb.Correlogram:
        """Reaching a little beyond every lag and period that a finding names, up to lag 1,000."""
        lags = max(min(31, self.nobs // 2 - 1), round(1.15 * max(self.reaches, default=0)) + 1)
        lags = min(lags, self.nobs - 2, 1000)
        return mfb.correlogram(self.series.values, lags, level=self.settings.level, missing="keep")

    def band_map(self, scale: int) -> mfb.BandMap:
        return _band_map(self, scale)


@remembered("Finding the range of white noise in each band")
def _envelope(analysis: Analysis, _: Progress, scale: int, octaves: bool) -> mfb.BandEnvelope:
    return analysis.resampling().envelope(scale, analysis.settings.level, octaves=octaves)


@remembered("Weighing the scales", any_level=True)
def _scales_verdict(analysis: Analysis, _: Progress) -> mfb.WhiteNoiseResult:
    return analysis.resampling().verdict()


@remembered("Comparing with white-noise copies", any_level=True)
def _surrogate_tests(
    analysis: Analysis, progress: Progress
) -> tuple[mfb.Diagnosis, mfb.Resampling]:
    return diagnosed_and_resampled(
        analysis.tested, analysis.settings, **analysis.series.for_verdict, progress=progress
    )


@remembered("Looking for patterns and cycles")
def _decomposition(analysis: Analysis, progress: Progress, calendar: Calendar) -> mfb.Decomposition:
    return decomposition_of(analysis.verdict(), calendar, progress)


@remembered("Following the bands through time", any_level=True)
def _band_map(analysis: Analysis, _: Progress, scale: int) -> mfb.BandMap:
    stretches = min(40, _MAP_CELLS >> scale)
    return mfb.band_map(
        analysis.series.values,
        scale,
        analysis.settings.wavelet,
        stretches=stretches,
        missing="keep",
    )
