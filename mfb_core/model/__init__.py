"""Regression with seasonal ARMA errors, and changing volatility."""

from mfb_core.model.root_checks import SeasonalUnitRootError, UnitRootError

__all__ = ["SeasonalUnitRootError", "UnitRootError"]
