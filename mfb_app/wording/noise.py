"""What kind of noise it is, and what averaging buys."""

from mfb_app.analysis import side_checks
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.averaging import averaging_chart
from mfb_app.charts.style import Chart
from mfb_app.findings import noise
from mfb_app.findings.finding import with_unit
from mfb_app.phrases import duration

AVERAGING = "The averaging curve"
AVERAGING_READING = (
    "The overlapping Allan deviation is how far the mean of one stretch typically lies from the "
    "next, over √2. White noise's follows the dashed line, pink noise's is flat, and that of a "
    "trend or a wandering level rises."
)
RATIOS = "Variance ratios"
RATIOS_READING = (
    "Lo and MacKinlay's ratio is the variance of a sum of so many values, over white noise's. It "
    "is above 1 for momentum, and below it for reversal. The z allows for changing volatility, and "
    "each p-value holds for its horizon alone."
)


def worth(analysis: Analysis) -> str:
    found, series = analysis.told.decomposition(), analysis.told.series
    text = noise.worth(found, series)
    # Faint slow noise hardly moves the likelihood, and yet it decides what a mean is worth.
    has_a_worth = text and found.colour.effective_nobs is not None
    if has_a_worth and (floor := side_checks.floor_of_the_remainder(analysis.told)):
        text += (
            f" They may be worth far fewer, since means over more than "
            f"{duration(floor, series.spacing, 4)} are no steadier."
        )
    return text


def chart(analysis: Analysis) -> Chart:
    curve, holds = side_checks.averaging(analysis.told), 100 - 100 * analysis.settings.level
    return averaging_chart(curve, analysis.told.series, f"{holds:g}%")


def averaging(analysis: Analysis) -> str:
    series, curve = analysis.told.series, side_checks.averaging(analysis.told)
    at = -1 if curve.floor is None else curve.floor
    time = duration(curve.lengths[at], series.spacing, 4)
    first, there = (with_unit(curve.deviation[one], series) for one in (0, at))
    shortest = (
        "single values" if curve.lengths[0] == 1 else duration(curve.lengths[0], series.spacing, 4)
    )
    if at == 0:
        return (
            f"Averaging does not help: the Allan deviation is {first} for {shortest}, and "
            "longer means are not clearly steadier."
        )
    lead = f"Averaging stops helping at about {time}"
    if curve.floor is None:
        lead = f"Averaging has not clearly stopped helping by {time}, the longest time tried"
    return f"{lead}: the Allan deviation is {there} there, against {first} for {shortest}."
