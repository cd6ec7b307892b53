"""One model in the search, and the models next to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from mfb_core.timeline.seasons import Season

_MOST_ORDER = 3


@dataclass(frozen=True)
class Extra:
    """What a season or a finding may add to a model."""

    #: A list among the arguments of `fit_model`, or "ar" for single lags.
    argument: str
    items: tuple[Any, ...]
    #: The price of having been found by looking, beyond that of its coefficients.
    price: float = 0
    #: The period that it describes. A model has one extra a period.
    period: float | None = None
    #: How many means it has.
    phases: int = 0

    def gives_way_to(self, other: "Extra") -> bool:
        """Whether ``other`` describes the same period, or has a mean for each of its phases."""
        if not (self.period and other.period):
            return False
        whole = other.argument == "seasonal_means" and not isinstance(other.items[0], Season)
        return self.period == other.period or (whole and other.period % self.period == 0)


@dataclass(frozen=True)
class Terms:
    ar: int = 0
    difference: int = 0
    ma: int = 0
    seasonal_ar: int = 0
    seasonal_difference: bool = False
    seasonal_ma: int = 0
    trend: int = 0
    extras: frozenset[Extra] = frozenset()

    @property
    def lags(self) -> list[int]:
        return sorted({*range(1, self.ar + 1), *self._listed("ar")})

    @property
    def fixed(self) -> "Terms":
        """Without the AR and MA terms."""
        extras = frozenset(extra for extra in self.extras if extra.argument != "ar")
        return replace(self, ar=0, ma=0, seasonal_ar=0, seasonal_ma=0, extras=extras)

    def arguments(self, period: int | None) -> dict[str, Any]:
        """Those of `fit_model` that are not defaults."""
        seasonal = self.seasonal_ar or self.seasonal_difference or self.seasonal_ma
        means = self._listed("seasonal_means")
        found = {name: value for name, value in vars(self).items() if name != "extras"} | {
            "ar": self.ar if len(self.lags) == self.ar else self.lags,
            "difference": self.difference == 1 or self.difference,
            "period": period if seasonal or means == [period] else None,
            "seasonal_means": means == [period] or means,
            "cycles": self._listed("cycles"),
            "shifts": self._listed("shifts"),
        }
        return {name: value for name, value in found.items() if value}

    def adding(self, extra: Extra) -> "Terms":
        return replace(
            self, extras=frozenset([extra, *(e for e in self.extras if not e.gives_way_to(extra))])
        )

    def neighbours(self, seasonal: bool, extras: list[Extra]) -> Iterator["Terms"]:
        for ar, ma in ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (1, 1), (-1, -1)):
            if 0 <= self.ar + ar <= _MOST_ORDER and 0 <= self.ma + ma <= _MOST_ORDER:
                yield replace(self, ar=self.ar + ar, ma=self.ma + ma)
        for ar, ma in ((0, 0), (1, 0), (0, 1), (1, 1)) * seasonal:
            yield replace(self, seasonal_ar=ar, seasonal_ma=ma)
        # Two differences leave nothing of a straight line.
        if self.difference + self.seasonal_difference < 2:
            yield replace(self, trend=1 - self.trend)
        for extra in extras:
            if extra in self.extras:
                yield replace(self, extras=self.extras - {extra})
            elif not any(extra.gives_way_to(e) and extra.period != e.period for e in self.extras):
                yield self.adding(extra)

    def _listed(self, argument: str) -> list[Any]:
        items = {
            item for extra in self.extras if extra.argument == argument for item in extra.items
        }
        return sorted(items, key=lambda item: getattr(item, "length", item))


def arima_notation(arguments: Mapping[str, Any]) -> str:
    """ARIMA(p,d,q)(P,D,Q)[period] for the arguments of `fit_model`. Single lags are left out."""

    def order(name: str) -> int:
        given = arguments.get(name, 0)
        return (
            next(n for n in count() if n + 1 not in given)
            if isinstance(given, list)
            else int(given)
        )

    plain, seasonal = (
        ",".join(str(order(prefix + name)) for name in ("ar", "difference", "ma"))
        for prefix in ("", "seasonal_")
    )
    return f"ARIMA({plain})" + f"({seasonal})[{arguments.get('period')}]" * (seasonal != "0,0,0")
