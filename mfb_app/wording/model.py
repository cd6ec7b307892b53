"""A model's terms, and what the later steps mean for a reader."""

from mfb_app.analysis.model_terms import Model, period_of
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.data.notes import items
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
    parts = {
        f"AR({model.ar})": model.ar,
        f"AR at lag {listed(items(model.ar_lags))}": model.ar_lags,
        f"MA({model.ma})": model.ma,
        f"seasonal AR({model.seasonal_ar}) at lag {period}": model.seasonal_ar,
        f"seasonal MA({model.seasonal_ma}) at lag {period}": model.seasonal_ma,
        f"a difference at lag {period}": model.seasonal_difference,
        f"{period} seasonal means": model.seasonal_means,
        f"means through the {listed([*model.calendar_means])}": model.calendar_means,
        "a trend" + f" of degree {model.trend}" * (model.trend > 1): model.trend,
        _one_or_more("cycle", "of", model.cycles): model.cycles,
        _one_or_more("shift", "at", model.shifts): model.shifts,
        f"a regression on {listed([*model.regressors])}": model.regressors,
    }
    return listed([text for text, used in parts.items() if used], 12) or "the mean alone"


def _one_or_more(noun: str, link: str, text: str) -> str:
    return f"{f'{noun}s' if len(items(text)) > 1 else f'a {noun}'} {link} {listed(items(text))}"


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
    share = 1 - after.series.values.var() / values.var()
    if share < 0:
        return "The residuals vary more than the series does."
    return f"The model explains {percent(share)} of the variance."
