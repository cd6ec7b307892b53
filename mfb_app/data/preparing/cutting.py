"""Which of a series' rows lie between the chosen start and end."""

import numpy as np

from mfb_app.data.notes import DataError
from mfb_app.data.reading.parsing.dates import Dates
from mfb_app.data.reading.typed_dates import Moment, period_of
from mfb_core.util import Floats, Mask


def between(
    start: Moment, end: Moment, dates: Dates | None, numbers: Floats | None, unit: str
) -> Mask:
    """Both are included. ``numbers`` are the rows' seconds or observation numbers, in ``unit``."""
    outside = _beyond(start, -1, dates, numbers) | _beyond(end, 1, dates, numbers)
    if np.all(outside):
        if numbers is None or not (isinstance(start, float) or isinstance(end, float)):
            raise DataError("No value falls within the chosen dates. Widen the date range.")
        raise DataError(
            f"No value falls within the chosen range. The series runs from {np.nanmin(numbers):g} "
            f"to {np.nanmax(numbers):g}, in {unit}."
        )
    return ~np.asarray(outside)


def _beyond(limit: Moment, side: int, dates: Dates | None, numbers: Floats | None) -> Mask | bool:
    if limit is None:
        return False
    if isinstance(limit, float) and numbers is not None:
        return np.asarray(side * (numbers - limit) > 1e-9 * abs(limit))
    if dates is None:
        raise DataError("The table has no dates, so it cannot be cut to a date range. Drop it.")
    period = period_of(limit)
    if side < 0:
        return np.asarray(dates.local < period.start(dates.fiscal))
    return np.asarray(dates.local >= period.stop(dates.fiscal))
