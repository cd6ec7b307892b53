"""Regression with seasonal ARMA errors, and changing volatility."""

from mfb_core.model.root_checks import SeasonalUnitRootError, UnitRootError
from mfb_core.model.unit_root import is_stationary

__all__ = ["SeasonalUnitRootError", "UnitRootError", "is_stationary"]
