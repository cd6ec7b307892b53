"""The series through time."""

from mfb_app.charts.colours import BLUE, GREY, ORANGE
from mfb_app.charts.style import Chart, path, styled, time_axis
from mfb_app.data import Series
from mfb_core.util import Floats


def series_chart(series: Series, height: int = 290) -> Chart:
    return styled([path("", BLUE, series.times, series.values)], height, xaxis=time_axis(series))


def as_read_chart(series: Series) -> Chart:
    """The column before any transform, in which a wrong column or a wrong order shows at once."""
    read = series.as_read
    assert read, "A prepared series keeps its values as read."
    timeline, values = read.timeline.filled(read.values)
    return styled([path("", GREY, timeline.times, values, 1.5)], 190, xaxis=time_axis(series))


def fitted_chart(series: Series, fitted: Floats, name: str, height: int = 340) -> Chart:
    """``fitted`` covers the last of the series' values."""
    traces = [
        path("Data", GREY, series.times, series.values),
        path(name, ORANGE, series.times[-len(fitted) :], fitted, 2),
    ]
    return styled(traces, height, xaxis=time_axis(series))
