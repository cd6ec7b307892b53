"""The least-squares problem of a regression with ARMA errors."""

from dataclasses import dataclass
from itertools import accumulate, count

import numpy as np

from mfb_core.model.arma import Factor, own_lags, shocks, start_up
from mfb_core.model.gap_filter import GapFilter
from mfb_core.model.root_checks import check_cancelling
from mfb_core.util.least_squares import lagged
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import InputError

_MOST_STEPS = 300


@dataclass(frozen=True)
class Problem:
    """The parameters are the factors' weights, then the regressors' slopes."""

    target: Floats
    #: A row a regressor.
    columns: Floats
    factors: list[Factor]
    #: Which of the values that have a residual are there, if some are not.
    seen: Mask | None

    def split(self, parameters: Floats) -> tuple[list[Factor], Floats]:
        cuts = [0, *accumulate(len(factor.lags) for factor in self.factors)]
        parts = zip(self.factors, cuts, cuts[1:], strict=False)
        return [Factor(f.name, f.lags, parameters[a:b]) for f, a, b in parts], parameters[
            cuts[-1] :
        ]

    def residuals(self, parameters: Floats) -> Floats:
        factors, slopes = self.split(parameters)
        remaining = shocks(self.target - slopes @ self.columns, factors, start_up(factors))
        return remaining if self.seen is None else GapFilter(factors, self.seen)(remaining)[0]

    def jacobian(self, parameters: Floats) -> Floats:
        factors, slopes = self.split(parameters)
        errors, start = self.target - slopes @ self.columns, start_up(factors)
        through = None if self.seen is None else GapFilter(factors, self.seen)
        if through:
            errors[start:] += through(shocks(errors, factors, start))[1]
        rows = []
        for factor in factors:
            others = [other for other in factors if other is not factor]
            if factor.is_ar:
                rows += [shocks(lagged(errors, lag), others, start) for lag in factor.lags]
            else:
                rows += own_lags(shocks(errors, factors, start), [factor])
        rows += list(shocks(self.columns, factors, start)) if len(self.columns) else []
        slopes = -np.array(rows).reshape(len(rows), len(errors) - start)
        return (through(slopes)[0] if through and rows else slopes).T

    def solve(self, progress: Progress = None) -> Floats:
        start = np.zeros(sum(len(factor.lags) for factor in self.factors) + len(self.columns))
        if not self.factors:
            return start
        from scipy.optimize import least_squares  # slow to import

        steps = count(1)

        def residuals(parameters: Floats) -> Floats:
            if progress:
                # Most fits take about ten steps.
                progress(1 - 0.9 ** next(steps))
            return self.residuals(parameters)

        # A trial step can make the MA filter explode, and the search then takes a shorter one.
        with np.errstate(over="ignore", invalid="ignore"):
            solution = least_squares(
                residuals, start, self.jacobian, ftol=1e-12, xtol=1e-10, max_nfev=_MOST_STEPS
            )
        if not solution.success:
            # The usual cause, which has a better remedy.
            check_cancelling(self.split(solution.x)[0], solution.fun)
            raise InputError(
                "The fit did not converge: the data cannot tell its terms apart. Use fewer AR or "
                "MA terms, or take differences if the series wanders."
            )
        return np.asarray(solution.x)

    def solve_roughly(self) -> Floats:
        """Several times quicker, and near enough to compare models. It has no regressors."""
        from scipy.optimize import leastsq

        start = np.zeros(sum(len(factor.lags) for factor in self.factors))
        if not self.factors:
            return start

        def residuals(parameters: Floats) -> Floats:
            return np.fmax(np.fmin(self.residuals(parameters), 1e6), -1e6)

        # Differences are cheaper than derivatives, unless each must go through the gaps.
        slopes = None if self.seen is None else self.jacobian
        with np.errstate(over="ignore", invalid="ignore"):
            solution = leastsq(
                residuals, start, Dfun=slopes, full_output=True, ftol=1e-5, factor=1,
                maxfev=25 * (1 if slopes else len(start) + 1), diag=np.ones(len(start)),
            )  # fmt: skip
        return np.asarray(solution[0])
