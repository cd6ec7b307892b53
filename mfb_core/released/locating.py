"""When was a series autocorrelated?"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfb_core.local.stretches import Stretches
from mfb_core.surrogates.sampling import gaussian_chunks, resampled_pvalue, surrogate_source
from mfb_core.util.labels import times_of
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import MIN_LENGTH, as_series, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Location(Tabular):
    """The stretch ``y[start:stop]`` in which autocorrelation is clearest. `locate` makes one.

    Attributes
    ----------
    pvalue : float
        For white noise throughout, adjusted for every stretch that was tried.
    start, stop : int
        The stretch's first position, and the one after its last.
    lag : int
        The lag that was followed.
    autocorrelation : float
        Within the stretch. It was chosen for being large, so it overstates the truth.
    elsewhere : float
        In the rest of the series. NaN where too little is left.
    nobs, draws, seed, reference
        As in `Diagnosis`.
    dates : tuple, optional
        The index at the stretch's first and last value, if the input was a pandas object with one.
    """

    pvalue: float
    start: int
    stop: int
    lag: int
    autocorrelation: float
    elsewhere: float
    nobs: int
    draws: int
    seed: int
    reference: str
    dates: tuple[Any, Any] | None = None

    def _title(self) -> str:
        return (
            f"Where autocorrelation is clearest; p-value {format_pvalue(self.pvalue, self.draws)}"
        )

    def _columns(self) -> Columns:
        fields = {
            name: [getattr(self, name)]
            for name in ("start", "stop", "lag", "autocorrelation", "pvalue")
        }
        return fields | ({"from": self.dates[:1], "to": self.dates[1:]} if self.dates else {})


def locate(
    y: ArrayLike,
    *,
    lag: int = 1,
    draws: int = 499,
    seed: int = 0,
    progress: Progress = None,
    missing: str = "raise",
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
    missing
        As in `diagnose`.

    Returns
    -------
    Location
        With ``pvalue``, ``start``, ``stop``, ``lag`` and ``autocorrelation``.

    References
    ----------
    .. [1] Dümbgen and Spokoiny (2001), Multiscale testing of qualitative hypotheses, Annals of
           Statistics 29.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("N1", 2000)[:, 0]
    >>> y[800:1100] = mfb.simulate("AR", 300, seed=1, beta=0.6)[:, 0]
    >>> found = mfb.locate(y)
    >>> found.pvalue, found.start, found.stop
    (0.002, 803, 1165)
    """
    # A fit takes the autocorrelation out of the whole series, not out of its stretches.
    source = surrogate_source(as_series(y, missing=missing), True, draws, seed, "keep")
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
    pairs = True if source.seen is None else source.seen[lag:] & source.seen[:-lag]
    return Location(
        float(resampled_pvalue(grid.best(sums, squares), null)), start, stop + lag, lag,
        _correlation(series, lag, inside & pairs), _correlation(series, lag, ~inside & pairs),
        len(source.kept), draws, seed,
        "Gaussian limit" if limit else "copies",
        None if (times := times_of(y)) is None else (times[start], times[stop + lag - 1]),
    )  # fmt: skip


def _correlation(series: Floats, lag: int, pairs: NDArray[np.bool_]) -> float:
    now, before = series[lag:][pairs], series[:-lag][pairs]
    size = np.sqrt((now @ now) * (before @ before))
    return float(now @ before / size) if len(now) >= MIN_LENGTH // 4 and size else np.nan
