"""Wavelet filters, and the matrices that turn autocorrelations into band ratios."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mfb_core.util.types import Floats
from mfb_core.util.validation import InputError, one_of, whole_number

MAX_SCALE = 8
DEFAULT_MAX_SCALE = 5
#: The tests on equal bands, and on octaves.
WAVELET_TESTS = ("mfb", "gsm")

# Daubechies' scaling filters, up to a constant factor.
_SCALING = {
    "haar": (1.0, 1.0),
    "d4": (1 + 3**0.5, 3 + 3**0.5, 3 - 3**0.5, 1 - 3**0.5),
    "d6": (
        0.33267055295008263, 0.8068915093110925, 0.45987750211849154,
        -0.13501102001025458, -0.08544127388202666, 0.03522629188570953,
    ),
    "d8": (
        0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
        -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
    ),
    "d10": (
        0.16010239797419293, 0.6038292697971896, 0.7243085284377729, 0.13842814590132074,
        -0.24229488706638203, -0.032244869584638375, 0.07757149384004572,
        -0.006241490212798274, -0.012580751999081999, 0.0033357252854737712,
    ),
    "la8": (
        -0.07576571478927333, -0.02963552764599851, 0.49761866763201545, 0.8037387518059161,
        0.29785779560527736, -0.09921954357684722, -0.012603967262037833, 0.0322231006040427,
    ),
}  # fmt: skip
WAVELETS = tuple(_SCALING)


def filter_pair(wavelet: str) -> Floats:
    """The low-pass and the high-pass filter, each of energy 1/2."""
    low = np.array(_SCALING[one_of("wavelet", wavelet, WAVELETS)])
    low /= low.sum()
    return np.array([low, low[::-1] * (-1.0) ** np.arange(len(low))])


def filter_length(scale: int, wavelet: str) -> int:
    """The paper's L_m."""
    return ((1 << scale) - 1) * (len(_SCALING[one_of("wavelet", wavelet, WAVELETS)]) - 1) + 1


def largest_scale(nobs: int, wavelet: str = "haar") -> int:
    """Give the largest scale whose filter fits twice into a series.

    Parameters
    ----------
    nobs : int
        The series' length.
    wavelet : str
        One of `WAVELETS`.

    Returns
    -------
    int
        From 0, where none fits, to 8.

    Notes
    -----
    The filter's length is the paper's L_m = (2**m - 1) (L - 1) + 1.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> mfb.largest_scale(100), mfb.largest_scale(100, "d8")
    (5, 3)
    """
    return sum(2 * filter_length(scale, wavelet) <= nobs for scale in range(1, MAX_SCALE + 1))


def check_scale(scale: object, wavelet: str, nobs: int | None = None) -> int:
    checked = whole_number("scale", scale, 1, MAX_SCALE)
    needed = 2 * filter_length(checked, wavelet)
    if nobs is not None and needed > nobs:
        fits = largest_scale(nobs, wavelet)
        remedy = f"scale {fits} or lower" if fits else "the haar wavelet"
        raise InputError(
            f"Scale {checked} of the {wavelet} wavelet needs {needed} values, and there are "
            f"{nobs}. Use {remedy}, or more values."
        )
    return checked


def resolve_max_scale(max_scale: int | None, wavelet: str, nobs: int) -> int:
    if max_scale is None:
        max_scale = max(1, min(DEFAULT_MAX_SCALE, largest_scale(nobs, wavelet)))
    return check_scale(max_scale, wavelet, nobs)


def takes_high_pass(band: int) -> int:
    """Which filter of the pair makes ``band`` from its parent, keeping frequency order."""
    return int(band % 4 in (1, 2))


@lru_cache(maxsize=48)
def packet_filters(scale: int, wavelet: str) -> Floats:
    """A row for each of the ``2**scale`` bands, each of energy ``2**-scale``."""
    if scale == 0:
        return np.ones((1, 1))
    pair = filter_pair(wavelet)
    gap = 1 << (scale - 1)
    spread = np.zeros((2, gap * (pair.shape[1] - 1) + 1))
    spread[:, ::gap] = pair
    parents = packet_filters(scale - 1, wavelet)
    return np.array(
        [np.convolve(parents[n // 2], spread[takes_high_pass(n)]) for n in range(2 * gap)]
    )


@dataclass(frozen=True, eq=False)
class FilterBank:
    """The bands of one scale: packets for "mfb", octaves for "gsm". Lowest band first."""

    filters: Floats
    edges: Floats
    #: The matrix R: each filter's autocorrelation at lags 1 to L_m - 1.
    weights: Floats
    #: Orthonormal rows spanning R. None where R is square, so that the lags themselves do.
    basis: Floats | None

    @property
    def expected(self) -> Floats:
        return 2 * np.diff(self.edges)

    @property
    def lags(self) -> int:
        return int(self.weights.shape[1])

    @property
    def df(self) -> int:
        # The ratios sum to 1, so the lowest band adds nothing.
        return len(self.filters) - 1


@lru_cache(maxsize=48)
def filter_bank(family: str, scale: int, wavelet: str) -> FilterBank:
    filters = packet_filters(scale, wavelet)
    length = filters.shape[1]
    if family == "mfb":
        edges = np.linspace(0, 0.5, len(filters) + 1)
    else:
        octaves = [packet_filters(level, wavelet)[1] for level in range(scale, 0, -1)]
        filters = np.array([filters[0], *(np.pad(v, (0, length - len(v))) for v in octaves)])
        edges = np.append(0.0, 0.5 ** np.arange(scale + 1, 0, -1))
    weights = np.array([np.correlate(v, v, "full")[length:] for v in filters])
    basis = None if len(filters) == length else np.linalg.qr(weights[1:].T)[0].T.astype(float)
    return FilterBank(filters, edges, weights, basis)
