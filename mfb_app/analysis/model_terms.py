"""A model in the user's terms: dates, calendar periods and column names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

from mfb_app.data import DataError, Series
from mfb_app.data.notes import items, quoted
from mfb_app.options import option, options_of
from mfb_app.phrases import listed
from mfb_core import Season

_USUAL_PERIODS = {"quarter": 4, "month": 12, "week": 52, "day": 7, "hour": 24}
_USUAL_PERIODS |= {"trading day": 5, "working day": 5}
GROUPS = "The series' own past", "A season", "Time"
_past, _season, _time = (partial(option, group=group) for group in GROUPS)


def _one_or_more(noun: str, link: str, text: str, _: object) -> str:
    return f"{f'{noun}s' if len(items(text)) > 1 else f'a {noun}'} {link} {listed(items(text))}"


def _cycles(text: str, _: object) -> str:
    lengths = " ".join(f"{length:.5g}" for length in _numbers(text, float, "cycles"))
    return _one_or_more("cycle", "of", lengths, None)


@dataclass(frozen=True)
class Model:
    """Lists are text, as they are typed. A term goes to `fit_model` under its own name."""

    ar: int = _past(
        0, "AR terms", "Autoregressive: a weight on each of the last values.", bounds=(0, 60),
        words=lambda order, _: f"AR({order})",
    )  # fmt: skip
    ar_lags: str = _past(
        "", "More AR lags", "Single lags, such as 9.",
        words=lambda text, _: f"AR at lag {listed(items(text))}",
    )  # fmt: skip
    ma: int = _past(
        0, "MA terms", "Moving average: a weight on each of the last surprises.", bounds=(0, 60),
        words=lambda order, _: f"MA({order})",
    )  # fmt: skip
    difference: int = _past(
        0, "Difference", "Subtract the last value first. A straight trend is then a drift.",
        dict(enumerate(("None", "Once", "Twice"))), flag={"nargs": "?", "const": 1},
        words=lambda times, _: "a difference" if times == 1 else "two differences",
    )  # fmt: skip
    period: int | None = _season(
        None, "Period", "In observations: 12 for monthly data.", bounds=(2, 100_000)
    )
    seasonal_ar: int = _season(
        0, "Seasonal AR terms", "Weights on values whole periods back.", bounds=(0, 4),
        words=lambda order, period: f"seasonal AR({order}) at lag {period}",
    )  # fmt: skip
    seasonal_ma: int = _season(
        0, "Seasonal MA terms", "Weights on surprises whole periods back.", bounds=(0, 4),
        words=lambda order, period: f"seasonal MA({order}) at lag {period}",
    )  # fmt: skip
    seasonal_difference: bool = _season(
        False, "Seasonal difference", "Subtract the value one period back.",
        words=lambda _, period: f"a difference at lag {period}",
    )  # fmt: skip
    seasonal_means: bool = _season(
        False, "Seasonal means", "A mean for each position in the period.",
        words=lambda _, period: f"{period} seasonal means",
    )  # fmt: skip
    other_means: str = _season(
        "", "Means for other periods", "In observations, such as 168 for the hours of a week.",
        words=lambda text, _: f"means for each of {listed(items(text))} positions",
    )  # fmt: skip
    calendar_means: tuple[str, ...] = _time(
        (), "Means through the", "By the dates, a mean for each month of the year, each day of the "
        "week, and so on.", flag={"choices": ("hour", "day", "week", "month", "year")},
        words=lambda names, _: f"means through the {listed([*names])}",
    )  # fmt: skip
    trend: int = _time(
        0, "Trend", "The degree of a polynomial in time.",
        dict(enumerate(("None", "Straight line", "Quadratic", "Cubic"))),
        flag={"nargs": "?", "const": 1},
        words=lambda degree, _: "a trend" + f" of degree {degree}" * (degree > 1),
    )  # fmt: skip
    cycles: str = _time(
        "", "Cycles", "Periods in observations, such as 52.18.",
        words=_cycles,
    )  # fmt: skip
    shifts: str = _time(
        "", "Shifts", "Where a new level starts: dates, or observations' numbers. Separate them "
        "with commas.", words=partial(_one_or_more, "shift", "at"),
    )  # fmt: skip
    regressors: tuple[str, ...] = _past(
        (), "Other columns", "If the series is returns or differences, a column of levels is "
        "transformed too.", flag={"name": "--regressor", "metavar": "COLUMN"},
        words=lambda names, _: f"a regression on {listed([*names])}",
    )  # fmt: skip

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


TERMS = options_of(Model)


def _numbers(text: str, kind: type[int | float], what: str) -> list[Any]:
    try:
        return [kind(item) for item in items(text)]
    except ValueError:
        raise DataError(
            f"The {what} {quoted(text)} cannot be read. Give numbers, as in 7, 12."
        ) from None


def period_of(model: Model, series: Series) -> int | None:
    """The one chosen, or else the calendar's shortest."""
    # Two years of months do not show their season yet, but have one.
    by_step = _USUAL_PERIODS.get(series.spacing.unit) if series.spacing.size == 1 else None
    return model.period or next((round(season.length) for season in series.seasons), by_step)


