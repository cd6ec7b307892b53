"""A model's fixed regressors: those that do not depend on the series' own past."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from mfb_core.timeline.seasons import Season, check_period
from mfb_core.util.labels import aligned
from mfb_core.util.least_squares import waves
from mfb_core.util.types import Floats, Mask
from mfb_core.util.validation import MIN_LENGTH, InputError, as_series, whole_number

# Rows times columns: 160 MB, of which a fit holds several copies.
_MOST_CELLS = 20_000_000


def fixed_regressors(
    seen: Mask,
    intercept: bool,
    trend: int,
    seasons: list[Season],
    cycles: Iterable[float],
    shifts: Iterable[int],
    regressors: Any,
    missing: str,
) -> dict[str, Floats]:
    """The columns by name."""
    nobs = len(seen)
    time = np.arange(nobs, dtype=float)
    columns: list[tuple[str, Any]] = [("intercept", np.ones(nobs))] if intercept else []
    for power in range(1, whole_number("trend", trend, 0, 3) + 1):
        columns.append(("trend" if power == 1 else f"trend^{power}", time**power))
    for season in seasons:
        check_size(nobs, len(columns) + len(season.present))
        # The first phase is the intercept, as in R's lm.
        present = np.flatnonzero(np.bincount(season.phases[seen]))
        columns += [(season.label(p), (season.phases == p) * 1.0) for p in present[1:]]
    for period in map(check_period, cycles):
        cosine, sine = waves(nobs, period).T
        columns.append((f"cos {period:g}", cosine))
        # At a period of two, the sine is zero at every observation.
        if period > 2:
            columns.append((f"sin {period:g}", sine))
    for position in shifts:
        step = time >= whole_number("A shift's position", position, 1, nobs - 1)
        columns.append((f"shift {position}", step * 1.0))
    named: dict[str, Floats] = {}
    for name, column in [*columns, *_given(regressors, nobs, missing)]:
        while name in named:
            name += "'"
        named[name] = column
    return named


def matched_by_date(regressors: Any, y: Any) -> Any:
    try:
        return aligned(regressors, y)
    except (ValueError, TypeError) as error:
        raise InputError(
            f"The regressors cannot be matched to the series by date ({error}). Give both the same "
            "index, with each date once."
        ) from None


def check_size(nobs: int, terms: int) -> None:
    if nobs < max(3 * terms, MIN_LENGTH + terms if terms > 1 else MIN_LENGTH):
        raise InputError(
            f"The model has too many terms: {terms} coefficients for {max(nobs, 0)} usable values. "
            "Use fewer terms, shorter lags or a longer series."
        )
    if nobs * terms > _MOST_CELLS:
        raise InputError(
            f"{terms} terms are too many to fit on {nobs:,} values at once. Use cycles in place of "
            "seasonal means, or a shorter series."
        )


def check_independent(names: list[str], columns: Floats) -> None:
    """``columns`` has a row for each name, of length at most 1."""
    alone = np.abs(np.diagonal(np.linalg.qr(columns.T, mode="r")))
    if (alone < 1e-8).any():
        raise InputError(
            f"The term {names[int(np.argmax(alone < 1e-8))]!r} is collinear: the other terms, or "
            "a difference, already account for all of it. Remove it or one of them."
        )


def named_regressors(regressors: Any) -> list[tuple[str, Any]]:
    if regressors is None:
        return []
    if isinstance(regressors, Mapping) or hasattr(regressors, "columns"):
        return [(str(name), regressors[name]) for name in regressors]
    if np.ndim(regressors) == 1:
        return [(str(getattr(regressors, "name", None) or "x1"), regressors)]
    return [(f"x{n}", column) for n, column in enumerate(np.atleast_2d(regressors).T, 1)]


def _given(regressors: Any, nobs: int, missing: str) -> list[tuple[str, Floats]]:
    columns = []
    for name, values in named_regressors(regressors):
        if np.shape(values) != (nobs,):
            raise InputError(
                f"The regressor {name!r} has shape {np.shape(values)}, and the series has {nobs} "
                "values. Give a column a regressor, and a row for each value."
            )
        try:
            columns.append((name, as_series(values, allow_constant=True, missing=missing)))
        except InputError as error:
            raise InputError(f"The regressor {name!r} cannot be used. {error}") from None
    return columns
