"""Circular lag sums of every window of a series, each from the window before it.

Circular sums do not change when a window is rotated. So moving on by one value is the same as
replacing the oldest value by the newest in a ring, which changes two products a lag.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mfb_core.autocorrelation.lag_sums import LagSums, shifted
from mfb_core.util.types import Floats
from mfb_core.util.validation import is_flat

_ELEMENTS = 1 << 16
# A running sum keeps the rounding error of the largest values that passed through it. Start
# afresh where the sum of squares has fallen this far, which costs fourth powers six digits.
_LARGEST_FALL = 1e3
_BLOCK = 16
_TRIANGLE = np.triu(np.ones((_BLOCK, _BLOCK)))


def sliding_sums(
    rows: Floats, window: int, step: int, lags: int, demean: bool, flat: NDArray[np.bool_]
) -> Iterator[LagSums]:
    """Yield the sums of consecutive runs of windows, with axes row, window and lag.

    ``flat`` marks each row's constant windows, whose sums mean nothing.
    """
    count = flat.shape[1]
    span = max(_ELEMENTS // (len(rows) * lags), 2 * window) // step + 1
    first = 0
    while first < count:
        length = min(span, count - first)
        piece = rows[:, first * step : (first + length - 1) * step + window]
        powers = _padded_powers(piece, window, step, length, demean)
        swap = powers[:, window:] - powers[:, :-window]
        start = powers[:, step : step + window].sum(axis=1)
        total, raw = _accumulate(start, swap.copy(), step).reshape(2, len(rows), -1)
        mean = total / window if demean else np.zeros_like(total)
        energy = (raw - window * mean**2)[:, :length]

        blank = flat[:, first : first + length]
        peak = np.maximum.accumulate(raw[:, :length], axis=1)
        lossy = ((peak > _LARGEST_FALL * energy) & ~blank).any(axis=0)
        good = max(1, int(lossy.argmax())) if lossy.any() else length

        kept = _whole_blocks(good)
        products, squares = _slide(
            powers, swap[:, None, : kept * step], window, step, lags,
            mean[:, None, :kept], raw[:, None, :kept],
        )  # fmt: skip
        energy = np.where(blank | (energy <= 0), 1.0, energy)[:, :good, None]
        yield LagSums(energy, products[..., :good].mT, squares[..., :good].mT)
        first += good


def window_sums(terms: np.ndarray, window: int, step: int) -> Floats:
    """Each is the end of one block of the window's length, plus the start of the next.

    The difference of two running totals would keep the rounding of every large term before it.
    """
    *outer, nobs = terms.shape
    padded = np.zeros((*outer, (nobs // window + 1) * window))
    padded[..., :nobs] = terms
    blocks = padded.reshape(*outer, -1, window)
    ends = blocks[..., ::-1].cumsum(axis=-1)[..., ::-1].reshape(padded.shape)
    starts = np.cumulative_sum(blocks[..., :-1], axis=-1, include_initial=True)
    last = nobs - window
    return np.asarray(
        ends[..., : last + 1 : step] + starts.reshape(padded.shape)[..., window : nobs + 1 : step]
    )


def constant_windows(rows: Floats, window: int, step: int) -> NDArray[np.bool_]:
    starts = np.arange(0, rows.shape[1] - window + 1, step)
    # Every window holds two neighbouring probes, so few series need the full check.
    probes = rows[:, :: window // 2]
    gaps = np.isnan(rows)
    if not (gaps.any() or is_flat(*np.sort([probes[:, 1:], probes[:, :-1]], axis=0)).any()):
        return np.zeros((len(rows), len(starts)), dtype=bool)
    from scipy.ndimage import maximum_filter1d, minimum_filter1d  # slow to import

    centres = starts + window // 2
    low = minimum_filter1d(np.where(gaps, np.nanmax(rows), rows), window)
    high = maximum_filter1d(np.where(gaps, np.nanmin(rows), rows), window)
    return is_flat(low[:, centres], high[:, centres])


def _whole_blocks(count: int) -> int:
    return count + -count % _BLOCK


def _padded_powers(piece: Floats, window: int, step: int, count: int, demean: bool) -> Floats:
    """The rows, then their squares. Zeros give the first window a step and fill the last block."""
    powers = np.zeros((2, len(piece), _whole_blocks(count) * step + window))
    centre = piece[:, :window].mean(axis=1, keepdims=True) if demean else 0.0
    np.subtract(piece, centre, out=powers[0, :, step : step + piece.shape[1]])
    np.square(powers[0], out=powers[1])
    return powers.reshape(2 * len(piece), -1)


def _accumulate(start: Floats, change: Floats, step: int) -> Floats:
    """Running totals after each ``step`` terms, with ``start`` in place of the first step's."""
    if step > 1:
        change = (change.reshape(-1, step) @ np.ones(step)).reshape(*start.shape, -1)
    change[..., 0] = start
    # np.cumsum adds one term at a time. A triangular matrix sums a whole block at once, given
    # the total before the block in its first term.
    before = (change.reshape(-1, _BLOCK) @ _TRIANGLE[0]).reshape(*start.shape, -1).cumsum(axis=-1)
    change[..., _BLOCK::_BLOCK] += before[..., :-1]
    return np.asarray(change.reshape(-1, _BLOCK) @ _TRIANGLE).reshape(change.shape)


@np.errstate()  # restores the buffer size on return
def _slide(
    powers: Floats, swap: Floats, window: int, step: int, lags: int, mean: Floats, raw: Floats
) -> tuple[Floats, Floats]:
    """S_k and D_k about each window's ``mean``, with axes row, lag and window."""
    # With its default buffer, numpy copies each broadcast row first, which is a fifth slower.
    np.setbufsize(256)
    plain, squared = slice(len(mean)), slice(len(mean), None)
    ring = np.concatenate([powers[:, step : step + window], powers[:, step : step + lags]], axis=1)
    here, ahead = ring[:, None, :window], shifted(ring[:, 1:], lags, window)
    first = np.vecdot(here, ahead)
    first_mixed = np.vecdot(here[plain], ahead[squared]) + np.vecdot(here[squared], ahead[plain])

    later = shifted(powers, window, swap.shape[-1])
    neighbours = later[:, 1 : lags + 1].copy()
    neighbours += later[:, window - lags :][:, ::-1]
    mixed_change = swap[plain] * neighbours[squared]
    mixed_change += swap[squared] * neighbours[plain]
    neighbours *= swap
    sums = _accumulate(first, neighbours, step)
    products, squares = sums[plain], sums[squared]
    mixed = _accumulate(first_mixed, mixed_change, step)

    # With a and b the two factors of a product, expand (a - m)(b - m) and its square.
    mixed *= 2 * mean
    squares -= mixed
    squares += np.multiply(products, 4 * mean**2, out=mixed)
    squares += mean**2 * (2 * raw - 3 * window * mean**2)
    products -= window * mean**2
    return products, squares