def arguments(model: Model, series: Series) -> dict[str, Any]:
    """The arguments of ``fit_model`` that are not defaults."""
    calendar = {season.name: season for season in series.seasons}
    if unknown := [name for name in model.calendar_means if name not in calendar]:
        remedy = f"Choose from: {', '.join(calendar)}." if calendar else "Give a period instead."
        raise DataError(f"The dates have no calendar period {quoted(unknown[0])}. {remedy}")
    if series.column in model.regressors:
        raise DataError("The series cannot be its own regressor. Use AR terms for its past.")
    period = period_of(model, series)
    means: list[Any] = [calendar[name] for name in model.calendar_means]
    if model.seasonal_means:
        if period is None:
            raise DataError("Seasonal means need a period. Give one, such as 12 for monthly data.")
        # Where the calendar has these very phases, holidays and gaps must not shift them.
        same = (s for s in series.seasons if len(s.present) == round(s.length) == period)
        means = list(dict.fromkeys([*means, next(same, period)]))
    means += _numbers(model.other_means, int, "periods")
    lags = _numbers(model.ar_lags, int, "lags")
    found = vars(model) | {
        "ar": sorted({*range(1, model.ar + 1), *lags}) if lags else model.ar,
        "period": replace(model, seasonal_means=False).is_seasonal and period,
        "seasonal_means": means,
        "trend": model.trend,
        "cycles": _numbers(model.cycles, float, "cycles"),
        "shifts": [_shift(text, series) for text in items(model.shifts)],
        "regressors": {name: series.regressor(name, "keep") for name in model.regressors},
    }
    del found["ar_lags"], found["calendar_means"], found["other_means"]
    return {name: value for name, value in found.items() if value}


def from_arguments(given: Mapping[str, Any], series: Series) -> Model:
    """The inverse of ``arguments``, for what the search can find."""
    terms = {name: value for name, value in given.items() if name != "missing"}
    if isinstance(lags := terms.get("ar", 0), list):
        terms["ar"] = order = next(n for n in count() if n + 1 not in lags)
        terms["ar_lags"] = lags[order:]
    if means := terms.pop("seasonal_means", []):
        means = [terms["period"]] if means is True else means
        terms["calendar_means"] = [season.name for season in means if isinstance(season, Season)]
        numbers = [length for length in means if not isinstance(length, Season)]
        # Where the calendar has that period too, "seasonal means" would take its phases instead.
        plain = (
            len(numbers) == 1 and not series.seasons and terms.get("period", *numbers) in numbers
        )
        terms |= (
            {"seasonal_means": True, "period": numbers[0]} if plain else {"other_means": numbers}
        )
    terms["shifts"] = series.stamps(terms["shifts"]) if "shifts" in terms else []
    return Model.of(terms | {"difference": int(terms.get("difference", 0))})


def _shift(text: str, series: Series) -> int:
    try:
        return series.position(text)
    except DataError as error:
        raise DataError(f"The shift at {error}") from None
