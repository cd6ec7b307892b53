"""From levels to returns or differences, and a guess at which the data need."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.market import is_physical
from mfb_app.data.preparing.unit import unit_symbol
from mfb_app.data.preparing.unit_root import Measured, has_unit_root, is_rate
from mfb_core.util import Floats

# The log likelihood by which one of growth and differences is clearly the better.
_CLEARLY_BETTER = 1.0


class ChooseATransform(Note):
    """Advice that no longer holds once a model has taken the level in hand."""


def suggest(measured: Measured, is_certain: bool) -> tuple[str, Note]:
    """``is_certain`` says that the source knows the values to be prices."""
    observed = measured.observations
    if not (is_certain or has_unit_root(measured)):
        return "none", Note(
            "The values are far from a random walk, so they are tested as they are."
        )
    if not is_certain and is_rate(measured):
        return "difference", Note("The values look like a rate, so their differences are tested.")
    if observed.values.min() <= 0:
        text = (
            f"The values look like levels, but {_not_positive(observed)}, so differences are "
            "tested."
        )
        is_odd = measured.market and np.mean(observed.values > 0) > 0.9
        return "difference", Note(text, warning=bool(is_odd))
    if measured.market:
        return "log-return", Note("The values look like prices, so their log returns are tested.")
    return _growth_or_differences(measured)


def _growth_or_differences(measured: Measured) -> tuple[str, Note]:
    column, gain = measured.column, _gain_of_growth(measured.observations.values)
    # The zero of a temperature is a convention, so it has no percent change.
    is_temperature = column.words & vocabulary.TEMPERATURE or unit_symbol(column.name)[:1] == "°"
    # Where the level moves too little to tell, both give the same answer and the unit decides.
    least_gain = _CLEARLY_BETTER if is_physical(column) else -_CLEARLY_BETTER
    if is_temperature or gain < least_gain:
        return "difference", Note("The values wander, so their differences are tested.")
    scaling = ", and move more where they are higher" if gain > _CLEARLY_BETTER else ""
    return "log-return", Note(
        f"The values wander{scaling}, so their growth is tested: 100 × the change of their "
        "logarithm, which is about the percent change."
    )


def _gain_of_growth(values: Floats) -> float:
    """The Box-Cox log likelihood of growth less that of differences.

    The errors are taken as Laplace, so that a few jumps do not decide.
    """
    logs = np.log(values / values.max())
    plain, growth = (
        np.abs(changes - np.median(changes)).mean() + 1e-15
        for changes in (np.diff(values / values.max()), np.diff(logs))
    )
    return float((len(values) - 1) * (np.log(plain / growth) - (logs[1:] + logs[:-1]).mean() / 2))


def caution(transform: str, unit_root: bool) -> list[Note]:
    """A warning where the chosen transform is likely to cause a rejection by itself."""
    if unit_root == (transform != "none"):
        return []
    if unit_root:
        text = (
            "These values wander, and such levels are almost never white noise. To ask whether "
            "their changes can be predicted, choose a transform."
        )
        return [ChooseATransform(text, warning=True)]
    text = (
        "These values do not wander. Taking changes of them makes autocorrelation, and so a false "
        "rejection, or hides what is there. Consider no transform."
    )
    return [Note(text, warning=True)]


def apply(observed: Observations, transform: str, afterwards: str) -> Floats:
    levels = observed.values
    if transform in ("log-return", "simple-return") and levels.min() <= 0:
        raise DataError(
            f"Percent changes need values above zero, but {_not_positive(observed)}. Choose the "
            "difference transform, or dates that leave it out."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        if transform == "none":
            values, rounding = levels, 0.0
        elif transform == "difference":
            values, rounding = np.diff(levels), 1e-14 * np.abs(levels).max()
        else:
            ratios = levels[1:] / levels[:-1]
            values = 100 * (np.log(ratios) if transform == "log-return" else ratios - 1)
            rounding = 1e-12
        # Steps of a straight line differ by the rounding of the levels, not of the steps.
        if np.ptp(values) <= rounding:
            values = np.full(len(values), values[0])
        if afterwards != "none":
            values = np.square(values) if afterwards == "squared" else np.abs(values)
    if not np.isfinite(values).all():
        raise DataError("The transformed values are too large to hold. Rescale the data.")
    return values


def _not_positive(observed: Observations) -> str:
    first = int(np.argmax(observed.values <= 0))
    return f"{observed.where(first)} holds {observed.values[first]:g}"
