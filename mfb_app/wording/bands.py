"""Which bands stand out, and how that squares with the verdict and its findings."""

from itertools import groupby

import numpy as np

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.data.notes import counted
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.findings.rhythm import RhythmFinding
from mfb_app.phrases import (
    band_span,
    capitalised,
    figure,
    listed,
    named,
    with_article,
)
from mfb_app.wording import horizon
from mfb_app.wording.answer import Answer
from mfb_core.util import Mask
from mfb_core.wavelets import BandReading, read_bands


def title(series: Series) -> str:
    return "Variance by frequency" if series.spacing.hertz else "Variance by cycle length"


def reading(analysis: Analysis, scale: int) -> str:
    """How to read the chart, in plain words."""
    speed = "low to high frequencies" if analysis.series.spacing.hertz else "slow to fast swings"
    opening = f"Each bar is one band's share of the variance, from {speed}."
    text = (
        f"{opening} White noise gives every band 1/{2**scale}, the dashed line, and strays outside "
        f"the grey range only {analysis.settings.percent} of the time."
    )
    if analysis.series.horizon > 1:
        return f"{opening} {horizon.not_flat(analysis.series)}"
    envelope = analysis.envelope(scale)
    if read_bands(analysis.series.values, envelope).leakage.any():
        return f"{text} Hatched bars are outside it; dotted ones only echo another band."
    return f"{text} Hatched bars are outside it." if envelope.outside.any() else text


def papers_terms(scale: int) -> str:
    return f"In the paper's terms, these are the MODWPT variance ratios at scale m = {scale}."


def answer(analysis: Analysis, scale: int) -> Answer:
    bands, series = analysis.envelope(scale), analysis.series
    truth, opening = read_bands(series.values, bands), f"In {named(series)}"
    if rhythms := findings.rhythms(analysis):
        return Answer(*_of_rhythms(rhythms, bands, truth, series), True)
    if series.horizon > 1:
        return Answer("These bands are not expected to be flat", horizon.not_flat(series), False)
    if not (count := int(bands.outside.sum())):
        text = f"{opening}, all {2**scale} equal bands lie within the range of white noise"
        if analysis.rejected:
            text += ", but the verdict finds a pattern that they cannot show"
        return Answer("No band stands out", f"{text}.", False)
    text = f"{opening}, {_where(bands, truth, series.spacing)}."
    if not analysis.rejected:
        stand = "stands out" if count == 1 else "stand out"
        return Answer(f"{counted(count, 'band')} {stand}, perhaps by chance", text, False)
    return Answer(_headline(bands, truth, series.spacing), text, True)


def sentence(
    analysis: Analysis, scale: int, *, octaves: bool = True, is_answered: bool = False
) -> str:
    """About the equal bands of one scale and, where they are shown too, its octave bands.

    Where the page ``is_answered`` already, the answer is not repeated.
    """
    bands, series = analysis.envelope(scale), analysis.series
    truth, names = (
        read_bands(series.values, bands),
        listed([f.name for f in findings.of_tested(analysis)]),
    )
    if not bands.outside.any():
        return _none_outside(analysis, scale, names, octaves)
    count, leaking = int(bands.outside.sum()), int(truth.leakage.sum())
    text = f"{count} of the {2**scale} bars {'lies' if count == 1 else 'lie'} outside the range."
    rhythms = findings.rhythms(analysis)
    if rhythms and not is_answered:
        text = f"{_of_rhythms(rhythms, bands, truth, series)[1]} {text}"
    elif not is_answered:
        text = f"{capitalised(_where(bands, truth, series.spacing))}. {text}"
    if leaking:
        text += (
            f" {leaking} {'is' if leaking == 1 else 'are'} high only by leakage: the wavelet lets "
            "in variance from other frequencies, and the periodogram has no excess there."
        )
    if (bands.outside & (bands.ratios < bands.expected)).any() and not truth.deficit.any():
        text += " Shares add up to one, so an excess in one place makes other bars low."
    if rhythms:
        return text
    if not analysis.rejected:
        return (
            f"{text} That may be chance: the verdict allows for every scale and lag tried, and "
            "does not reject white noise."
        )
    if truth.deficit[0] and series.changes:
        text += " Slow swings go missing like this where changes are taken needlessly."
    return f"{text} That is the trace of {names}, and need not mean a cycle." if names else text


def _none_outside(analysis: Analysis, scale: int, names: str, octaves: bool) -> str:
    series, wide = analysis.series, analysis.envelope(scale, octaves=True)
    text = f"None of the {2**scale} equal bands lies outside the range of white noise."
    if octaves and wide.outside.any():
        where = _where(wide, read_bands(series.values, wide), series.spacing)
        chance = "" if analysis.rejected else " That may be chance."
        return f"{text} Among the octave bands below, {where}.{chance}"
    hidden = any(part.kind == "spike" for part in analysis.decomposition().parts)
    why = "Extreme values drown out" if hidden else "Bands this wide cannot show"
    return f"{text} {why} what was found: {names}." if names else text


