"""When a pattern was there, or that it was there all along."""

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.timing import Timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import capitalised, p_equals, stretch
from mfb_core.patterns import Trend

# A stretch with more of the series than this says nothing about when.
_MOST_OF_IT = 0.6


def located(found: Timing, analysis: Analysis) -> mfb.Location | None:
    """The stretch, if it is worth naming and shading."""
    return found.location if _stands_out(found, analysis) else None


def _stands_out(found: Timing, analysis: Analysis) -> bool:
    location = found.location
    if location.pvalue > analysis.settings.level or (found.pattern and not found.evenness):
        return False
    if found.evenness is None or found.evenness.pvalue <= analysis.settings.level:
        return True
    return location.stop - location.start <= _MOST_OF_IT * location.nobs


def sentence(found: Timing, analysis: Analysis) -> str:
    series, location, pattern = analysis.series, found.location, found.pattern
    where = _located(location, analysis) if _stands_out(found, analysis) else ""
    if pattern is None:
        if not where:
            return (
                f"No stretch of any length shows a correlation at lag {location.lag} "
                f"({p_equals(location.pvalue, location.draws)})."
            )
        return where + " Over the whole series, it is too diluted to show." * (
            not analysis.rejected
        )
    first = findings.of(analysis)[0]
    name = first.name
    if found.evenness is None:
        lasting = (
            "runs through the whole series"
            if isinstance(pattern, Trend)
            else "is itself the change"
        )
        return f"The finding, {name}, {lasting}. {first.detail}"
    even = p_equals(found.evenness.pvalue, found.evenness.draws)
    if found.evenness.pvalue > analysis.settings.level:
        if where:
            return (
                f"{where} That difference could be chance ({even}), so the pattern may well be "
                "spread evenly over time."
            )
        return (
            f"{capitalised(name)} is spread evenly over time, as far as can be told: no stretch "
            f"has clearly more or less of it ({even})."
        )
    if where:
        return f"{where} There are signs that its strength changes over time ({even})."
    varies = found.evenness
    return (
        f"The strength of {name} changes over time ({even}): it is "
        f"{'stronger' if varies.inside > varies.outside else 'weaker'} from "
        f"{stretch(series, varies.start, varies.stop)} than in the rest."
    )


def _located(location: mfb.Location, analysis: Analysis) -> str:
    rest = (
        "" if np.isnan(location.elsewhere) else f", against {location.elsewhere:z.2f} in the rest"
    )
    return (
        f"{'Momentum' if location.autocorrelation > 0 else 'Reversal'} at lag {location.lag} is "
        f"clearest from {stretch(analysis.series, location.start, location.stop)} "
        f"({p_equals(location.pvalue, location.draws)}, allowing for every stretch tried). The "
        f"correlation there is {location.autocorrelation:.2f}{rest}."
    )
