"""A model in the user's terms: dates, calendar periods and column names."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from mfb_app.data import DataError, Series
from mfb_app.data.notes import items, quoted


@dataclass(frozen=True)
class Model:
    """Lists are text, as they are typed into a field, a link or a flag."""

    ar: int = 0
    ma: int = 0
    #: AR terms at single lags, beyond the order.
    ar_lags: str = ""
    period: int | None = None
    seasonal_ar: int = 0
    seasonal_ma: int = 0
    seasonal_difference: bool = False
    seasonal_means: bool = False
    #: Names of the series' own seasons, whose phases come from the dates.
    calendar_means: tuple[str, ...] = ()
    trend: int = 0
    cycles: str = ""
    #: Dates, or else observations' numbers.
    shifts: str = ""
    regressors: tuple[str, ...] = ()

    @staticmethod
    def of(terms: Mapping[str, Any]) -> "Model":
        """From terms whose lists may be lists."""
        if unknown := sorted(set(terms) - set(TERMS)):
            raise DataError(f"A model has no term {unknown[0]!r}. Choose from: {', '.join(TERMS)}.")

        def as_field(default: object, value: Any) -> Any:
            several = list(value) if isinstance(value, list | tuple) else [value]
            if isinstance(default, str):
                return ", ".join(map(str, several))
            return tuple(several) if isinstance(default, tuple) else value

        return Model(**{name: as_field(getattr(Model, name), v) for name, v in terms.items()})

    def adding(self, term: str, item: object) -> "Model":
        """With one more item in a list."""
        text: Any = ", ".join(dict.fromkeys([*items(getattr(self, term)), str(item)]))
        return replace(self, **{term: text})

    @property
    def is_seasonal(self) -> bool:
        return any(getattr(self, name) for name in TERMS if name.startswith("seasonal_"))

    @property
    def is_empty(self) -> bool:
        return replace(self, period=None) == Model()


TERMS = tuple(term.name for term in fields(Model))


def _numbers(text: str, kind: type[int | float], what: str) -> list[Any]:
    try:
        return [kind(item) for item in items(text)]
    except ValueError:
        raise DataError(
            f"The {what} {quoted(text)} cannot be read. Give numbers, as in 7, 12."
        ) from None


def period_of(model: Model, series: Series) -> int | None:
    """The one chosen, or else the calendar's shortest."""
    return model.period or next((round(season.length) for season in series.seasons), None)


def arguments(model: Model, series: Series) -> dict[str, Any]:
    """The arguments of ``fit_model`` that are not defaults."""
    calendar = {season.name: season for season in series.seasons}
    if unknown := [name for name in model.calendar_means if name not in calendar]:
        remedy = f"Choose from: {', '.join(calendar)}." if calendar else "Give a period instead."
        raise DataError(f"The dates have no calendar period {quoted(unknown[0])}. {remedy}")
    if series.column in model.regressors:
        raise DataError("The series cannot be its own regressor. Use AR terms for its past.")
    seasonal = {n: getattr(model, n) for n in ("seasonal_ar", "seasonal_ma", "seasonal_difference")}
    period = period_of(model, series)
    means: list[Any] = [calendar[name] for name in model.calendar_means]
    if model.seasonal_means:
        if period is None:
            raise DataError("Seasonal means need a period. Give one, such as 12 for monthly data.")
        # Where the calendar has these very phases, holidays and gaps must not shift them.
        same = (s for s in series.seasons if len(s.present) == round(s.length) == period)
        means = list(dict.fromkeys([*means, next(same, period)]))
    lags = _numbers(model.ar_lags, int, "lags")
    found = {
        "ar": sorted({*range(1, model.ar + 1), *lags}) if lags else model.ar,
        "ma": model.ma,
        **seasonal,
        "period": any(seasonal.values()) and period,
        "seasonal_means": means,
        "trend": model.trend,
        "cycles": _numbers(model.cycles, float, "cycles"),
        "shifts": [_shift(text, series) for text in items(model.shifts)],
        "regressors": {name: series.regressor(name) for name in model.regressors},
    }
    return {name: value for name, value in found.items() if value}


def _shift(text: str, series: Series) -> int:
    try:
        return series.position(text)
    except DataError as error:
        raise DataError(f"The shift at {error}") from None
