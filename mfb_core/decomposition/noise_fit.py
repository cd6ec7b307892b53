"""The noises that suit a remainder. All are scored on one periodogram (Whittle, 1953)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from mfb_core.decomposition.noise import FarLag, Noise, corners, sections
from mfb_core.decomposition.sample import Sample
from mfb_core.util.gaps import masked
from mfb_core.util.types import Floats, Positions

_HIGHEST_ORDER, _VALUES_A_COEFFICIENT = 10, 12
_MOST_FAR_LAGS, _FARTHEST_LAG = 2, 512
# A larger seasonal AR coefficient would stand in for the season itself.
_STRONGEST_FAR_AR, _STRONGEST_FAR_MA = 0.7, 0.95
_LEAST_D, _MOST_D = 0.15, 0.8
# The sums of overlapping shocks that are tried, as in the errors of several-step forecasts.
_SUM_ORDERS, _SUM_DECAYS = range(2, 13), (0.55, 0.7, 0.8, 0.9, 0.96)
_BINS = 300
# In coefficients.
_PRICE_OF_A_WALK = 0.7
_LEAST_FOR_BENDING = 1500
_TOO_NEAR_TO_TELL = 8
# T times one less the AR coefficients' sum. A random walk is below this in 97% (Fuller, 1976).
_NEAR_A_WALK = 16
_LEAST_WANDERING, _WANDERING_D = 0.8, 0.7

Scored = tuple[float, Noise]


def likely_noises(residuals: Floats, sample: Sample) -> list[Noise]:
    """By the likelihood, plus log T for each coefficient and a price for finding a far lag."""
    if sample.volatility is None and not residuals.any():
        return [Noise()]
    spectrum = Spectrum(periodogram(residuals, sample), sample)
    options = _best_of_each_kind(spectrum)
    score, noise = min(options, key=_score)
    far_lags: tuple[FarLag, ...] = ()
    price = 0.0
    for _ in range(_MOST_FAR_LAGS):
        # An autoregression can reach a near lag by itself, so the simpler kinds are tried too.
        simple = min(
            (one for one in options if len(one[1].ar) < 2 and not one[1].slopes), key=_score
        )
        tried = [_with_far_lag(spectrum, *one) for one in {options[0], simple, (score, noise)}]
        with_it, far, own_price = min(tried, key=_score)
        if far is None or with_it >= score or far.lag in (one.lag for one in far_lags):
            break
        far_lags, price = (*far_lags, far), price + own_price
        spectrum = Spectrum(spectrum.power / far_spectrum(far, sample.mirrored_size), sample)
        options = _best_of_each_kind(spectrum)
        score, noise = min(options, key=_score)
    # Whittle's likelihood is at its worst near a unit root, so the exact one is to decide there.
    near, walk = min((one for one in options if abs(sum(one[1].ar) - 1) < 1e-9), key=_score)
    noises = [noise, walk] if near < score + _TOO_NEAR_TO_TELL and walk is not noise else [noise]
    return [
        replace(
            one, kind=_kind(one, bool(far_lags), sample), far_lags=far_lags, price=one.price + price
        )
        for one in noises
    ]


def _score(scored: tuple[float, *tuple[object, ...]]) -> float:
    return scored[0]


def _kind(noise: Noise, has_far_lags: bool, sample: Sample) -> str:
    if noise.d >= _LEAST_D:
        return "wandering" if noise.d >= _WANDERING_D else "long memory"
    if not (noise.coefficients or noise.slopes or has_far_lags):
        return "white"
    # A swing has a sum near 1 too, so what counts is how slowly a real root dies away.
    roots = np.roots([1, *np.negative(noise.ar)]) if len(noise.ar) > 1 else np.array(noise.ar)
    slowest = max(
        (root.real for root in roots if abs(np.angle(root)) * sample.nobs < 12), default=0
    )
    distance = _NEAR_A_WALK / (1 if len(noise.ar) <= 2 else 1.5)
    wanders = slowest >= max(_LEAST_WANDERING, 1 - distance / sample.nobs)
    return "wandering" if wanders else "short memory"


def periodogram(residuals: Floats, sample: Sample) -> Floats:
    """Of the residuals followed by their mirror image, at the frequencies j / ``mirrored_size``.

    The mirror leaves no jump at the ends, whose power would hide a steep spectrum.
    """
    from scipy import fft  # slow to import

    nobs, size, there = sample.nobs, sample.mirrored_size, sample.seen
    pairs = None if there is None else np.append(False, there[1:] & there[:-1])
    earlier = np.append(residuals[0], residuals[:-1])
    changes = masked(residuals - earlier, pairs)
    pair_count = nobs if pairs is None else max(int(np.count_nonzero(pairs)), 1)
    variance = float(residuals @ residuals) / sample.count + 1e-300
    slope = 1 - float(changes @ changes) / pair_count / (2 * variance)
    # Gaps and weights would put jumps into a persistent series, so it is whitened a little first.
    is_plain = there is None and sample.volatility is None
    if pair_count < sample.count / 8 or slope < (0.9 if is_plain else 0.3):
        slope, y = 0.0, residuals
    elif slope > (0.9 if is_plain else 0.96):
        slope, y, there = 1.0, changes, pairs
    else:
        y, there = masked(residuals - slope * earlier, pairs), pairs
    if sample.volatility is not None:
        y = y / np.sqrt(sample.volatility)

    def mirrored(values: Floats, sign: int) -> Floats:
        both = np.zeros(size)
        both[:nobs] = values
        image = values[:0:-1] if slope == 1 else values[::-1]
        both[size - len(image) :] = sign * image
        return both

    transform = fft.rfft(mirrored(y, -1 if slope == 1 else 1))
    power = (transform.real**2 + transform.imag**2) / (2 * nobs)
    if there is not None:
        power = _for_the_gaps(power, mirrored(there.astype(float), 1))
    if slope:
        power[1:] /= (1 - slope) ** 2 + slope * _grid(size).differencing
    power[0] = power[1]
    return np.asarray(power + 1e-15 * power.mean() + 1e-200)


def _for_the_gaps(power: Floats, there: Floats) -> Floats:
    """Each autocovariance is scaled up by the share of its pairs that exist (Parzen, 1963)."""
    from scipy import fft

    nobs = len(there)
    shares = fft.irfft(np.abs(fft.rfft(there)) ** 2, nobs) / nobs
    scaled = fft.rfft(fft.irfft(power, nobs) / np.maximum(shares, shares[0] ** 2)).real
    return np.asarray(np.maximum(scaled, 0.1 * power))


@dataclass(frozen=True, eq=False)
class _Grid:
    """Bins of Fourier frequencies, which are narrow towards 0 and 1/2, where spectra are steep."""

    #: By how much differencing multiplies the power at each frequency from the first.
    differencing: Floats
    starts: Positions
    cosines: Floats
    binned_differencing: Floats
    #: One over the spectrum of each overlapping sum, a row each.
    sums: Floats


@lru_cache(maxsize=4)
def _grid(nobs: int) -> _Grid:
    last = nobs // 2
    near_an_end = np.geomspace(1, last, _BINS // 3)
    edges = np.r_[near_an_end, last + 1 - near_an_end, np.linspace(1, last, _BINS // 3)]
    starts = np.unique(edges.round().astype(int).clip(1, last))
    angles = np.pi * (starts + np.append(starts[1:] - 1, last)) / nobs
    turns = np.exp(1j * angles)
    sums = [
        np.abs((1 - decay * turns) / (1 - (decay * turns) ** (order + 1))) ** 2
        for order in _SUM_ORDERS
        for decay in _SUM_DECAYS
    ]
    differencing = 4 * np.sin(np.pi * np.arange(1, last + 1) / nobs) ** 2
    return _Grid(differencing, starts, np.cos(angles), 4 * np.sin(angles / 2) ** 2, np.array(sums))


@dataclass(frozen=True, eq=False)
class Spectrum:
    power: Floats
    sample: Sample

    @cached_property
    def grid(self) -> _Grid:
        return _grid(self.sample.mirrored_size)

    @cached_property
    def binned(self) -> Floats:
        return np.add.reduceat(self.power, self.grid.starts) / (len(self.power) - 1)

    @cached_property
    def price(self) -> float:
        """Of one coefficient."""
        return float(np.log(self.sample.count)) * self.sample.strictness

    def misfit(self, variances: Floats | float) -> Floats:
        """-2 log likelihood for these variances of the innovations, up to a constant."""
        return np.asarray(self.sample.count * np.log(np.maximum(variances, 1e-300)))

    def scored(self, misfit: float, coefficients: float, noise: Noise) -> Scored:
        price = coefficients * self.price
        return misfit + price, replace(noise, price=price)


def _best_of_each_kind(spectrum: Spectrum) -> list[Scored]:
    """White noise first, then the simple kinds."""
    white = float(spectrum.misfit(spectrum.binned.sum())), Noise()
    simple = [*_first_order(spectrum), _fractional(spectrum), _sum(spectrum)]
    flexible = [*_autoregression(spectrum), *_bending(spectrum)]
    if spectrum.binned @ spectrum.grid.cosines > _LEAST_WANDERING * spectrum.binned.sum():
        flexible += _autoregression(spectrum, of_changes=True)
    return [white, *simple, *flexible]


def _lowest(misfits: Callable[[Floats], Floats], grid: Floats) -> tuple[float, float]:
    """The least misfit and where it is, by a grid and then a finer one about its best point."""
    best = int(misfits(grid).argmin())
    finer = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 21)
    values = misfits(finer)
    return float(values.min()), float(finer[values.argmin()])


def _first_order(spectrum: Spectrum) -> Iterator[Scored]:
    """ARMA(1,1), and its special cases: an AR, an MA, a walk, and a walk under white noise."""
    cosines, nobs = spectrum.grid.cosines, spectrum.sample.nobs

    def fit(ma: Floats, ar: float | None) -> tuple[Floats, Floats]:
        weights = spectrum.binned / (1 + ma[:, None] ** 2 + 2 * ma[:, None] * cosines)
        total, lag_one = weights.sum(axis=1), weights @ cosines
        slope = np.clip(lag_one / total, -0.999, 1) if ar is None else np.full(len(ma), ar)
        # The first value has no past, and so the variance of the series itself.
        variance = 1 + (slope + ma) ** 2 / np.maximum(1 - slope**2, 1 / nobs)
        start_up = np.log1p(variance * (slope + ma) ** 2 / (1 - ma**2))
        return spectrum.misfit((1 + slope**2) * total - 2 * slope * lag_one) + start_up, slope

    for ar, coefficients in ((None, 1.0), (1.0, _PRICE_OF_A_WALK)):
        misfit, slope = fit(np.zeros(1), ar)
        yield spectrum.scored(misfit[0], coefficients, Noise(ar=(float(slope[0]),)))
    grid = np.tanh(np.linspace(-2.7, 2.3, 26))
    for ar, coefficients in ((None, 2), (1.0, 1.3), (0.0, 1)):
        least, ma = _lowest(lambda mas, ar=ar: fit(mas, ar)[0], grid)  # type: ignore[misc]
        best = float(fit(np.array([ma]), ar)[1][0])
        yield spectrum.scored(least, coefficients, Noise(ar=(best,) if best else (), ma=(ma,)))


def _fractional(spectrum: Spectrum) -> Scored:
    logs, log_length = np.log(2 - 2 * spectrum.grid.cosines), np.log(spectrum.sample.nobs)

    def misfits(d: Floats) -> Floats:
        variances = np.exp(np.outer(d, logs)) @ spectrum.binned
        return np.asarray(spectrum.misfit(variances) + 2 * d**2 * log_length)

    misfit, d = _lowest(misfits, np.linspace(_LEAST_D, _MOST_D, 8))
    # Near a walk, it would follow a V or a few steps more cheaply than they can be named.
    return spectrum.scored(misfit, 0.6 + 4 * max(d - 0.55, 0), Noise(d=d))


def _sum(spectrum: Spectrum) -> Scored:
    misfits = spectrum.misfit(spectrum.grid.sums @ spectrum.binned)
    order, decay = divmod(int(misfits.argmin()), len(_SUM_DECAYS))
    ma = _SUM_DECAYS[decay] ** np.arange(1, _SUM_ORDERS[order] + 1)
    return spectrum.scored(float(misfits.min() + np.log1p(ma @ ma)), 2, Noise(ma=(*ma.tolist(),)))


def _bending(spectrum: Spectrum) -> list[Scored]:
    """Power laws joined end to end, as an oscillator's noise has them. By Fisher's scoring."""
    nobs, grid = spectrum.sample.nobs, spectrum.grid
    if spectrum.sample.count < _LEAST_FOR_BENDING:
        return []

    def log_gains(slopes: Floats) -> Floats:
        roots = np.array(sections(slopes, nobs))[..., None]
        zeros, poles = np.log((1 - roots) ** 2 + roots * grid.binned_differencing)
        return np.asarray(zeros - poles)

    slopes = np.zeros(len(corners(nobs)))
    design = np.vstack([2 * log_gains(slopes + 0.5), np.ones(len(grid.starts))])
    shares = np.diff(grid.starts, append=len(spectrum.power)) / (len(spectrum.power) - 1)
    projection = np.linalg.solve((design * shares) @ design.T, design * shares)[:-1]
    # The first step is a regression of the logarithms, and the others go on to the likelihood.
    errors = np.log(spectrum.binned / shares)
    for _ in range(5):
        slopes = np.clip(slopes - projection @ errors, -1.5, 1.5)
        whitened = spectrum.binned * np.exp(log_gains(slopes).sum(axis=0))
        errors = np.minimum(whitened / shares / whitened.sum() - 1, 6)
    d = float(np.clip(slopes[-2:].mean(), 0, 1))
    misfit = float(spectrum.misfit(whitened.sum())) + 2 * d**2 * np.log(nobs)
    return [spectrum.scored(misfit, len(slopes), Noise(d=d, slopes=(*slopes.tolist(),)))]


def _autoregression(spectrum: Spectrum, of_changes: bool = False) -> list[Scored]:
    """The best of order 2 or more, by Levinson and Durbin's recursion."""
    from scipy import fft

    sample = spectrum.sample
    highest = min(_HIGHEST_ORDER, sample.count // _VALUES_A_COEFFICIENT)
    power = spectrum.power
    if of_changes:
        power = np.append(
            power[0] * spectrum.grid.differencing[0], power[1:] * spectrum.grid.differencing
        )
    covariances = fft.irfft(power)[: highest + 1].tolist()
    variance, ar, start_up = covariances[0], [], 0.0  # type: float, list[float], float
    fits = []
    for order in range(1, highest + 1):
        predicted = sum(a * c for a, c in zip(ar, covariances[order - 1 : 0 : -1], strict=True))
        partial = min(max((covariances[order] - predicted) / variance, -0.99999), 0.99999)
        ar = [*(a - partial * b for a, b in zip(ar, ar[::-1], strict=True)), partial]
        variance *= 1 - partial**2
        start_up -= order * np.log(1 - partial**2)
        fits.append((sample.count * np.log(variance) + start_up + order * spectrum.price, ar))
    if len(fits) < 2:
        return []
    score, ar = min(fits if of_changes else fits[1:], key=_score)
    price = len(ar) * spectrum.price
    if of_changes:
        price += _PRICE_OF_A_WALK * spectrum.price
        score += np.log(sample.nobs) + _PRICE_OF_A_WALK * spectrum.price
        ar = np.diff([0, -1, *ar, 0])[1:].tolist()
    return [(float(score), Noise(ar=(*ar,), price=price))]


def short_spectrum(noise: Noise, nobs: int, size: int) -> Floats:
    """At the frequencies j / ``size``, for innovations of variance 1 and without far lags."""
    from scipy import fft

    ar, ma = (np.abs(fft.rfft(side, size)) ** 2 for side in noise.polynomials(nobs))
    ar[0], ma[0] = ar[1], ma[1]
    return np.asarray((ma + 1e-40) / (ar + 1e-40))


def far_spectrum(far: FarLag, nobs: int) -> Floats:
    cosines = np.cos(2 * np.pi * far.lag / nobs * np.arange(nobs // 2 + 1))
    if far.is_autoregressive:
        return np.asarray(1 / (1 + far.coefficient**2 - 2 * far.coefficient * cosines))
    return np.asarray(1 + far.coefficient**2 + 2 * far.coefficient * cosines)


def _with_far_lag(
    spectrum: Spectrum, score: float, noise: Noise
) -> tuple[float, FarLag | None, float]:
    """The score with the lag at which the innovations are most correlated; it; and its price."""
    from scipy import fft

    sample = spectrum.sample
    seasons = [round(season.length) for season in sample.seasons]
    farthest = min(sample.nobs // 3, max([_FARTHEST_LAG, *seasons]) + 1)
    white = spectrum.power / short_spectrum(noise, sample.nobs, sample.mirrored_size)
    covariances = fft.irfft(white)[: sample.nobs // 2]
    correlations, lags = covariances / covariances[0], np.arange(2, farthest + 1)
    searched = 2.5 * np.log(lags) + 2
    searched[[lag - 2 for lag in seasons if 2 <= lag <= farthest]] = 2
    prices = spectrum.price + sample.strictness * searched
    best = int((sample.count * correlations[lags] ** 2 - prices).argmax())
    lag, price = int(lags[best]), float(prices[best])
    if sample.count * correlations[lag] ** 2 < price / 2:
        return np.inf, None, 0.0
    ar = float(np.clip(correlations[lag], -0.95, _STRONGEST_FAR_AR))
    ar_misfit = spectrum.misfit(1 + ar**2 - 2 * ar * correlations[lag]) - lag * np.log1p(-(ar**2))
    mas = np.linspace(-_STRONGEST_FAR_MA, _STRONGEST_FAR_MA, 39)
    echoes = correlations[lag::lag][:60]
    variances = 1 + 2 * np.power.outer(-mas, np.arange(1, len(echoes) + 1)) @ echoes
    # Its first turn lacks the shocks before it, and a root near 1 is slow to forget them.
    ma_misfits = spectrum.misfit(np.maximum(variances / (1 - mas**2), 0.3))
    ma_misfits += -lag * np.log1p(-(mas**2)) + 2
    if ma_misfits.min() < ar_misfit:
        far = FarLag(lag, float(mas[ma_misfits.argmin()]), is_autoregressive=False)
        return score + float(ma_misfits.min()) + price, far, price
    return score + float(ar_misfit) + price, FarLag(lag, ar), price
