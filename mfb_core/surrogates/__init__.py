"""Surrogates of a series that are white noise by construction, and ranks among them."""

from mfb_core.surrogates.sampling import has_limit

__all__ = ["has_limit"]
