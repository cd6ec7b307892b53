"""When a pattern was there, or that it was there all along."""

from dataclasses import dataclass

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.timing import Timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import capitalised, named, p_equals, stretch
from mfb_app.wording.answer import Answer
from mfb_core.patterns import Episode, Lag, Slow, Trend

# A stretch with more of the series than this says nothing about when.
_MOST_OF_IT = 0.6
# The least differences worth a sentence: of correlations, and of a pattern's relative strength.
_CORRELATIONS, _STRENGTHS = 0.05, 0.2


@dataclass(frozen=True)
class _When:
    headline: str
    #: The start of a sentence.
    lead: str
    more: str = ""
    #: The stretch that is named: its first position, and the one after its last.
    span: tuple[int, int] | None = None
    #: Whether a change over time was shown.
    found: bool = False


def answer(timing: Timing, analysis: Analysis) -> Answer:
    when = _when(timing, analysis)
    return Answer(when.headline, f"In {named(analysis.series)}, {when.lead}.", when.found)


def more(timing: Timing, analysis: Analysis) -> str:
    """What follows the answer."""
    return _when(timing, analysis).more


def sentence(timing: Timing, analysis: Analysis) -> str:
    when = _when(timing, analysis)
    return f"{capitalised(when.lead)}. {when.more}".strip()


def located(timing: Timing, analysis: Analysis) -> tuple[int, int] | None:
    """The stretch, if it is worth naming and shading."""
    return _when(timing, analysis).span


def _when(timing: Timing, analysis: Analysis) -> _When:
    location, pattern = timing.location, timing.pattern
    if pattern is None:
        if location.pvalue <= analysis.settings.level:
            diluted = (
                "" if analysis.rejected else "Over the whole series, it is too diluted to show."
            )
            return _correlated(location, analysis, diluted, True)
        pvalue = p_equals(location.pvalue, location.draws)
        lead = f"no stretch of any length shows a correlation at lag {location.lag} ({pvalue})"
        return _When("No period stands out", lead)
    first = findings.of(analysis)[0]
    if timing.evenness:
        return _by_strength(timing, timing.evenness, first.name, analysis)
    if isinstance(pattern, Trend):
        lead = f"the first finding, {first.name}, spans the whole series"
        return _When("A trend over the whole series", lead, first.detail, found=True)
    lead = f"the first finding, {first.name}, is itself the change"
    if isinstance(pattern, Episode):
        span = pattern.length, pattern.stop
        return _When("One episode stands out", lead, first.detail, span, True)
    return _When(first.title, lead, first.detail, found=True)


def _by_strength(timing: Timing, varies: mfb.Evenness, name: str, analysis: Analysis) -> _When:
    location, level = timing.location, analysis.settings.level
    even, changes = p_equals(varies.pvalue, varies.draws), varies.pvalue <= level
    assert timing.pattern
    gain = np.sign(timing.pattern.coefficient) * (location.autocorrelation - location.elsewhere)
    short = location.stop - location.start <= _MOST_OF_IT * analysis.nobs
    stronger = isinstance(timing.pattern, Lag | Slow) and gain >= _CORRELATIONS
    if stronger and location.pvalue <= level and (changes or short):
        remark = (
            f"There are signs that its strength changes over time ({even})."
            if changes
            else f"That difference could be chance ({even}), so the pattern may well be spread "
            "evenly over time."
        )
        return _correlated(location, analysis, remark, changes)
    if not changes:
        lead = f"{name} is spread evenly over time, as far as can be told: no stretch has clearly"
        return _When("No clear change over time", f"{lead} more or less of it ({even})")
    if not abs(varies.inside - varies.outside) >= _STRENGTHS:
        slight = f"Its strength does change ({even}), but by less than a fifth."
        return _When("About as strong throughout", f"{name} is about as strong throughout", slight)
    way = "stronger" if varies.inside > varies.outside else "weaker"
    when = f"{way} from {stretch(analysis.series, varies.start, varies.stop)}"
    sizes = (
        f"There it has {varies.inside:z.1f} times its average strength, and in the rest "
        f"{varies.outside:z.1f} times."
    )
    lead = f"{name} is {when} than in the rest ({even})"
    return _When(capitalised(when), lead, sizes, (varies.start, varies.stop), True)


def _correlated(location: mfb.Location, analysis: Analysis, remark: str, timing: bool) -> _When:
    inside, rest = location.autocorrelation, location.elsewhere
    kind, span = "momentum" if inside > 0 else "reversal", (location.start, location.stop)
    when, pvalue = stretch(analysis.series, *span), p_equals(location.pvalue, location.draws)
    stronger = np.sign(inside) * (inside - rest) >= _CORRELATIONS
    lead = (
        f"{kind} at lag {location.lag} {'is clearest' if stronger else 'shows'} from {when}, with "
        f"a correlation of {inside:.2f}"
    )
    if stronger:
        lead += f" against {rest:z.2f} in the rest"
    tried = f"For that stretch {pvalue}, allowing for every one tried."
    headline = f"{kind.capitalize()} from {when}" if timing else "No clear change over time"
    return _When(headline, lead, f"{tried} {remark}".strip(), span, timing)
