"""A table of forecasts from many origins: how far ahead each row looks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.reading.columns import Column, as_floats
from mfb_core.util import Floats, Positions, Times

_OF_FORECASTS = vocabulary.FORECAST | vocabulary.words("cutoff valid target")
_BESIDE_HORIZON = vocabulary.words("forecast time days day hours hour weeks months in n fcst")
_SPAN = r"(?i)^(?:h|t)?\s*\+?(?P<count>\d+)(?:\.0+)?\s*(?:[a-z]+)?(?: 00:00:00)?$"


class Horizons(NamedTuple):
    #: For each row, in steps of the table's dates or as the table has it. NaN where not known.
    steps: Floats
    #: The same as names, which tell the series apart.
    names: Column
    #: The positions of the columns that gave them.
    used: list[int]


def is_of_forecasts(columns: Sequence[Column]) -> bool:
    return any(column.words & _OF_FORECASTS for column in columns)


def from_a_column(columns: Sequence[Column]) -> Horizons | None:
    """One that is named so, and holds a few small whole numbers."""
    for at, column in enumerate(columns):
        named = column.words & vocabulary.HORIZON
        if not named or not column.words <= vocabulary.HORIZON | _BESIDE_HORIZON:
            continue
        if "horizon" not in named and not is_of_forecasts(columns):
            continue
        counts = pc.extract_regex(pc.cast(column.cells, pa.string()), _SPAN).flatten()[0]
        steps = as_floats(counts)
        if np.isnan(steps).mean() < 0.1 and 4 * len(np.unique(steps)) <= len(steps):
            return Horizons(steps, _names(steps), [at])
    return None


def from_origins(targets: Times, origins: Times, used: list[int]) -> Horizons | None:
    """None unless forecasts of the same few horizons were made again and again."""
    known = ~(np.isnat(targets) | np.isnat(origins))
    times = np.unique(targets[known])
    if len(times) < 2 or known.mean() < 0.9 or len(np.unique(origins[known])) < 2:
        return None
    day, step = np.timedelta64(1, "D"), _usual_step(times)
    ahead = (targets - origins) / day / step
    if step == 1 and np.is_busday(times.astype("M8[D]")).all():
        ahead[known] = np.busday_count(
            origins[known].astype("M8[D]"), targets[known].astype("M8[D]")
        )
    # A month is not always as long, and a forecast may be made a little before its hour.
    steps = np.ceil(ahead - 0.2) + 0.0
    kinds = len(np.unique(steps[known]))
    if np.mean(steps[known] < 0) > 0.02 or steps[known].max() < 1 or 4 * kinds > known.sum():
        return None
    return Horizons(steps, _names(steps), used)


def steps_ahead(horizon: float, times: Times, rows: Positions) -> int:
    """A horizon in the steps of its own series, whose forecasts may be made further apart."""
    own, every = (np.unique(t[~np.isnat(t)]) for t in (times[rows], times))
    if len(own) < 2 or np.isnan(horizon):
        return 1
    return max(1, int(np.ceil(horizon * _usual_step(every) / _usual_step(own) - 0.02)))


def _usual_step(times: Times) -> float:
    """In days. That of months is their mean length."""
    steps = np.diff(times) / np.timedelta64(1, "D")
    usual = np.quantile(steps, 0.5, method="lower")
    return float(steps[np.abs(steps / usual - 1) < 0.12].mean())


def _names(steps: Floats) -> Column:
    kinds, codes = np.unique(steps, return_inverse=True)
    labels = ["no horizon" if np.isnan(kind) else f"horizon {kind:.0f}" for kind in kinds]
    return Column("horizon", pa.array(labels).take(codes))
