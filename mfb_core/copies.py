"""Copies of a series that are white noise by construction, and ranks among them."""

from collections.abc import Iterator

import numpy as np

from mfb_core.validation import Floats, whole_number

#: Flips are exact for symmetric shocks under any volatility; shuffles for any i.i.d. data.
SCHEMES = ("sign flips", "shuffles")
#: The values in one chunk of work: few enough to stay in the processor's cache.
CHUNK_ELEMENTS = 1 << 16
#: Statistics this close are equal but for rounding. Discrete data give real ties.
TIE = 1 - 1e-9


def check_draws(draws: object, seed: object) -> None:
    whole_number("draws", draws, 1)
    whole_number("seed", seed, 0)


def generator(seed: int, stream: int) -> np.random.Generator:
    # The spawn key keeps copies independent of data that a caller drew from the same seed.
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(0x4D4642, stream)))


def make_copies(series: Floats, scheme: str, draws: int, seed: int) -> Iterator[Floats]:
    """Yield ``draws`` copies in chunks, a row a copy. They do not depend on the chunk size."""
    rng = generator(seed, SCHEMES.index(scheme))
    nobs = len(series)
    size = max(1, CHUNK_ELEMENTS // nobs)
    for start in range(0, draws, size):
        count = min(size, draws - start)
        if scheme == "shuffles":
            chunk = np.tile(series, (count, 1))
            yield rng.permuted(chunk, axis=1, out=chunk)
        else:
            words = rng.bit_generator.random_raw((count, -(-nobs // 64))).astype("<u8")
            bits = np.unpackbits(words.view(np.uint8), axis=1, count=nobs)
            yield series * (1 - 2 * bits.view(np.int8))


def resampled_pvalue(observed: Floats | float, null: Floats) -> Floats:
    """The larger of the schemes' p-values. ``null`` has a row a scheme and a column a copy."""
    larger = null >= np.asarray(observed)[..., None, None] * TIE
    return np.asarray((1 + larger.sum(axis=-1).max(axis=-1)) / (1 + null.shape[1]))


def critical_value(null: Floats, level: float) -> float:
    """The value above which ``resampled_pvalue`` is at most ``level``."""
    allowed = int(level * (null.shape[1] + 1) + 1e-9)
    return float(np.sort(null, axis=1)[:, -allowed].max() / TIE) if allowed else np.inf
