"""Filters, the MODWPT and MODWT, band ratios and their statistics."""

from mfb_core.wavelets.filters import DEFAULT_MAX_SCALE, MAX_SCALE, WAVELET_TESTS, filter_length

__all__ = ["DEFAULT_MAX_SCALE", "MAX_SCALE", "WAVELET_TESTS", "filter_length"]
