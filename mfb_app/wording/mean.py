"""The mean, which no test of autocorrelation looks at."""

from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import vocabulary
from mfb_app.data.preparing.forecast_pairs import is_forecast
from mfb_app.phrases import capitalised, interval


def expects_zero(analysis: Analysis) -> bool:
    series = analysis.series
    if series.changes or series.are_errors:
        return True
    return series.quantity == "values" and bool(vocabulary.words(series.column) & vocabulary.CHANGE)


def is_off_zero(analysis: Analysis) -> bool:
    """Whether it is clearly not the zero that a reader would expect."""
    _, low, high = analysis.mean
    return expects_zero(analysis) and not low <= 0 <= high


def clause(analysis: Analysis, remark: str = "") -> str:
    """``remark`` goes after the interval, within its brackets."""
    series = analysis.series
    what = "errors" if series.are_errors else series.changes or "values"
    if series.are_errors and series.minus and not is_forecast(series.minus):
        what = "differences"
    size = interval(*analysis.mean, "%" if series.unit.in_percent else "", remark)
    return f"the {what} {'averages' if what == 'growth' else 'average'} {size}"


def sentence(analysis: Analysis) -> str:
    """Empty where it says nothing: a fit sets it, and a level with a pattern has no one mean."""
    series = analysis.series
    if (
        series.unit.has_later_steps
        or series.unit.is_angle
        or (analysis.rejected and not expects_zero(analysis))
    ):
        return ""
    text = capitalised(
        clause(analysis, f", with {100 - 100 * analysis.settings.level:g}% confidence")
    )
    if not is_off_zero(analysis):
        return text + (", which cannot be told from zero." if expects_zero(analysis) else ".")
    if series.minus and series.are_errors:
        return f"{text}: {series.minus} runs {'low' if analysis.mean[0] > 0 else 'high'}."
    if series.are_errors:
        return f"{text}, so they are biased."
    return f"{text}, which is clearly {'above' if analysis.mean[0] > 0 else 'below'} zero."
