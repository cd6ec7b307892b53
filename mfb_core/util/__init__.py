"""Checks of arguments, labels, tables, threads and least squares, for all the other folders."""

from mfb_core.util.gaps import count_seen
from mfb_core.util.parallel import in_parallel, workers
from mfb_core.util.progress import stoppable
from mfb_core.util.pvalues import format_bound
from mfb_core.util.types import Floats, Mask, Positions, Progress, Times
from mfb_core.util.validation import (
    MIN_LENGTH,
    check_level,
    is_flat,
    one_of,
    standardize,
    whole_number,
)

__all__ = [
    "MIN_LENGTH", "Floats", "Mask", "Positions", "Progress", "Times", "check_level", "count_seen",
    "format_bound", "in_parallel", "is_flat", "one_of", "standardize", "stoppable", "whole_number",
    "workers",
]  # fmt: skip
