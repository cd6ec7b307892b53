"""A model in the terms of statsmodels' ARIMA, which forecasts it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mfb_core.model.regressors import fixed_regressors, named_regressors
from mfb_core.model.spec import ModelSpec
from mfb_core.timeline.seasons import Season, as_season
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import InputError, whole_number


def statsmodels_arguments(
    spec: ModelSpec,
    seen: Mask,
    past_regressors: Any,
    steps: int,
    regressors: Any,
    phases: Mapping[str, Iterable[int]],
) -> tuple[dict[str, Any], Floats | None]:
    """The arguments of ``ARIMA`` after the series, and the ``exog`` of its forecast."""
    nobs, steps = len(seen), whole_number("steps", steps, 1)
    means = spec.arguments().get("seasonal_means", [])
    seasons = [
        _continued(period, nobs, steps, phases)
        for period in ([spec.period] if means is True else means)
        if period
    ]
    is_differenced = bool(spec.difference or spec.seasonal_difference)
    columns = fixed_regressors(
        np.pad(seen, (0, steps)), not is_differenced, spec.trend, seasons, spec.cycles,
        map(int, spec.shifts), _joined(past_regressors, regressors, steps), "keep",
    )  # fmt: skip
    # The intercept, the drift and the trend are all among the columns.
    arguments = _orders(spec) | {"trend": "n"}
    if is_differenced and (spec.lags or spec.ma or spec.seasonal_ar or spec.seasonal_ma):
        # Or it starts the level with a variance of 1e6, and loses these terms in large units.
        arguments["concentrate_scale"] = True
    if not columns:
        return arguments, None
    exog = np.column_stack(list(columns.values()))
    if np.isnan(exog).any():
        raise InputError("A regressor has gaps, which statsmodels does not take. Fill them first.")
    return arguments | {"exog": exog[:nobs]}, exog[nobs:]


def _orders(spec: ModelSpec) -> dict[str, Any]:
    period = spec.period if spec.has_seasonal_orders and spec.period else 0
    ar, seasonal_ar = _apart(spec.lags, spec.seasonal_ar, period)
    ma, seasonal_ma = _apart(list(range(1, spec.ma + 1)), spec.seasonal_ma, period)
    return {
        "order": (ar, spec.difference, ma),
        "seasonal_order": (seasonal_ar, int(spec.seasonal_difference), seasonal_ma, period),
    }


def _apart(lags: list[int], seasonal: int, period: int) -> tuple[int | list[int], int]:
    """statsmodels refuses a lag that is in both factors, so then it gets their product's lags."""
    turns = [turn * period for turn in range(1, seasonal + 1)]
    if set(lags) & set(turns):
        lags = sorted({lag + turn for lag in (0, *lags) for turn in (0, *turns)} - {0})
        seasonal = 0
    return (len(lags) if len(lags) == max(lags, default=0) else lags), seasonal


def _continued(
    period: float | Season, nobs: int, steps: int, phases: Mapping[str, Iterable[int]]
) -> Season:
    if not isinstance(period, Season):
        return as_season(period, nobs + steps)
    past, length = np.asarray(period.phases), round(period.length)
    if period.name in phases:
        ahead = np.array(list(phases[period.name]))
    elif np.array_equal(past[length:], past[:-length]):
        ahead = np.resize(past[-length:], steps)
    else:
        raise InputError(
            f"The phases of the season {period.name!r} do not simply repeat. Give those of the "
            f"{steps} values ahead, as phases={{{period.name!r}: [...]}}."
        )
    return as_season(replace(period, phases=np.append(past, ahead), finer=None), nobs + steps)


def _joined(past: Any, ahead: Any, steps: int) -> dict[str, Floats] | None:
    if past is None:
        return None
    known, given = dict(named_regressors(past)), dict(named_regressors(ahead))
    if known.keys() != given.keys() or any(np.shape(v) != (steps,) for v in given.values()):
        raise InputError(
            f"The model has the regressors {', '.join(known)}. Pass their {steps} values ahead as "
            "regressors, under the same names."
        )
    return {name: np.append(known[name], given[name]) for name in known}
