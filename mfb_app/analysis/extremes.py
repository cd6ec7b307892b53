"""A few values that can hide or make a result, and the verdict without them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import mfb_core as mfb
from mfb_app.data import Series
from mfb_core.model import start_up_length
from mfb_core.util import MIN_LENGTH, count_seen, is_flat, standardize

#: With this share of the variance, a few values get a warning even if the verdict is the same.
MOST_OF_THE_VARIANCE = 0.5


@dataclass(frozen=True)
class Dominance:
    values: mfb.Dominant
    without: mfb.Diagnosis
    #: Whether they are the first residuals of a model that was fitted elsewhere.
    is_start_up: bool
    #: Whether the verdict rejects only without them.
    hides_a_pattern: bool


def dominance_in(
    series: Series, rejected: bool, verdict_of: Callable[[Series, bool], mfb.Diagnosis]
) -> Dominance | None:
    """``verdict_of`` is also told whether the p-value is shown even if it is large."""
    start_up = _start_up(series)
    if (dominant := start_up or mfb.dominant_values(series.values, missing="keep")) is None:
        return None
    holds_most = bool(start_up) or dominant.share >= MOST_OF_THE_VARIANCE
    without = verdict_of(series.without(dominant.positions).on_grid(), holds_most or rejected)
    if not holds_most and without.rejected == rejected:
        return None
    return Dominance(dominant, without, bool(start_up), without.rejected and not rejected)


def _start_up(series: Series) -> mfb.Dominant | None:
    if series.quantity != "values" or not (count := start_up_length(series.values)):
        return None
    rest = series.values[count:]
    if count_seen(rest) < MIN_LENGTH or is_flat(np.fmin.reduce(rest), np.fmax.reduce(rest)):
        return None
    scaled = np.where(np.isnan(series.values), np.nan, standardize(series.values, demean=False))
    rest = scaled[count:]
    are_residuals = series.are_errors or (count > 1 and abs(np.nanmean(rest)) < np.nanstd(rest))
    left = np.nanvar(rest) * count_seen(rest) / (np.nanvar(scaled) * series.count)
    if not are_residuals or series.minus or left > 1 - MOST_OF_THE_VARIANCE:
        return None
    return mfb.Dominant(np.arange(count), float(1 - left))
