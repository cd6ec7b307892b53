"""Cycles and the stretches in which they hold, against any smooth spectrum."""
