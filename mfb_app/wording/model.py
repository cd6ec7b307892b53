"""A model's terms, and what the later steps mean for a reader."""

import numpy as np

from mfb_app.analysis.model_terms import TERMS, with_period
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.phrases import listed, named, p_equals, percent
from mfb_app.wording.answer import Answer
from mfb_app.wording.verdict import answer as verdict_answer
from mfb_core import ModelSpec

CHOSEN_BY_LOOKING = (
    "A model that the search found, or that you chose by looking, was chosen partly to pass. Its "
    "p-value is then a description, not a test."
)
STANDARDIZED = (
    "Volatility has been evened out, so this answers a second question: is there a pattern once "
    "calm and wild stretches count alike? It does not replace the verdict on the series itself."
)


def terms(model: ModelSpec, series: Series, most: int = 14) -> str:
    period = with_period(model, series).period
    used = ((term.words, getattr(model, name)) for name, term in TERMS.items())
    return (
        listed([say(value, period) for say, value in used if say and value], most)
        or "the mean alone"
    )


def notation(model: ModelSpec, series: Series) -> str:
    """The usual ARIMA(p,d,q)(P,D,Q), with whatever that leaves out."""
    orders, rest = with_period(model, series).orders, model.beyond_orders
    return orders if rest.is_empty else f"{orders} with {terms(rest, series)}"


def answer(analysis: Analysis, left: Analysis) -> Answer:
    """For the model, if any, that turned ``analysis`` into ``left``."""
    tested, verdict = named(analysis.series), left.verdict()
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if not left.model and verdict.rejected:
        text = f"White noise is rejected for {named(left.series)} ({pvalue})."
        return Answer("Not white noise, and no model yet", text, True)
    if not left.model:
        text = f"White noise is not rejected for {named(left.series)} ({pvalue})."
        if left.cycles():
            return verdict_answer(left)
        return Answer("No pattern found, so no model needed", text, False)
    orders, _, more = notation(left.model, analysis.series).partition(" ")
    if orders == "ARIMA(0,0,0)":
        name = "The model"
    else:
        name = f"{orders} plus other terms" if more else orders
    residuals = "steadied residuals" if left.is_standardized else "residuals"
    text = (
        f"For {tested}, a model with {terms(left.model, analysis.series, 5)} leaves "
        f"{residuals} that are {'' if verdict.rejected else 'not '}"
        f"rejected as white noise ({pvalue})."
    )
    if left.cycles() and not verdict.rejected:
        return Answer(f"{name} leaves a cycle", f"{text[:-1]}, but that hold a cycle.", True)
    outcome = "leaves a pattern" if verdict.rejected else "leaves no clear pattern"
    return Answer(f"{name} {outcome}", text, verdict.rejected)


def steps(analysis: Analysis) -> list[str]:
    """What a page must say when its series is not the one in the sidebar."""
    sentences = []
    if analysis.model:
        described = terms(analysis.model, analysis.original.series)
        orders = notation(analysis.model, analysis.original.series).split()[0]
        if orders != "ARIMA(0,0,0)":
            described += f": {orders}"
        sentences.append(
            f"These are the residuals of a model with {described}. {CHOSEN_BY_LOOKING}"
        )
    if analysis.is_standardized:
        sentences.append(STANDARDIZED)
    return sentences


def periods_caution(analysis: Analysis) -> list[str]:
    if not analysis.fit:
        return []
    return [
        "Stretches, windows and blocks do not allow for the fit, so they err toward not rejecting."
    ]


def explained(before: Analysis, after: Analysis) -> str:
    values = before.series.values[-after.nobs :]
    share = 1 - np.nanvar(after.series.values) / np.nanvar(values)
    if share < 0:
        return "The residuals vary more than the series does."
    return f"The model explains {percent(share)} of the variance."
