"""Fitted AR and MA terms that mean nothing, or that call for another model."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from mfb_core.model.arma import Factor
from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError

# A random walk's root falls short of 1 by less than this over T, 95% of the time (Dickey-Fuller).
_WALK_SHORTFALL = 14
_NEAR_ROOTS = 0.2
# A cycle that turns fewer times than this cannot be told from wandering.
_FEWEST_TURNS = 3
# T log(RSS without / RSS with), for a pair of terms that is worth keeping.
_LEAST_GAIN = 10


class UnitRootError(InputError):
    """The AR terms stand in for a difference."""


class SeasonalUnitRootError(UnitRootError):
    """The seasonal AR terms stand in for a seasonal difference."""


_WANDERING = {"ar": UnitRootError, "sar": SeasonalUnitRootError}


def check_roots(
    factors: Sequence[Factor], nobs: int, differences: int = 0, seasonal_difference: bool = False
) -> list[str]:
    """Refuse a unit root, and return a warning for each root that is near one.

    The remedies fit a model that has these differences already.
    """
    warnings = []
    for factor in factors:
        root = factor.persistence
        season = "seasonal " if factor.name.startswith("s") else ""
        could_be_one = (1 - root) * nobs / factor.gap < _WALK_SHORTFALL
        count = int(seasonal_difference) if season else differences
        if factor.is_ar and not season and _is_a_cycle(factor, nobs):
            continue
        if factor.is_ar:
            refused, doubted = could_be_one and root >= 0.98, could_be_one and root > 0.9
            meaning = "the series wanders instead of returning to a level"
            remedy = f"Give the model {'a second' if count else 'a'} {season}difference."
            if count == (1 if season else 2):
                remedy = (
                    f"It can have no further {season}difference, so use fewer {season}AR terms."
                )
        else:
            refused, doubted = root >= 1, root > 0.95
            meaning = "the series may have been differenced once too often"
            instead = "seasonal means" if season else "a trend"
            remedy = f"Try {instead} in place of the {season}difference."
            if not count:
                remedy = (
                    f"If these values are {season}changes, model the values themselves with "
                    f"{instead}."
                )
        part = f"The {season}{factor.name[-2:].upper()} part"
        if refused:
            error = _WANDERING.get(factor.name, InputError)
            raise error(f"{part} has a unit root ({root:.3f}): {meaning}. {remedy}")
        if doubted:
            warnings.append(f"{part} is near a unit root ({root:.3f}): {meaning}. {remedy}")
    return warnings


def _is_a_cycle(factor: Factor, nobs: int) -> bool:
    """Whether its largest roots are a stable cycle's, of which no difference would rid it."""
    if factor.gap > 1 or factor.is_sparse:
        return False
    roots = factor.roots
    is_slow = np.abs(np.angle(roots)) * nobs < 2 * np.pi * _FEWEST_TURNS
    return bool(np.abs(roots).max() < 1 and not is_slow[np.abs(roots).argmax()])


def check_cancelling(factors: Sequence[Factor], residuals: Floats) -> None:
    """Refuse an AR and an MA root that are alike, unless together they explain something."""
    for ar, ma in product(factors, repeat=2):
        if not ar.is_ar or ma.is_ar or ar.gap != ma.gap or ar.is_sparse or ma.is_sparse:
            continue
        for above, below in product(ar.roots, ma.roots):
            if abs(above - below) > _NEAR_ROOTS or bool(above.imag) != bool(below.imag):
                continue
            with np.errstate(over="ignore", invalid="ignore"):
                without = _with_root(ar, above).over(_with_root(ma, below).times(residuals))
                gain = len(residuals) * np.log(without.var() / residuals.var())
            if gain < _LEAST_GAIN:
                season = "seasonal " if ar.name.startswith("s") else ""
                raise InputError(
                    f"The {season}AR and MA terms cancel each other, so their coefficients could "
                    "be almost anything. Remove one term of each."
                )


def _with_root(like: Factor, root: complex) -> Factor:
    polynomial = np.poly([root, root.conjugate()] if root.imag else [root]).real
    lags = tuple(like.gap * step for step in range(1, len(polynomial)))
    return Factor("ma", lags, polynomial[1:].astype(float))
