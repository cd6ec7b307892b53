"""What each chart draws for a planted series, against figures that are computed here."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import chi2
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf

import mfb_core as mfb
from benchmarks import cases
from mfb_app import wording
from mfb_app.analysis import blocks, comparing, every_test, lessons, timing, windows
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts import bands, pvalues, studies, theory
from mfb_app.charts import series as series_charts
from mfb_app.charts import windows as window_charts
from mfb_app.data import as_table
from mfb_app.recipe import Recipe
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import running
from mfb_app.screening.candidates import table_candidates
from mfb_app.screening.heat_map import screen_map
from tests.samples import analysis_of, series_of

DAYS = pd.date_range("2015-01-05", periods=800)
#: White noise, and then strong momentum.
CHANGING = np.r_[cases.noise(400, 0), cases.at_lag(1, 0.7, 400, 1)]


def traces(chart):
    return {trace.name: trace for trace in chart.figure("").data}


def dates(trace):
    return pd.to_datetime(trace.x, unit="ms")


def shares(y, scale):
    """Each packet's share of the variance, by its definition."""
    centred = y - y.mean()
    return np.square(mfb.modwpt(centred, scale)).sum(axis=1) / (centred @ centred)


def test_the_series_as_read_lies_above_the_changes_that_are_tested():
    levels = 100 + cases.noise(200, 0).cumsum()
    chart = series_charts.both_series_chart(series_of(levels, "D", transform="difference"))
    drawn, layout = traces(chart), chart.figure("").layout
    assert_allclose(drawn["As read"].y, levels)
    assert_allclose(drawn["Tested"].y, np.diff(levels), atol=1e-9)
    assert list(dates(drawn["As read"])) == list(DAYS[:200])
    assert list(dates(drawn["Tested"])) == list(DAYS[1:200])
    assert (drawn["As read"].yaxis, layout.yaxis2.title.text) == ("y2", "As read")
    assert layout.yaxis2.domain[0] > layout.yaxis.domain[1]


def test_a_long_series_keeps_its_extremes_and_its_gap():
    y = cases.noise(9000, 0)
    y[4000], y[6000:6010] = 50, np.nan
    (drawn,) = series_charts.series_chart(series_of(y, "D").on_grid()).figure("").data
    assert len(drawn.y) < 2100
    assert (np.nanmin(drawn.y), np.nanmax(drawn.y)) == pytest.approx((np.nanmin(y), 50))
    assert dates(drawn)[np.nanargmax(drawn.y)] == DAYS[0] + pd.Timedelta(days=4000)
    assert np.isnan(drawn.y).any()


def test_a_fit_is_drawn_over_the_last_values():
    series = series_of(CHANGING, "D")
    drawn = traces(series_charts.fitted_chart(series, 0.5 * CHANGING[:-1], "Prediction"))
    assert_allclose(drawn["Data"].y, CHANGING)
    assert_allclose(drawn["Prediction"].y, 0.5 * CHANGING[:-1])
    assert list(dates(drawn["Prediction"])) == list(DAYS[1:])


def test_a_bar_reaches_its_bands_share_and_is_hatched_only_outside_the_range():
    y = cases.sine(3.2, 0.6, 800, 0)
    analysis = analysis_of(y, "3h")
    envelope = analysis.envelope(2)
    chart = bands.band_chart(envelope, analysis.series)
    drawn = traces(chart)
    within, outside = drawn["Within the range"], drawn["Outside the range"]
    order = np.argsort(np.r_[within.x, outside.x])
    tops = np.add([*within.base, *outside.base], [*within.y, *outside.y])[order]
    assert_allclose(tops, shares(y, 2))
    highest = np.argmax(outside.y)
    assert outside.x[highest] == 1 / 3.2
    assert outside.hovertext[highest].startswith("8 to 12 hours")
    assert (outside.marker.pattern.shape, within.marker.pattern.shape) == ("/", "")
    grey = drawn["95% range of white noise"].y
    upper, lower = grey[:8:2], grey[8:][::-1][::2]
    assert_allclose([lower, upper], [envelope.lower, envelope.upper])
    assert ((tops > upper) | (tops < lower)).tolist() == (order >= len(within.x)).tolist()
    assert set(drawn["White noise"].y) == {0.25}
    assert chart.layout["xaxis"]["ticktext"][2] == "12"


def test_octave_bars_are_multiples_of_white_noises_share():
    analysis = analysis_of(CHANGING)
    envelope = analysis.envelope(2, octaves=True)
    drawn = traces(bands.band_chart(envelope, analysis.series, relative=True))
    assert set(drawn["White noise"].y) == {1}
    slowest = drawn["Outside the range"]
    assert slowest.base[0] + slowest.y[0] == pytest.approx(4 * shares(CHANGING, 2)[0])


