"""Checks that are too slow, or too particular, for the test suite."""
