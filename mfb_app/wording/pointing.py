"""What is said of a stretch or a band that the user points at, and the marks on the series."""

import numpy as np

from mfb_app import findings
from mfb_app.analysis.pointing import Component, Stretch
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import beside_whole_chart
from mfb_app.charts.series import Marks, marked_chart
from mfb_app.charts.style import Chart
from mfb_app.data import Series
from mfb_app.findings.finding import Finding
from mfb_app.phrases import band_span, listed, p_equals, percent, stretch

CHOSEN_BY_EYE = (
    "If you chose this stretch by eye, because it looks unusual, its p-value is too small."
)
BESIDE_WHOLE = "The stretch's bands, beside the whole series'"
# With more turns than this, a line that follows a season or a cycle would hide the data.
_MOST_TURNS = 40


def stretch_sentence(pointed: Stretch) -> str:
    part, whole = pointed.part.verdict(), pointed.whole.verdict()
    dates = stretch(pointed.whole.series, pointed.start, pointed.stop)
    text = (
        f"From {dates} ({part.nobs:,} values), white noise is "
        f"{'rejected' if part.rejected else 'not rejected'} ({p_equals(part.pvalue, part.draws)})"
    )
    if names := [finding.name for finding in findings.of(pointed.part)]:
        text += f", {'with' if part.rejected else 'but there is'} {listed(names)}"
    return f"{text}. For the whole series, {p_equals(whole.pvalue, whole.draws)}."


def band_name(scale: int, band: int, series: Series) -> str:
    width = 0.5 / 2**scale
    return band_span(band * width, (band + 1) * width, series.spacing)


def component_sentence(component: Component, series: Series) -> str:
    name = band_name(component.scale, component.band, series)
    text = (
        f"The band of {name} holds {percent(component.share)} of the variance, where white noise "
        f"would give it {percent(0.5**component.scale)}. The {2**component.scale} bands' parts add "
        "up to the series."
    )
    return text if component.band == 0 else f"{text} This one is drawn about the mean."


def paragraphs(pointed: Stretch | None, component: Component | None, series: Series) -> list[str]:
    texts = [f"{stretch_sentence(pointed)} {CHOSEN_BY_EYE}"] if pointed else []
    return [*texts, component_sentence(component, series)] if component else texts


def beside_whole(pointed: Stretch, scale: int, height: int = 345) -> Chart:
    scale = min(scale, pointed.part.max_scale)
    part, whole = (side.envelope(scale) for side in (pointed.part, pointed.whole))
    return beside_whole_chart(part, whole, pointed.part.series, height)


def marked(
    analysis: Analysis,
    pointed: Stretch | None = None,
    component: Component | None = None,
    height: int = 224,
    part: Finding | None = None,
) -> Chart:
    """The series with its level and dates; or with the band or the part that is pointed at."""
    if component:
        series, span = analysis.series, (pointed.start, pointed.stop) if pointed else None
        lift = 0.0 if component.band == 0 else float(np.nanmean(series.values))
        name = f"The band of {band_name(component.scale, component.band, series)}"
        return marked_chart(series, Marks(component.values + lift, name, pointed=span), height)
    series, found, told = analysis.told.series, analysis.told.decomposition(), findings.of(analysis)
    span = None
    if pointed:
        start, stop = (
            series.position_of(at, analysis.series) for at in (pointed.start, pointed.stop)
        )
        span = start, stop
    level = found.level if found.path is None else found.path
    line, label = (level, "The level") if np.ptp(level) else (None, "")
    # Without a level to draw, a slow rhythm is what the eye looks for.
    slow = (
        one for one in told if 0 < len(level) <= _MOST_TURNS * one.reach and not one.is_dependence
    )
    if shown := part or (None if label else next(slow, None)):
        label, line = shown.title, level
        if not (shown.is_dependence or shown.part.in_level or shown.kind == "path"):
            line = level + shown.part.effect
    marked_ones = [part] if part else told
    dated = [event.outline for one in marked_ones for event in one.events if event.outline]
    steps = [at for one in marked_ones for at in one.dates]
    return marked_chart(series, Marks(line, label, tuple(dated), tuple(steps), span), height)
