"""The tested series against other columns, lag by lag."""

from dataclasses import dataclass

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError, Series
from mfb_app.data.notes import quoted
from mfb_app.hosting.remembering import remembered
from mfb_core.util import Floats, Progress

_LAGS, _MOST_INPUTS = 12, 20


@dataclass(frozen=True, eq=False)
class Inputs:
    series: Series
    result: mfb.InputTest
    #: Where the two move together: the same test without lag 0, which asks whether one leads.
    leads: mfb.InputTest | None
    #: By name: what was taken of each column, such as its returns.
    quantities: dict[str, str]


def against_inputs(analysis: Analysis, names: tuple[str, ...]) -> Inputs:
    """Errors can only follow an input. Of two series alike, either may lead."""
    series, original = analysis.series, analysis.original.series
    if len(names) > _MOST_INPUTS:
        raise DataError(f"There are {len(names)} inputs. Choose at most {_MOST_INPUTS}.")
    taken = {name: original.regressor_series(name) for name in names}
    for name, other in taken.items():
        if other.column == original.column and not original.minus:
            raise DataError(f"{quoted(name)} is the series itself. Choose another column.")
    values = {name: _at_its_dates(other, series) for name, other in taken.items()}
    longest = min(_LAGS, series.count // 3)
    are_errors = series.are_errors or series.unit.residuals
    lags = tuple(range(0 if are_errors else -longest, longest + 1))
    result, leads = _tested(analysis, values, lags), None
    if result.rejected and result.lag == 0:
        leads = _tested(analysis, values, tuple(lag for lag in lags if lag))
    return Inputs(series, result, leads, {name: other.quantity for name, other in taken.items()})


def _at_its_dates(other: Series, series: Series) -> Floats:
    """NaN where it has no value."""
    here, there = series.shared_with(other)
    values = np.full(len(series.values), np.nan)
    values[here] = other.values[there]
    return values


@remembered("Comparing with the other columns")
def _tested(
    analysis: Analysis, _: Progress, inputs: dict[str, Floats], lags: tuple[int, ...]
) -> mfb.InputTest:
    settings = analysis.settings
    return mfb.input_test(
        analysis.series.values, inputs, lags, level=settings.level, draws=settings.draws,
        seed=settings.seed, missing="keep",
    )  # fmt: skip
