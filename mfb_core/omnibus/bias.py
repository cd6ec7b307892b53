"""Do forecast errors average zero?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from mfb_core.util.gaps import count_seen
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, as_floats, check_level, one_of, whole_number

#: With fewer errors, nothing is known of their spread.
FEWEST_ERRORS = 6
# The most persistence that is allowed for, in few errors and in many. In between, a series must
# hold so many spans of its memory. Errors that persist longer are a fault of the forecast anyway.
_MOST_PERSISTENCE, _SPANS = (0.75, 0.97), 9


@dataclass(frozen=True)
class Bias:
    """The mean of some errors, with its test. `bias_test` makes one.

    Attributes
    ----------
    mean, low, high : float
        The mean and its interval, which leaves out zero exactly where the test rejects.
    pvalue : float
        For a mean of zero.
    mean_absolute_error : float
    nobs : int
        The number of observed errors.
    level : float
        The significance level.
    """

    mean: float
    low: float
    high: float
    pvalue: float
    mean_absolute_error: float
    nobs: int
    level: float

    @property
    def rejected(self) -> bool:
        """Whether the p-value is at most the level."""
        return self.pvalue <= self.level


def bias_test(
    errors: ArrayLike, *, horizon: int = 1, level: float = 0.05, missing: str = "raise"
) -> Bias:
    """Test whether forecast errors average zero, allowing for their autocorrelation.

    A bias that drifts looks like persistence, so that is measured about a line, and the allowance
    for it is capped. A constant error is a bias, unless it is zero.

    Parameters
    ----------
    errors : array_like
        At least six, oldest first.
    horizon, level, missing
        As in `diagnose`.

    Returns
    -------
    Bias
        With ``mean``, its interval, ``pvalue`` and ``mean_absolute_error``.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.bias_test([4, 6, 5, 9, 7, 8, 12, 9, 11, 14, 12, 13]).rejected
    True
    """
    values, level = _checked(errors, missing), check_level(level)
    horizon, count = whole_number("horizon", horizon, 1), count_seen(values)
    unit = float(np.nanmax(np.abs(values)))
    if np.nanmin(values) == np.nanmax(values):
        constant = float(np.nanmax(values))
        return Bias(constant, constant, constant, float(constant == 0), unit, count, level)
    values = values / unit
    mean, df = float(np.nanmean(values)), max(count / (2 * horizon), 2)
    error = _standard_error(values, count, horizon)
    margin = -float(stdtrit(df, level / 2)) * error
    return Bias(
        unit * mean, unit * (mean - margin), unit * (mean + margin),
        float(2 * stdtr(df, -abs(mean) / error)), unit * float(np.nanmean(np.abs(values))), count,
        level,
    )  # fmt: skip


def _standard_error(values: Floats, count: int, horizon: int) -> float:
    """From what a line leaves, after an AR(1) filter.

    The filter's slope is raised by its bias (Kendall, 1954) and by half its own error.
    """
    seen, times = ~np.isnan(values), np.arange(len(values))
    line = np.polynomial.Polynomial.fit(times[seen], values[seen], 1)
    left = np.nan_to_num(values - line(times))
    sample = float(left[1:] @ left[:-1] / max(float(left @ left), 1e-300))
    slope = sample + (2 + 4 * sample) / count + 0.5 * np.sqrt((1 - sample**2) / count)
    # Sound errors of h steps can have a slope of 1 - 1/h.
    most = max(np.clip(1 - _SPANS / count, *_MOST_PERSISTENCE), 1 - 1 / horizon)
    slope = float(np.clip(slope, 0, most))
    filtered = np.r_[np.sqrt(1 - slope**2) * left[0], left[1:] - slope * left[:-1]]
    # Errors that lie on a line, about zero, average zero but for rounding.
    return float(np.sqrt(filtered @ filtered / (count - 2) / count) / (1 - slope)) + 1e-12


def _checked(errors: ArrayLike, missing: str) -> Floats:
    values = as_floats(errors)
    if values.ndim != 1:
        raise InputError(f"The input has shape {values.shape}. Pass one series, as a 1-D array.")
    keep = one_of("missing", missing, ("raise", "keep")) == "keep" or hasattr(errors, "refit")
    if (unusable := np.isinf(values) if keep else ~np.isfinite(values)).any():
        at = int(unusable.argmax())
        raise InputError(f"The errors hold {values[at]} at position {at}. Remove or replace it.")
    if not len(values) or count_seen(values) < FEWEST_ERRORS:
        raise InputError(f"There are too few errors to show a bias. Give at least {FEWEST_ERRORS}.")
    return values
