"""A model apart from any data."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import count
from typing import Any

from mfb_core.timeline.seasons import Season
from mfb_core.util.validation import InputError

_ORDERS = ("ar", "difference", "ma")
_SEASONAL_ORDERS = ("seasonal_ar", "seasonal_difference", "seasonal_ma")


@dataclass(frozen=True, repr=False)
class ModelSpec:
    """The terms of a regression with seasonal ARIMA errors, in Box and Jenkins's notation.

    Attributes
    ----------
    ar, ma : int
        The orders p and q.
    ar_lags : tuple of int
        Single autoregressive lags beyond those.
    difference : int
        The order d, from 0 to 2.
    period : int, optional
        The length of the season, in observations.
    seasonal_ar, seasonal_ma : int
        The orders P and Q.
    seasonal_difference : bool
        Whether D is 1.
    seasonal_means : bool
        A mean for each phase of ``period``.
    other_means : tuple of float
        Further periods, each phase of which has a mean.
    calendar_means : tuple of str or Season
        The same for calendar periods, such as "week".
    trend : int
        The degree of a polynomial in time.
    cycles : tuple of float
        Periods, each of which gets a cosine and a sine.
    shifts : tuple of int or str
        Where a new level starts. A number is a position. In a recipe, text is a date, or an
        observation's number.
    regressors : tuple of str
        In a recipe, the names of other columns.
    """

    ar: int = 0
    ar_lags: tuple[int, ...] = ()
    ma: int = 0
    difference: int = 0
    period: int | None = None
    seasonal_ar: int = 0
    seasonal_ma: int = 0
    seasonal_difference: bool = False
    seasonal_means: bool = False
    other_means: tuple[float, ...] = ()
    calendar_means: tuple[str | Season, ...] = ()
    trend: int = 0
    cycles: tuple[float, ...] = ()
    shifts: tuple[int | str, ...] = ()
    regressors: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for term in fields(self):
            value = getattr(self, term.name)
            if term.default == () and not isinstance(value, tuple):
                several = tuple(value) if isinstance(value, list) else (value,)
                object.__setattr__(self, term.name, several)

    def __repr__(self) -> str:
        used = (f"{name}={value!r}" for name, value in vars(self).items() if value)
        return f"ModelSpec({', '.join(used)})"

    @property
    def lags(self) -> list[int]:
        """Every autoregressive lag that is not seasonal."""
        return sorted({*range(1, self.ar + 1), *self.ar_lags})

    @property
    def has_seasonal_orders(self) -> bool:
        """Whether P, D or Q is above zero."""
        return any(getattr(self, name) for name in _SEASONAL_ORDERS)

    @property
    def is_empty(self) -> bool:
        """Whether it is the mean alone."""
        return not any(value for name, value in vars(self).items() if name != "period")

    @property
    def orders(self) -> str:
        """ARIMA(p,d,q), followed by (P,D,Q)[period] if it has those.

        With single lags, p is the list of all of them, as in statsmodels.
        """
        plain, seasonal = (
            ",".join(str(int(getattr(self, name))) for name in names)
            for names in (_ORDERS, _SEASONAL_ORDERS)
        )
        if self.ar_lags:
            plain = f"[{' '.join(map(str, self.lags))}],{plain.partition(',')[2]}"
        if self.has_seasonal_orders:
            return f"ARIMA({plain})({seasonal})[{self.period}]"
        return f"ARIMA({plain})"

    @property
    def beyond_orders(self) -> "ModelSpec":
        """The terms that `orders` leaves out."""
        none: dict[str, Any] = dict.fromkeys((*_ORDERS, *_SEASONAL_ORDERS), 0)
        return replace(self, ar_lags=(), **none)

    def with_lags(self, lags: Sequence[int]) -> "ModelSpec":
        """With these autoregressive lags: an order as far as they run on, and single lags after."""
        order = next(order for order in count() if order + 1 not in lags)
        return replace(self, ar=order, ar_lags=tuple(sorted(lags)[order:]))

    def adding(self, term: str, item: object) -> "ModelSpec":
        """With one more item in a term that is a tuple."""
        items: Any = tuple(dict.fromkeys([*getattr(self, term), item]))
        return replace(self, **{term: items})

    def arguments(self, seasons: Sequence[Season] = ()) -> dict[str, Any]:
        """Those of `fit_model` that are not defaults, apart from the regressors' values.

        ``seasons`` are the series' calendar periods.
        """
        means = self._periods_with_means(seasons)
        own_means = means == [self.period]
        arguments = vars(self) | {
            "ar": self.lags if self.ar_lags else self.ar,
            "difference": self.difference == 1 or self.difference,
            "period": self.period if self.has_seasonal_orders or own_means else None,
            "seasonal_means": own_means or means,
            "cycles": list(self.cycles),
            "shifts": list(self.shifts),
        }
        merged = ("ar_lags", "other_means", "calendar_means", "regressors")
        return {name: value for name, value in arguments.items() if value and name not in merged}

    def _periods_with_means(self, seasons: Sequence[Season]) -> list[float | Season]:
        calendar = {season.name: season for season in seasons}
        means: list[float | Season] = []
        for wanted in self.calendar_means:
            if isinstance(wanted, str) and wanted not in calendar:
                remedy = "Give a period instead."
                if calendar:
                    remedy = f"Choose from: {', '.join(calendar)}."
                raise InputError(f'The dates have no calendar period "{wanted[:40]}". {remedy}')
            means.append(calendar[wanted] if isinstance(wanted, str) else wanted)
        if self.seasonal_means:
            if self.period is None:
                raise InputError(
                    "Seasonal means need a period. Give one, such as 12 for monthly data."
                )
            # Where the calendar has these very phases, holidays and gaps must not shift them.
            same = (s for s in seasons if len(s.present) == round(s.length) == self.period)
            means = list(dict.fromkeys([*means, next(same, self.period)]))
        return [*means, *self.other_means]
