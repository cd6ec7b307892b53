"""Filters, the MODWPT and MODWT, band ratios and their statistics."""
