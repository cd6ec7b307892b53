"""Which columns are forecasts, and which actuals each is of: by the values and by the names."""

import re
from collections.abc import Sequence

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.reading.table import Table
from mfb_core.util import Floats

_BOUNDS = vocabulary.words("lower upper lo hi low high min max error errors")
_ROWS = 400
# A gap over the two sizes together. At this one, a forecast is typically off by a factor of three.
_FAR = 0.5


def is_forecast(name: str) -> bool:
    """As far as its name tells."""
    words = vocabulary.words(name)
    return bool(words & vocabulary.FORECAST) and not words & _BOUNDS


def suggested_pairs(table: Table, column: str) -> list[tuple[str, str]]:
    """The forecasts that lie beside ``column``, each after its actuals."""
    own_id, known = table.locate(column)[1].id, table.catalogue
    if len(known.measurements) < 2:
        return _pairs(table, table.names)
    pairs = _pairs(table, known.measurements)
    return [(known.name_of(own_id, a), known.name_of(own_id, f)) for a, f in pairs]


def every_pair(table: Table, actuals: str | None = None) -> list[tuple[str, str]]:
    """Each forecast in the table, after its actuals, which the user may name."""
    known = table.catalogue
    if len(known.measurements) < 2:
        return _pairs(table, table.names, actuals and table.locate(actuals)[0])
    pairs = _pairs(table, known.measurements, actuals and table.locate(actuals)[1].column.name)
    return [(known.name_of(id, a), known.name_of(id, f)) for id in known.ids for a, f in pairs]


def actuals_for(table: Table, forecast: str) -> str | None:
    """The column that this one forecasts, if it is a forecast."""
    name = table.locate_beside(forecast, table.default)[0]
    return next((actual for actual, other in suggested_pairs(table, name) if other == name), None)


def _pairs(table: Table, names: Sequence[str], actuals: str | None = None) -> list[tuple[str, str]]:
    forecasts = [name for name in _forecasts(table, names) if name != actuals]
    if actuals:
        return [(actuals, forecast) for forecast in forecasts]
    others = [name for name in names if name not in forecasts]
    if not (forecasts and others):
        return []
    by_subject = {_subject(name): name for name in others if _subject(name)}
    is_named = np.array([bool(vocabulary.words(name) & vocabulary.ACTUAL) for name in others])
    values = np.array([_sample(table, name) for name in others])

    def likeliest(forecast: str) -> str:
        if own := by_subject.get(_subject(forecast)):
            return own
        gaps = _gaps(values, _sample(table, forecast))
        # A name settles it, unless only other columns come anywhere near the forecast.
        return others[int(np.lexsort((gaps, ~is_named, gaps > _FAR))[0])]

    return [(likeliest(forecast), forecast) for forecast in forecasts]


def _forecasts(table: Table, names: Sequence[str]) -> list[str]:
    """In a cross-validation table, the columns beside the actuals are named after their models."""
    named = [name for name in names if is_forecast(name)]
    actuals = [name for name in names if vocabulary.words(name) & vocabulary.ACTUAL]
    if named or not (table.has_horizons and actuals):
        return named
    models = [n for n in names if n not in actuals and not vocabulary.words(n) & _BOUNDS]
    if not models:
        return []
    gaps = _gaps(np.array([_sample(table, name) for name in models]), _sample(table, actuals[0]))
    return [name for name, gap in zip(models, gaps, strict=True) if gap <= _FAR]


def _sample(table: Table, name: str) -> Floats:
    """From all along the column. In a long table, a measurement's is over every id."""
    place = table.locate(name)[1]
    values = table.holder(place).numbers(place.column).values
    if place.positions is not None and len(table.catalogue.measurements) < 2:
        values = values[place.positions]
    return values.take(np.linspace(0, len(values) - 1, _ROWS).astype(int))


def _gaps(candidates: Floats, forecast: Floats) -> Floats:
    """For each row of ``candidates``, from 0 for a perfect forecast to 1."""
    sizes = np.abs(candidates) / 2 + np.abs(forecast) / 2
    gaps = np.nansum(np.abs(candidates / 2 - forecast / 2), axis=1)
    totals = np.nansum(sizes, axis=1)
    return np.asarray(np.divide(gaps, totals, out=np.ones(len(gaps)), where=totals > 0))


def _subject(name: str) -> frozenset[str]:
    """What "Tea actual" and "Forecast: Tea" have in common."""
    marks = vocabulary.FORECAST | vocabulary.ACTUAL - {"y"}
    parts = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z\d])(?=[A-Z][a-z])", " ", name))
    return frozenset(part.casefold() for part in parts if not vocabulary.words(part) & marks)
