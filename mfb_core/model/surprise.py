"""How far a series' newest values lie from what its own past would predict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from mfb_core.timeline.seasons import Season
from mfb_core.util.types import Floats
from mfb_core.util.validation import standardize

# In standard errors. One t5 value in 280 lies beyond it.
_FAR = 4.0
_FEWEST, _MOST_PAST, _RECENT = 10, 2000, 30
_MOST_PHASES, _MOST_LAGS = 60, 2


@dataclass(frozen=True)
class Surprise:
    #: Of the new value that is furthest off, in the whole series.
    position: int
    value: float
    expected: float
    #: How far off that is, in standard errors of the prediction.
    z: float
    #: The same for the mean of all the new values.
    joint_z: float
    #: Whether either is beyond what fat tails would give, for so many new values.
    unusual: bool


def surprise(values: Floats, first_new: int, seasons: Sequence[Season] = ()) -> Surprise | None:
    """Each value from ``first_new`` on is predicted one step ahead, by a fit to those before it.

    The fit is the regression of least BIC on a line, seasonal means and up to two lags. None if
    there is no new value, or too little past.
    """
    y = np.where(np.isnan(values), np.nan, standardize(values, demean=True))
    times = np.arange(len(y))
    past = ~np.isnan(y) & (times < first_new) & (times >= max(_MOST_LAGS, first_new - _MOST_PAST))
    new = np.flatnonzero(~np.isnan(y) & (times >= first_new))
    if not len(new) or past.sum() < _FEWEST:
        return None
    rows = np.r_[np.flatnonzero(past), new]
    count = int(past.sum())
    fits = (_Fit(design, y[rows], count) for design in _designs(y, rows, count, seasons))
    fit = min(fits, key=lambda one: one.score)
    each, joint = fit.standardised_errors()
    worst = int(np.abs(each).argmax())
    # A short past leaves the scale in doubt, and the largest of many t5 values grows by this power.
    far = max(_FAR, float(-stdtrit(fit.df, ndtr(-0.85 * _FAR))))
    unit = (np.nanmax(values) / 2 - np.nanmin(values) / 2) / ((np.nanmax(y) - np.nanmin(y)) / 2)
    value = float(values[new[worst]])
    return Surprise(
        int(new[worst]), value, float(value - unit * fit.errors[count + worst]), float(each[worst]),
        joint, bool(abs(each[worst]) > far * len(new) ** 0.2 or abs(joint) > far),
    )  # fmt: skip


def _designs(
    y: Floats, rows: np.ndarray, count: int, seasons: Sequence[Season]
) -> Iterator[Floats]:
    """For these rows, of which the first ``count`` are the past. A gap lags as the mean would."""
    filled = np.where(np.isnan(y), np.mean(y[rows[:count]]), y)
    lags = [filled[rows - lag] for lag in range(1, _MOST_LAGS + 1)]
    levels = [np.ones((len(rows), 1))]
    for season in seasons:
        phases = np.asarray(season.phases)[rows]
        known = np.unique(phases[:count])
        if len(known) <= min(_MOST_PHASES, count / 1.8) and np.isin(phases, known).all():
            levels.append((phases[:, None] == known).astype(float))
    for level in levels:
        for line in ([], [(rows - rows[0]) / count]):
            for order in range(_MOST_LAGS + 1):
                yield np.column_stack([level, *line, *lags[:order]])


class _Fit:
    def __init__(self, design: Floats, y: Floats, count: int) -> None:
        self._past, self._new = design[:count], design[count:]
        self._inverse = np.linalg.pinv(self._past.T @ self._past, 1e-12, hermitian=True)
        self.errors = y - design @ (self._inverse @ (self._past.T @ y[:count]))
        terms = design.shape[1]
        self.df = count - terms
        squares = float(self.errors[:count] @ self.errors[:count])
        price = terms * max(np.log(count), 2 * count / max(self.df - 1, 1))
        self.score = count * np.log(squares + 1e-24 * count) + price if self.df > 4 else np.inf

    def standardised_errors(self) -> tuple[Floats, float]:
        """Of each new value, and of their sum."""
        count, total = len(self._past), self._new.sum(axis=0)
        errors, scale = self.errors[count:], self._scale()
        leverages = np.sum(self._new @ self._inverse * self._new, axis=1)
        joint = errors.sum() / np.sqrt(len(errors) + total @ self._inverse @ total)
        return errors / np.sqrt(1 + leverages) / scale, float(joint / scale)

    def _scale(self) -> float:
        """One old outlier must not hide a new one, and a wild spell of late raises it."""
        sizes = np.abs(self.errors[: len(self._past)])
        if (usual := float(np.median(sizes))) > 0.2 * sizes.mean():
            sizes = np.minimum(sizes, 6 * usual)
        variance = max(
            np.mean(sizes**2), np.mean(sizes[-_RECENT:] ** 2) if len(sizes) > 3 * _RECENT else 0
        )
        return float(np.sqrt(variance * len(sizes) / self.df)) + 1e-9
