"""A model's terms as a user types and reads them: dates, calendar periods and column names."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mfb_app.data import DataError, Series
from mfb_app.data.notes import items, quoted
from mfb_app.data.reading.typed_dates import date_items
from mfb_app.options import Option
from mfb_app.phrases import listed
from mfb_core import ModelSpec as ModelSpec
from mfb_core import Season

_USUAL_PERIODS = {"quarter": 4, "month": 12, "week": 52, "day": 7, "hour": 24}
_USUAL_PERIODS |= {"trading day": 5, "working day": 5}
GROUPS = "The series' own past", "A season", "Time"
_past, _season, _time = (partial(Option, group=group) for group in GROUPS)


def _listed(values: Sequence[object]) -> str:
    return listed([str(value) for value in values])


def _one_or_more(noun: str, link: str, values: Sequence[object], _: object = None) -> str:
    counted = f"{noun}s" if len(values) > 1 else f"a {noun}"
    return f"{counted} {link} {_listed(values)}"


def _cycles(lengths: Sequence[float], _: object) -> str:
    return _one_or_more("cycle", "of", [f"{length:.5g}" for length in lengths])


#: A control, a flag and a link parameter for each field of `ModelSpec`.
TERMS = {
    "ar": _past(
        0, "AR terms", "Autoregressive: a weight on each of the last values.", bounds=(0, 60),
        words=lambda order, _: f"AR({order})",
    ),
    "ar_lags": _past(
        "", "More AR lags", "Single lags, such as 9.",
        words=lambda lags, _: f"AR at lag {_listed(lags)}",
    ),
    "ma": _past(
        0, "MA terms", "Moving average: a weight on each of the last surprises.", bounds=(0, 60),
        words=lambda order, _: f"MA({order})",
    ),
    "difference": _past(
        0, "Difference", "Subtract the last value first. A straight trend is then a drift.",
        dict(enumerate(("None", "Once", "Twice"))), flag={"nargs": "?", "const": 1},
        words=lambda times, _: "a difference" if times == 1 else "two differences",
    ),
    "period": _season(
        None, "Period", "In observations: 12 for monthly data.", bounds=(2, 100_000)
    ),
    "seasonal_ar": _season(
        0, "Seasonal AR terms", "Weights on values whole periods back.", bounds=(0, 4),
        words=lambda order, period: f"seasonal AR({order}) at lag {period}",
    ),
    "seasonal_ma": _season(
        0, "Seasonal MA terms", "Weights on surprises whole periods back.", bounds=(0, 4),
        words=lambda order, period: f"seasonal MA({order}) at lag {period}",
    ),
    "seasonal_difference": _season(
        False, "Seasonal difference", "Subtract the value one period back.",
        words=lambda _, period: f"a difference at lag {period}",
    ),
    "seasonal_means": _season(
        False, "Seasonal means", "A mean for each position in the period.",
        words=lambda _, period: f"{period} seasonal means",
    ),
    "other_means": _season(
        "", "Means for other periods", "In observations, such as 168 for the hours of a week.",
        words=lambda lengths, _: f"means for each of {_listed(lengths)} positions",
    ),
    "calendar_means": _time(
        (), "Means through the", "By the dates, a mean for each month of the year, each day of the "
        "week, and so on.", flag={"choices": ("hour", "day", "week", "month", "year")},
        words=lambda names, _: f"means through the {_listed(names)}",
    ),
    "trend": _time(
        0, "Trend", "The degree of a polynomial in time.",
        dict(enumerate(("None", "Straight line", "Quadratic", "Cubic"))),
        flag={"nargs": "?", "const": 1},
        words=lambda degree, _: f"a trend of degree {degree}" if degree > 1 else "a trend",
    ),
    "cycles": _time(
        "", "Cycles", "Periods in observations, such as 52.18.",
        words=_cycles,
    ),
    "shifts": _time(
        "", "Shifts", "Where a new level starts: dates, or observations' numbers. Separate them "
        "with commas.", words=partial(_one_or_more, "shift", "at"),
    ),
    "regressors": _past(
        (), "Other columns", "If the series is returns or differences, a column of levels is "
        "transformed too.", flag={"name": "--regressor", "metavar": "COLUMN"},
        words=lambda names, _: f"a regression on {_listed(names)}",
    ),
}  # fmt: skip


def _number(text: str) -> float:
    return int(text) if text.isdecimal() else float(text)


#: The terms that are typed as a list: how to read an item, and what to call them in an error.
_TYPED_LISTS: dict[str, tuple[Callable[[str], object], str]] = {
    "ar_lags": (int, "lags"),
    "other_means": (int, "periods"),
    "cycles": (_number, "cycles"),
    "shifts": (str, "shifts"),
}


def parse_model(terms: Mapping[str, Any]) -> ModelSpec:
    """From terms as a control, a link or a caller gives them. A list may be text."""
    if unknown := sorted(set(terms) - set(TERMS)):
        raise DataError(f"A model has no term {unknown[0]!r}. Choose from: {', '.join(TERMS)}.")
    parsed = dict(terms)
    for name in parsed.keys() & _TYPED_LISTS.keys():
        read, plural = _TYPED_LISTS[name]
        text = _as_typed(terms[name])
        try:
            parsed[name] = tuple(map(read, date_items(text) if name == "shifts" else items(text)))
        except ValueError:
            raise DataError(
                f"The {plural} {quoted(text)} cannot be read. Give numbers, as in 7, 12."
            ) from None
    return ModelSpec(**parsed)


def typed_terms(model: ModelSpec) -> dict[str, Any]:
    """As the controls and links hold them."""
    return vars(model) | {name: _as_typed(getattr(model, name)) for name in _TYPED_LISTS}


def _as_typed(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def with_period(model: ModelSpec, series: Series) -> ModelSpec:
    """With the period that was chosen, or else the calendar's shortest."""
    # Two years of months do not show their season yet, but have one.
    by_step = _USUAL_PERIODS.get(series.spacing.unit) if series.spacing.size == 1 else None
    usual = next((round(season.length) for season in series.seasons), by_step)
    return replace(model, period=model.period or usual)


