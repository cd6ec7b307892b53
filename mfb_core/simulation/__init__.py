"""Simulated processes, and studies of size and power on them."""
