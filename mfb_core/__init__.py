"""Multi-frequency-band tests for white noise, on numpy and scipy alone."""

from mfb_core.bands import BandEnvelope, BandMap, BandRatios, band_map, variance_ratios
from mfb_core.clustering import clustering_pvalue
from mfb_core.diagnosis import Diagnosis, diagnose
from mfb_core.dominance import Dominant, dominant_values
from mfb_core.even_strength import Evenness, evenness
from mfb_core.false_alarms import FalseAlarms, false_alarm_check
from mfb_core.filters import WAVELETS, largest_scale
from mfb_core.fit import Fit, fit_from_residuals
from mfb_core.fitting import fit_model
from mfb_core.locating import Location, locate, rolling_autocorrelation
from mfb_core.multiplicity import benjamini_hochberg, holm
from mfb_core.patterns import Pattern
from mfb_core.portmanteau import Correlogram, correlogram
from mfb_core.registry import VARIANTS
from mfb_core.resampling import Resampling, resample
from mfb_core.results import TestResult, WhiteNoiseResult, format_pvalue
from mfb_core.rolling import RollingResult, rolling_test, rolling_volatility
from mfb_core.running import run_tests
from mfb_core.seasons import Season
from mfb_core.simulation import ALTERNATIVES, NULL_MODELS, simulate
from mfb_core.spec import TestSpec
from mfb_core.spectra import (
    ar_autocorrelations,
    ar_spectrum,
    blind_spot,
    squared_gains,
    true_ratios,
    true_spectrum,
)
from mfb_core.steadying import steady
from mfb_core.studies import StudyResult, study
from mfb_core.transform import modwpt, modwt
from mfb_core.validation import InputError
from mfb_core.white_noise import aq_test, gsm_test, ljung_box, mfb_test, white_noise_test

__version__ = "1.1.0"

__all__ = [
    "ALTERNATIVES",
    "NULL_MODELS",
    "VARIANTS",
    "WAVELETS",
    "BandEnvelope",
    "BandMap",
    "BandRatios",
    "Correlogram",
    "Diagnosis",
    "Dominant",
    "Evenness",
    "FalseAlarms",
    "Fit",
    "InputError",
    "Location",
    "Pattern",
    "Resampling",
    "RollingResult",
    "Season",
    "StudyResult",
    "TestResult",
    "TestSpec",
    "WhiteNoiseResult",
    "aq_test",
    "ar_autocorrelations",
    "ar_spectrum",
    "band_map",
    "benjamini_hochberg",
    "blind_spot",
    "clustering_pvalue",
    "correlogram",
    "diagnose",
    "dominant_values",
    "evenness",
    "false_alarm_check",
    "fit_from_residuals",
    "fit_model",
    "format_pvalue",
    "gsm_test",
    "holm",
    "largest_scale",
    "ljung_box",
    "locate",
    "mfb_test",
    "modwpt",
    "modwt",
    "resample",
    "rolling_autocorrelation",
    "rolling_test",
    "rolling_volatility",
    "run_tests",
    "simulate",
    "squared_gains",
    "steady",
    "study",
    "true_ratios",
    "true_spectrum",
    "variance_ratios",
    "white_noise_test",
]
