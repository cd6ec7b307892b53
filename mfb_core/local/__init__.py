"""Rolling windows, stretches and comparisons."""

from mfb_core.local.comparison import most_different
from mfb_core.local.spread_change import SpreadChange, spread_change

__all__ = ["SpreadChange", "most_different", "spread_change"]
