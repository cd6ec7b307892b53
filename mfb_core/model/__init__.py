"""Regression with seasonal ARMA errors, and changing volatility."""

from mfb_core.model.root_checks import SeasonalUnitRootError, UnitRootError
from mfb_core.model.start_up import start_up_length

__all__ = ["SeasonalUnitRootError", "UnitRootError", "start_up_length"]
