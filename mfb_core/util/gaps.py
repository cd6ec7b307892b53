"""Missing values that keep their place, as NaN outside the package and as zeros within it."""

import numpy as np

from mfb_core.util.types import Floats, Mask


def seen_in(values: Floats) -> Mask | None:
    """Which values are there. None where all are, which is the quick case everywhere."""
    gaps = np.isnan(values)
    return ~gaps if gaps.any() else None


def count_seen(values: Floats) -> int:
    """Along the last axis; the least, for many series."""
    return int(values.shape[-1] - np.count_nonzero(np.isnan(values), axis=-1).max())


def closed(values: Floats, seen: Mask | None) -> Floats:
    """Without the gaps along the last axis."""
    return values if seen is None else values.compress(seen, axis=-1)


def spread(values: Floats, seen: Mask | None, fill: float = 0.0) -> Floats:
    """The inverse of ``closed``."""
    if seen is None:
        return values
    padded = np.concatenate([values, np.full((*values.shape[:-1], 1), fill)], axis=-1)
    return padded.take(np.where(seen, np.cumsum(seen) - 1, -1), axis=-1)


def masked(values: Floats, seen: Mask | None, fill: float = 0.0) -> Floats:
    return values if seen is None else np.where(seen, values, fill)
