"""The verdict: one p-value over scales, lags, variance ratios and cycles."""

from mfb_core.omnibus.bias import FEWEST_ERRORS

__all__ = ["FEWEST_ERRORS"]