def test_each_side_of_a_comparison_is_drawn_under_its_own_name():
    found = comparing.compared(analysis_of(CHANGING, "D"), str(DAYS[400].date()))
    chart = bands.comparison_chart(found)
    drawn = traces(chart)
    before, after = drawn["before 2016-02-09"], drawn["from 2016-02-09 on"]
    assert_allclose(before.y, shares(CHANGING[:400], 2), atol=0.01)
    assert_allclose(after.y, shares(CHANGING[400:], 2), atol=0.01)
    assert (before.x < after.x).all()
    assert chart.layout["annotations"][0]["x"] == 1 / 16


def test_the_map_of_bands_is_brightest_where_and_when_the_cycle_is():
    y = cases.noise(800, 0)
    y[500:700] += 3 * np.sin(2 * np.pi * np.arange(200) / 3.2)
    analysis = analysis_of(y, "D")
    (cells,) = (figure := wording.pictures.through_time(analysis, 2).figure("")).data
    band, stretch = np.unravel_index(np.argmax(cells.z), np.shape(cells.z))
    assert cells.y[band] < 1 / 3.2 < cells.y[band + 1]
    assert DAYS[490] < dates(cells)[stretch] < DAYS[700]
    assert_allclose(np.mean(cells.z, axis=0), 1)
    (outline,) = figure.layout.shapes
    assert outline.y0 < 1 / 3.2 < outline.y1
    days = (np.array([outline.x0, outline.x1]) - cells.x[0]) / 86_400_000
    assert days == pytest.approx([500, 700], abs=5)
    assert figure.layout.annotations[0].text == "<b>3.2 days</b>"


def test_the_correlograms_bars_are_statsmodels():
    analysis = analysis_of(CHANGING, "D")
    chart = bands.correlogram_chart(analysis.correlogram(), analysis.series.spacing)
    bars, usual, _, robust, mirrored = chart.figure("").data
    assert_allclose(bars.y, acf(CHANGING, nlags=len(bars.y))[1:])
    assert (bars.x[0], chart.layout["xaxis"]["title"]["text"]) == (1, "Lag, in days")
    assert (usual.name, usual.y[0]) == ("Usual band", pytest.approx(1.96 / 800**0.5, rel=1e-3))
    assert_allclose(robust.y, -mirrored.y)


def test_each_pvalue_stands_at_its_test_and_scale():
    y = cases.at_lag(1, 0.08, 400, 3)
    rows = every_test.unchecked_rows(analysis_of(y, max_scale=2))
    for variant in mfb.VARIANTS:
        figure = pvalues.pvalue_chart(rows, 0.05, variant).figure("")
        drawn = {trace.name: trace for trace in figure.data}
        for name, test in ((f"MFB {variant}", mfb.mfb_test), (f"GSM {variant}", mfb.gsm_test)):
            expected = [test(y, scale, variant=variant, draws=199).pvalue for scale in (1, 2)]
            assert_allclose(drawn[name].y, expected)
            assert drawn[name].x == (1, 2)
    assert [t.name for t in figure.data if t.visible != "legendonly"] == ["MFB e", "GSM e", "AQ"]
    others = [drawn[f"Ljung-Box, {lags} lags"].y[0] for lags in (5, 10, 20)]
    assert_allclose(others, acorr_ljungbox(y, [5, 10, 20])["lb_pvalue"])
    assert_allclose(drawn["AQ"].y, mfb.aq_test(y).pvalue)
    assert figure.layout.shapes[0].y0 == 0.05


def test_a_block_is_marked_as_rejected_only_where_the_pattern_is():
    analysis = analysis_of(CHANGING)
    found = blocks.tested(analysis, blocks.BlockChoices("equal"), single_tests=False)
    drawn = traces(window_charts.blocks_chart(found, 0.05))
    passed = drawn["Not rejected, allowing for their number"]
    assert drawn["Rejected"].x == ("401 to 600", "601 to 800")
    assert passed.x == ("1 to 200", "201 to 400")
    assert passed.y[0] == mfb.diagnose(CHANGING[:200], draws=199).pvalue


