"""From findings to the terms of a model that would take them out, for `residuals()`."""

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.later_steps import fitted
from mfb_app.analysis.whole_series import Analysis
from mfb_core import ModelSpec


def extended(model: ModelSpec, analysis: Analysis, remainder: Analysis) -> ModelSpec:
    """``model`` of ``analysis``, with a term for each pattern of ``remainder``."""
    for finding in findings.of_tested(remainder):
        options = finding.models(model)
        if len(options) > 1:
            options = [min(options, key=lambda option: _misfit(analysis, option))]
        model = next(iter(options), model)
    return model


def _misfit(analysis: Analysis, model: ModelSpec) -> float:
    """Schwarz's criterion, per value."""
    try:
        fit = fitted(analysis, model)
    except mfb.InputError:
        return np.inf
    price = len(fit.coefficients) * np.log(analysis.nobs) / analysis.nobs
    return float(2 * np.log(np.nanstd(fit.residuals)) + price)
