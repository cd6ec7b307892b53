"""A model's terms, and what the later steps mean for a reader."""

from dataclasses import replace

import numpy as np

from mfb_app.analysis.model_terms import TERMS, with_period
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.findings.phases import RHYTHMS
from mfb_app.phrases import listed, named, p_equals, percent
from mfb_app.wording import horizon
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
    period, (rhythms, model) = with_period(model, series).period, _calendar_rhythms(model, series)
    used = ((term.words, getattr(model, name)) for name, term in TERMS.items())
    words = [say(value, period) for say, value in used if say and value]
    return listed([*words, *rhythms], most) or "the mean alone"


def _calendar_rhythms(model: ModelSpec, series: Series) -> tuple[list[str], ModelSpec]:
    """Words for the cycles that make up a calendar period, and the model without those."""
    lengths = {season.name: season.length for season in series.seasons}
    if "year" not in lengths and (year := series.calendar.year):
        lengths["year"] = year
    words, cycles = [], list(model.cycles)
    for name, length in lengths.items():
        turns = {cycle: length / cycle for cycle in cycles}
        own = [
            cycle
            for cycle, count in turns.items()
            if count > 0.5 and abs(count / round(count) - 1) < 0.004
        ]
        if any(round(turns[cycle]) == 1 for cycle in own):
            words.append(f"{RHYTHMS[name]} {'pattern' if len(own) > 1 else 'cycle'}")
            cycles = [cycle for cycle in cycles if cycle not in own]
    return words, replace(model, cycles=tuple(cycles))


def notation(model: ModelSpec, series: Series, *, of_the_level: bool = True) -> str:
    """The usual ARIMA(p,d,q)(P,D,Q), with whatever that leaves out.

    ``of_the_level`` counts the transform's difference in d, as a forecaster would.
    """
    rest = model.beyond_orders
    described = _orders(model, series, of_the_level)
    if of_the_level and series.changes and series.unit.in_percent:
        described += " of the logarithm"
    return described if rest.is_empty else f"{described} with {terms(rest, series)}"


def _orders(model: ModelSpec, series: Series, of_the_level: bool = True) -> str:
    orders = with_period(model, series).orders
    if not (of_the_level and series.changes):
        return orders
    return orders.replace(f",{model.difference:d},", f",{model.difference + 1},", 1)


def answer(analysis: Analysis, left: Analysis) -> Answer:
    """For the model, if any, that turned ``analysis`` into ``left``."""
    tested, verdict = named(analysis.series), left.verdict()
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if not left.model and verdict.horizon > 1:
        return verdict_answer(left)
    if not left.model and verdict.rejected:
        text = f"White noise is rejected for {named(left.series)} ({pvalue})."
        return Answer("Not white noise, and no model yet", text, True)
    if not left.model:
        text = f"White noise is not rejected for {named(left.series)} ({pvalue})."
        if left.cycles():
            return verdict_answer(left)
        if left.series.level_wanders:
            text += " So the last value, with any drift, is as good a forecast as was found."
            return Answer("The level wanders, as a random walk does", text, True)
        return Answer("No pattern found, so no model needed", text, False)
    orders, more = _orders(left.model, analysis.series), not left.model.beyond_orders.is_empty
    if orders == "ARIMA(0,0,0)":
        name = "The model"
    else:
        name = f"{orders} plus other terms" if more else orders
    residuals = "steadied residuals" if left.is_standardized else "residuals"
    text = (
        f"For {tested}, a model with {terms(left.model, analysis.series, 5)} leaves "
        f"{residuals} that are {'' if verdict.rejected else 'not '}"
        f"rejected as white noise ({pvalue})"
    )
    if left.cycles() and not verdict.rejected:
        return Answer(f"{name} leaves a cycle", f"{text}, but that hold a cycle.", True)
    outcome = "leaves a pattern" if verdict.rejected else "leaves no clear pattern"
    return Answer(f"{name} {outcome}", f"{text}.", verdict.rejected)


def steps(analysis: Analysis) -> list[str]:
    """What a page must say when its series is not the one in the sidebar."""
    sentences = []
    if analysis.model:
        described = terms(analysis.model, analysis.original.series)
        series = analysis.original.series
        orders = _orders(analysis.model, series)
        if orders != "ARIMA(0,0,0)":
            described += f": {orders}"
        if series.changes:
            described += ", counting the transform's difference"
        sentences.append(
            f"These are the residuals of a model with {described}. {CHOSEN_BY_LOOKING}"
        )
    if analysis.series.horizon > 1:
        sentences.append(horizon.step(analysis.series))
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
