"""One model in the search, and the models next to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from mfb_core.model.spec import ModelSpec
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
class Trial:
    """A model's orders and trend, with the extras that the search has given it."""

    orders: ModelSpec = field(default_factory=ModelSpec)
    extras: frozenset[Extra] = frozenset()

    def changed(self, **orders: Any) -> "Trial":
        return replace(self, orders=replace(self.orders, **orders))

    @property
    def fixed(self) -> "Trial":
        """Without the AR and MA terms."""
        orders = replace(self.orders, ar=0, ma=0, seasonal_ar=0, seasonal_ma=0)
        return Trial(orders, frozenset(e for e in self.extras if e.argument != "ar"))

    @property
    def lags(self) -> list[int]:
        return sorted({*self.orders.lags, *self._listed("ar")})

    def spec(self, period: int | None) -> ModelSpec:
        """The whole model, given the period of the search's seasonal terms."""
        means = self._listed("seasonal_means")
        own_means = means == [period]
        others = [] if own_means else means
        return replace(
            self.orders.with_lags(self.lags),
            period=period if own_means or self.orders.has_seasonal_orders else None,
            seasonal_means=own_means,
            other_means=tuple(length for length in others if not isinstance(length, Season)),
            calendar_means=tuple(season for season in others if isinstance(season, Season)),
            cycles=tuple(self._listed("cycles")),
            shifts=tuple(self._listed("shifts")),
        )

    def adding(self, extra: Extra) -> "Trial":
        return replace(
            self, extras=frozenset([extra, *(e for e in self.extras if not e.gives_way_to(extra))])
        )

    def neighbours(self, seasonal: bool, extras: list[Extra]) -> Iterator["Trial"]:
        orders = self.orders
        for ar, ma in ((-1, 0), (0, -1), (1, 0), (0, 1), (1, -1), (-1, 1), (1, 1), (-1, -1)):
            if 0 <= orders.ar + ar <= _MOST_ORDER and 0 <= orders.ma + ma <= _MOST_ORDER:
                yield self.changed(ar=orders.ar + ar, ma=orders.ma + ma)
        if seasonal:
            for ar, ma in ((0, 0), (1, 0), (0, 1), (1, 1)):
                yield self.changed(seasonal_ar=ar, seasonal_ma=ma)
        # Two differences leave nothing of a straight line.
        if orders.difference + orders.seasonal_difference < 2:
            yield self.changed(trend=1 - orders.trend)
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
