"""Regression with seasonal ARMA errors, and changing volatility."""