def regressors_of(model: ModelSpec, series: Series) -> dict[str, Any] | None:
    """The values of the columns that it names."""
    table = series.origin.table
    for name in model.regressors:
        if table and table.locate_beside(name, series.column)[0] == series.column:
            raise DataError("The series cannot be its own regressor. Use AR terms for its past.")
    return {name: series.regressor(name, "keep") for name in model.regressors} or None


def fit_arguments(model: ModelSpec, series: Series) -> dict[str, Any]:
    """The arguments of ``fit_model``."""
    positions = tuple(_position(shift, series) for shift in model.shifts)
    placed = replace(with_period(model, series), shifts=positions)
    return placed.arguments(series.seasons) | {"regressors": regressors_of(model, series)}


def in_the_series_terms(model: ModelSpec, series: Series) -> ModelSpec:
    """A model from the search, with dates for its positions and names for its seasons."""
    lengths = (model.period,) if model.seasonal_means and model.period else model.other_means
    # Where the calendar has that period too, "seasonal means" would take its phases instead.
    if len(lengths) == 1 and not series.seasons and model.period in (None, *lengths):
        model = replace(model, seasonal_means=True, period=round(lengths[0]), other_means=())
    else:
        model = replace(model, seasonal_means=False, other_means=lengths)
    names = [season.name for season in model.calendar_means if isinstance(season, Season)]
    dates = series.stamps([int(position) for position in model.shifts]) if model.shifts else []
    return replace(model, calendar_means=tuple(names), shifts=tuple(dates))


def _position(shift: int | str, series: Series) -> int:
    try:
        return series.position(shift) if isinstance(shift, str) else shift
    except DataError as error:
        raise DataError(f"The shift at {error}") from None
