"""The white-noise tests. The null hypothesis is always that there is no autocorrelation."""

from typing import cast

from numpy.typing import ArrayLike

from mfb_core.hypothesis.results import TestResult, WhiteNoiseResult
from mfb_core.hypothesis.running import run_tests
from mfb_core.hypothesis.spec import TestSpec


def mfb_test(
    y: ArrayLike,
    scale: int = 2,
    *,
    variant: str = "robust",
    wavelet: str = "haar",
    demean: bool = True,
    bandwidth: int | None = None,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
    missing: str = "raise",
) -> TestResult:
    """Test whether equal bands of frequencies share the variance equally.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` has its surrogates refitted.
    scale : int
        Scale m has ``2**m`` equal bands, or m + 1 octaves.
    variant : str
        "g" assumes constant volatility. "triangle" estimates each band's variance by Newey-West,
        and "e" their covariances too. "robust" is this package's own, and compares with surrogates.
    wavelet : str
        One of `WAVELETS`.
    demean : bool
        Whether to subtract the mean. The paper takes it to be zero.
    bandwidth : int, optional
        The Newey-West lags of "triangle" and "e".
    draws, seed : int
        The number of surrogates by each scheme, and their seed.
    axis : int
        The axis along which time runs in a 2-D input.
    missing
        As in `run_tests`.

    Returns
    -------
    TestResult
        With ``statistic``, ``df`` and ``pvalue``.

    Notes
    -----
    Equation (3.1) of Liu, Zhu and Zhu: MFB = W' inv(Sigma) W, where W holds the standardised band
    ratios of (2.6). Under white noise it is chi-squared on ``2**scale - 1`` degrees of freedom. The
    g variant takes W from (2.8) and Sigma from (3.2).

    References
    ----------
    .. [1] Liu, Zhu and Zhu, Multi-frequency-band tests for white noise under heteroskedasticity,
           Journal of Business & Economic Statistics, online in 2021.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.mfb_test(y, 3, variant="g").df, mfb.mfb_test(y, 3).pvalue
    (7, 0.001)
    """
    spec = TestSpec("mfb", variant, scale, wavelet, bandwidth=bandwidth)
    return run_tests(y, [spec], demean=demean, draws=draws, seed=seed, axis=axis, missing=missing)[
        0
    ]


def gsm_test(
    y: ArrayLike,
    scale: int = 2,
    *,
    variant: str = "robust",
    wavelet: str = "haar",
    demean: bool = True,
    bandwidth: int | None = None,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
    missing: str = "raise",
) -> TestResult:
    """Test whether octave bands have their white-noise shares, as Gençay and Signori do.

    Parameters
    ----------
    y, scale, variant, wavelet, demean, bandwidth, draws, seed, axis
        As in `mfb_test`.
    missing
        As in `run_tests`.

    Returns
    -------
    TestResult
        With ``statistic``, ``df`` and ``pvalue``.

    Notes
    -----
    The form of the paper's equation (3.1), on the first ``scale`` octaves of the MODWT, with
    ``scale`` degrees of freedom.

    References
    ----------
    .. [1] Gençay and Signori (2015), Multi-scale tests for serial correlation, Journal of
           Econometrics 184.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("blind-spot", 2000, strength=0.8)[:, 0]
    >>> mfb.gsm_test(y, 3).pvalue > 0.05 > mfb.mfb_test(y, 3).pvalue
    True
    """
    spec = TestSpec("gsm", variant, scale, wavelet, bandwidth=bandwidth)
    return run_tests(y, [spec], demean=demean, draws=draws, seed=seed, axis=axis, missing=missing)[
        0
    ]


def aq_test(
    y: ArrayLike, max_lag: int = 10, *, axis: int = 0, missing: str = "raise"
) -> TestResult:
    """Run Escanciano and Lobato's portmanteau test, which chooses its own number of lags.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``.
    max_lag : int
        The most lags that it may choose.
    axis : int
        The axis along which time runs in a 2-D input.
    missing
        With "keep", this test closes the gaps, and its result says so.

    Returns
    -------
    TestResult
        ``lag`` is the number chosen.

    References
    ----------
    .. [1] Escanciano and Lobato (2009), An automatic portmanteau test for serial correlation,
           Journal of Econometrics 151.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.aq_test(y).pvalue < 0.001
    True
    """
    return run_tests(y, [TestSpec("aq", lags=max_lag)], axis=axis, missing=missing)[0]


def ljung_box(
    y: ArrayLike, lags: int, *, model_df: int = 0, axis: int = 0, missing: str = "raise"
) -> TestResult:
    """Run the Ljung-Box test, which assumes constant volatility.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` supplies ``model_df``.
    lags : int
        How many autocorrelations to add up.
    model_df : int
        For the residuals of an ARMA(p, q) model, p + q.
    axis : int
        The axis along which time runs in a 2-D input.
    missing
        With "keep", this test closes the gaps, and its result says so.

    Returns
    -------
    TestResult
        With ``statistic``, ``df`` and ``pvalue``.

    Notes
    -----
    Q = T (T + 2) times the sum over k of r_k**2 / (T - k).

    References
    ----------
    .. [1] Ljung and Box (1978), On a measure of lack of fit in time series models, Biometrika 65.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> mfb.ljung_box(mfb.fit_model(y, ar=1), 10).df
    9
    """
    return run_tests(
        y, [TestSpec("ljung_box", lags=lags, model_df=model_df)], axis=axis, missing=missing
    )[0]


def white_noise_test(
    y: ArrayLike,
    max_scale: int | None = None,
    *,
    wavelet: str = "haar",
    demean: bool = True,
    draws: int = 999,
    seed: int = 0,
    axis: int = 0,
    missing: str = "raise",
) -> WhiteNoiseResult:
    """Give one p-value for the robust MFB tests at all scales.

    It sees lags below the longest filter's length only. `diagnose` looks further.

    Parameters
    ----------
    y : array_like
        One series, or many along ``axis``. A `Fit` has its surrogates refitted.
    max_scale : int, optional
        By default 5, or what fits.
    wavelet, demean, draws, seed, axis
        As in `mfb_test`.
    missing
        As in `run_tests`.

    Returns
    -------
    WhiteNoiseResult
        With ``pvalue``, the most telling ``scale``, and ``scale_pvalues``.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 500, beta=0.3)[:, 0]
    >>> found = mfb.white_noise_test(y)
    >>> found.pvalue, len(found.scale_pvalues)
    (0.001, 5)
    """
    spec = TestSpec("verdict", scale=max_scale, wavelet=wavelet)
    result = run_tests(
        y, [spec], demean=demean, draws=draws, seed=seed, axis=axis, missing=missing
    )[0]
    return cast(WhiteNoiseResult, result)
