"""The verdict on errors of forecasts that were made several steps ahead."""

import mfb_core as mfb
from mfb_app.data import Series
from mfb_app.phrases import p_equals

# With fewer values than this for each step of the horizon, even a plain pattern is seldom found.
_VALUES_A_STEP = 20


def is_too_short(verdict: mfb.Diagnosis) -> bool:
    """Whether a verdict that finds nothing could hardly have found anything."""
    has_few = verdict.nobs < _VALUES_A_STEP * verdict.horizon
    return verdict.horizon > 1 and has_few and not verdict.rejected


def in_brief(verdict: mfb.Diagnosis) -> str:
    if is_too_short(verdict):
        return "Too short to show a pattern"
    return f"{'A pattern' if verdict.rejected else 'No pattern found'} beyond the horizon"


def clause(verdict: mfb.Diagnosis, tested: str) -> str:
    found = "Correlation is found" if verdict.rejected else "No correlation is found"
    return f"{found} from lag {verdict.horizon} on for {tested} ({p_equals(verdict.pvalue, None)})"


def what_could_be_seen(verdict: mfb.Diagnosis) -> str:
    """For a verdict that finds nothing."""
    horizon, (low, high) = verdict.horizon, verdict.autocorrelation_range
    seen = f"correlation at lag {horizon} could lie anywhere between {low:z.2f} and {high:z.2f}"
    if not is_too_short(verdict):
        return f"A weak pattern can go unseen: the {seen}."
    return (
        f"That says little, since {verdict.nobs:,} values are too few at a horizon of {horizon}, "
        f"which takes about {_VALUES_A_STEP * horizon:,}: the {seen}."
    )


def not_flat(series: Series) -> str:
    return (
        f"At a horizon of {series.horizon}, the bands are not expected to be flat: even sound "
        "errors overlap, which raises the slow ones."
    )


def step(series: Series) -> str:
    return (
        f"These forecasts were made {series.horizon} steps ahead, so only lags from "
        f"{series.horizon} on count in the verdict. The bands, the single tests and the rolling "
        "windows take every lag, and may reject sound errors."
    )
