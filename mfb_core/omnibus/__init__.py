"""The verdict: one p-value over scales, lags, variance ratios and cycles."""
