"""Simulated processes, and studies of size and power on them."""

from mfb_core.simulation.processes import DEMONSTRATIONS

__all__ = ["DEMONSTRATIONS"]
