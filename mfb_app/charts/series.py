"""The series through time."""

from mfb_app.charts.colours import BLUE, GREY, ORANGE
from mfb_app.charts.style import Chart, panels, path, styled, time_axis
from mfb_app.data import Series
from mfb_core.util import Floats


def series_chart(series: Series, height: int = 290) -> Chart:
    return styled([path("", BLUE, series.times, series.values)], height, xaxis=time_axis(series))


def both_series_chart(series: Series) -> Chart:
    """Under the column as read, in which a wrong column or a wrong order shows at once."""
    if series.quantity == "values" or not (read := series.origin.as_read):
        return series_chart(series)
    timeline, values = read.timeline.filled(read.values)
    traces = [
        path("As read", GREY, timeline.times, values, 1.5) | {"yaxis": "y2"},
        path("Tested", BLUE, series.times, series.values),
    ]
    lower, upper = panels([3, 2], 0.06)
    axes = {
        "yaxis": {"title": "Tested", "domain": lower},
        "yaxis2": {"title": "As read", "domain": upper},
    }
    return styled(traces, 400, showlegend=False, xaxis=time_axis(series), **axes)


def fitted_chart(series: Series, fitted: Floats, name: str, height: int = 340) -> Chart:
    """``fitted`` covers the last of the series' values."""
    traces = [
        path("Data", GREY, series.times, series.values),
        path(name, ORANGE, series.times[-len(fitted) :], fitted, 2),
    ]
    return styled(traces, height, xaxis=time_axis(series))
