"""The one path by which a caller's series and numbers enter the package."""

from collections.abc import Collection
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.util.gaps import closed, count_seen, masked, seen_in
from mfb_core.util.labels import names_of, times_of, warn_of_disorder
from mfb_core.util.types import Floats, Mask, PerSeries

MIN_LENGTH = 16
# Values that agree to 14 digits differ by rounding alone.
_ROUNDING = 1e-14
# The farthest that a mean square may lie from 1, as a factor.
_MODERATE = 1e6
_EXTREMES = np.minimum, np.maximum


class InputError(ValueError):
    """Input that cannot be analysed. The message names the cause and the remedy."""


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= least and (most is None or number <= most):
            return number
    wanted = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} is {value!r}. Use a whole number {wanted}.")


def one_of(name: str, value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise InputError(f"Unknown {name} {value!r}. Choose one of: {', '.join(choices)}.")


def true_or_false(name: str, value: object) -> bool:
    if isinstance(value, bool | np.bool_ | Integral) and value in (0, 1):
        return bool(value)
    raise InputError(f"{name} is {value!r}. Use True or False.")


def check_level(level: object) -> float:
    if isinstance(level, Real) and 0 < float(level) < 1:
        return float(level)
    raise InputError(f"level is {level!r}. Use a number between 0 and 1, such as 0.05.")


def is_flat(low: Floats, high: Floats) -> Mask:
    """Whether values from ``low`` to ``high`` are the same but for rounding."""
    return np.asarray(high / 2 - low / 2 <= _ROUNDING / 2 * np.maximum(abs(low), abs(high)))


def as_rows(
    y: ArrayLike, axis: int = 0, *, allow_constant: bool = False, missing: str = "raise"
) -> tuple[Floats, bool]:
    """Check ``y``. Return it with a row a series, and whether it was a single series."""
    values = as_floats(y)
    if values.ndim not in (1, 2) or (values.ndim == 2 and values.size == 0):
        raise InputError(
            f"The input has shape {values.shape}. Pass one series, or a 2-D array of series."
        )
    axis = whole_number("axis", axis, -values.ndim, values.ndim - 1)
    single = values.ndim == 1
    rows = values[None] if single else values.T if axis % 2 == 0 else values
    # A fit's residuals have gaps only where it was asked to keep them.
    keep = one_of("missing", missing, ("raise", "keep")) == "keep" or hasattr(y, "refit")
    if (count := count_seen(rows) if keep else rows.shape[1]) < MIN_LENGTH:
        hint = "" if single else f" Time is taken to run along axis {axis}."
        raise InputError(
            f"The series is too short: it has {count} values, and at least {MIN_LENGTH} "
            f"are needed. Use a longer one.{hint}"
        )

    def called(row: int | np.intp) -> str:
        if names := names_of(y, axis):
            return f"Series {names[row]!r}"
        return "The series" if single else f"Series {row}"

    low, high = (f.reduce(rows, axis=1) for f in ((np.fmin, np.fmax) if keep else _EXTREMES))
    if not (np.isfinite(low).all() and np.isfinite(high).all()):
        row, position = np.argwhere(np.isinf(rows) if keep else ~np.isfinite(rows))[0]
        kind = "NaN" if np.isnan(rows[row, position]) else "an infinite value"
        times = times_of(y, axis)
        label = "" if times is None else f" ({str(times[position]).removesuffix(' 00:00:00')})"
        remedy = "Remove or replace it"
        if kind == "NaN":
            remedy += ', or pass missing="keep"'
        raise InputError(f"{called(row)} holds {kind} at position {position}{label}. {remedy}.")
    if not allow_constant and (flat := is_flat(low, high)).any():
        row = flat.argmax()
        raise InputError(
            f"{called(row)} is constant (every value is {low[row]:g}), so it has no variance to "
            "analyse. Use a series that varies."
        )
    warn_of_disorder(y, axis)
    return rows, single


def as_series(y: ArrayLike, *, allow_constant: bool = False, missing: str = "raise") -> Floats:
    """Check ``y`` for a function that takes one series only."""
    values = as_floats(y)
    if values.ndim != 1:
        raise InputError(f"The input has shape {values.shape}. Pass one series, as a 1-D array.")
    given = y if hasattr(y, "iloc") or hasattr(y, "refit") else values
    return np.asarray(as_rows(given, allow_constant=allow_constant, missing=missing)[0][0])


def standardize(rows: Floats, demean: bool) -> Floats:
    """A copy whose fourth powers neither overflow nor vanish, even in single precision.

    It is rescaled if need be. A gap becomes zero, after the mean of the rest is taken out.
    """
    seen = None
    # A gap fails this check too, so most series need no search for one.
    if not _is_moderate(rows):
        seen = seen_in(rows)
        rows = _of_moderate_size(masked(rows, seen))
    if not true_or_false("demean", demean):
        return np.array(rows, order="C")
    if seen is None:
        centre = rows.mean(axis=-1, keepdims=True)
    else:
        centre = rows.sum(axis=-1, keepdims=True) / np.maximum(seen.sum(axis=-1, keepdims=True), 1)
    # What a large offset leaves can be tiny, so the size is looked at again.
    return _of_moderate_size(masked(np.subtract(rows, centre, order="C"), seen))


def _is_moderate(rows: Floats) -> bool:
    with np.errstate(over="ignore", under="ignore"):
        mean_squares = np.vecdot(rows, rows) / rows.shape[-1]
    return bool(np.all((mean_squares > 1 / _MODERATE) & (mean_squares < _MODERATE)))


def _of_moderate_size(rows: Floats) -> Floats:
    if _is_moderate(rows):
        return rows
    # A power of two scales without rounding, so it changes no result.
    exponent = np.frexp(np.abs(rows).max(axis=-1, keepdims=True))[1]
    return np.asarray(np.ldexp(rows, -exponent))


def unit_variance(values: Floats) -> tuple[Floats, float]:
    """One series, centred and scaled, with zeros in its gaps; and its standard deviation."""
    centred = standardize(values, demean=True)
    y = centred / closed(centred, seen_in(values)).std()
    # By the range, because squares of very large or very small values cannot be held.
    return y, float((np.nanmax(values) / 2 - np.nanmin(values) / 2) / (np.ptp(y) / 2))


def per_series(values: ArrayLike, single: bool) -> PerSeries:
    array = np.asarray(values)
    if not single:
        return array
    return array[0].item() if array.ndim == 1 else array[0]


def as_floats(y: ArrayLike) -> Floats:
    try:
        values = np.asarray(y)
        if values.dtype.kind in "cmM":
            raise TypeError(f"its type is {values.dtype}")
        values = values.astype(np.float64, copy=False)
    except (TypeError, ValueError) as error:
        for name, column in y.items() if hasattr(y, "columns") else ():  # type: ignore[union-attr]
            if column.dtype.kind not in "fiub":
                raise InputError(f"The column {name!r} is not numeric. Leave it out.") from None
        raise InputError(f"The series is not numeric ({error}). Pass real numbers.") from None
    if np.ma.is_masked(y):
        raise InputError("The series has masked values. Remove or replace them.")
    return values
