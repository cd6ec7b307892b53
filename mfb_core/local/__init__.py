"""Rolling windows, stretches and comparisons."""

from mfb_core.local.comparison import most_different

__all__ = ["most_different"]
