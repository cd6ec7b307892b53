"""Which bands stand out, and how that squares with the verdict and its findings."""

from itertools import groupby

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data.notes import counted
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.phrases import band_span, capitalised, listed, named
from mfb_app.wording.answer import Answer
from mfb_core.patterns import Cycle, IrregularCycle, Seasonal

TITLE = "Variance by cycle length"


def reading(analysis: Analysis, scale: int) -> str:
    """How to read the chart, with the paper's name for it."""
    return (
        f"MODWPT variance ratios against 1/2^m, at scale m = {scale}. White noise gives each band "
        f"1/{2**scale} of the variance, and puts any bar outside the grey range only "
        f"{analysis.settings.percent} of the time."
    )


def answer(analysis: Analysis, scale: int) -> Answer:
    bands, tested = analysis.envelope(scale), named(analysis.series)
    if not (count := int(bands.outside.sum())):
        text = f"In {tested}, all {2**scale} equal bands lie within the range of white noise"
        if analysis.rejected:
            text += ", but the verdict finds a pattern that they cannot show"
        return Answer("No band stands out", f"{text}.", False)
    stand = "stands out" if count == 1 else "stand out"
    headline = f"{count} of {2**scale} bands {stand}"
    if not analysis.rejected:
        headline = f"{counted(count, 'band')} {stand}, perhaps by chance"
    return Answer(
        headline, f"In {tested}, {_runs(bands, analysis.series.spacing)}.", analysis.rejected
    )


def sentence(analysis: Analysis, scale: int, *, octaves: bool = True) -> str:
    """About the equal bands of one scale and, where they are shown too, its octave bands."""
    bands, wide = analysis.envelope(scale), analysis.envelope(scale, octaves=True)
    octave_outside = octaves and wide.outside.any()
    series, patterns = analysis.series, analysis.patterns()
    names = listed([finding.name for finding in findings.of(analysis)])
    repeating = any(isinstance(pattern, Cycle | IrregularCycle | Seasonal) for pattern in patterns)
    if not bands.outside.any():
        text = f"None of the {2**scale} equal bands lies outside the range of white noise."
        if octave_outside:
            text += f" Among the octave bands below, {_runs(wide, series.spacing)}."
    elif repeating:
        # Harmonics and leakage put a repeating shape into bands where no cycle is.
        count = int(bands.outside.sum())
        return (
            f"{counted(count, 'band')} of {2**scale} {'lies' if count == 1 else 'lie'} outside the "
            f"range of white noise. The data show {names}. One repeating shape moves several "
            "bands, through its harmonics and the filter's leakage, so a hatched bar need not be a "
            "cycle of its own."
        )
    else:
        text = f"{capitalised(_runs(bands, series.spacing))}."
    if not (bands.outside.any() or octave_outside):
        hidden = any(pattern.aside for pattern in patterns)
        why = "Extreme values drown out" if hidden else "Bands this wide cannot show"
        return f"{text} {why} what was found: {names}." if names else text
    if not analysis.rejected:
        return (
            f"{text} That may be chance: the verdict allows for every scale and lag tried, and "
            "does not reject white noise."
        )
    return f"{text} That is the trace of {names}, and need not mean a cycle." if names else text


def _runs(bands: mfb.BandEnvelope, spacing: Spacing) -> str:
    runs: dict[float, list[str]] = {1: [], -1: []}
    signs = np.sign(bands.robust_z) * bands.outside
    signed_runs = [list(run) for sign, run in groupby(range(len(signs)), signs.__getitem__) if sign]
    for run in sorted(
        signed_runs, key=lambda run: -abs((bands.ratios - bands.expected)[run].sum())
    ):
        span = band_span(bands.edges[run[0]], bands.edges[run[-1] + 1], spacing)
        runs[signs[run[0]]].append(span)
    return "; ".join(
        f"there is too {'much' if sign > 0 else 'little'} variance at {listed(spans, 3)}"
        for sign, spans in runs.items()
        if spans
    )


def strongest(bands: mfb.BandRatios, spacing: Spacing) -> str:
    # At scale 1 the two bands mirror each other; rounding must not pick between them.
    band = int(np.argmax(np.abs(bands.robust_z) + 1e-9 * bands.robust_z))
    amount = "much" if bands.robust_z[band] > 0 else "little"
    return f"{band_span(bands.edges[band], bands.edges[band + 1], spacing)} (too {amount} variance)"
