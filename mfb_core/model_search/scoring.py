"""Rough, quick fits of many models, scored on the same values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mfb_core.model.arma import start_up
from mfb_core.model.conditional_squares import Problem
from mfb_core.model.fitting import factors_of, fit_model
from mfb_core.model.regressors import check_size
from mfb_core.model.root_checks import check_cancelling, check_roots
from mfb_core.model_search.trial import Trial
from mfb_core.util.gaps import count_seen, masked, seen_in
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError

# AR and MA terms are compared on at most so many of the latest values.
_MOST_VALUES = 8000
# The prices of a doubtful root, of a difference that the series does not seem to need or lacks,
# and of a trend in a level, which a near unit root can pass for.
_NEAR_UNIT_ROOT, _OTHER_DIFFERENCE, _TREND = 2, 4, 2
# The price of each order beyond the first, which settles near ties such as AR(2) with ARMA(1,1).
_HIGHER_ORDER = 1
_MANY = 20


@dataclass(eq=False)
class Scores:
    """Schwarz's criterion with the penalties above. A refused fit scores infinity."""

    #: At most 1 in size.
    values: Floats
    period: int | None
    #: The models are compared on this many last values.
    compared: int
    #: The differences that the series seems to need, without and with a seasonal one.
    differences: tuple[int, int]
    tick: Callable[[], None]
    #: Every model has them, as in `fit_model`.
    regressors: Any = None
    known: dict[Trial, float] = field(default_factory=dict)
    _fixed: dict[Trial, tuple[Floats, int] | None] = field(default_factory=dict)

    def __call__(self, candidate: Trial) -> float:
        if candidate not in self.known:
            self.tick()
            try:
                self.known[candidate] = self._score(candidate)
            except (InputError, np.linalg.LinAlgError):
                self.known[candidate] = np.inf
        return self.known[candidate]

    def _without_fixed(self, candidate: Trial) -> tuple[Floats, int] | None:
        """What the differences and regressors leave, and how many of those there are."""
        if candidate not in self._fixed:
            self._fixed[candidate] = None
            arguments = candidate.spec(self.period).arguments()
            fit = fit_model(self.values, **arguments, regressors=self.regressors, missing="keep")
            self._fixed[candidate] = fit.residuals, len(fit.coefficients)
        return self._fixed[candidate]

    def _score(self, candidate: Trial) -> float:
        if (fixed := self._without_fixed(candidate.fixed)) is None:
            return np.inf
        y, count = fixed
        orders = candidate.orders
        arma = candidate.lags, orders.ma, orders.seasonal_ar, orders.seasonal_ma
        factors = factors_of(arma, self.period or 1, len(y))
        start, count = start_up(factors), count + sum(len(factor.lags) for factor in factors)
        check_size(count_seen(y) - start - (self.period or 0) * orders.seasonal_ma, count)
        if len(y) - start < min(self.compared, _MOST_VALUES):
            return np.inf
        y = y[-(_MOST_VALUES + start) :]
        seen, size = seen_in(y), np.nanstd(y)
        problem = Problem(
            masked(y, seen) / size,
            np.empty((0, len(y))),
            factors,
            None if seen is None else seen[start:],
        )
        weights = problem.solve_roughly()
        factors, left = problem.split(weights)[0], problem.residuals(weights)
        doubts = check_roots(factors, len(left))
        check_cancelling(factors, left)
        square = np.nanmean(masked(left, problem.seen, np.nan)[-self.compared :] ** 2) * size**2
        nobs = count_seen(self.values[-self.compared :])
        if nobs <= count + 2 or not square > 1e-24:
            return np.inf
        least = 2 * nobs / (nobs - count - 1)
        # The many means of a long season are one choice, and not so many.
        many = max([0, *(extra.phases - _MANY for extra in candidate.extras)])
        price = (count - many) * max(least, np.log(nobs)) + many * least
        price += _HIGHER_ORDER * (max(orders.ar, orders.ma, 1) - 1)
        if orders.trend and not (orders.difference or orders.seasonal_difference):
            price += _TREND
        price += sum(extra.price for extra in candidate.extras) + _NEAR_UNIT_ROOT * len(doubts)
        if orders.difference != self.differences[orders.seasonal_difference]:
            price += _OTHER_DIFFERENCE
        return float(nobs * np.log(square) + price)
