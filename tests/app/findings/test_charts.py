"""Each finding's chart, on a planted pattern."""

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app.analysis import windows
from mfb_app.charts.windows import rolling_chart
from mfb_app.notebook import explain
from tests.samples import analysis_of


def chart(y, frequency=None):
    index = frequency and pd.date_range("2015-01-05", periods=len(y), freq=frequency)
    return explain(pd.Series(y, index), transform="none", draws=99).finding_charts()[0]


@pytest.mark.parametrize(
    ("profile", "frequency", "peak"),
    [([0, 0, 0, 0, 0, 3, 0], "D", "Saturday"), ([0, 0, 3] + [0] * 9, "MS", "April"),
     ([0] * 17 + [4] + [0] * 6, "h", "17:00"), ([0, 0, 3, 0, -1], None, 3)],
)  # fmt: skip
def test_a_seasons_peak_is_drawn_over_its_name(profile, frequency, peak):
    means = chart(cases.season(profile, 840, 0) + 10, frequency).data[0]
    assert means.x[np.argmax(means.y)] == peak
    assert max(means.y) == pytest.approx(10 + max(profile), abs=0.4)
    assert np.mean(means.error_y.array) == pytest.approx(2 / (840 / len(profile)) ** 0.5, rel=0.1)


def test_a_cycle_is_marked_at_its_length_in_the_datas_units():
    figure = chart(cases.sine(13.3, 2, 900, 0), "3h")
    spectrum, *_, mark = figure.data
    assert [spectrum.x[np.argmax(spectrum.y)], *mark.x] == pytest.approx([1 / 13.3] * 2, rel=0.01)
    # The single ordinate is 300, and its bin has a neighbour or two.
    assert 100 < mark.y[0] == max(spectrum.y) < 345
    axis = figure.layout.xaxis
    assert (axis.title.text, axis.type) == ("Cycle length in hours", "log")
    assert dict(zip(axis.ticktext, axis.tickvals, strict=True))["50"] == pytest.approx(3 / 50)
    assert figure.layout.annotations[0].text == "<b>39.9 hours</b>"


def test_a_lags_points_and_line_have_its_slope():
    figure = chart(cases.at_lag(5, -0.5, 3000, 0) + 10, "3h")
    slopes = [np.polyfit(trace.x, trace.y, 1)[0] for trace in figure.data]
    assert slopes == pytest.approx([-0.5, -0.5, 0], abs=0.05)
    assert np.interp(10, figure.data[1].x, figure.data[1].y) == pytest.approx(10, abs=0.1)
    assert figure.layout.xaxis.title.text == "The value 15 hours earlier"


def test_slow_drift_is_drawn_as_the_variance_of_sums():
    y = cases.arma([0.95], [-0.8], 3000, 0)
    band, ratios = chart(y, "3h").data
    steps = round(ratios.x[5] / 3)
    sums = np.convolve(y, np.ones(steps), "valid")
    assert ratios.y[5] == pytest.approx(sums.var() / (steps * y.var()), rel=0.03)
    assert min(band.y) < 1 < max(band.y) < ratios.y[-1]


def test_a_shift_is_drawn_on_its_date():
    level = chart(cases.step(9, 100, 0), "D").data[1]
    jump = 1 + np.diff(level.y).argmax()
    assert pd.Timestamp(level.x[jump], unit="ms") == pd.Timestamp("2015-02-24")


@pytest.mark.parametrize("variant", ["robust", "g"])
def test_rolling_pvalues_pass_the_threshold_just_where_a_window_is_announced(variant):
    y = cases.noise(2000, 0)
    y[900:1100] = cases.at_lag(1, 0.7, 200, 0)
    analysis = analysis_of(y)
    found = windows.rolling(analysis, windows.WindowChoices(100, 20, variant=variant))
    _, pvalues, level, threshold, marked = rolling_chart(analysis.series, found).figure("").data
    assert level.y[0] == 0.05 > threshold.y[0] > 0
    assert (pvalues.y < threshold.y[0]).tolist() == found.unusual.tolist()
    assert (pvalues.y <= 0.05).tolist() == found.rejected.tolist()
    assert 850 < min(marked.x) < max(marked.x) < 1150
    own = mfb.rolling_test(y, 100, 20, variant=variant, draws=199).pvalue
    assert pvalues.y[own > 0.01] == pytest.approx(own[own > 0.01])
