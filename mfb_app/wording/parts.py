"""The parts as pictures: on the series, in the bands, and one above another."""

import numpy as np

from mfb_app import findings
from mfb_app.analysis.side_checks import remainder_verdict
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.series import stacked_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import Finding
from mfb_app.phrases import p_equals
from mfb_app.wording import horizon
from mfb_core.decomposition import views

STACKED = "The parts, one above another"
_MOST_PANELS = 6
# A part fills a band that holds this share of its variance.
_FILLS = 0.1


def stacked(analysis: Analysis) -> Chart:
    series, found = analysis.told.series, analysis.told.decomposition()
    shown, slight = found.parts[:_MOST_PANELS], found.parts[_MOST_PANELS:]
    panels = [(findings.of_one(part, found, series).title, part.effect) for part in shown]
    if slight:
        panels.append((f"{len(slight)} slight parts", np.sum([p.effect for p in slight], axis=0)))
    return stacked_chart(series, [*panels, ("What is left", found.remainder)])


def of_the_remainder(analysis: Analysis) -> str:
    if (verdict := remainder_verdict(analysis.told)) is None:
        return "The parts leave nothing."
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if verdict.horizon > 1:
        return f"{horizon.clause(verdict, 'what is left')}."
    if verdict.rejected:
        return f"What is left is not white noise ({pvalue})."
    return (
        f"No pattern was found in what is left ({pvalue}). The parts were chosen to fit, so that "
        "is a description and not a test."
    )


def bands_filled(finding: Finding, analysis: Analysis, scale: int) -> list[int]:
    """Those of the tested series' band chart."""
    if finding.is_dependence:
        bands = analysis.envelope(scale)
        return np.flatnonzero(bands.outside & (bands.ratios > bands.expected)).tolist()
    effect = finding.found.remainder if finding.kind == "path" else finding.part.effect
    if finding.series is not analysis.series:
        effect = np.diff(effect)
    shares = views.band_shares(effect, scale)
    return np.flatnonzero(shares >= min(max(_FILLS, 1.5 / len(shares)), shares.max())).tolist()
