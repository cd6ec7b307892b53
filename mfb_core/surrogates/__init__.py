"""Copies of a series that are white noise by construction, and ranks among them."""
