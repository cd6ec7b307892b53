"""A model's terms, and what the later steps mean for a reader."""

import numpy as np

from mfb_app.analysis.model_terms import TERMS, Model, period_of
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.phrases import listed, percent

CHOSEN_BY_LOOKING = (
    "The tests allow for fitting these terms, but not for choosing them by looking at the data. "
    "If you did, they err toward not rejecting."
)
STEADIED = (
    "Volatility has been evened out, so this answers a second question: is there a pattern once "
    "calm and wild stretches count alike? It does not replace the verdict on the series itself."
)


def terms(model: Model, series: Series) -> str:
    period = period_of(model, series)
    used = ((term.words, getattr(model, name)) for name, term in TERMS.items())
    return (
        listed([say(value, period) for say, value in used if say and value], 12) or "the mean alone"
    )


def steps(analysis: Analysis) -> list[str]:
    """What a page must say when its series is not the one in the sidebar."""
    found = []
    if analysis.model:
        described = terms(analysis.model, analysis.original.series)
        found.append(f"These are the residuals of a model with {described}. {CHOSEN_BY_LOOKING}")
    return found + [STEADIED] * analysis.is_steadied


def periods_caution(analysis: Analysis) -> list[str]:
    return [
        "Stretches, windows and blocks do not allow for the fit, so they err toward not rejecting."
    ] * bool(analysis.fit)


def explained(before: Analysis, after: Analysis) -> str:
    values = before.series.values[-after.nobs :]
    share = 1 - np.nanvar(after.series.values) / np.nanvar(values)
    if share < 0:
        return "The residuals vary more than the series does."
    return f"The model explains {percent(share)} of the variance."
