"""A fitted model's residuals, and how to do the same fit to a surrogate of them."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.model.arma import Factor, own_lags
from mfb_core.model.start_up import start_up_length
from mfb_core.model.volatility import recent_volatility
from mfb_core.util.gaps import closed, count_seen, seen_in, spread
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_series, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Tabular):
    """A model and what it leaves. `fit_model` and `fit_from_residuals` make one.

    Pass it wherever a series is taken. `diagnose`, `resample`, `false_alarm_check` and the robust
    tests refit every surrogate, and `ljung_box` takes its degrees of freedom from it. The other
    functions see the residuals alone.

    Attributes
    ----------
    residuals : ndarray
        NaN where a missing value kept its place.
    coefficients : dict
        By name: ar1, ma1, sar1, sma1, intercept, trend and so on. Signs are as in R's arima.
    errors : dict
        White's heteroskedasticity-robust standard errors, by the same names.
    start : int
        The position in the series of the first residual.
    fitted : ndarray or None
        The one-step predictions from ``start`` on. None for a model that was fitted elsewhere.
    warnings : tuple of str
        Doubts about the model, each with a remedy.
    """

    residuals: Floats
    coefficients: dict[str, float]
    errors: dict[str, float]
    start: int
    fitted: Floats | None
    warnings: tuple[str, ...]
    _factors: tuple[Factor, ...]
    #: Orthonormal columns that span the fixed regressors, filtered as the series was.
    _basis: Floats
    _volatility: Floats | None = field(default=None)

    @property
    def model_df(self) -> int:
        """The number of AR and MA coefficients."""
        return sum(len(factor.lags) for factor in self._factors)

    def refit(self, copies: Floats) -> Floats:
        """What one Gauss-Newton step of this model leaves of each row of ``copies``.

        They have a column for each residual that is there.
        """
        volatility = 1.0 if self._volatility is None else self._volatility
        copies = copies * volatility
        copies -= copies @ self._basis @ self._basis.T
        if self._factors:
            seen = seen_in(self.residuals)
            past = closed(np.stack(own_lags(spread(copies, seen), self._factors), axis=1), seen)
            past -= past @ self._basis @ self._basis.T
            slopes = np.linalg.pinv(past @ past.mT, 1e-12, hermitian=True) @ (
                past @ copies[..., None]
            )
            copies -= (slopes.mT @ past)[:, 0]
        return copies / volatility

    def steadied(self) -> "Fit":
        """The same fit with standardised residuals. Refits restore the original volatility."""
        standardised, volatility = recent_volatility(
            closed(self.residuals, seen := seen_in(self.residuals))
        )
        standardised = spread(standardised, seen, np.nan)
        return replace(self, residuals=standardised, _volatility=volatility / volatility.max())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self.residuals, dtype=dtype, copy=copy)

    _keys = ("term",)

    def _title(self) -> str:
        return "\n".join([f"A model with {count_seen(self.residuals)} residuals", *self.warnings])

    def _columns(self) -> Columns:
        return {
            "term": list(self.coefficients),
            "estimate": list(self.coefficients.values()),
            "robust_error": [self.errors.get(name, np.nan) for name in self.coefficients],
        }


def fit_from_residuals(
    residuals: ArrayLike,
    *,
    ar: Sequence[float] = (),
    ma: Sequence[float] = (),
    seasonal_ar: Sequence[float] = (),
    seasonal_ma: Sequence[float] = (),
    period: int | None = None,
    skip: int = 0,
    missing: str = "raise",
) -> Fit:
    """Let the tests allow for an ARMA model that another program fitted.

    Parameters
    ----------
    residuals : array_like
        The model's residuals; or the result of statsmodels' ARIMA or SARIMAX, which then gives
        the coefficients, the period and the start-up too.
    ar, ma, seasonal_ar, seasonal_ma : sequence of float
        The coefficients that were estimated from these data, with the signs of R and statsmodels.
        A coefficient of exactly zero counts as not estimated.
    period : int, optional
        The period of the seasonal terms.
    skip : int
        How many start-up residuals to leave out. A differenced model's first ones are the
        series' own level.
    missing
        As in `diagnose`.

    Returns
    -------
    Fit
        Pass it to the tests in place of the residuals.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> residuals = mfb.simulate("N1", 200)[:, 0]
    >>> fit = mfb.fit_from_residuals(residuals, ar=[0.5], ma=[0.3], skip=1)
    >>> mfb.ljung_box(fit, 10).df
    8
    """
    skip, other = whole_number("skip", skip, 0), cast(Any, residuals)
    if hasattr(other, "polynomial_seasonal_ar"):
        period = other.model.seasonal_periods or None
        ar, ma = -other.polynomial_ar[1:], other.polynomial_ma[1:]
        step = period or 1
        seasonal_ar = -other.polynomial_seasonal_ar[step::step]
        seasonal_ma = other.polynomial_seasonal_ma[step::step]
        residuals = other.resid
        skip = skip or max(other.loglikelihood_burn, other.nobs_diffuse)
    elif hasattr(other, "resid"):
        raise InputError(
            f"The terms of a {type(other).__name__} cannot be read. Pass its residuals, and any AR "
            "and MA coefficients by name."
        )
    whole = np.asarray(residuals)
    values = as_series(whole[skip:] if whole.ndim else whole, missing=missing).copy()
    doubts = _start_up_doubts(values, skip)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    factors = []
    for name, given in {"ar": ar, "ma": ma, "sar": seasonal_ar, "sma": seasonal_ma}.items():
        weights = np.asarray(given, dtype=float).ravel()
        if len(used := np.flatnonzero(weights)):
            unit = whole_number("period", period, 2) if name.startswith("s") else 1
            factors.append(Factor(name, tuple((unit * (used + 1)).tolist()), weights[used]))
            if not np.isfinite(weights).all() or factors[-1].persistence > 1:
                raise InputError(
                    f"The {name.upper()} coefficients are not those of a stable model. Pass them "
                    "from lag 1, without the polynomial's leading 1."
                )
    named = {n: float(w) for f in factors for n, w in zip(f.names, f.weights, strict=True)}
    constant = np.full((count_seen(values), 1), count_seen(values) ** -0.5)
    return Fit(values, named, {}, skip, None, doubts, tuple(factors), constant)


def _start_up_doubts(values: Floats, skip: int) -> tuple[str, ...]:
    if not (count := start_up_length(values, first_is_skipped=skip > 0)):
        return ()
    return (
        "Some early residuals dwarf the rest, as a differenced model's start-up values do, and "
        f"they can hide any pattern. Pass skip={skip + count} to leave them out.",
    )
