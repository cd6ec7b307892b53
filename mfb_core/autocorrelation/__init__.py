"""Sums of lagged products, and the statistics that rest on them alone."""

from mfb_core.autocorrelation.variance_ratio import HORIZONS

__all__ = ["HORIZONS"]
