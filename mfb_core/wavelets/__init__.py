"""Filters, the MODWPT and MODWT, band ratios and their statistics."""

from mfb_core.wavelets.filters import DEFAULT_MAX_SCALE, MAX_SCALE, WAVELET_TESTS, filter_length
from mfb_core.wavelets.leakage import BandReading, read_bands

__all__ = [
    "DEFAULT_MAX_SCALE",
    "MAX_SCALE",
    "WAVELET_TESTS",
    "BandReading",
    "filter_length",
    "read_bands",
]
