"""What a user reads, for series whose answer is known."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from arch.data import core_cpi, sp500

import mfb_core as mfb
from benchmarks import cases, locating
from mfb_app import findings, phrases, tables, wording
from mfb_app.analysis import blocks, every_test, timing, windows
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart
from mfb_app.data import load_example, prepare, read_bytes
from mfb_app.notebook import explain
from tests.samples import analysis_of

NOISE = cases.noise(1400, 0)


def said(analysis):
    return " ".join(finding.sentence for finding in findings.of(analysis))


@pytest.fixture(scope="module")
def wti():
    return Analysis(prepare(load_example("wti")))


@pytest.fixture(scope="module")
def stocks():
    return Analysis(prepare(read_bytes(sp500.load().to_csv().encode(), "sp500.csv")))


@pytest.mark.parametrize(
    ("y", "dated", "pattern"),
    [
        (NOISE + np.resize([0, 0, 0, 0, 0, 3, -2], 1400), "D",
         r"A weekly pattern explains 6\d% .* Saturdays are highest, at 2.\d+ .*Sundays are low"),
        (NOISE[:360] - np.resize([0] * 10 + [3, -3], 360), "MS",
         r"A yearly pattern .* January is highest.* December is lowest"),
        (NOISE - np.resize([0, 0, 0, 0, 0, 2, 2], 1400), "D",
         r"A weekly .* variance. Saturdays and Sundays are lowest, at 1.\d+ below the mean.$"),
        (NOISE + 4 * (pd.date_range("2015-01-05", periods=1400).day == 25), "D",
         r"A monthly pattern .* The 25th is highest, at (3.[6-9]\d*|4) above the mean.$"),
        (NOISE + 2 * np.cos(2 * np.pi * (np.arange(1400) - 15) / 24), "h",
         r"A daily cycle .* swings (1.9|2.0).* highest at 15:00 and lowest at 03:00"),
        (NOISE + np.resize([0, 0, 2, -1], 1400), False,
         r"A pattern .* every 4 .* Position 3 of 4 is highest"),
        (cases.at_lag(12, 0.5, 600, 0), "MS",
         r"Momentum at lag 12.* persist 12 months later.* 0.[45]\d above"),
        (cases.at_lag(1, -0.5, 600, 0), "W",
         r"Reversal at lag 1.* reverse the next week.* 0.[45]\d below"),
        (cases.step(9, 100, 0), "YS", r"A shift up in 2066 .* (8.9|9.\d)\d* higher"),
        (cases.trend(-14, 1400, 0), "D", r"A falling trend .* falls by 0.0(1|099)\d* per day"),
        (cases.arma([0.95], [-0.8], 3000, 0), "B", r"Slow drift.* above the mean, .* above it"),
        (cases.arma([0.85], [-0.98], 3000, 0), "B", r"Slow reversal.* above the mean, .* below it"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)  # fmt: skip
def test_each_kind_of_finding_in_the_datas_words(y, dated, pattern):
    analysis = analysis_of(y, dated)
    assert re.match(pattern, said(analysis))
    assert len(findings.of(analysis)) == 1
    assert findings.of(analysis)[0].chart().figure("").data


def test_the_chart_of_an_episode_follows_both_of_its_ends():
    level = 3.0 * (abs(np.arange(1400) - 600) < 200)
    analysis = analysis_of(NOISE + level)
    for finding in findings.of(analysis):
        drawn = finding.chart().figure("").data[1].y
        assert np.mean(abs(drawn - level) < 0.2) > 0.99
    assert len(findings.of(analysis)) == 1


def test_the_sp500_reverses_and_says_by_how_much(stocks):
    assert said(stocks) == (
        "Reversal at lag 1. Moves tend to reverse the next trading day: after a 1% fall, the next "
        "return averages 0.07% above its usual level. That explains 0.5% of the variance."
    )
    assert wording.verdict.warnings(stocks) == []
    groups = findings.of(stocks)[0].chart().figure("").data[0]
    assert groups.x[0] < 0 < groups.y[0] - groups.y[-1]


def test_co2_residuals_are_rejected_at_lag_52_and_the_correlogram_reaches_it():
    changes = sm.datasets.co2.load_pandas().data["co2"].interpolate().diff().diff(52).dropna()
    analysis = analysis_of(mfb.fit_model(changes, ma=3).residuals, "W")
    assert analysis.scales_verdict().pvalue > 0.05
    assert "The data show reversal at lag 52" in wording.verdict.sentence(analysis)
    assert analysis.correlogram().acf[51] == pytest.approx(-0.51, abs=0.02)


def test_no_band_is_called_a_cycle_and_the_axis_marks_the_calendar():
    analysis = analysis_of(NOISE + 2 * np.sin(2 * np.pi * np.arange(1400) / 24), "h")
    text = wording.bands.sentence(analysis, 5)
    assert re.findall(r"[\d.]+ to [\d.]+ hours", text) == ["21.3 to 32 hours"]
    assert "a daily cycle lies in the band of" in text
    marks = band_chart(analysis.envelope(5), analysis.series).figure("").layout.annotations
    assert {mark.text: 1 / mark.x for mark in marks} == {"day": 24, "week": 168}


@pytest.mark.parametrize(("beta", "span"), [(0.5, "over 4"), (-0.5, "2 to 4")])
def test_an_excess_is_named_and_the_deficit_that_it_makes_is_not(beta, span):
    analysis = analysis_of(cases.at_lag(1, beta, 500, 0))
    text = wording.bands.sentence(analysis, 1)
    assert f"too much variance at {span} observations." in text
    assert "too little" not in text
    ratios = mfb.variance_ratios(analysis.series.values, 1)
    spacing = analysis.series.spacing
    assert wording.bands.strongest(ratios, spacing) == f"{span} observations (too much variance)"


def test_the_opening_example_explains_itself(wti):
    assert wording.verdict.sentence(wti).endswith(
        "No pattern was found at lags up to 512 or in any one cycle, though a weak one can go "
        "unseen: the day-to-day correlation could lie anywhere between -0.05 and 0.02. The returns "
        "average 0.007% (-0.047 to 0.061, with 95% confidence), which cannot be told from zero. "
        "The values themselves are not white noise (p <= 0.001)."
    )
    clustering, ljung_box = wording.verdict.remarks(wti)
    assert clustering.startswith("Volatility clusters")
    assert re.search(r"would reject .* assumes steady volatility.* rejects [5-7]\d%", ljung_box)
    assert wording.verdict.warnings(wti) == []
    assert "Among the octave bands below, there is too little" in wording.bands.sentence(wti, 3)
    summary = wording.single_tests.summary(every_test.checked_rows(wti), wti)
    assert "more than unrelated tests would give by chance" in summary


def test_steady_volatility_is_not_called_clustered_even_under_autocorrelation():
    for y in (NOISE, cases.at_lag(1, 0.9, 1400, 0), np.sin(np.arange(1000) / 5)):
        assert wording.verdict.remarks(analysis_of(y))[0].startswith("There is no clear sign")


@pytest.mark.parametrize(
    ("draws", "level", "words"),
    [(999, 0.05, "very strong"), (199, 0.05, "strong"), (99, 0.01, "strong")],
)
def test_the_evidence_is_graded_by_the_pvalue(draws, level, words):
    analysis = analysis_of(cases.at_lag(1, 0.6, 200, 0), draws=draws, level=level)
    assert f", on {words} evidence" in wording.verdict.sentence(analysis)


def test_the_level_decides_the_verdict_and_the_stars(stocks):
    assert 0.01 < stocks.verdict().pvalue <= 0.05
    assert "on moderate evidence" in wording.verdict.sentence(stocks)
    strict = Analysis(stocks.series, Settings(level=0.01), stocks.memo)
    assert wording.verdict.sentence(strict).startswith("White noise is not rejected at the 1%")
    assert strict.decomposition().is_empty
    grids = (
        tables.single_tests.by_scale(every_test.unchecked_rows(a), a) for a in (stocks, strict)
    )
    assert [grid["Overall"][0].endswith(" *") for grid in grids] == [True, False]


def test_an_adjusted_bound_is_rounded_up():
    at_floor = mfb.diagnose(cases.at_lag(1, 0.6, 200, 0))
    assert phrases.starred_adjusted(0.00143, at_floor, 0.05) == "<= 0.0015 *"
    assert phrases.starred_adjusted(0.4, mfb.diagnose(NOISE, draws=9), 0.05) == "0.400"


def test_a_mean_taken_to_be_zero_that_is_not_gets_a_warning():
    assert "clearly is not" in wording.verdict.warnings(analysis_of(NOISE + 0.2, demean=False))[0]
    assert wording.verdict.warnings(analysis_of(NOISE, demean=False)) == []


def when(analysis):
    return wording.timing.sentence(analysis)


def test_core_inflation_is_quoted_as_pandas_gives_it():
    found = explain(core_cpi.load(), draws=199)
    growth, first = pd.Series(found.result.series.values), found.regimes.regimes[0]
    own = growth.iloc[first.start : first.stop].autocorr(first.lag)
    assert f"correlation at lag {first.lag} is {own:.2f} from" in found.when


def test_a_spell_is_dated_and_an_even_pattern_is_not():
    y, start = locating.spell(250, 0.6, 0)
    first, last = map(
        int,
        re.match(
            r"The correlation at lag 1 is 0.[5-7]\d from observation (\d+) to (\d+)",
            when(analysis_of(y)),
        ).groups(),
    )
    assert (first, last) == pytest.approx((start, start + 250), abs=80)
    assert "No start or end was found for momentum" in when(
        analysis_of(cases.at_lag(1, 0.4, 1000, 0))
    )
    assert when(analysis_of(NOISE)).startswith("The dependence shows no clear change")
    assert "There is a shift up in 2066." in when(analysis_of(cases.step(9, 100, 0), "YS"))


def test_a_december_effect_is_followed_at_lag_12():
    analysis = analysis_of(cases.season([0] * 11 + [2.5], 480, 0), "MS", "1980")
    assert when(analysis).startswith("No start or end was found for a yearly pattern")
    assert timing.signed_path(analysis, 120, 12).autocorrelations.mean() > 0.2
    assert windows.rolling(analysis, windows.WindowChoices()).result.spec.scale == 4
    blind = windows.rolling(analysis, windows.WindowChoices(scale=1))
    assert "cannot see a yearly pattern" in wording.periods.windows_sentence(blind, analysis)


def test_windows_count_only_those_that_were_tested():
    y = cases.at_lag(1, 0.8, 1000, 0)
    y[:500] = 0
    analysis = analysis_of(y, True)
    found = windows.rolling(analysis, windows.WindowChoices(100, 100))
    assert "5 windows tried" in (text := wording.periods.windows_sentence(found, analysis))
    assert "one by one, 100% of the windows" in text
    assert found.rejected.tolist() == [False] * 5 + [True] * 5
    exported = tables.periods.exact_windows(found, analysis.series)
    days = pd.bdate_range("2015-01-05", periods=1000).strftime("%Y-%m-%d")
    assert exported[["start", "end"]].iloc[5].tolist() == [days[500], days[599]]


def test_the_blocks_sentence_names_the_rejected_ones_and_explains_other_stars():
    y = cases.noise(365, 1)
    y[181:273] = cases.at_lag(1, 0.8, 92, 0)
    analysis = analysis_of(y, "D", "2015-01-01")
    found = blocks.tested(analysis, blocks.BlockChoices("quarter"))
    assert [block.span.label for block in found[1:]] == [f"2015 Q{n}" for n in (1, 2, 3, 4)]
    assert "white noise is rejected in 2015 Q3." in wording.periods.blocks_sentence(found, analysis)
    shown = tables.periods.shown_blocks(found, 0.05)
    assert [cell.endswith("*") for cell in shown["Adjusted"][1:]] == [False, False, True, False]
    strict = analysis_of(y, "D", "2015-01-01", level=0.01)
    text = wording.periods.blocks_sentence(found, strict)
    assert "not rejected in any of them. 2015 Q3 would be rejected alone" in text


def test_calendar_blocks_of_a_series_without_dates_are_equal_parts():
    found = blocks.tested(analysis_of(NOISE[:200]), blocks.BlockChoices("2y"))
    assert [block.span.label for block in found[1:3]] == ["1 to 50", "51 to 100"]


def test_fitted_coefficients_change_no_rolling_test_but_ljung_box():
    plain, fitted = (analysis_of(NOISE[:400], model_df=df, bandwidth=df * 30) for df in (0, 12))
    for test in ("aq", "mfb"):
        choices = windows.WindowChoices(100, 50, test)
        first, second = (windows.rolling(a, choices).result for a in (plain, fitted))
        assert (first.spec.lags, *first.statistic) == (second.spec.lags, *second.statistic)
