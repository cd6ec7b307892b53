"""Sums of lagged products, and the statistics that rest on them alone."""