def _of_rhythms(
    rhythms: list[RhythmFinding], bands: mfb.BandEnvelope, truth: BandReading, series: Series
) -> tuple[str, str]:
    """The headline and the sentence, where a cycle or a season was found."""
    first, spacing = rhythms[0], series.spacing
    band = _band_of(first.main_frequency, bands)
    span = _spans([[band]], bands, spacing)
    times = bands.ratios[band] / bands.expected[band]
    text = f"In {named(series)}, {first.name} lies in the band of {span}"
    if truth.excess[band]:
        text += f", whose bar is {figure(times, 2)} times white noise's share"
    else:
        text += ", which as a whole holds no excess"
    if others := [rhythm.name for rhythm in rhythms[1:]]:
        text += f"; there {'is' if len(others) == 1 else 'are'} also {listed(others, 3)}"
    own = np.zeros(len(truth.excess), dtype=bool)
    for frequency in (f for rhythm in rhythms for f in rhythm.frequencies):
        own[_band_of(frequency, bands)] = True
    rest = [run for run in _runs(truth.excess, truth, bands) if not own[run].any()]
    if rest:
        text += f"; there is too much variance at {_spans(rest, bands, spacing)} too"
    elif len(first.frequencies) > 1 and len(_runs(truth.excess, truth, bands)) > 1:
        text += "; a shape that is no sine also fills the bands at multiples of its frequency"
    return _rhythm_headline(first, spacing), f"{text}."


def _rhythm_headline(rhythm: RhythmFinding, spacing: Spacing) -> str:
    if rhythm.name.split()[1].endswith("ly"):
        return f"{rhythm.title} stands out"
    label = rhythm.label
    noun = "pattern" if rhythm.kind == "season" else "cycle"
    if spacing.hertz:
        return f"A {noun} at {label} stands out"
    if spacing.unit == "observation":
        return f"A {noun} of {label} stands out"
    return capitalised(
        f"{with_article(label.removesuffix('s').replace(' ', '-', 1))} {noun} stands out"
    )


def _band_of(frequency: float, bands: mfb.BandEnvelope) -> int:
    """Of the two bands at an edge, the higher bar."""
    last = len(bands.ratios) - 1
    sides = np.searchsorted(bands.edges, frequency * np.array([0.9995, 1.0005])) - 1
    return int(max(np.clip(sides, 0, last), key=bands.ratios.__getitem__))


def _runs(which: Mask, truth: BandReading, bands: mfb.BandEnvelope) -> list[list[int]]:
    """Of neighbouring bands, the one that departs most first."""
    runs = [list(run) for is_in, run in groupby(range(len(which)), which.__getitem__) if is_in]
    return sorted(runs, key=lambda run: -abs((truth.shares - bands.expected)[run].sum()))


def _spans(runs: list[list[int]], bands: mfb.BandEnvelope, spacing: Spacing) -> str:
    return listed([band_span(bands.edges[r[0]], bands.edges[r[-1] + 1], spacing) for r in runs], 3)


def _where(bands: mfb.BandEnvelope, truth: BandReading, spacing: Spacing) -> str:
    clauses = [
        f"there is too {amount} variance at {_spans(_runs(which, truth, bands), bands, spacing)}"
        for amount, which in (("little", truth.deficit), ("much", truth.excess))
        if which.any()
    ]
    return "; ".join(clauses) or "no one band holds the excess that the bars show"


def _headline(bands: mfb.BandEnvelope, truth: BandReading, spacing: Spacing) -> str:
    which = truth.deficit if truth.deficit.any() else truth.excess
    if not (runs := _runs(which, truth, bands)):
        return "No one band stands out"
    if len(runs) > 2:
        return "Several bands stand out"
    first, last = runs[0][0], runs[0][-1]
    swings = f"Swings of {_spans(runs[:1], bands, spacing)}"
    if first == 0 or last == len(which) - 1:
        swings = "Slow swings" if first == 0 else "Fast swings"
    return f"{swings} {'are lacking' if truth.deficit.any() else 'stand out'}"


def strongest(bands: mfb.BandRatios, spacing: Spacing) -> str:
    # At scale 1 the two bands mirror each other; rounding must not pick between them.
    band = int(np.argmax(np.abs(bands.robust_z) + 1e-9 * bands.robust_z))
    amount = "much" if bands.robust_z[band] > 0 else "little"
    return f"{band_span(bands.edges[band], bands.edges[band + 1], spacing)} (too {amount} variance)"
