"""How far off a forecast is, in the terms that a planner uses."""

from dataclasses import dataclass, replace

import numpy as np

from mfb_app.data import DataError, Series
from mfb_app.data.preparing.pipeline import select_for_a_mean
from mfb_core import Bias


@dataclass(frozen=True)
class Accuracy:
    bias: Bias
    #: Over the dates that have an error. None where they are not known, or can be negative.
    mean_of_actuals: float | None


def accuracy_of(series: Series, level: float) -> Accuracy | None:
    """None unless the series is errors."""
    if not series.are_errors:
        return None
    return Accuracy(series.bias(level), _mean_of_actuals(series))


def _mean_of_actuals(errors: Series) -> float | None:
    if not (errors.minus and errors.origin.table):
        return None
    selection = replace(errors.origin.settled, minus=None, leave_out_dominant=False)
    try:
        actuals = errors.paired_with(select_for_a_mean(errors.origin.table, selection).on_grid())[1]
    except DataError:
        return None
    return float(np.nanmean(actuals)) if np.nanmin(actuals) >= 0 else None
