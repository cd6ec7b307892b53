"""Calendar periods, and which phase of one each observation falls in."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from mfb_core.util.validation import InputError

# Beyond it, floating point no longer tells one phase from the next.
_LONGEST_PERIOD = 1e15


@dataclass(frozen=True, eq=False, repr=False)
class Season:
    """A calendar period whose phases come from dates, which holidays and gaps cannot shift.

    Parameters
    ----------
    length : float
        The period, in observations.
    phases : array of int
        Each observation's phase, from 0.
    name : str
        What the period is called, such as "week".
    labels : tuple of str
        What each phase is called.
    finer : Season, optional
        The same period with shorter phases, such as a day by half hours, for the findings.

    Attributes
    ----------
    present : ndarray of int
        The phases that occur.
    turns : ndarray of int
        Which turn of the period each observation is in, from 0.

    Examples
    --------
    >>> import numpy as np
    >>> import mfb_core as mfb
    >>> mfb.Season(5, np.array([0, 1, 2, 4, 0]), "week")
    Season('week', length 5)
    """

    length: float
    phases: NDArray[np.integer]
    name: str = ""
    labels: tuple[str, ...] = ()
    finer: "Season | None" = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return f"Season({self.name!r}, length {self.length:g})"

    @property
    def present(self) -> NDArray[np.intp]:
        """The phases that occur."""
        return np.flatnonzero(np.bincount(self.phases))

    @property
    def turns(self) -> NDArray[np.intp]:
        """Which turn of the period each observation is in, from 0."""
        return np.cumsum(np.diff(self.phases.astype(np.intp), prepend=0) < 0)

    def label(self, phase: int) -> str:
        return self.labels[phase] if self.labels else f"phase {phase}"


def as_season(period: "float | Season", nobs: int, start: int = 0) -> Season:
    """A checked season for the ``nobs`` values from ``start``. A number's phases count from 0."""
    if isinstance(period, Season):
        phases = np.asarray(period.phases)
        phases = phases[start:] if phases.shape == (start + nobs,) else phases
        if phases.shape != (nobs,) or phases.dtype.kind not in "iu" or phases.min() < 0:
            raise InputError(
                f"The season's phases do not fit the series. Give {nobs} whole numbers from 0."
            )
        finer = period.finer and as_season(period.finer, nobs, start)
        return replace(period, phases=phases, finer=finer)
    length = check_period(period)
    phases = np.floor(np.arange(start, start + nobs) % length + 1e-9).astype(np.intp)
    return Season(length, phases % round(length))


def as_seasons(periods: "Iterable[float | Season]", nobs: int, start: int = 0) -> list[Season]:
    if isinstance(periods, Real | Season):
        periods = [periods]  # type: ignore[list-item]
    return [as_season(period, nobs, start) for period in periods]


def check_period(period: object) -> float:
    if isinstance(period, int | float) and _LONGEST_PERIOD < period < np.inf:
        raise InputError("The period is far longer than any series. Use a shorter one.")
    if isinstance(period, Real) and 2 <= float(period) < np.inf:
        return int(float(period)) if float(period).is_integer() else float(period)
    raise InputError(f"The period is {period!r}. Use a number of observations, at least 2.")
