"""The single tests: MFB, GSM, AQ and Ljung-Box."""

from mfb_core.hypothesis.resampling import diagnose_and_resample, telling_scale
from mfb_core.hypothesis.results import NAMES
from mfb_core.hypothesis.spec import REGISTRY, TESTS

__all__ = ["NAMES", "REGISTRY", "TESTS", "diagnose_and_resample", "telling_scale"]
