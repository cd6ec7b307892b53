"""When was a series autocorrelated, and does a pattern's strength change at all?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from mfb_core.copies import CopySource, copy_source, gaussian_chunks, resampled_pvalue
from mfb_core.results import format_pvalue
from mfb_core.stretches import Stretches
from mfb_core.validation import (
    MIN_LENGTH,
    Floats,
    InputError,
    Progress,
    as_series,
    check_level,
    standardize,
    whole_number,
)


@dataclass(frozen=True, eq=False, repr=False)
class Location:
    """The stretch ``y[start:stop]`` in which autocorrelation is clearest. `locate` makes one."""

    #: For white noise throughout, allowing for every stretch that was tried.
    pvalue: float
    start: int
    stop: int
    lag: int
    #: Within the stretch. It was chosen for being large, so it overstates the truth.
    autocorrelation: float
    #: In the rest of the series. NaN where too little is left.
    elsewhere: float
    nobs: int
    draws: int
    seed: int
    reference: str

    def __repr__(self) -> str:
        return (
            f"Autocorrelation at lag {self.lag} is clearest in y[{self.start}:{self.stop}], at "
            f"{self.autocorrelation:.2f}\n  p-value  {format_pvalue(self.pvalue, self.draws)}"
        )


def locate(
    y: ArrayLike, *, lag: int = 1, draws: int = 499, seed: int = 0, progress: Progress = None
) -> Location:
    """Search windows of all lengths for the one with the clearest autocorrelation.

    Parameters
    ----------
    y : array_like
        One series.
    lag : int
        The lag whose autocorrelation is followed.
    draws, seed, progress
        As in `diagnose`.

    Returns
    -------
    Location
        With ``pvalue``, ``start``, ``stop``, ``lag`` and ``autocorrelation``.

    Examples
    --------
    >>> y = mfb.simulate("N1", 2000)[:, 0]
    >>> y[800:1100] = mfb.simulate("AR", 300, seed=1, beta=0.6)[:, 0]
    >>> found = mfb.locate(y)
    >>> found.pvalue, round(found.start, -2), round(found.stop, -2)
    (0.002, 800, 1100)
    """
    # A fit takes the autocorrelation out of the whole series, not out of its stretches.
    source = copy_source(as_series(y), True, draws, seed)
    series, nobs = source.series, len(source.series)
    lag = whole_number("lag", lag, 1, nobs // 2)
    grid = Stretches.of(nobs - lag)

    def blocks(rows: Floats) -> tuple[Floats, Floats]:
        products = rows[..., lag:] * rows[..., :-lag]
        return grid.by_block(products), grid.by_block(products * products)

    sums, squares = blocks(series)
    limit = source.has_limit_in(int(grid.edges[min(8, len(sums))]))
    if limit:
        null = np.hstack([grid.best(s, squares) for s in gaussian_chunks(squares, draws, seed)])[
            None
        ]
    else:
        null = source.collect(lambda chunk: grid.best(*blocks(chunk)), draws, progress)
    start, stop = grid.span(sums, squares)
    inside = np.zeros(nobs - lag, dtype=bool)
    inside[start:stop] = True
    return Location(
        float(resampled_pvalue(grid.best(sums, squares), null)), start, stop + lag, lag,
        _correlation(series, lag, inside), _correlation(series, lag, ~inside), nobs, draws, seed,
        "Gaussian limit" if limit else "copies",
    )  # fmt: skip


def _correlation(series: Floats, lag: int, pairs: NDArray[np.bool_]) -> float:
    now, before = series[lag:][pairs], series[:-lag][pairs]
    size = np.sqrt((now @ now) * (before @ before))
    return float(now @ before / size) if len(now) >= MIN_LENGTH // 4 and size else np.nan


@dataclass(frozen=True)
class Evenness:
    """Where a pattern's strength differs most from its average. `evenness` makes one."""

    #: For the same strength throughout.
    pvalue: float
    start: int
    stop: int
    #: The strength within ``y[start:stop]``, and in the rest, as multiples of the average.
    inside: float
    outside: float
    draws: int


def evenness(y: ArrayLike, effect: ArrayLike, *, draws: int = 499, seed: int = 0) -> Evenness:
    """Test whether a pattern is equally strong all along a series.

    Parameters
    ----------
    y : array_like
        One series.
    effect : array_like
        What the pattern adds to each value, as `Pattern.effect` gives it.
    draws, seed : int
        As in `diagnose`.

    Returns
    -------
    Evenness

    Examples
    --------
    >>> y = mfb.simulate("AR", 1000, beta=0.3)[:, 0]
    >>> mfb.evenness(y, mfb.diagnose(y).patterns[0].effect(y)).pvalue > 0.05
    True
    """
    series = copy_source(as_series(y), True, draws, seed).series
    shape = standardize(as_series(effect), demean=True)
    if len(shape) != len(series):
        raise InputError("The effect and the series differ in length. Give one entry a value.")
    grid = Stretches.of(len(series))
    products, weights = grid.by_block(series * shape), grid.by_block(shape * shape)
    slope = products.sum() / weights.sum()

    def best(blocks: Floats) -> Floats:
        left = blocks - blocks.sum(axis=-1, keepdims=True) * weights / weights.sum()
        return grid.best(left, left * left)

    # Flipping whole blocks keeps any autocorrelation that the pattern does not explain.
    left = products - slope * weights
    rounds = CopySource(left, False, seed).rounds(best, draws, schemes=["sign flips"])
    pvalue = float(resampled_pvalue(best(left), np.hstack(list(rounds))))
    start, stop = grid.span(left, left * left)
    within = (grid.edges[:-1] >= start) & (grid.edges[:-1] < stop)
    with np.errstate(invalid="ignore", divide="ignore"):
        inside, outside = (products[w].sum() / weights[w].sum() / slope for w in (within, ~within))
    return Evenness(pvalue, start, stop, float(inside), float(outside), draws)


def rolling_autocorrelation(
    y: ArrayLike, window: int, step: int = 1, *, lag: int = 1, level: float = 0.05
) -> tuple[Floats, Floats]:
    """The signed autocorrelation in each window, about the whole series' mean.

    Parameters
    ----------
    y, window, step
        As in `rolling_test`.
    lag : int
        Less than ``window``.
    level : float
        How often white noise passes the band, in any one window.

    Returns
    -------
    autocorrelations, band : ndarray
        The band is a half-width around zero that allows for changing volatility.

    Examples
    --------
    >>> rho, band = mfb.rolling_autocorrelation(mfb.simulate("AR", 900, beta=-0.5)[:, 0], 300, 300)
    >>> rho < -band
    array([ True,  True,  True])
    """
    series = standardize(as_series(y), demean=True)
    window = whole_number("window", window, MIN_LENGTH, len(series))
    lag = whole_number("lag", lag, 1, window - 1)
    starts = np.arange(0, len(series) - window + 1, whole_number("step", step, 1))

    def total(terms: Floats, length: int) -> Floats:
        running = np.cumulative_sum(terms, include_initial=True, dtype=np.longdouble)
        return (running[starts + length] - running[starts]).astype(float)

    products, pairs = series[lag:] * series[:-lag], window - lag
    energy = np.sqrt(total(series[lag:] ** 2, pairs) * total(series[:-lag] ** 2, pairs))
    energy[energy == 0] = np.nan
    band = -ndtri(check_level(level) / 2) * np.sqrt(total(products**2, pairs))
    return total(products, pairs) / energy, band / energy
