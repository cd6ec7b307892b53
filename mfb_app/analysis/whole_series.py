"""The verdict and the bands of a whole series. Each result is computed when first asked for."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace

import mfb_core as mfb
from mfb_app.analysis.memo import Memo, Result
from mfb_app.analysis.settings import Settings
from mfb_app.data import Series
from mfb_core.copies import copy_source
from mfb_core.validation import Floats, Progress

#: Given a few words on some work, a context that yields the callback for its progress.
Tracker = Callable[[str], AbstractContextManager[Progress]]

# Copies of a long series are cut back to about this many values, a few seconds' work.
_COPIED_VALUES = 50_000_000
_MAP_CELLS = 5000


def untracked(_: str) -> AbstractContextManager[Progress]:
    return nullcontext()


def fitting_scale(nobs: int, settings: Settings) -> int:
    return max(1, min(settings.max_scale, mfb.largest_scale(nobs, settings.wavelet)))


def resampled(
    values: Floats, settings: Settings, progress: Progress = None, draws: int | None = None
) -> mfb.Resampling:
    if draws is None:
        draws = settings.draws
        too_slow = draws * len(values) > _COPIED_VALUES
        if too_slow and not copy_source(values, settings.demean, draws, 0).has_limit:
            draws = max(settings.least_draws, _COPIED_VALUES // len(values) // 100 * 100 - 1)
    return mfb.resample(
        values,
        fitting_scale(len(values), settings),
        wavelet=settings.wavelet,
        demean=settings.demean,
        draws=draws,
        seed=settings.seed,
        progress=progress,
    )


@dataclass(frozen=True)
class Analysis:
    series: Series
    settings: Settings = field(default_factory=Settings)
    memo: Memo = field(default_factory=Memo)
    track: Tracker = untracked

    @property
    def nobs(self) -> int:
        return len(self.series.values)

    @property
    def max_scale(self) -> int:
        return fitting_scale(self.nobs, self.settings)

    def key(self, *details: Hashable) -> Hashable:
        # The level changes no statistic. Results that do depend on it name it in their details.
        settings = vars(self.settings) | {"level": self.settings.least_draws}
        return self.series.digest, *settings.values(), *details

    def remember(
        self, label: str, compute: Callable[[Progress], Result], *details: Hashable
    ) -> Result:
        def tracked() -> Result:
            with self.track(label) as progress:
                return compute(progress)

        return self.memo.get(self.key(label, *details), tracked)

    def in_background(self) -> "Analysis":
        """The same analysis, for a thread that must not draw."""
        return replace(self, track=untracked)

    def resampling(self) -> mfb.Resampling:
        return self.remember(
            "Comparing with white-noise copies",
            lambda progress: resampled(self.series.values, self.settings, progress),
        )

    def verdict(self) -> mfb.WhiteNoiseResult:
        return self.remember("Weighing the scales", lambda _: self.resampling().verdict())

    @property
    def rejected(self) -> bool:
        return bool(self.verdict().pvalue <= self.settings.level)

    @property
    def shown_scale(self) -> int:
        """The most telling scale, or a middling one where none tells anything."""
        return int(self.verdict().scale) if self.rejected else min(3, self.max_scale)

    def envelope(self, scale: int, *, octaves: bool = False) -> mfb.BandEnvelope:
        return self.resampling().envelope(scale, self.settings.level, octaves=octaves)

    def correlogram(self) -> mfb.Correlogram:
        return mfb.correlogram(self.series.values, level=self.settings.level)

    def band_map(self, scale: int) -> mfb.BandMap:
        stretches = min(40, _MAP_CELLS >> scale)
        return self.remember(
            "Following the bands through time",
            lambda _: mfb.band_map(
                self.series.values, scale, self.settings.wavelet, stretches=stretches
            ),
            scale,
        )

    def warnings(self) -> list[str]:
        found = [note.text for note in self.series.notes if note.warning]
        if self.settings.model_df:
            found.append(
                f"Ljung-Box allows for {self.settings.model_df} fitted coefficients. The verdict "
                "and the other tests are not adjusted, and reject residuals too seldom."
            )
        return found

    def notes(self) -> list[str]:
        """What was done, apart from the warnings."""
        found = [note.text for note in self.series.notes if not note.warning]
        if self.max_scale < self.settings.max_scale:
            found.append(f"With {self.nobs:,} values, scales up to {self.max_scale} fit.")
        if (draws := self.resampling().draws) < self.settings.draws:
            found.append(f"The series is long, so {draws:,} copies of each kind were drawn.")
        return found