def test_windows_are_drawn_at_their_middles_with_their_own_correlation_and_volatility():
    analysis = analysis_of(CHANGING, "D")
    found = windows.rolling(analysis, windows.WindowChoices(100, 100))
    path = timing.signed_path(analysis, 100, 100)
    drawn = traces(window_charts.windows_detail_chart(analysis.series, found, path))
    parts = CHANGING.reshape(8, 100)
    assert_allclose(drawn["Correlation at lag 1"].y, [acf(p)[1] for p in parts], atol=0.03)
    assert_allclose(drawn["Volatility"].y, parts.std(axis=1), rtol=0.01)
    assert list(dates(drawn["Volatility"])) == list(DAYS[50::100])


def test_a_screens_map_has_a_row_a_series_with_the_strongest_on_top():
    table = as_table(
        pd.DataFrame({"calm": cases.noise(600, 1), "wave": cases.sine(3.5, 1, 600, 0)})
    )
    settings = Settings(draws=199)
    rows = running.screen(table_candidates(table), Recipe(settings=settings))
    figure = screen_map(screen_rows.band_rows(rows, settings)).figure("")
    (cells,) = figure.data
    assert figure.layout.yaxis.ticktext == ("wave", "calm")
    band = np.argmax(cells.z[0])
    assert cells.x[band] < 1 / 3.5 < cells.x[band + 1]
    assert (cells.text[0][band], set(cells.text[1])) == ("▲", {""})


def test_a_lessons_filters_spectrum_and_shares():
    gains = mfb.squared_gains(lessons.FREQUENCIES, 1)
    drawn = traces(theory.split_chart(1, gains, octaves=False))
    assert_allclose(drawn["Band 0"].y, np.cos(np.pi * drawn["Band 0"].x) ** 2, atol=1e-12)
    assert drawn[""].text == ("series", "slow", "fast")
    spectrum = traces(theory.spectrum_chart(mfb.ar_spectrum([0.5], lessons.FREQUENCIES)))
    assert spectrum["True spectrum"].y[[0, -1]] == pytest.approx([3, 1 / 3])
    y = cases.at_lag(1, 0.5, 500, 0)
    shape = traces(theory.shape_chart(lessons.ar_shape([0.5], y, 1)))
    assert shape["True"].y == pytest.approx([1.5, 1.5, 0.5, 0.5])
    assert_allclose(shape["One sample"].y, 2 * shares(y, 1))


def test_a_studys_charts_show_its_rates_under_their_tests():
    tests = [mfb.TestSpec("mfb", "g", 2), mfb.TestSpec("ljung_box", lags=5)]
    study = mfb.study("N4", 100, tests, reps=200)
    drawn = traces(studies.size_chart(study, {"Ljung-Box, 5 lags": 0.2}))
    simulated, paper = drawn["Simulated, ± 2 errors"], drawn["In the paper"]
    assert simulated.y == ("MFB g, scale 2", "Ljung-Box, 5 lags")
    assert_allclose(simulated.x, (study.null_pvalues <= 0.05).mean(axis=1))
    assert (paper.y, paper.x) == (("Ljung-Box, 5 lags",), (0.2,))
    (histogram,) = studies.pvalue_histogram(study, 1).figure("").data
    assert (histogram.y[0], sum(histogram.y)) == pytest.approx((simulated.x[1], 1))


def test_power_is_drawn_against_the_coefficient_that_makes_it():
    curves = traces(studies.power_curve_chart(lessons.power_curves(5, 100, 100, 0, None), "mfb"))
    # Haar's filters reach lag 5 from scale 3 on.
    assert curves["Scale 3"].y[-1] > 0.8 > 0.3 > curves["Scale 2"].y[-1]
    assert curves["Scale 3"].y[curves["Scale 3"].x.index(0)] < 0.15
    study = lessons.power_map("A2", 100, 100, 0, None)
    figure = studies.power_map_chart(study, 3).figure("")
    listed = [(beta1, beta2) for beta1 in lessons.BETAS for beta2 in lessons.BETAS]
    assert figure.data[0].z[-1][3] == 100 * study.adjusted_power[listed.index((0.3, 0)), 3] > 50
    assert figure.data[0].z[3][3] < 15
    assert (figure.layout.yaxis.title.text, figure.data[0].y[-1]) == ("β1", 0.3)


def test_a_windows_own_pvalue_is_its_statistics_tail():
    analysis = Analysis(series_of(CHANGING), Settings(draws=199))
    found = windows.rolling(analysis, windows.WindowChoices(100, 100, "ljung_box"))
    drawn = traces(window_charts.rolling_chart(analysis.series, found))
    statistic = acorr_ljungbox(CHANGING[:100], [10])["lb_stat"].item()
    assert drawn["p-value of a window"].y[0] == pytest.approx(chi2.sf(statistic, 10))
    assert_allclose(drawn["Series"].y, CHANGING)
