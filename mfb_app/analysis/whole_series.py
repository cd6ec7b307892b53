"""The verdict and the bands of a whole series. Each result is computed when first asked for."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import mfb_core as mfb
from mfb_app.analysis.memo import Memo, Result
from mfb_app.analysis.model_terms import Model
from mfb_app.analysis.offloading import offloaded
from mfb_app.analysis.settings import Settings
from mfb_app.data import Series
from mfb_core.surrogates import has_limit
from mfb_core.util import Progress
from mfb_core.wavelets import filter_length

#: Given a few words on some work, a context that yields the callback for its progress.
Tracker = Callable[[str], AbstractContextManager[Progress]]

# Copies of a long series are cut back to about this many values, a few seconds' work.
_COPIED_VALUES = 50_000_000
_MAP_CELLS = 5000


def untracked(_: str) -> AbstractContextManager[Progress]:
    return nullcontext()


def fitting_scale(nobs: int, settings: Settings) -> int:
    return max(1, min(settings.max_scale, mfb.largest_scale(nobs, settings.wavelet)))


def affordable_draws(y: ArrayLike, settings: Settings) -> int:
    draws = settings.draws_within(_COPIED_VALUES, len(np.asarray(y)))
    return settings.draws if draws < settings.draws and has_limit(y, settings.demean) else draws


def _options(y: ArrayLike, settings: Settings) -> dict[str, Any]:
    return {
        "max_scale": fitting_scale(len(np.asarray(y)), settings),
        "wavelet": settings.wavelet,
        "demean": settings.demean,
        "draws": affordable_draws(y, settings),
        "seed": settings.seed,
    }


def effort(y: ArrayLike, settings: Settings) -> float:
    """The cost of a copy at these settings' scale, beside one at the default's."""
    scale = fitting_scale(len(np.asarray(y)), settings)
    return max(1, (filter_length(scale, settings.wavelet) / 32) ** 2)


def resampled(y: ArrayLike, settings: Settings, progress: Progress = None) -> mfb.Resampling:
    return offloaded(
        mfb.resample, y, **_options(y, settings), progress=progress, effort=effort(y, settings)
    )


def diagnosed(y: ArrayLike, settings: Settings, **options: Any) -> mfb.Diagnosis:
    """The verdict, wherever one is given. ``options`` go to ``diagnose``."""
    return offloaded(
        mfb.diagnose,
        y,
        **_options(y, settings) | options,
        level=settings.level,
        effort=effort(y, settings),
    )


@dataclass(frozen=True)
class Analysis:
    series: Series
    settings: Settings = field(default_factory=Settings)
    memo: Memo = field(default_factory=Memo)
    track: Tracker = untracked
    #: The model that left ``series``, if the tests are to allow for one.
    fit: mfb.Fit | None = None
    #: Its terms.
    model: Model | None = None
    #: The analysis before the latest step, where residuals were taken or volatility evened out.
    before: "Analysis | None" = None

    @property
    def original(self) -> "Analysis":
        return self.before.original if self.before else self

    @property
    def is_steadied(self) -> bool:
        return self.series.later_steps.startswith("steadied")

    @property
    def tested(self) -> ArrayLike:
        return self.fit or self.series.values

    @property
    def model_df(self) -> int:
        return self.fit.model_df if self.fit else self.settings.model_df

    @property
    def nobs(self) -> int:
        return len(self.series.values)

    @property
    def max_scale(self) -> int:
        return fitting_scale(self.nobs, self.settings)

    @property
    def memory_needed(self) -> int:
        """About the most bytes that one piece of work takes: for the values, and for the copies."""
        lags = filter_length(self.max_scale, self.settings.wavelet)
        return 200 * self.nobs + 100 * self.settings.draws * lags

    def key(self, *details: Hashable) -> Hashable:
        # The level changes no statistic. Results that do depend on it name it in their details.
        settings = vars(self.settings) | {"level": self.settings.least_draws}
        return self.series.digest, self.fit is None, *settings.values(), *details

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
            "Finding the range of white noise in each band",
            lambda progress: resampled(self.tested, self.settings, progress),
        )

    def scales_verdict(self) -> mfb.WhiteNoiseResult:
        """The verdict of the MFB scales alone."""
        return self.remember("Weighing the scales", lambda _: self.resampling().verdict())

    def verdict(self) -> mfb.Diagnosis:
        def diagnose(progress: Progress) -> mfb.Diagnosis:
            periods = self.series.seasons
            return diagnosed(self.tested, self.settings, periods=periods, progress=progress)

        found = self.remember("Comparing with white-noise copies", diagnose)
        return replace(found, level=self.settings.level)

    @property
    def rejected(self) -> bool:
        return self.verdict().rejected

    def patterns(self) -> tuple[mfb.Pattern, ...]:
        verdict = self.verdict()
        return self.remember("Looking for patterns", lambda _: verdict.patterns, verdict.rejected)

    @property
    def shown_scale(self) -> int:
        """The most telling scale, or a middling one where none tells anything."""
        scales = self.scales_verdict()
        telling = self.rejected and scales.pvalue <= self.settings.level
        return int(scales.scale) if telling else min(3, self.max_scale)

    def envelope(self, scale: int, *, octaves: bool = False) -> mfb.BandEnvelope:
        return self.resampling().envelope(scale, self.settings.level, octaves=octaves)

    def correlogram(self) -> mfb.Correlogram:
        """Reaching a little beyond every lag and period that a finding names."""
        named = [pattern.reach for pattern in self.patterns()]
        lags = max(min(31, self.nobs // 2 - 1), round(1.15 * max(named, default=0)) + 1)
        lags = min(lags, self.nobs - 2)
        return mfb.correlogram(self.series.values, lags, level=self.settings.level)

    def band_map(self, scale: int) -> mfb.BandMap:
        stretches = min(40, _MAP_CELLS >> scale)
        return self.remember(
            "Following the bands through time",
            lambda _: mfb.band_map(
                self.series.values, scale, self.settings.wavelet, stretches=stretches
            ),
            scale,
        )
