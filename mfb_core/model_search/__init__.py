"""Find a model whose residuals pass the verdict."""

from mfb_core.model_search.terms import arima_notation

__all__ = ["arima_notation"]
