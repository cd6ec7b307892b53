"""Which harmonics of a period pay for themselves."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from mfb_core.decomposition.rhythm import Rhythm
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.scan import Scan
from mfb_core.util.types import Floats, Mask

# Values times columns. A larger rhythm is fitted as one shape, which a long series makes exact.
_MOST_CELLS, _ALWAYS_APART = 600_000, 2
# So much of a strong line leaks to frequencies ten turns away.
_LEAKAGE = 0.001
_SHARP, _LEAST_BASE = 6, 0.02


@dataclass(frozen=True)
class Chosen:
    #: From 1, for the fundamental.
    harmonics: tuple[int, ...]
    #: Those among them that would pay by themselves.
    clear: tuple[int, ...]
    #: What they take from -2 log likelihood; and that less their price.
    saving: float
    worth: float


def price_of(harmonics: tuple[int, ...], possible: int, sample: Sample) -> float:
    """L + 1 for each, and the cost of saying which: the first so many, or any so many."""
    count = len(harmonics)
    which = _any(np.array(count), np.array(possible))
    # The first so many may lack those that a shorter period has taken.
    if harmonics[-1] <= 1.25 * count:
        which = np.minimum(which, 2 * np.log(count))
    return count * (sample.log_length + 1) + float(which)


def _any(count: np.ndarray, possible: np.ndarray) -> Floats:
    left = np.maximum(possible - count, 0)
    return np.asarray(2 * (gammaln(possible + 1) - gammaln(count + 1) - gammaln(left + 1)))


def paying(gains: Floats, possible: np.ndarray, scan: Scan, most: int = 1) -> dict[int, Chosen]:
    """For the best rows. A row has the squares that each harmonic of one period would save."""
    sample, count = scan.sample, scan.sample.count
    gains = gains[:, : max(1, min(gains.shape[1], count // 4))]
    sizes, order = np.arange(1, gains.shape[1] + 1), np.argsort(-gains, axis=1)
    sums = np.cumsum([gains, np.take_along_axis(gains, order, axis=1)], axis=2)
    savings = -count * np.log(np.maximum(1 - sums / (count * scan.model.variance), 1e-9))
    which = _any(sizes, possible[:, None])
    prices = sizes * (sample.log_length + 1) + np.array(
        [np.minimum(which, 2 * np.log(sizes)), which]
    )
    correction = count / np.maximum(count - 1.5 * (2 * sizes + 2), 1)
    worths = savings - sample.strictness * prices * correction
    chosen = {}
    for row in np.argsort(-worths.max(axis=(0, 2)))[:most].tolist():
        is_sorted, last = divmod(int(worths[:, row].argmax()), len(sizes))
        harmonics = np.sort(order[row, : last + 1]) + 1 if is_sorted else sizes[: last + 1]
        at = is_sorted, row, last
        if gains[row, harmonics - 1].any():
            harmonics = harmonics[gains[row, harmonics - 1] > 0]
        noise = scan.model.variance * np.exp(-savings[at] / count)
        least = max(2 * sample.log_length * noise, _LEAKAGE * gains[row].max())
        clear = harmonics[gains[row, harmonics - 1] > least]
        clear = clear if len(clear) else harmonics
        chosen[row] = Chosen(
            (*harmonics.tolist(),), (*clear.tolist(),), float(savings[at]), float(worths[at])
        )
    return chosen


def comb(periods: Floats, scan: Scan, highest: int) -> tuple[Floats, np.ndarray]:
    """Each harmonic's gain, from the periodogram; and how many harmonics each period has."""
    possible = np.clip(periods / 2 + 1e-9, 1, None).astype(int)
    multiples = np.arange(1, min(highest, possible.max()) + 1)
    places = np.rint(scan.padded_size * multiples / periods[:, None]).astype(int)
    gains = scan.sine_gains.take(places, mode="clip")
    is_free = are_free(multiples / periods[:, None], scan)
    return gains * (is_free & (multiples <= possible[:, None])), possible


def are_free(frequencies: Floats, scan: Scan) -> Mask:
    """Whether no steady rhythm of the model has a line there already."""
    nobs, steady = scan.sample.nobs, [t for t in scan.model.terms if isinstance(t, Rhythm)]
    lines = [line for term in steady if term.is_steady for line in term.lines.tolist()]
    bounds = np.sort([-1, *lines, np.inf])
    above = np.searchsorted(bounds, frequencies)
    return np.asarray(
        np.minimum(bounds[above] - frequencies, frequencies - bounds[above - 1]) * nobs > 0.5
    )


def strongest_frequencies(scan: Scan, least_turns: float, count: int = 2) -> list[float]:
    """Of the periodogram's highest peaks, each read between its neighbours."""
    size, nobs = scan.padded_size, scan.sample.nobs
    gains, frequencies = scan.sine_gains.copy(), []
    first = int(least_turns * size / nobs)
    gains[:first] = 0
    for _ in range(count):
        at = int(gains.argmax())
        shift = 0.0
        if first < at < len(gains) - 1:
            before, top, after = np.sqrt(scan.sine_gains[at - 1 : at + 2])
            shift = float(
                np.clip((after - before) / (4 * top - 2 * before - 2 * after + 1e-30), -1, 1)
            )
        frequencies.append(max(at + shift, first) / size)
        gains[max(at - 6, 0) : at + 7] = 0
    return frequencies


def is_sharp(harmonic: int, period: float, scan: Scan) -> bool:
    """Whether the line stands well above the frequencies beside it, as a broad peak does not."""
    size, nobs = scan.padded_size, scan.sample.nobs
    distances = np.arange(1.5, max(min(4, nobs / period / 2), 1.6), 0.25) / nobs
    places = np.rint(size * (harmonic / period + np.r_[0, distances, -distances])).astype(int)
    gains = scan.sine_gains.take(places, mode="clip")
    return bool(gains[0] > _SHARP * gains[1:].mean())


def has_a_base(gains: Floats) -> bool:
    """Whether the first two harmonics count. Else the period is only one that some lines fit."""
    return bool(gains[:2].sum() >= _LEAST_BASE * gains.sum())


def is_one_shape(harmonics: tuple[int, ...], sample: Sample) -> bool:
    return len(harmonics) > _ALWAYS_APART and 2 * len(harmonics) * sample.nobs > _MOST_CELLS
