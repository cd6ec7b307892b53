"""Do other series foretell the errors? Their cross-correlations, with one p-value."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.autocorrelation.lag_sums import lag_products
from mfb_core.model.regressors import matched_by_date, named_regressors
from mfb_core.surrogates.sampling import check_draws, critical_value, generator, resampled_pvalue
from mfb_core.util.gaps import count_seen
from mfb_core.util.progress import checkpoint
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_series, check_level, standardize, whole_number

_MOST_AR_TERMS, _SIGN_STREAM = 30, 6
# Beyond this length, sums of flipped signs are drawn as the Gaussians that they tend to.
_LONG = 5000


@dataclass(frozen=True, eq=False, repr=False)
class InputTest(Tabular):
    """Errors against inputs, lag by lag. `input_test` makes one.

    Attributes
    ----------
    pvalue : float
        For no correlation with any input at any of the lags.
    input, lag, correlation
        The most telling input's name, how many steps it comes before the errors, and their plain
        correlation there.
    inputs : tuple of str
    lags : ndarray of int
    correlations, statistics : ndarray
        The plain correlation and the robust t, with a row an input and a column a lag.
    critical : float
        The size of t beyond which a lag stands out, allowing for all that were tried.
    level : float
        The significance level.
    draws : int
        The number of sign flips.
    """

    pvalue: float
    input: str
    lag: int
    correlation: float
    inputs: tuple[str, ...]
    lags: NDArray[np.int64]
    correlations: Floats
    statistics: Floats
    critical: float
    level: float
    draws: int

    @property
    def rejected(self) -> bool:
        """Whether the p-value is at most the level."""
        return self.pvalue <= self.level

    _keys = ("input", "lag")

    def _title(self) -> str:
        return (
            f"The most telling is {self.input!r} at lag {self.lag}, with a correlation of "
            f"{self.correlation:.2f}\n  p-value  {format_pvalue(self.pvalue, self.draws)}"
        )

    def _columns(self) -> Columns:
        return {
            "input": np.repeat(self.inputs, len(self.lags)),
            "lag": np.tile(self.lags, len(self.inputs)),
            "correlation": self.correlations.ravel(),
            "robust_t": self.statistics.ravel(),
        }


def input_test(
    errors: ArrayLike,
    inputs: Any,
    lags: int | Iterable[int] = 12,
    *,
    level: float = 0.05,
    draws: int = 999,
    seed: int = 0,
    missing: str = "raise",
) -> InputTest:
    """Test whether errors correlate with other series, at the same time or some steps before.

    The errors are whitened by an autoregression first. The largest robust t of their products with
    the inputs is then ranked among sign flips of them, so the inputs may be persistent.

    Parameters
    ----------
    errors : array_like
        One series, oldest first.
    inputs : array_like, mapping or DataFrame
        One or more series as long as the errors. Dated ones are matched by date.
    lags : int or sequence of int
        The longest, for all from 0, of which those beyond a third of the length are left out. Or
        each lag, where a negative one has the input follow the errors.
    level, draws, seed, missing
        As in `diagnose`.

    Returns
    -------
    InputTest
        With ``pvalue``, and the most telling ``input``, ``lag`` and ``correlation``.

    Examples
    --------
    >>> import numpy as np
    >>> import mfb_core as mfb
    >>> noise, price = mfb.simulate("N1", 150, reps=2).T
    >>> found = mfb.input_test(noise + 0.5 * np.roll(price, 3), {"price": price})
    >>> found.rejected, found.input, found.lag
    (True, 'price', 3)
    """
    values, level = as_series(errors, missing=missing), check_level(level)
    check_draws(draws, seed)
    named, tried = _checked(inputs, errors, missing), _lags(lags, len(values))
    centred = [standardize(series, demean=True) for series in named.values()]
    products = _Products(_whitened(values), centred, tried)
    statistics, null = products.statistics(draws, generator(seed, _SIGN_STREAM))
    largest = np.abs(null).max(axis=1)[None]
    correlations = np.array([[_plain(values, x, lag) for lag in tried] for x in named.values()])
    statistics = statistics.reshape(correlations.shape)
    row, column = np.unravel_index(np.abs(statistics).argmax(), statistics.shape)
    return InputTest(
        float(resampled_pvalue(abs(statistics[row, column]), largest)), list(named)[row],
        tried[column], float(correlations[row, column]), tuple(named), np.array(tried),
        correlations, statistics, critical_value(largest, level), level, draws,
    )  # fmt: skip


@dataclass(frozen=True)
class _Products:
    """Of the whitened errors with each input at each lag."""

    errors: Floats
    inputs: list[Floats]
    lags: list[int]

    def statistics(self, draws: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Each robust t, and a row of them for each flip of the errors' signs."""
        count = len(self.inputs) * len(self.lags)
        sums, moments = np.zeros(count), np.zeros((count, count))
        for block in self._blocks():
            sums, moments = sums + block.sum(axis=0), moments + block.T @ block
        errors = np.sqrt(np.maximum(np.diag(moments), 1e-300))
        if len(self.errors) <= _LONG:
            signs = rng.choice(np.array([-1, 1], np.int8), (draws, len(self.errors)))
            return sums / errors, signs @ next(self._blocks()) / errors
        sizes, axes = np.linalg.eigh(moments / np.outer(errors, errors))
        null = (rng.standard_normal((draws, count)) * np.sqrt(sizes.clip(0))) @ axes.T
        return sums / errors, null

    def _blocks(self) -> Iterator[Floats]:
        reach = max(map(abs, self.lags))
        padded = [np.pad(series, reach) for series in self.inputs]
        for start in range(0, len(self.errors), _LONG):
            checkpoint()
            own = self.errors[start : start + _LONG]
            earlier = [x[reach + start - lag :][: len(own)] for x in padded for lag in self.lags]
            yield np.column_stack(earlier) * own[:, None]


