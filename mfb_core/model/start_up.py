"""A differenced model's first residuals, which are the series' own level and no errors."""

import numpy as np

from mfb_core.util.types import Floats

# In median absolute deviations, and as a share of the largest.
_HUGE, _LIKE_THE_LARGEST = 12, 0.2


def start_up_length(values: Floats, first_is_skipped: bool = False) -> int:
    """How many leading residuals seem to be a start-up. None do in most series.

    After a difference the first is huge, and after a seasonal one also the one a period on. Those
    between them are wrong too.
    """
    sizes = np.nan_to_num(np.abs(values - np.nanmedian(values)))
    if not sizes.any():
        return 0
    bound = _HUGE * np.median(sizes[sizes > 0])
    early = np.flatnonzero(sizes[: len(sizes) // 3] > max(bound, _LIKE_THE_LARGEST * sizes.max()))
    if not len(early) or (early[0] > 1 and not (first_is_skipped and sizes.max() > 3 * bound)):
        return 0
    count = int(early[-1]) + 1
    # A start-up ends at once, where a transient dies away.
    return count if sizes[count - 1] > 2 * sizes[count : count + 3].max() else 0
