"""Surrogates of a series that are white noise by construction, and ranks among them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.model.fit import Fit
from mfb_core.surrogates.orders import Orders, shuffled
from mfb_core.util.gaps import closed, seen_in, spread
from mfb_core.util.progress import checkpoint
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import as_series, standardize, whole_number

#: Sign flips (the wild bootstrap) are exact for symmetric shocks under any volatility; permutations
#: for any i.i.d. data.
SCHEMES = ("sign flips", "permutation")
#: The values in one chunk of work: few enough to stay in the processor's cache.
CHUNK_ELEMENTS = 1 << 16
#: Statistics this close are equal but for rounding. Discrete data give real ties.
TIE = 1 - 1e-9
# The Gaussian limit stands in for surrogates of a series that is long and not too skewed.
# benchmarks/gaussian_limit.py measures both bounds.
LIMIT_LENGTH = 5000
LIMIT_SKEWNESS = 0.05
_LIMIT_SHIFT = 0.1
_LIMIT_SEARCH_LENGTH = 20_000
_GAUSSIAN_STREAM = 3
_SIGNS_OF_A_BYTE = 1.0 - 2.0 * np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1)
# The fewest surrogates that are likely to settle anything, and the values whose work a call costs.
_FIRST_CHUNK, _CALL_ELEMENTS = 12, 3000


def check_draws(draws: object, seed: object) -> None:
    whole_number("draws", draws, 1)
    whole_number("seed", seed, 0)


def generator(seed: int, stream: int) -> np.random.Generator:
    # The spawn key keeps surrogates independent of data that a caller drew from the same seed.
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(0x4D4642, stream)))


@dataclass(frozen=True, eq=False)
class SurrogateSource:
    """Where every resampling loop gets its surrogates."""

    #: The checked and standardised series.
    series: Floats
    demean: bool
    seed: int
    #: Does to a chunk of surrogates what was done to the data, such as fitting a model.
    refit: Callable[[Floats], Floats] | None = None
    #: Which values are there, if some are not. A gap is a zero, which stays in place in a
    #: surrogate.
    seen: Mask | None = None

    @cached_property
    def kept(self) -> Floats:
        return closed(self.series, self.seen)

    def chunks(self, scheme: str, draws: int, may_stop: bool = False) -> Iterator[Floats]:
        """Yield ``draws`` surrogates in chunks, as rows. They do not depend on the chunk size.

        For a caller that ``may_stop`` early, the first chunks are small.
        """
        make = self._permutations(draws) if scheme == "permutation" else self._sign_flips()
        for count in _chunk_sizes(draws, len(self.series), may_stop):
            checkpoint()
            chunk = make(count)
            if self.refit:
                chunk = self.refit(chunk)
            if self.demean:
                chunk -= chunk.mean(axis=1, keepdims=True)
            yield spread(chunk, self.seen)

    def _sign_flips(self) -> Callable[[int], Floats]:
        rng, nobs = generator(self.seed, SCHEMES.index("sign flips")), len(self.kept)

        def make(count: int) -> Floats:
            words = rng.bit_generator.random_raw((count, -(-nobs // 64))).astype("<u8")
            signs = _SIGNS_OF_A_BYTE.take(words.view(np.uint8), axis=0).reshape(count, -1)
            return np.asarray(self.kept * signs[:, :nobs])

        return make

    def _permutations(self, draws: int) -> Callable[[int], Floats]:
        nobs, done = len(self.kept), 0
        if not Orders.can_hold(draws, nobs):
            rng = generator(self.seed, SCHEMES.index("permutation"))
            return lambda count: shuffled(self.kept, count, rng)
        orders = _orders(self.seed, nobs)

        def make(count: int) -> Floats:
            nonlocal done
            done += count
            return self.kept.take(orders.up_to(done)[-count:], mode="clip")

        return make

    def rounds(
        self,
        compute: Callable[[Floats], Floats],
        draws: int,
        progress: Progress = None,
        schemes: Sequence[str] = SCHEMES,
        may_stop: bool = False,
    ) -> Iterator[Floats]:
        """Yield ``compute`` of each chunk, with axes scheme and surrogate.

        If the caller ``may_stop``, ``compute`` must give one number a surrogate.
        """
        done = 0
        for chunks in zip(
            *(self.chunks(scheme, draws, may_stop) for scheme in schemes), strict=True
        ):
            if may_stop and chunks[0].size <= CHUNK_ELEMENTS:
                # On so little, a call costs as much as its arithmetic.
                yield compute(np.concatenate(chunks)).reshape(len(schemes), -1)
            else:
                yield np.stack([compute(chunk) for chunk in chunks])
            done += len(chunks[0])
            if progress:
                progress(done / draws)

    def collect(
        self, compute: Callable[[Floats], Floats], draws: int, progress: Progress = None
    ) -> Floats:
        """``compute`` of all the surrogates, with axes scheme and surrogate."""
        return np.concatenate(list(self.rounds(compute, draws, progress)), axis=1)

    @property
    def has_limit(self) -> bool:
        """Whether the Gaussian limit may stand in for these surrogates."""
        return len(self.kept) > LIMIT_LENGTH and self._near_gaussian(len(self.kept))

    def has_limit_in(self, window: int) -> bool:
        """The same for a search among windows, which is quick enough on a shorter series."""
        return len(self.kept) > _LIMIT_SEARCH_LENGTH and self._near_gaussian(window)

    def _near_gaussian(self, terms: int) -> bool:
        """Whether sums of so many lagged products have one law among flips and permutations."""
        series = self.kept
        # A mean that was left in moves every S_k of a permutation, by this many standard errors.
        shift = series.mean() ** 2 * len(series) * terms**0.5 / (series @ series)
        skewness = product_skewness(series) * (len(series) / terms) ** 0.5
        return bool(not self.refit and shift <= _LIMIT_SHIFT and skewness <= LIMIT_SKEWNESS)


@lru_cache(maxsize=2)
def _orders(seed: int, nobs: int) -> Orders:
    return Orders(nobs, generator(seed, SCHEMES.index("permutation")))


def _chunk_sizes(draws: int, nobs: int, may_stop: bool) -> Iterator[int]:
    """Growing ones keep the waste after an early stop to a fraction of the work done."""
    most, done = max(1, CHUNK_ELEMENTS // nobs), 0
    while done < draws:
        wanted = most
        if may_stop:
            # A short series' chunk is not worth a call unless it is larger.
            wanted = max(_FIRST_CHUNK if not done else 0, done // 2 + _CALL_ELEMENTS // nobs, 1)
        yield (count := min(wanted, most, draws - done))
        done += count


def surrogate_source(
    y: ArrayLike, demean: bool, draws: int, seed: int, missing: str = "raise"
) -> SurrogateSource:
    values, refit = as_series(y, missing=missing), y.refit if isinstance(y, Fit) else None
    check_draws(draws, seed)
    return SurrogateSource(standardize(values, demean), demean, seed, refit, seen_in(values))


def has_limit(y: ArrayLike, demean: bool, window: int | None = None) -> bool:
    """Whether the Gaussian limit stands in for surrogates, of the series or in windows of it."""
    source = surrogate_source(y, demean, 1, 0, "keep")
    return source.has_limit if window is None else source.has_limit_in(window)


def gaussian_chunks(variances: Floats, draws: int, seed: int) -> Iterator[Floats]:
    """Yield Gaussian sums in place of the surrogates' own, with a first axis of draws."""
    rng = generator(seed, _GAUSSIAN_STREAM)
    size, error = max(1, 4 * CHUNK_ELEMENTS // variances.size), np.sqrt(variances)
    for start in range(0, draws, size):
        checkpoint()
        yield error * rng.standard_normal((min(size, draws - start), *variances.shape))


def product_skewness(series: Floats) -> float:
    """The skewness of S_k among permutations of a centred series: how far it is from Gaussian."""
    squares = series * series
    return float((squares @ series) ** 2 / squares.sum() ** 3 * len(series) ** 0.5)


def resampled_pvalue(observed: Floats | float, null: Floats) -> Floats:
    """The larger of the schemes' p-values. ``null`` has a row a scheme and a column a surrogate."""
    larger = null >= np.asarray(observed)[..., None, None] * TIE
    return np.asarray((1 + larger.sum(axis=-1).max(axis=-1)) / (1 + null.shape[1]))


def sequential_pvalue(observed: float, rounds: Iterator[Floats], enough: int) -> tuple[float, int]:
    """The p-value, and the draws that it took until ``enough`` by one scheme matched."""
    so_far: list[Floats] = []
    matched = np.zeros(1, dtype=np.intp)
    for scores in rounds:
        running = matched[:, None] + np.cumsum(scores >= observed * TIE, axis=1)
        if running.max() >= enough:
            made = sum(part.shape[1] for part in so_far) + int(np.argmax(running.max(0) >= enough))
            return enough / (made + 1), made + 1
        so_far.append(scores)
        matched = running[:, -1]
    null = np.hstack(so_far)
    return float(resampled_pvalue(observed, null)), null.shape[1]


def critical_value(null: Floats, level: float) -> float:
    """The value above which ``resampled_pvalue`` is at most ``level``."""
    allowed = int(level * (null.shape[1] + 1) + 1e-9)
    return float(np.sort(null, axis=1)[:, -allowed].max() / TIE) if allowed else np.inf
