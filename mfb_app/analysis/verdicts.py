"""The core's verdict and surrogates at the user's settings, with the draws that are affordable."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import mfb_core as mfb
from mfb_app.analysis import draws
from mfb_app.analysis.settings import Settings
from mfb_app.data import Series
from mfb_app.hosting.offloading import offloaded, offloaded_together
from mfb_core.hypothesis import diagnose_and_resample
from mfb_core.util import Progress, count_seen
from mfb_core.wavelets import filter_length

# About the share of its draws that a verdict of a screen makes, before it stops.
_USUAL_SHARE = 0.2


def fitting_scale(nobs: int, settings: Settings) -> int:
    return max(1, min(settings.max_scale, mfb.largest_scale(nobs, settings.wavelet)))


def _options(y: ArrayLike, settings: Settings) -> dict[str, Any]:
    return {
        "max_scale": fitting_scale(count_seen(np.asarray(y)), settings),
        "wavelet": settings.wavelet,
        "demean": settings.demean,
        "draws": draws.for_verdict(y, settings),
        "seed": settings.seed,
        "missing": "keep",
    }


def effort(y: ArrayLike, settings: Settings) -> float:
    """The cost of a surrogate at these settings' scale, beside one at the default's."""
    scale = fitting_scale(count_seen(np.asarray(y)), settings)
    return max(1, (filter_length(scale, settings.wavelet) / 32) ** 2)


def resampled(y: ArrayLike, settings: Settings, progress: Progress = None) -> mfb.Resampling:
    return offloaded(
        mfb.resample, y, **_options(y, settings), progress=progress, effort=effort(y, settings)
    )


def diagnosed(y: ArrayLike, settings: Settings, **options: Any) -> mfb.Diagnosis:
    """The verdict, wherever one is given. ``options`` go to ``diagnose``."""
    return offloaded(mfb.diagnose, y, **_verdict_options(y, settings) | options)


def diagnosed_together(
    many: Sequence[Series], settings: Settings, stop_after: int, progress: Progress = None
) -> list[mfb.Diagnosis]:
    """The same as `diagnosed` gives for each, where most will stop after a few draws."""
    jobs, work = [], 0.0
    for series in many:
        options = _verdict_options(series.values, settings) | series.for_verdict
        work += options.pop("effort") * len(series.values) * options["draws"] * _USUAL_SHARE
        jobs.append(partial(mfb.diagnose, series.values, **options, stop_after=stop_after))
    return offloaded_together(jobs, work, progress)


def diagnosed_and_resampled(
    y: ArrayLike, settings: Settings, **options: Any
) -> tuple[mfb.Diagnosis, mfb.Resampling]:
    """Both at the cost of the verdict alone."""
    return offloaded(diagnose_and_resample, y, **_verdict_options(y, settings) | options)


def _verdict_options(y: ArrayLike, settings: Settings) -> dict[str, Any]:
    own = {"refine": True, "level": settings.level, "effort": effort(y, settings)}
    return settings.for_verdict | _options(y, settings) | own


def mean_of_errors(bias: mfb.Bias, verdict: mfb.Diagnosis | None) -> tuple[float, float, float]:
    """With an interval that leaves out zero exactly where the bias test rejects.

    It is the usual interval of a mean, which anyone can check, wherever that agrees.
    """
    if verdict:
        mean, low, high = verdict.mean
        if (low <= 0 <= high) != bias.rejected:
            return mean, low, high
    return bias.mean, bias.low, bias.high
