"""Regression with seasonal ARMA errors, and changing volatility."""

from mfb_core.model.root_checks import SeasonalUnitRootError, UnitRootError
from mfb_core.model.start_up import start_up_length
from mfb_core.model.surprise import Surprise, surprise

__all__ = ["SeasonalUnitRootError", "Surprise", "UnitRootError", "start_up_length", "surprise"]
