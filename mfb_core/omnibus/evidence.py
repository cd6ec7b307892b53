"""The component tests of the wide verdict, each reduced to an approximate p-value.

The verdict ranks a series among its surrogates, so an approximate p-value costs power but never
validity.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr

from mfb_core.autocorrelation import lag_sums
from mfb_core.autocorrelation.portmanteau import variance_ratio_excess
from mfb_core.omnibus.calendar_means import CalendarMeans
from mfb_core.surrogates.sampling import gaussian_chunks, generator
from mfb_core.util.types import Floats
from mfb_core.wavelets.filters import FilterBank, filter_bank
from mfb_core.wavelets.quadratic_forms import log_tail, robust_statistic

_SCALE_WEIGHTS = (4, 1, 0.5, 0.25, 0.25, 0.25, 0.25, 0.25)
_LAG_WEIGHT, _RATIO_WEIGHT, _CYCLE_WEIGHT, _CALENDAR_WEIGHT = 4, 2, 2.25, 3
_HORIZONS = (4, 8, 16, 32, 64, 128)
# Neighbouring horizons overlap, so six of them count as fewer tests.
_DISTINCT_HORIZONS = 0.6
_CYCLE_STREAM, _CALENDAR_STREAM = 4, 5
_DEPENDENT_LAGS, _BATCH = 4, 16
# A single-precision score this near the observed one is computed again exactly.
_NEAR = 0.005
# Single precision is used only if every D_k is at least this share of D_0.
_LEAST_SQUARES_SHARE = 0.01


@dataclass(frozen=True)
class ComponentTests:
    """The component tests for series of one length.

    A series' evidence is a row: each scale's robust MFB statistic, each horizon's variance-ratio
    z, and the log tails of the best lag, the best cycle and, if it counts, the calendar.
    """

    nobs: int
    max_lag: int
    max_scale: int
    wavelet: str
    demean: bool
    calendar: CalendarMeans | None = None
    #: Gets the circular sums behind the scales' statistics, for each chunk of rows.
    on_sums: Callable[[lag_sums.LagSums], None] | None = None

    def scorer(self, series: Floats, observed: float) -> Callable[[Floats], Floats]:
        """Scores for surrogates, each on the right side of ``observed`` and exact if near it.

        Transforms in single precision are quicker, and move a usual score by under 0.001.
        That does not hold where a lag has few large products, and D_k is mostly rounding.
        """
        squares = lag_sums.fourier_sums(series[None] ** 2, self.max_lag)[0]
        if self.on_sums or squares[1:].min() < _LEAST_SQUARES_SHARE * squares[0]:
            return lambda rows: self.score(self.evidence(rows))

        def scores(rows: Floats) -> Floats:
            rough = self.score(self.evidence(rows, np.float32))
            if (near := ~(np.abs(rough - observed) > _NEAR * max(1, observed / 10))).any():
                rough[near] = self.score(self.evidence(rows[near]))
            return rough

        return scores

    def evidence(self, rows: Floats, precision: type = np.float64) -> Floats:
        plain: Floats = rows.astype(precision, copy=False)
        power = lag_sums.power_spectrum(plain, self.max_lag)
        products = lag_sums.fourier_sums(plain, self.max_lag, power).astype(float, copy=False)
        squared = plain * plain
        # Flipping a short two-valued series can make it constant. Such a surrogate scores nothing.
        energy = np.where(products[:, :1] > 0, products[:, :1], 1.0)
        sums = lag_sums.LagSums(
            energy, products[:, 1:], lag_sums.fourier_squares(squared, self.max_lag)
        )
        reach = self._banks[-1].lags
        circular = lag_sums.LagSums(
            energy,
            sums.products[:, :reach] + lag_sums.wrapped_products(plain, reach),
            sums.squares[:, :reach] + np.abs(lag_sums.wrapped_products(squared, reach)),
        )
        if self.on_sums:
            self.on_sums(circular)
        excess, error = variance_ratio_excess(sums, self.horizons)
        # A ratio is skewed like a chi-squared, and its cube root is not (Wilson and Hilferty).
        ratios = 3 * (np.cbrt(1 + excess) - 1) / error + error / 3
        if self.demean:
            ratios += self.horizons / (self.nobs * error)
        tails = [self._lag(sums), self._cycle(power, energy[:, 0])]
        if self.calendar:
            tails.append(self.calendar.evidence(rows, energy))
        return np.column_stack([*self._scales(circular), ratios, *tails])

    def limit_evidence(self, series: Floats, draws: int, seed: int) -> Floats:
        """Evidence drawn from the law that the surrogates of a long series tend to."""
        energy = np.array([[series @ series]])
        variances = lag_sums.fourier_squares(series[None] ** 2, self.max_lag)
        # The number of frequencies expected to pass the highest peak is exponential.
        tails = [np.log(generator(seed, _CYCLE_STREAM).standard_exponential(draws))]
        if self.calendar:
            rng = generator(seed, _CALENDAR_STREAM)
            tails.append(self.calendar.limit_evidence(series, draws, rng))
        parts = []
        spread = variances[0].copy()
        for lag in range(1, min(_DEPENDENT_LAGS, self.max_lag) + 1):
            spread[lag - 1] *= _inflation(series, lag, spread[lag - 1])
        for products in gaussian_chunks(spread, draws, seed):
            sums = lag_sums.LagSums(energy, products, np.broadcast_to(variances, products.shape))
            ratios = np.divide(*variance_ratio_excess(sums, self.horizons))
            parts.append(np.column_stack([*self._scales(sums), ratios, self._lag(sums)]))
        return np.column_stack([np.vstack(parts), *tails])

    def score(self, evidence: Floats, like: Floats | None = None) -> Floats:
        """log(1 + sum of weight / p) over the component tests.

        ``like`` is evidence of surrogates, whose means and variances the scales' tails then match.
        Matching the variance ratios too gave 6.6% false alarms on a fitted AR of 0.9 at T = 100.
        """
        weights = [_LAG_WEIGHT, _CYCLE_WEIGHT]
        if self.calendar:
            weights.append(_CALENDAR_WEIGHT)
        scales, tails = evidence[..., : self.max_scale], evidence[..., -len(weights) :]
        ratios = evidence[..., self.max_scale : -len(weights)]
        df = np.array([bank.df for bank in self._banks], dtype=float)
        if like is not None:
            null_scales = like[:, : self.max_scale]
            # A fit can pin a statistic to zero. What is left then is end effects, not evidence.
            mean, variance = null_scales.mean(axis=0) + 0.02, null_scales.var(axis=0) + 2 * 0.02**2
            scales, df = scales * 2 * mean / variance, 2 * mean**2 / variance
        terms = [
            np.log(_SCALE_WEIGHTS[: self.max_scale]) - log_tail(scales, df),
            np.log(weights) - tails,
        ]
        if len(self.horizons):
            tried = max(1, _DISTINCT_HORIZONS * len(self.horizons))
            largest = np.abs(ratios).max(axis=-1, keepdims=True)
            terms.append(np.log(_RATIO_WEIGHT / (2 * tried)) - log_ndtr(-largest))
        return np.asarray(np.logaddexp.reduce(np.concatenate(terms, axis=-1), axis=-1, initial=0))

    @cached_property
    def horizons(self) -> Floats:
        most = min(self.nobs // 8, self.max_lag + 1)
        return np.array([horizon for horizon in _HORIZONS if horizon <= most], dtype=float)

    @cached_property
    def _banks(self) -> list[FilterBank]:
        return [filter_bank("mfb", scale, self.wavelet) for scale in range(1, self.max_scale + 1)]

    @cached_property
    def _log_prior(self) -> Floats:
        prior = np.arange(2, self.max_lag + 2) ** -1.25
        return np.asarray(np.log(prior / prior.sum()))

    def _scales(self, sums: lag_sums.LagSums) -> list[Floats]:
        return [robust_statistic(sums, bank) for bank in self._banks]

    def _lag(self, sums: lag_sums.LagSums) -> Floats:
        chi_squared = sums.products**2 / sums.squares
        # The tail's leading term finds the best lag, so only one tail a row is computed.
        best = (chi_squared + 2 * self._log_prior).argmax(axis=1)
        z = np.sqrt(chi_squared[np.arange(len(best)), best])
        return np.asarray(np.log(2) + log_ndtr(-z) - self._log_prior[best])

    def _cycle(self, power: Floats, energy: Floats) -> Floats:
        """Fisher's tail for the largest share of the periodogram."""
        # The last frequency has a cosine but no sine, which doubles its spread.
        peak = np.maximum(power[:, 1:-1].max(axis=1), power[:, -1] / 2)
        count = self.nobs / 2
        share = np.minimum(peak / (energy * count), 1 - 1e-12)
        return np.asarray(np.log(power.shape[1]) + (count - 1) * np.log1p(-share))


def _inflation(series: Floats, lag: int, squares: float) -> float:
    """How much more S_k varies than D_k says, by batch means, from 1 to 2.

    White noise that is not a martingale difference, such as a bilinear series, has products that
    are correlated with each other. A long series shows by how much.
    """
    count = (len(series) - lag) // _BATCH
    now, before = (series[at : at + count * _BATCH].reshape(count, _BATCH) for at in (lag, 0))
    return float(np.clip(np.vecdot(now, before).var() * count / squares, 1, 2)) if count else 1.0
