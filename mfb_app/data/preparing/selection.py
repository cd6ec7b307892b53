"""The user's choices in taking a series from a table."""

from dataclasses import dataclass
from datetime import date
from numbers import Real

from mfb_app.data.notes import DataError
from mfb_app.data.reading.typed_dates import Moment, as_moment, period_of
from mfb_app.options import as_code, option, options_of
from mfb_core.util import one_of, whole_number

TRANSFORMS = {
    "none": "values as they are",
    "log-return": "100 × log returns",
    "simple-return": "simple returns in percent",
    "difference": "differences",
}
#: The same, for what is not a price.
PLAIN_TRANSFORMS = TRANSFORMS | {"log-return": "growth", "simple-return": "percent changes"}
MARKET_LABELS = {name: text.capitalize() for name, text in TRANSFORMS.items()}
TRANSFORM_LABELS = MARKET_LABELS | {
    "log-return": "Growth (100 × log change)",
    "simple-return": "Percent change",
}
_HIGHEST_RATE = 1e12
PERIODS = ("hour", "day", "week", "month", "quarter", "year")


@dataclass(frozen=True, repr=False)
class Selection:
    """Which series of a table is tested. A choice of None is made to suit the data.

    Attributes
    ----------
    column : str, optional
        By default the likeliest.
    transform : str, optional
        "none", "log-return", "simple-return" or "difference". "auto" is the same as None.
    minus : str, optional
        Another column to subtract, such as a forecast. In a long table, a measurement's bare name
        means that of the same id.
    start, end : date, str or float, optional
        Both included. Text may be a time, a month, a quarter or a year. A number is in seconds for
        a sampled signal, and is an observation's number for a series without dates.
    per : str, optional
        "hour", "day", "week", "month", "quarter" or "year" for one value a period, or "none".
    how : str, optional
        A period's "sum", "mean", "count" or "last" value.
    gaps : str
        "keep" leaves a missing value's place open, "close" makes the values on either side
        neighbours, and "zero" counts it as 0.
    afterwards : str
        "none", "squared" or "absolute".
    leave_out_dominant : bool
        Leave out the values that `mfb_core.dominant_values` finds.
    name : str
        What sentences and charts call the series.
    rate : float, optional
        Values a second. By default the file's own, if it has one. 0 counts observations instead.
    per_working_day : bool
        Divide monthly totals by each month's number of days from Monday to Friday.
    horizon : int, optional
        For errors of forecasts made so many steps ahead. By default 1, or what the table says.
    """

    column: str | None = option(None, "Column", "The series to test, or its id in a long table.")
    transform: str | None = option(
        None, "Transform", "A level that wanders is tested through its changes. Errors and "
        "residuals need no transform.", TRANSFORM_LABELS, flag={"choices": ["auto", *TRANSFORMS]},
    )  # fmt: skip
    minus: str | None = option(
        None, "Minus", "A column to subtract, such as a forecast. The difference is tested.",
        flag={"metavar": "COLUMN"},
    )  # fmt: skip
    start: Moment = option(
        None, "From", "The first date to use, as 2024-01-31. Without dates, a number of seconds or "
        "an observation's.", kind=date, reader=as_moment,
    )  # fmt: skip
    end: Moment = option(None, "To", "The last to use, included.", kind=date, reader=as_moment)
    per: str | None = option(
        None, "By period", "One value an hour, day, week and so on. A log of events gets a period "
        "that suits it.", {"none": "The rows as they are", **{p: f"By {p}" for p in PERIODS}},
    )  # fmt: skip
    how: str | None = option(
        None, "A period's value", "What to make of the rows within one period.",
        {"sum": "Total", "mean": "Mean", "count": "Number of rows", "last": "Last value"},
    )  # fmt: skip
    gaps: str = option(
        "keep", "Missing values", "Kept in place, a lag of 7 days stays a week. Choose zeros if "
        "nothing happened then.",
        {"keep": "Keep in place", "close": "Close up", "zero": "Count as 0"},
    )  # fmt: skip
    afterwards: str = option(
        "none", "After the transform", "Squared or absolute values show whether volatility can be "
        "predicted.", {"none": "Nothing", "squared": "Square", "absolute": "Take absolute values"},
    )  # fmt: skip
    leave_out_dominant: bool = option(
        False, "Leave out dominant values",
        "The few values, if any, that hold much of the variance. The result names them.",
    )  # fmt: skip
    name: str = option("", "Name", "For sentences, charts and the report.")
    rate: float | None = option(
        None, "Sampling rate", "Values a second. Times are then in seconds, and frequencies in "
        "hertz. 0 counts observations.", bounds=(0.0, _HIGHEST_RATE), flag={"metavar": "HZ"},
    )  # fmt: skip
    per_working_day: bool = option(
        False, "Per working day", "Divide each month's total by its days from Monday to Friday."
    )
    horizon: int | None = option(
        None, "Forecast horizon", "For errors of forecasts made so many steps ahead. Only lags "
        "from this one on then count.", bounds=(1, 10_000), flag={"metavar": "H"},
    )  # fmt: skip

    def __post_init__(self) -> None:
        if self.transform is not None:
            one_of("transform", self.transform, ["auto", *TRANSFORMS])
        for name in ("afterwards", "gaps", "per", "how"):
            if (value := getattr(self, name)) != SELECTION[name].default:
                one_of(name, value, SELECTION[name].options)
        if self.horizon is not None:
            whole_number("horizon", self.horizon, 1)
        if self.rate is not None:
            is_number = isinstance(self.rate, Real) and not isinstance(self.rate, bool)
            if not (is_number and (self.rate == 0 or 1e-9 <= self.rate <= _HIGHEST_RATE)):
                raise DataError(f"The rate is {self.rate!r}. Give the number of values a second.")
            vars(self).update(rate=float(self.rate))
        first, last = as_moment(self.start), as_moment(self.end)
        if isinstance(first, float) and isinstance(last, float):
            if first > last:
                raise DataError(f"The end, {last:g}, comes before the start, {first:g}. Swap them.")
        elif (
            _is_dated(first)
            and _is_dated(last)
            and period_of(str(first)).start() >= period_of(str(last)).stop()
        ):
            raise DataError(f"The last date, {last}, comes before the first, {first}. Swap them.")
        # One spelling of each choice, so that equal selections compare as equal.
        transform = None if self.transform == "auto" else self.transform
        vars(self).update(start=first, end=last, transform=transform, name=self.name.strip())

    def __repr__(self) -> str:
        return as_code(self)


def _is_dated(moment: Moment) -> bool:
    return isinstance(moment, date | str)


SELECTION = options_of(Selection)
