"""Regression with seasonal ARMA errors, and changing volatility."""

from mfb_core.model.root_checks import SeasonalUnitRootError, UnitRootError
from mfb_core.model.unit_root import returns_to_mean

__all__ = ["SeasonalUnitRootError", "UnitRootError", "returns_to_mean"]
