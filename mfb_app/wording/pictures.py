"""The charts that carry the findings' own labels."""

from mfb_app import findings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import correlogram_chart
from mfb_app.charts.spectrum import band_map_chart, spectrum_chart
from mfb_app.charts.style import Chart
from mfb_app.wording import timing

SPECTRUM, THROUGH_TIME = "The spectrum", "The bands through time"
SPECTRUM_READING = (
    "The thin line is the periodogram, averaged where its points crowd. The thick one is the "
    "fitted noise, and the dashed one white noise. What was found is labelled. Other single peaks "
    "are mostly chance."
)
CORRELOGRAMS_READING = (
    "A partial autocorrelation is what a lag adds to those before it. It is zero beyond an "
    "autoregression's order, as the autocorrelation is beyond a moving average's. "
    "The robust band allows for changing "
    "volatility. About {} of white noise's bars cross it by chance."
)
THROUGH_TIME_READING = (
    "Each band's share within a stretch, against the 1× of white noise. What was found is "
    "outlined. The rest is a picture, not a test: white noise is patchy too."
)
# With fewer bands, a cycle's would be too wide to show it.
_LEAST_SCALE = 3


def spectrum(analysis: Analysis) -> Chart:
    series = analysis.series
    found, periods = analysis.decomposition(), findings.periods(analysis)
    return spectrum_chart(series.values, series, found, periods)


def correlograms(analysis: Analysis) -> dict[str, Chart]:
    """By their titles."""
    found, spacing = analysis.correlogram(), analysis.series.spacing
    return {
        "Correlogram": correlogram_chart(found, spacing, 360),
        "Partial correlogram": correlogram_chart(found, spacing, 360, partial=True),
    }


def through_time(analysis: Analysis, scale: int | None = None) -> Chart:
    if scale is None:
        scale = min(max(analysis.shown_scale, _LEAST_SCALE), analysis.max_scale)
    return band_map_chart(analysis.band_map(scale), analysis.series, timing.outlines(analysis))
