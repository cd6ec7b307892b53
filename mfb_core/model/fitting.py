"""Regression with seasonal ARMA errors, by conditional least squares."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.model.arma import Factor, start_up
from mfb_core.model.conditional_squares import Problem
from mfb_core.model.fit import Fit
from mfb_core.model.regressors import (
    check_independent,
    check_size,
    fixed_regressors,
    matched_by_date,
)
from mfb_core.model.root_checks import check_cancelling, check_roots
from mfb_core.timeline.seasons import Season, as_season, as_seasons
from mfb_core.util.gaps import closed, masked, seen_in
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import InputError, as_series, true_or_false, whole_number

_SMALL_VARIATION = 1e-5


def fit_model(
    y: ArrayLike,
    *,
    ar: int | Sequence[int] = 0,
    ma: int | Sequence[int] = 0,
    seasonal_ar: int = 0,
    seasonal_ma: int = 0,
    seasonal_difference: bool = False,
    period: float | Season | None = None,
    seasonal_means: bool | Sequence[float | Season] = False,
    trend: int = 0,
    cycles: Iterable[float] = (),
    shifts: Iterable[int] = (),
    regressors: Any = None,
    missing: str = "raise",
    difference: int = False,
    progress: Progress = None,
) -> Fit:
    """Fit a regression with seasonal ARMA errors, as R's ``arima(method="CSS")`` does.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    ar, ma : int or sequence of int
        The order, or else the lags to use.
    seasonal_ar, seasonal_ma : int
        The orders of the factors in steps of ``period``.
    seasonal_difference : bool
        Difference the series and the regressors at ``period``, which removes the intercept.
    period : float or Season, optional
        The length of the season, in observations.
    seasonal_means : bool or sequence of float or Season
        A mean for each phase of ``period``, or of each of these periods.
    trend : int
        The degree of a polynomial in the position: 1 is a straight line.
    cycles : sequence of float
        Periods, each of which gets a cosine and a sine.
    shifts : sequence of int
        Positions from which the level is another.
    regressors : array_like, mapping or DataFrame, optional
        Other columns, with a row for each value of ``y``. Where both have dates in a pandas index,
        they are matched by date.
    missing : str
        With "keep", a NaN holds its place, and the filter runs on through it with its forecast.
        It has no residual, and neither has a row in which a regressor is missing.
    difference : bool or int
        Difference the series and the regressors, once or twice. That removes the intercept, and
        makes ``trend=1`` a drift.
    progress
        As in `diagnose`.

    Returns
    -------
    Fit
        With ``residuals`` and ``coefficients``. The values that start up the difference and the AR
        terms have no residual.

    Raises
    ------
    InputError
        For too many terms, collinear or cancelling ones, a unit root, or no convergence.

    References
    ----------
    .. [1] Box, Jenkins, Reinsel and Ljung (2015), Time Series Analysis, 5th edition, chapter 7.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.6)[:, 0]
    >>> fit = mfb.fit_model(y, ar=1)
    >>> round(fit.coefficients["ar1"], 1), len(fit.residuals)
    (0.6, 499)
    """
    values = as_series(y, missing=missing)
    nobs = len(values)
    differenced = true_or_false("seasonal_difference", seasonal_difference)
    times = int(difference) if isinstance(difference, bool | np.bool_) else difference
    steps = [1] * whole_number("difference", times, 0, 2)
    own_means = not isinstance(seasonal_means, Iterable) or isinstance(seasonal_means, str)
    wants_means = own_means and true_or_false("seasonal_means", seasonal_means)
    if period is None and (seasonal_ar or seasonal_ma or differenced or wants_means):
        raise InputError("Seasonal terms need a period. Give one, such as 12 for monthly data.")
    own = [] if period is None else [as_season(period, nobs)]
    if own_means:
        seasons = own if wants_means else []
    else:
        seasons = as_seasons(seasonal_means, nobs)  # type: ignore[arg-type]
    unit = round(own[0].length) if own else 1
    factors = factors_of((ar, ma, seasonal_ar, seasonal_ma), unit, nobs)
    if differenced:
        steps.append(unit)
    regressors = matched_by_date(regressors, y)
    fixed = fixed_regressors(
        ~np.isnan(values), not steps, trend, seasons, cycles, shifts, regressors, missing
    )
    reach = max((max(f.lags) for f in factors if not f.is_ar), default=0)
    count = len(fixed) + sum(len(factor.lags) for factor in factors)
    check_size(nobs - sum(steps) - start_up(factors) - reach, count)

    # In units of their own size, so that the search treats all coefficients alike.
    columns = np.array(list(fixed.values())).reshape(len(fixed), nobs)
    sizes = np.maximum(np.nanmax(np.abs(columns), axis=1, initial=0), 1e-300)
    offset = large_offset(values)
    size = np.nanmax(np.abs(values - offset))
    columns, target = columns / sizes[:, None], (values - offset) / size
    for step in steps:
        columns, target = (x[..., step:] - x[..., :-step] for x in (columns, target))
    if (seen := seen_in(target + columns.sum(axis=0))) is not None:
        check_size(int(seen[start_up(factors) + reach :].sum()), count)
        columns, target = masked(columns, seen), masked(target, seen)
    check_independent(list(fixed), columns / nobs**0.5)
    if progress:
        progress(0.0)
    slopes = np.linalg.lstsq(columns.T, target)[0]
    target = target - slopes @ columns
    if (spread := target.std()) < max(1e-12, 2e-16 * abs(offset) / size):
        raise InputError("The model leaves nothing of the series to test. Use fewer terms.")
    problem = Problem(
        target / spread, columns, factors, None if seen is None else seen[start_up(factors) :]
    )
    solution = problem.solve(progress)

    factors, changes = problem.split(solution)
    residuals, jacobian = problem.residuals(solution), problem.jacobian(solution)
    if residuals.std() < 1e-9:
        raise InputError("The model leaves nothing of the series to test. Use fewer terms.")
    check_cancelling(factors, residuals)
    warnings = check_roots(factors, len(residuals), int(times), differenced)
    arma, start = count - len(fixed), nobs - len(residuals)
    units = np.append(np.ones(arma), size * spread / sizes)
    estimates = units * np.append(solution[:arma], slopes / spread + changes)
    if not steps:
        estimates[arma] += offset
    names = [name for factor in factors for name in factor.names]
    names += [f"{name}'" if name in names else name for name in fixed]
    residuals_in_units = masked(size * spread * residuals, problem.seen, np.nan)
    residuals, jacobian = closed(residuals, problem.seen), closed(jacobian.T, problem.seen).T
    return Fit(
        residuals_in_units,
        dict(zip(names, estimates.tolist(), strict=True)),
        dict(zip(names, (units * _robust_errors(jacobian, residuals)).tolist(), strict=True)),
        start,
        values[start:] - residuals_in_units,
        tuple(warnings),
        tuple(factors),
        np.linalg.qr(jacobian[:, arma:])[0].astype(float),
    )


def factors_of(orders: Sequence[object], period: int, nobs: int) -> list[Factor]:
    """For the AR, MA, seasonal AR and seasonal MA orders, with no weights yet."""
    named = zip(("ar", "ma", "sar", "sma"), orders, strict=True)
    return [factor for name, order in named for factor in _factor(name, order, period, nobs)]


def _factor(name: str, order: object, unit: int, nobs: int) -> list[Factor]:
    seasonal = name.startswith("s")
    argument = f"seasonal_{name[1:]}" if seasonal else name
    if isinstance(order, Iterable) and not seasonal and not isinstance(order, str):
        lags = sorted({whole_number(f"A lag in {argument}", lag, 1) for lag in order})
    else:
        count = whole_number(argument, order, 0)
        check_size(nobs, count)
        lags = [step * (unit if seasonal else 1) for step in range(1, count + 1)]
    return [Factor(name, tuple(lags), np.zeros(len(lags)))] if lags else []


def _robust_errors(jacobian: Floats, residuals: Floats) -> Floats:
    """White's sandwich, with the usual correction for the number of coefficients."""
    nobs, count = jacobian.shape
    influence = np.linalg.pinv(jacobian) * residuals
    return np.asarray(np.sqrt(np.vecdot(influence, influence) * nobs / (nobs - count)))


def large_offset(values: Floats) -> float:
    """A level so far above the variation that it would leave that looking like rounding; or 0."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    return low if high / 2 - low / 2 < _SMALL_VARIATION * abs(low) else 0.0
