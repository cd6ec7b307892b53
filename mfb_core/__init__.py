"""Multi-frequency-band tests for white noise, on numpy and scipy alone."""

from mfb_core.autocorrelation.averaging import AveragingCurve, averaging_curve
from mfb_core.autocorrelation.portmanteau import Correlogram, correlogram
from mfb_core.autocorrelation.variance_ratio import VarianceRatioTest, variance_ratio_test
from mfb_core.cycles.search import DatedCycle, find_cycles
from mfb_core.decomposition.decomposing import decompose
from mfb_core.decomposition.outliers import Dominant, dominant_values
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.result import Decomposition
from mfb_core.hypothesis.false_alarms import FalseAlarms, false_alarm_check
from mfb_core.hypothesis.resampling import Resampling, resample
from mfb_core.hypothesis.results import TestResult, WhiteNoiseResult
from mfb_core.hypothesis.running import run_tests
from mfb_core.hypothesis.spec import VARIANTS, TestSpec
from mfb_core.hypothesis.white_noise import aq_test, gsm_test, ljung_box, mfb_test, white_noise_test
from mfb_core.local.comparison import Comparison, compare, compare_by_volatility
from mfb_core.local.regimes import Regime, Regimes, find_regimes
from mfb_core.local.rolling import RollingResult, rolling_test, rolling_volatility
from mfb_core.local.rolling_correlation import rolling_autocorrelation
from mfb_core.model.clustering import clustering_pvalue
from mfb_core.model.fit import Fit, fit_from_residuals
from mfb_core.model.fitting import fit_model
from mfb_core.model.spec import ModelSpec
from mfb_core.model.volatility import steady
from mfb_core.model_search.search import FoundModel, find_model
from mfb_core.omnibus.bias import Bias, bias_test
from mfb_core.omnibus.diagnosis import Diagnosis, diagnose
from mfb_core.omnibus.inputs import InputTest, input_test
from mfb_core.released.evenness import Evenness, evenness
from mfb_core.released.locating import Location, locate
from mfb_core.released.pattern import Pattern
from mfb_core.simulation.processes import ALTERNATIVES, NULL_MODELS, simulate
from mfb_core.simulation.studies import StudyResult, study
from mfb_core.timeline.seasons import Season
from mfb_core.util.pvalues import benjamini_hochberg, format_pvalue, holm
from mfb_core.util.validation import InputError
from mfb_core.wavelets.bands import BandEnvelope, BandMap, BandRatios, band_map, variance_ratios
from mfb_core.wavelets.filters import WAVELETS, largest_scale
from mfb_core.wavelets.spectra import (
    ar_autocorrelations,
    ar_spectrum,
    blind_spot,
    squared_gains,
    true_ratios,
    true_spectrum,
)
from mfb_core.wavelets.transform import band_component, modwpt, modwt

__version__ = "1.4.0"

__all__ = [
    "ALTERNATIVES", "NULL_MODELS", "VARIANTS", "WAVELETS", "AveragingCurve", "BandEnvelope",
    "BandMap", "BandRatios", "Bias", "Comparison", "Correlogram", "DatedCycle", "Decomposition",
    "Diagnosis", "Dominant", "Evenness", "FalseAlarms", "Fit", "FoundModel", "InputError",
    "InputTest", "Location", "ModelSpec", "Part", "Pattern", "Regime", "Regimes", "Resampling",
    "RollingResult", "Season", "StudyResult", "TestResult", "TestSpec", "VarianceRatioTest",
    "WhiteNoiseResult", "aq_test", "ar_autocorrelations", "ar_spectrum", "averaging_curve",
    "band_component", "band_map", "benjamini_hochberg", "bias_test", "blind_spot",
    "clustering_pvalue", "compare", "compare_by_volatility", "correlogram", "decompose", "diagnose",
    "dominant_values", "evenness", "false_alarm_check", "find_cycles", "find_model", "find_regimes",
    "fit_from_residuals", "fit_model", "format_pvalue", "gsm_test", "holm", "input_test",
    "largest_scale", "ljung_box", "locate", "mfb_test", "modwpt", "modwt", "resample",
    "rolling_autocorrelation", "rolling_test", "rolling_volatility", "run_tests", "simulate",
    "squared_gains", "steady", "study", "true_ratios", "true_spectrum", "variance_ratio_test",
    "variance_ratios", "white_noise_test",
]  # fmt: skip