def _whitened(values: Floats) -> Floats:
    """What an autoregression leaves, by Durbin's recursion. Gaps become zeros.

    An order above 1 is twice that of AIC, which stops too soon for errors that overlap.
    """
    y, count = standardize(values, demean=True), count_seen(values)
    sums = lag_products(y[None], min(_MOST_AR_TERMS, count // 8), circular=False)[0]
    weights, variance = np.zeros(0), sums[0]
    fits, scores = [weights], [count * np.log(variance)]
    for order in range(1, len(sums)):
        partial = (sums[order] - weights @ sums[order - 1 : 0 : -1]) / variance
        weights = np.append(weights - partial * weights[::-1], partial)
        variance *= 1 - partial**2
        fits.append(weights)
        scores.append(count * np.log(variance) + 2 * order)
    order = int(np.argmin(scores))
    best = fits[min(2 * order if order > 1 else order, len(fits) - 1)]
    left = np.convolve(y, np.append(1, -best))[: len(y)]
    left[: len(best)] = 0
    return np.where(np.isnan(values), 0, left)


def _plain(errors: Floats, series: Floats, lag: int) -> float:
    if lag < 0:
        return _plain(series, errors, -lag)
    pairs = np.array([errors[lag:], series[: len(series) - lag]])
    if (pairs := pairs[:, ~np.isnan(pairs).any(axis=0)]).shape[1] < 3:
        return 0.0
    a, b = standardize(pairs, demean=True)
    return float(a @ b / max(np.sqrt((a @ a) * (b @ b)), 1e-300))


def _checked(inputs: Any, errors: ArrayLike, missing: str) -> dict[str, Floats]:
    named = {}
    for name, series in named_regressors(matched_by_date(inputs, errors)):
        try:
            named[name] = as_series(series, missing=missing)
        except InputError as error:
            raise InputError(f"The input {name!r} cannot be used. {error}") from None
        if len(named[name]) != (count := len(np.asarray(errors))):
            raise InputError(
                f"The input {name!r} has {len(named[name]):,} values, and the errors {count:,}. "
                "Give it one for each error."
            )
    if not named:
        raise InputError("There is no input. Pass at least one series.")
    return named


def _lags(lags: int | Iterable[int], nobs: int) -> list[int]:
    if isinstance(lags, Integral) or not isinstance(lags, Iterable):
        return list(range(min(whole_number("lags", lags, 0), nobs // 3) + 1))
    if not (each := sorted({whole_number("A lag", lag, 3 - nobs, nobs - 3) for lag in lags})):
        raise InputError("There is no lag. Pass the longest, or a list of them.")
    return each
