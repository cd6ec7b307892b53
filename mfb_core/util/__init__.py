"""Checks of arguments, labels, tables, threads and least squares, for all the other folders."""
