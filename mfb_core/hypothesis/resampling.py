"""One set of surrogates, and all that follows from it: p-values, the verdict and the envelope."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.autocorrelation.lag_sums import LagSums, circular_sums, pair_shares
from mfb_core.hypothesis.results import TestResult, WhiteNoiseResult
from mfb_core.omnibus.diagnosis import Diagnosis, diagnose
from mfb_core.surrogates import sampling
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import check_level, one_of, standardize, whole_number
from mfb_core.wavelets import WAVELET_TESTS
from mfb_core.wavelets.bands import BandEnvelope, ratios_from_sums
from mfb_core.wavelets.filters import FilterBank, filter_bank, filter_length, resolve_max_scale
from mfb_core.wavelets.quadratic_forms import band_deviations, log_tail, robust_statistic


@dataclass(frozen=True, eq=False, repr=False)
class Resampling(Tabular):
    """The lag sums of a series and of its surrogates. ``resample`` makes one.

    Attributes
    ----------
    nobs, draws, seed, reference
        As in `Diagnosis`.
    max_scale : int
        The largest scale that it can test.
    wavelet : str
        The filter of every test and envelope.
    """

    nobs: int
    max_scale: int
    wavelet: str
    draws: int
    seed: int
    reference: str
    _observed: LagSums
    #: Axes: scheme, surrogate, lag.
    _null: LagSums
    _seen: Mask | None = None

    def test(self, test: str, scale: int) -> TestResult:
        """The robust "mfb" or "gsm" test at one scale."""
        bank = self._bank(test, scale)
        statistic = float(robust_statistic(self._observed, bank)[0])
        pvalue = float(sampling.resampled_pvalue(statistic, robust_statistic(self._null, bank)))
        return TestResult(
            test, statistic, pvalue, bank.df, self.nobs, "robust", scale, self.wavelet,
            draws=self.draws, seed=self.seed, reference=self.reference,
        )  # fmt: skip

    def verdict(self) -> WhiteNoiseResult:
        """One p-value over all scales: the series' smallest, ranked among the surrogates' own."""
        banks = [self._bank("mfb", scale) for scale in range(1, self.max_scale + 1)]
        df = np.array([bank.df for bank in banks])
        observed = np.array([robust_statistic(self._observed, bank) for bank in banks])
        null = np.stack([robust_statistic(self._null, bank) for bank in banks], axis=1)
        outcomes = [_rank_smallest(np.hstack([observed, scheme]), df) for scheme in null]
        scale_pvalues = np.max([by_scale for _, by_scale in outcomes], axis=0)
        best = int(np.lexsort((log_tail(observed[:, 0], df), scale_pvalues))[0])
        return WhiteNoiseResult(
            test="verdict",
            statistic=float(observed[best, 0]),
            pvalue=max(overall for overall, _ in outcomes),
            df=int(df[best]),
            nobs=self.nobs,
            variant="robust",
            scale=best + 1,
            wavelet=self.wavelet,
            draws=self.draws,
            seed=self.seed,
            reference=self.reference,
            max_scale=self.max_scale,
            scale_pvalues=scale_pvalues,
        )

    def envelope(self, scale: int, level: float = 0.05, *, octaves: bool = False) -> BandEnvelope:
        """Band ratios, with limits that white noise crosses anywhere with chance ``level``."""
        bank = self._bank("gsm" if octaves else "mfb", scale)
        shares = pair_shares(self._seen, bank.lags, circular=True)
        bands = ratios_from_sums(self._observed, bank, self.nobs, True, shares)
        largest = np.abs(np.divide(*band_deviations(self._null, bank, shares))).max(axis=-1)
        critical = sampling.critical_value(largest, check_level(level))
        margin = critical * band_deviations(self._observed, bank, shares)[1][0]
        return BandEnvelope(
            **vars(bands),
            lower=bands.expected - margin,
            upper=bands.expected + margin,
            outside=np.abs(bands.robust_z) > critical,
            pvalues=sampling.resampled_pvalue(np.abs(bands.robust_z), largest),
            level=level,
        )

    _keys = ("scale",)

    def _title(self) -> str:
        return f"Robust p-values of {self.nobs} values, from {self.draws} draws ({self.reference})"

    def _columns(self) -> Columns:
        scales = range(1, self.max_scale + 1)
        by_scale = {
            test: [self.test(test, scale).pvalue for scale in scales] for test in WAVELET_TESTS
        }
        return {"scale": scales, **by_scale}

    def _bank(self, test: str, scale: int) -> FilterBank:
        scale = whole_number("scale", scale, 1, self.max_scale)
        return filter_bank(one_of("test", test, WAVELET_TESTS), scale, self.wavelet)


def resample(
    y: ArrayLike,
    max_scale: int | None = None,
    *,
    wavelet: str = "haar",
    demean: bool = True,
    draws: int = 999,
    seed: int = 0,
    limit: bool | None = None,
    progress: Progress = None,
    missing: str = "raise",
) -> Resampling:
    """Make surrogates of a series once, for any number of questions.

    Parameters
    ----------
    y : array_like
        One series. A `Fit` has its surrogates refitted.
    max_scale : int, optional
        By default 5, or what fits.
    limit : bool, optional
        Forces the Gaussian limit on or off. By default the series decides.
    wavelet, demean, draws, seed, progress
        As in `diagnose`.
    missing
        As in `diagnose`.

    Returns
    -------
    Resampling
        With ``verdict``, ``test`` and ``envelope``.

    References
    ----------
    .. [1] Wu (1986), Jackknife, bootstrap and other resampling methods in regression analysis,
           Annals of Statistics 14.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.resample(y).envelope(1).outside
    array([ True,  True])
    """
    source = sampling.surrogate_source(y, demean, draws, seed, missing)
    nobs = len(source.kept)
    max_scale = resolve_max_scale(max_scale, wavelet, nobs)
    lags = filter_length(max_scale, wavelet) - 1
    observed = circular_sums(source.series[None], lags)
    if limit is None:
        limit = source.has_limit
    if limit:
        null = _gaussian_sums(observed, draws, seed)
    else:
        null = _surrogate_sums(source, lags, draws, progress)
    reference = "Gaussian limit" if limit else "copies"
    return Resampling(nobs, max_scale, wavelet, draws, seed, reference, observed, null, source.seen)


def diagnose_and_resample(
    y: ArrayLike,
    *,
    max_scale: int,
    wavelet: str,
    demean: bool,
    draws: int,
    seed: int,
    missing: str,
    **options: Any,
) -> tuple[Diagnosis, Resampling]:
    """What `diagnose` and `resample` give, from one set of surrogates."""
    shared: dict[str, Any] = {"wavelet": wavelet, "demean": demean, "draws": draws, "seed": seed}
    shared |= {"max_scale": max_scale, "missing": missing}
    chunks: list[LagSums] = []
    diagnosis = diagnose(y, **shared, **options, stop_after=None, on_sums=chunks.append)
    if not chunks:
        has_limit = diagnosis.reference == "Gaussian limit"
        progress = options.get("progress")
        return diagnosis, resample(y, **shared, limit=has_limit or None, progress=progress)

    def by_scheme(parts: list[Floats]) -> Floats:
        # The schemes take turns, a chunk each.
        count = len(sampling.SCHEMES)
        return np.stack([np.concatenate(parts[first::count]) for first in range(count)])

    null = LagSums(
        by_scheme([chunk.energy for chunk in chunks]),
        by_scheme([chunk.products for chunk in chunks]),
        by_scheme([chunk.squares for chunk in chunks]),
    )
    source = sampling.surrogate_source(y, demean, draws, seed, missing)
    observed = circular_sums(source.series[None], null.products.shape[-1])
    return diagnosis, Resampling(
        len(source.kept), max_scale, wavelet, draws, seed, "copies", observed, null, source.seen
    )


def telling_scale(y: Floats, max_scale: int, wavelet: str, demean: bool) -> int:
    """The scale with the smallest chi-squared tail, which takes no surrogates to find."""
    banks = [filter_bank("mfb", scale, wavelet) for scale in range(1, max_scale + 1)]
    sums = circular_sums(standardize(y[None], demean), banks[-1].lags)
    statistics = np.array([robust_statistic(sums, bank)[0] for bank in banks])
    return 1 + int(log_tail(statistics, np.array([bank.df for bank in banks])).argmin())


def _surrogate_sums(
    source: sampling.SurrogateSource, lags: int, draws: int, progress: Progress
) -> LagSums:
    def side_by_side(chunk: Floats) -> Floats:
        sums = circular_sums(chunk, lags)
        return np.hstack([sums.energy, sums.products, sums.squares])

    energy, products, squares = np.split(
        source.collect(side_by_side, draws, progress), [1, 1 + lags], axis=-1
    )
    # Flipping a short two-valued series can make it constant. Such a surrogate scores zero.
    energy[energy == 0] = 1.0
    return LagSums(energy, products, squares)


def _gaussian_sums(observed: LagSums, draws: int, seed: int) -> LagSums:
    """Under sign flips the S_k are uncorrelated, with variance D_k, and tend to the Gaussian."""
    # Lag by lag, so that a scale gets the same draws whatever the largest scale is.
    noise = (
        sampling.generator(seed, len(sampling.SCHEMES))
        .standard_normal((observed.products.shape[1], draws))
        .T
    )
    products = (noise * np.sqrt(np.maximum(observed.squares, 0)))[None]
    return LagSums(observed.energy, products, np.broadcast_to(observed.squares, products.shape))


def _rank_smallest(statistics: Floats, df: Floats) -> tuple[float, Floats]:
    """The overall and per-scale p-values of column 0, given a row of statistics a scale."""
    total = statistics.shape[1]
    ranks = np.array(
        [total - np.searchsorted(np.sort(row), row * sampling.TIE) for row in statistics]
    )
    best = ranks.min(axis=0)
    tied = statistics[:, best == best[0]]
    tails = log_tail(tied, df[:, None]).min(axis=0)
    as_extreme = np.count_nonzero(best < best[0]) + np.count_nonzero(
        tails <= tails[0] * sampling.TIE
    )
    return float(as_extreme / total), ranks[:, 0] / total
